/* Results as a table, JSON or CSV. JSON and CSV are streamed, so memory does not grow with the number of metrics. */
#ifndef ORRERY_DOCUMENTS_WRITING_H
#define ORRERY_DOCUMENTS_WRITING_H

#include "operations/destination.h"
#include "study/results.h"

typedef struct {
    FILE *stream;
    Arena *arena;
    const Results *results;
    Strings show; /* globs; none for the usual metrics */
} Writing;

/* Opens the destination, writes the metrics that --show selects, and closes it. Partial results go to standard output,
 * so that they replace no complete ones. Gives the command's status. */
Status write_results(Invocation *invocation, Destination *destination, const Results *results);

/* "mm1: 200000 s simulated, ..." */
void write_table_heading(const Writing *writing);
void write_table(const Writing *writing);
void write_csv(const Writing *writing);

/* ---- Pieces of JSON documents, for commands that give more or other than one set of results ---- */

/* The opening brace and "format_version". Each member that follows starts with a comma. */
void write_json_start(FILE *stream);
/* "model", "method", "metrics", "series", "histograms" and "run", with commas only between them. */
void write_json_results(const Writing *writing);
/* The member "run", with its closing brace left to the caller. */
void write_json_run(FILE *stream, uint64_t seed, uint64_t replications, uint64_t events, uint64_t fingerprint);
/* "warnings" and the closing brace. */
void write_json_end(FILE *stream, Arena *arena, const Diagnostics *diagnostics);
/* The member "path": {"value", "ci95", "unit"}, with "note" unless that is NULL. */
void write_json_metric(FILE *stream, const char *path, double value, double ci95, const char *unit, const char *note);
void write_json_text(FILE *stream, const char *text);
/* null unless it is finite. */
void write_json_number(FILE *stream, double value);

/* A comma and the number, which is left out if it is NaN. */
void write_csv_number(FILE *stream, double value);
/* A comma and the text, which may be NULL. */
void write_csv_field(FILE *stream, const char *text);
/* For a sentence: "queueing theory". */
const char *method_title(OrrMethod method);

#endif
