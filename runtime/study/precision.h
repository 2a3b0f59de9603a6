/* Stopping rules: how many replications a study needs. */
#ifndef STUDY_PRECISION_H
#define STUDY_PRECISION_H

#include "study/options.h"

/* A stopping rule starts with so many, since fewer may agree by chance. */
enum { FIRST_REPLICATIONS = 8 };

uint64_t most_replications(const StudyOptions *options);
/* The number to try next, when half-widths are `excess` times what is wanted. */
uint64_t replications_to_narrow(uint64_t so_far, double excess);
/* How many replications the options' precision needs in all. If it is out of reach, this marks the results as
 * imprecise, warns, and asks for no more. */
uint64_t replications_for_precision(const StudyOptions *options, Results *results, Arena *scratch,
                                    Diagnostics *diagnostics);

#endif
