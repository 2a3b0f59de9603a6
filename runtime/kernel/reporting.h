/* A star's errors, warnings and log. */
#ifndef KERNEL_REPORTING_H
#define KERNEL_REPORTING_H

#include "base/diagnostics.h"

/* orr_fail(), with another code than CODE_BLOCK_FAILED. */
_Noreturn void star_fail(const void *star, Code code, const char *param, const char *text);
_Noreturn void star_fail_at(const void *star, Code code, Place place, const char *text);
/* Fails the star, for having called that function of the API, if the run has started. */
void require_setup(const void *star, const char *function);

#endif
