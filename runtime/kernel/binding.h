/* Copies parameters' values, which the loader has checked, into a star's fields. */
#ifndef KERNEL_BINDING_H
#define KERNEL_BINDING_H

#include "kernel/star.h"

/* `state` is that of the star or of one of its modules. */
void bind_parameter(Star *star, void *state, const OrrParam *param, const Value *value, const char *stream_prefix);

#endif
