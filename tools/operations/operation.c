#include "operation.h"

#include "base/ledger.h"
#include "classes.h"
#include "study/orders.h"

#include <math.h>

/* How often orr_request() tells its caller of progress, in seconds. */
static const double progress_interval = 0.05;

/* ---- Beginning and ending ---- */

OrrOperation *operation_create(const Host *host, unsigned remote_workers)
{
    OrrOperation *self = host->allocator->allocate(host->allocator, sizeof *self, 0);
    if (!self)
        return NULL;
    self->host = *host;
    self->arena.allocator = self->diagnostics.arena.allocator = host->allocator;
    self->scheduler = (Scheduler){&self->arena, &self->progress, remote_workers};
    self->invocation =
        (Invocation){.arena = &self->arena, .diagnostics = &self->diagnostics, .scheduler = &self->scheduler};
    return self;
}

static void stop_steps(void *operation)
{
    scheduler_stop(&((OrrOperation *)operation)->scheduler);
}

void operation_fail(OrrOperation *self)
{
    host_run(&self->host, stop_steps, self);
    self->invocation.status = STATUS_FAILED;
    self->invocation.result = (Document){0};
    self->is_done = true;
}

bool operation_act(OrrOperation *self, void (*action)(void *context), void *context)
{
    if (host_run(&self->host, action, context) == ESCAPE_NONE)
        return true;
    operation_fail(self);
    report_out_of_memory(&self->diagnostics);
    return false;
}

static Status run_command(Invocation *invocation, void *state)
{
    (void)state;
    if (invocation->scheduler->progress->is_cancelled) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0}, "interrupted before anything was done");
        return STATUS_INTERRUPTED;
    }
    return load_classes(invocation) ? invocation->request.command->run(invocation) : STATUS_FAILED;
}

static const char *no_variable(const char *name)
{
    (void)name;
    return NULL;
}

static void start(void *operation)
{
    OrrOperation *self = operation;
    const Request *request = &self->invocation.request;
    self->host.files = ledger_create(&self->arena, request->files ? request->files : self->host.files);
    if (request->is_sealed) {
        self->machine = *self->host.machine;
        self->machine.variable = no_variable;
        self->host.machine = &self->machine;
    }
    schedule_stage(&self->invocation, run_command, NULL);
}

void operation_start(OrrOperation *operation)
{
    operation_act(operation, start, operation);
}

typedef struct {
    OrrOperation *operation;
    const char *bytes;
    size_t size;
    bool is_accepted;
} Exchange;

static void read_request(void *context)
{
    const Exchange *request = context;
    OrrOperation *self = request->operation;
    self->text = memory_stream_open(&self->arena);
    self->log = memory_stream_open(&self->arena);
    self->invocation.console = (Console){self->text->stream, self->log->stream};
    self->invocation.status = request_from_json(&self->invocation, request->bytes, request->size);
    if (self->invocation.status == STATUS_DONE)
        start(self);
}

OrrOperation *operation_of_request(const Host *host, const char *request, size_t length, unsigned remote_workers)
{
    OrrOperation *self = operation_create(host, remote_workers);
    if (self)
        operation_act(self, read_request, &(Exchange){self, request, length});
    return self;
}

OrrOperation *orr_operation_begin(const char *request, unsigned remote_workers)
{
    return operation_of_request(host(), request ? request : "", request ? strlen(request) : 0, remote_workers);
}

static void release_all(void *operation)
{
    OrrOperation *self = operation;
    scheduler_stop(&self->scheduler);
    arena_free(&self->order_arena);
    arena_free(&self->arena);
    diagnostics_free(&self->diagnostics);
}

void orr_operation_free(OrrOperation *operation)
{
    if (!operation)
        return;
    host_run(&operation->host, release_all, operation);
    operation->host.allocator->release(operation->host.allocator, operation);
}

/* ---- Advancing ---- */

typedef struct {
    OrrOperation *operation;
    double seconds;
    SchedulerState state;
} Advance;

static void take_steps(void *context)
{
    Advance *advance = context;
    OrrOperation *self = advance->operation;
    advance->state = scheduler_advance(&self->scheduler, wall_seconds() + fmax(advance->seconds, 0));
    if (advance->state == SCHEDULER_ESCAPED)
        escape(ESCAPE_OUT_OF_MEMORY);
    self->is_done = advance->state == SCHEDULER_DONE;
    if (self->is_done)
        escape_if_out_of_memory(&self->diagnostics);
}

OrrOperationState orr_operation_advance(OrrOperation *operation, double seconds)
{
    Advance advance = {operation, seconds};
    if (operation && !operation->is_done)
        operation_act(operation, take_steps, &advance);
    if (!operation || operation->is_done)
        return ORR_OPERATION_DONE;
    return advance.state == SCHEDULER_WAITING ? ORR_OPERATION_WAITING : ORR_OPERATION_BUSY;
}

double orr_operation_progress(const OrrOperation *operation)
{
    return operation ? progress_share(&operation->progress) : 0;
}

void orr_operation_cancel(OrrOperation *operation)
{
    if (operation)
        operation->progress.is_cancelled = true;
}

bool operation_shows(const OrrOperation *self, const Diagnostic *diagnostic)
{
    return diagnostic->is_error || !option_value(&self->invocation, "quiet") ||
           self->invocation.status == STATUS_NOT_REACHED;
}

char *answer_request(const Host *host, const char *request, OrrProgressHandler *progress, void *context)
{
    OrrOperation *self = operation_of_request(host, request, strlen(request), 0);
    while (orr_operation_advance(self, progress ? progress_interval : INFINITY) != ORR_OPERATION_DONE)
        if (progress && !self->progress.is_cancelled && !progress(context, orr_operation_progress(self)))
            orr_operation_cancel(self);
    char *answer = orr_operation_answer(self);
    orr_operation_free(self);
    return answer;
}

char *orr_request(const char *request, OrrProgressHandler *progress, void *context)
{
    return answer_request(host(), request ? request : "", progress, context);
}

/* ---- Orders and outcomes ---- */

static void take_order(void *context)
{
    Exchange *exchange = context;
    OrrOperation *self = exchange->operation;
    arena_free(&self->order_arena);
    Text order = {&self->order_arena};
    if (scheduler_take_order(&self->scheduler, &order))
        *exchange = (Exchange){self, order.items, order.count};
}

const void *orr_operation_take_order(OrrOperation *operation, size_t *size)
{
    Exchange order = {operation};
    if (operation)
        operation_act(operation, take_order, &order);
    *size = order.size;
    return order.bytes;
}

static void return_outcome(void *context)
{
    Exchange *outcome = context;
    outcome->is_accepted = scheduler_return_outcome(&outcome->operation->scheduler, outcome->bytes, outcome->size);
}

bool orr_operation_return_outcome(OrrOperation *operation, const void *outcome, size_t size)
{
    Exchange exchange = {operation, outcome, size};
    return !operation || !operation_act(operation, return_outcome, &exchange) || exchange.is_accepted;
}
