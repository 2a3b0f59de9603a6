/* What a task asks of a model: `desk.wait <= 1s`, `done.throughput = 2/s ± 5%`, or `web -> Cache -> database`. */
#ifndef ORRERY_LESSONS_RULE_H
#define ORRERY_LESSONS_RULE_H

#include "study/results.h"

typedef struct {
    Strings route; /* of blocks or classes; with none, it is a comparison */
    const char *subject_text;
    const Expression *subject, *limit;
    const struct RuleSign *sign;
    double tolerance; /* a share of the limit */
    bool is_share;    /* its limit is written with % */
} Rule;

typedef struct {
    bool holds;
    const char *finding; /* "desk.wait is 4 s, and must be at most 1 s"; NULL for a route that holds */
} RuleOutcome;

bool looks_like_rule(const char *text);
bool rule_parse(Rule *rule, const char *text, Place place, Arena *arena, Diagnostics *diagnostics);
/* One that names what the model lacks does not hold. */
RuleOutcome rule_judge(const Rule *rule, const Results *results, Arena *arena);

#endif
