/* What the parts of a port share about traffic classes, which are the job classes. */
#ifndef NET_TRAFFIC_CLASS_H
#define NET_TRAFFIC_CLASS_H

#include <orrery/star.h>

#include <math.h>

/* In metrics and in parameters that go by class. */
static inline const char *traffic_class_label(const void *star, size_t job_class)
{
    return job_class ? orr_symbol_name(star, "job_class", job_class) : "0";
}

/* What an optional parameter such as [voice: 4, default: 1] gives a class. */
static inline double traffic_class_number(const void *star, const char *param, OrrClassRandom numbers, size_t job_class,
                                          double otherwise)
{
    double number = numbers.of ? orr_mean(&numbers.of[job_class]) : NAN;
    if (numbers.of && orr_variance(&numbers.of[job_class]) != 0)
        orr_fail_as(star, "wrong-type", param, "'%s' takes numbers, not distributions", param);
    return isnan(number) ? otherwise : number;
}

#endif
