/* One request being carried out. <orrery/orrery.h> has the rest of its functions, which every driver uses. */
#ifndef ORRERY_OPERATIONS_OPERATION_H
#define ORRERY_OPERATIONS_OPERATION_H

#include "documents/memory_stream.h"
#include "request.h"

#include <orrery/orrery.h>

struct OrrOperation {
    Invocation invocation; /* points to the four that follow */
    Arena arena;
    Diagnostics diagnostics;
    Scheduler scheduler;
    Progress progress;

    Host host;       /* the caller's, with the request's files, behind a ledger */
    Machine machine; /* of that host */
    bool is_done;
    MemoryStream *text, *log; /* the console, for an answer */
    Arena order_arena;
};

/* As orr_operation_begin(), on any host, which must outlast the operation. */
OrrOperation *operation_of_request(const Host *host, const char *request, size_t length, unsigned remote_workers);
/* As orr_request(), on any host, whose allocator must outlast the answer. */
char *answer_request(const Host *host, const char *request, OrrProgressHandler *progress, void *context);

/* What is answered when memory does not allow more. */
extern const char out_of_memory_answer[];

/* For a caller that fills in the invocation's request and console itself, and then starts it. NULL if memory has run
 * out. */
OrrOperation *operation_create(const Host *host, unsigned remote_workers);
void operation_start(OrrOperation *operation);

/* Ends it between advances, for an error that is in its diagnostics. */
void operation_fail(OrrOperation *self);
/* Calls the action on the operation's host. If that escapes, it ends the operation as out of memory and gives false. */
bool operation_act(OrrOperation *operation, void (*action)(void *context), void *context);
/* Whether the user is to see it: `quiet` hides warnings, unless they say why a goal was not reached. */
bool operation_shows(const OrrOperation *operation, const Diagnostic *diagnostic);

/* A worker for the orders of another operation with the same request. This one has been started but not advanced, and
 * must outlast the worker. NULL after an error, which is in its diagnostics. */
OrrWorker *worker_create(OrrOperation *operation);

#endif
