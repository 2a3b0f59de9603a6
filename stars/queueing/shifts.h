/* A plan of how many servers, or units of a resource, are on duty when. */
#ifndef QUEUEING_SHIFTS_H
#define QUEUEING_SHIFTS_H

#include <orrery/star.h>

/* With no `times` there are no shifts. */
typedef struct {
    OrrList times, servers;
    double period; /* NaN if the last shift lasts for ever */
} Shifts;

/* `what` names those on duty. */
/* clang-format off */
#define SHIFT_PARAMS(Struct, member, what) \
    SHIFT_TIMES_PARAM(Struct, member), \
    {"shift_servers", ORR_FIELD(Struct, member.servers), .range = "[0, inf]", .optional = true, \
     .doc = "The number of " what " in each shift"}, \
    SHIFT_PERIOD_PARAM(Struct, member)
#define SHIFT_TIMES_PARAM(Struct, member) \
    {"shift_times", ORR_FIELD(Struct, member.times), .unit = "s", .range = "[0, inf)", .optional = true, \
     .doc = "When each shift starts, from 0s"}
#define SHIFT_PERIOD_PARAM(Struct, member) \
    {"shift_period", ORR_FIELD(Struct, member.period), .unit = "s", .range = "(0, inf)", .optional = true, \
     .doc = "The time after which the shifts repeat"}
/* clang-format on */

/* In setup. A shift that is not endless may have up to `most` on duty. */
void shifts_check(const void *star, const Shifts *shifts, double most);
/* The same for a plan whose `servers` are any numbers, from the parameter `amounts`. */
void shifts_check_times(const void *star, const Shifts *shifts, const char *amounts);
/* For `start`, and for the timer's handler. Each sets the timer, and gives the number on duty from now on. */
double shifts_start(const void *star, const Shifts *shifts, OrrTimer *timer);
double shifts_change(const void *star, const Shifts *shifts, OrrTimer *timer, OrrTag tag);

#endif
