/* A record is a run of fields, each ended by a NUL. Numbers are written out, so any machine can read it. */
#ifndef STUDY_RECORD_H
#define STUDY_RECORD_H

#include "study/options.h"

/* NULL is put as "". */
void put_text(Text *record, const char *text);
void put_whole(Text *record, uint64_t number);
void put_number(Text *record, double number);
void put_numbers(Text *record, OrrList numbers);
/* Each moves `next` on. A text stays in the record. The caller has checked that the record is whole. */
const char *take_text(const char **next);
uint64_t take_whole(const char **next);
double take_number(const char **next);
OrrList take_numbers(const char **next, Arena *arena);

/* Everything but whether it is an error. */
void put_diagnostic(Text *record, const Diagnostic *diagnostic);
Diagnostic take_diagnostic(const char **next);
void put_strings(Text *record, Strings strings);
Strings take_strings(const char **next, Arena *arena);
/* All but the registry, which the reader brings. */
void put_load_options(Text *record, const LoadOptions *options);
LoadOptions take_load_options(const char **next, const OrrRegistry *registry, Arena *arena);
/* All that a job needs of them: no tracing, no files and no stopping rule of the caller's. */
void put_study_options(Text *record, const StudyOptions *options);
StudyOptions take_study_options(const char **next, Arena *arena);

uint64_t checksum(const char *bytes, size_t length);

#endif
