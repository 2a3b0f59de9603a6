/* A profile of rates that was counted from a log, for people and for a model. */
#ifndef ORRERY_DOCUMENTS_PROFILE_H
#define ORRERY_DOCUMENTS_PROFILE_H

#include "analysis/analysis.h"
#include "document.h"

/* Each bin's rate as `profile[k]`, or as `profile[GROUP:k]`, with its start as the note. */
void add_profile_findings(Arena *arena, Findings *findings, const Analysis *analysis);
/* The XML of a ProfileSource, or of one for each group. */
const char *profile_blocks(Arena *arena, const Analysis *analysis);
/* For people. */
void write_profile(Writer *writer, const Analysis *analysis);

#endif
