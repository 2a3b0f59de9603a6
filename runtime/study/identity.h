/* Telling whether a journal's record was made with the same options. */
#ifndef STUDY_IDENTITY_H
#define STUDY_IDENTITY_H

#include "study/options.h"

uint64_t strings_hash(uint64_t hash, Strings strings);
/* Of all that a study's results depend on, apart from its files. `version` is the program's, and may be NULL. */
uint64_t options_hash(const LoadOptions *load, const StudyOptions *study, const char *version, const Model *model,
                      Arena *arena);

#endif
