/* Telling whether the files behind a model have changed. */
#ifndef STUDY_INPUTS_H
#define STUDY_INPUTS_H

#include "model/model.h"

/* A hash of the universe, its galaxies and stores, the files that its stars name, and the data in its distributions. */
uint64_t inputs_hash(const Model *model, Arena *scratch);
/* For a worker that could not load what its order names. `messages` are those of its attempt. */
void report_other_model(Diagnostics *diagnostics, const Diagnostics *messages);

#endif
