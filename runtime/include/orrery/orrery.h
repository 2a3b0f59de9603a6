/* Orrery in a program of your own. Link with -lorrery. There are three ways in: a request in one call, the same in
 * steps, and a universe to load, set, run and read. doc/requests.md describes requests and answers.
 * No two operations, workers or universes share anything, so threads may use one each. Nothing here prints or exits. */
#ifndef ORRERY_ORRERY_H
#define ORRERY_ORRERY_H

#include <orrery/api.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of the library, such as "0.1.0". */
ORR_API const char *orr_version(void);

/* ---- Any command: a request in, an answer out. Both are JSON in UTF-8. ---- */

/* Called about 20 times a second during runs, on the caller's thread, with the share that is done. False cancels. */
typedef bool OrrProgressHandler(void *context, double share);

/* Never NULL: a bad request, and memory that has run out, get an answer too. `progress` may be NULL. */
ORR_API char *orr_request(const char *request, OrrProgressHandler *progress, void *context);
/* Accepts NULL. */
ORR_API void orr_answer_free(char *answer);

/* ---- The same in steps, for a caller that may not block, or that has other machines to run on ---- */

typedef struct OrrOperation OrrOperation;

typedef enum {
    ORR_OPERATION_DONE,   /* its answer is ready */
    ORR_OPERATION_BUSY,   /* advance it again */
    ORR_OPERATION_WAITING /* it can do nothing until an outcome is returned */
} OrrOperationState;

/* Reads the request, and does no more. `remote_workers` is how many the caller can hand orders to. NULL if memory has
 * run out; the functions below take that as an operation that is done, and whose answer says so. */
ORR_API OrrOperation *orr_operation_begin(const char *request, unsigned remote_workers);
/* Works for about so long, and for one step at least. Loading a model is one step, and so is drawing a picture. */
ORR_API OrrOperationState orr_operation_advance(OrrOperation *operation, double seconds);
/* From 0 to 1. It falls when more runs turn out to be needed. Any thread may ask. */
ORR_API double orr_operation_progress(const OrrOperation *operation);
/* Further advances soon end it, with what it has. Any thread, and a signal handler, may call this. */
ORR_API void orr_operation_cancel(OrrOperation *operation);
/* NULL until it is done. Free it with orr_answer_free(), before or after the operation. */
ORR_API char *orr_operation_answer(const OrrOperation *operation);
/* Between advances: the partial result of `run` or `sweep` so far, as JSON in the form of an answer's `result`. NULL if
 * there is none just now. Asking changes no answer. Free it with orr_answer_free(). */
ORR_API char *orr_operation_interim(OrrOperation *operation);
/* Done or not. Files that it has not finished are discarded. */
ORR_API void orr_operation_free(OrrOperation *operation);

/* A run for a remote worker, or NULL if there is none just now. The bytes last until the next call of this. */
ORR_API const void *orr_operation_take_order(OrrOperation *operation, size_t *size);
/* Outcomes may come in any order. False if the bytes are none; the order is then still awaited. */
ORR_API bool orr_operation_return_outcome(OrrOperation *operation, const void *outcome, size_t size);

/* Carries out orders, in another thread, process or machine, with the same build of Orrery. */
typedef struct OrrWorker OrrWorker;

/* The operation's own request gives it the files and plug-ins. NULL if that is bad, or memory has run out. */
ORR_API OrrWorker *orr_worker_new(const char *request);
/* The outcome, which lasts until the worker's next call, and holds any error of the run. NULL if the bytes are no
 * order, or memory has run out. */
ORR_API const void *orr_worker_run(OrrWorker *worker, const void *order, size_t order_size, size_t *outcome_size);
ORR_API void orr_worker_free(OrrWorker *worker);

/* ---- One model, without JSON ---- */

typedef struct OrrUniverse OrrUniverse;

/* An empty universe; NULL if memory has run out. */
ORR_API OrrUniverse *orr_universe_new(void);
ORR_API void orr_universe_free(OrrUniverse *universe);

/* ---- Each of these four gives false after an error, and the universe stays usable. They copy their arguments. ---- */

/* Reads and checks a model file, under the settings and options so far. */
ORR_API bool orr_universe_load(OrrUniverse *universe, const char *path);
/* As --set NAME=EXPRESSION; an expression of NULL takes that back. The next load or run checks it. */
ORR_API bool orr_universe_set(OrrUniverse *universe, const char *name, const char *expression);
/* An option of `orrery run`, without its dashes: stop, warmup, seed, slot, method, replications, jobs (1
 * unless given), threads and output-dir (without it a model writes no files); as-drawn and allow-plugins, which take
 * "true" or "false"; and change, config and plugin, which add up. */
ORR_API bool orr_universe_option(OrrUniverse *universe, const char *name, const char *value);
/* Runs the model from time 0, and replaces the results. It reads the files again if anything was set since the load. */
ORR_API bool orr_universe_run(OrrUniverse *universe);
/* The errors and warnings of the last of those calls, one to a line, or "". Valid until the next one. */
ORR_API const char *orr_universe_messages(const OrrUniverse *universe);

/* ---- The results of the last run. They and their texts last until the next load or run. ---- */

/* A metric such as "desk.wait", in base units. NaN if it is undefined or unknown. */
ORR_API double orr_universe_value(const OrrUniverse *universe, const char *metric);
/* The half-width of its 95% confidence interval, or NaN. */
ORR_API double orr_universe_ci95(const OrrUniverse *universe, const char *metric);
/* As in result files: "s", "B", "bit/s", "1/s", "fraction" or "". NULL if there is no such metric. */
ORR_API const char *orr_universe_unit(const OrrUniverse *universe, const char *metric);
/* The names of the metrics that a result file would hold, from index 0. NULL past the last. */
ORR_API const char *orr_universe_metric(const OrrUniverse *universe, size_t index);
/* Equal whenever the results must be equal; 0 if there are none. */
ORR_API uint64_t orr_universe_fingerprint(const OrrUniverse *universe);

#ifdef __cplusplus
}
#endif

#endif
