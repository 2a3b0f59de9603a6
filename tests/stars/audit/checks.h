/* What the audit's tests share. */
#ifndef TESTS_AUDIT_CHECKS_H
#define TESTS_AUDIT_CHECKS_H

#include "support/simulate.h"

#define STAR(name, class, attributes) "<star name='" name "' class='" class "' " attributes "/>\n"
#define WIRE(from, to) "<connect from='" from "' to='" to "'/>\n"
#define ONE_JOB(name, time, more) STAR(name, "Source", "interval='inf' start='" time "' " more)

/* The messages of a run. */
#define said(...) (simulate(__VA_ARGS__), take_messages())
/* Those of one that is over before anything has happened. */
#define foreseen(...) said(__VA_ARGS__, .stop = "1us")

/* Runs this short draw warnings of their own. */
static inline void assert_no_finding(const char *messages)
{
    static const char *const findings[] = {"lost",        "for ever",    "deadlock", "end at",
                                           "no way back", "end the run", "swallowed"};
    for (size_t i = 0; i < COUNT_OF(findings); i++)
        assert_lacks(messages, findings[i]);
}

#endif
