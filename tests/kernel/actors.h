/* Small stars that let tests watch the kernel. */
#ifndef TESTS_KERNEL_ACTORS_H
#define TESTS_KERNEL_ACTORS_H

#include "support/simulate.h"

/* Emit (times, sizes, delay): sends a particle of each size at each time.
 * Relay (delay): passes particles on by a delayed output.   Pass: passes them on at once.
 * Witness: has the inputs `first` and `in`, and notes "PORT:SIZE" for each particle and "|" after each microstep.
 * Faulty (fault): breaks a rule of the API. */
void register_actors(OrrRegistry *registry);

/* A ring of stations, where arrivals on whole milliseconds make many events simultaneous. It can be partitioned. */
extern const char ring_of_ports[];

/* Runs a model, and gives what its stars logged, without times and paths, separated by spaces. */
const char *witnessed(const char *model);

#endif
