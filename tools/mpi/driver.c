/* The ranks first agree on the command and any request. The leader's next message is a roll call, which lists its
 * inputs, and the later ones are orders; an empty one dismisses its receiver. Each reply lists the inputs that are new
 * to its rank, and the outcome follows. */
#include "mpi/driver.h"

#include "base/ledger.h"
#include "study/work.h"

/* Its bytes are NULL if none has arrived. */
typedef struct {
    int from;
    size_t length;
    char *bytes;
} Arrival;

static Arrival receive(const Cluster *cluster, Arena *arena)
{
    Arrival arrival = {0};
    if (cluster->poll(&arrival.from, &arrival.length)) {
        arrival.bytes = ARENA_NEW(arena, char, arrival.length);
        cluster->receive(arrival.from, arrival.bytes, arrival.length);
    }
    return arrival;
}

static Arrival wait_for_message(const Cluster *cluster, Arena *arena)
{
    Arrival arrival = receive(cluster, arena);
    double pause = 0;
    while (!arrival.bytes) {
        host()->machine->pause(pause = next_pause(pause));
        arrival = receive(cluster, arena);
    }
    return arrival;
}

bool cluster_agree_on_command(const Cluster *cluster, Strings words, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    if (cluster->rank > 0) {
        Text description = {&scratch};
        describe_command(&description, words);
        cluster->send(0, description.items, description.count);
        wait_for_message(cluster, &scratch);
        return true;
    }
    for (int others = cluster->size - 1; others > 0; others--) {
        Arrival arrival = wait_for_message(cluster, &scratch);
        if (!check_description(arrival.bytes, words, arrival.from, diagnostics))
            return false;
    }
    for (int rank = 1; rank < cluster->size; rank++)
        cluster->send(rank, "", 0);
    return true;
}

bool cluster_share_request(const Cluster *cluster, Text *request, Diagnostics *diagnostics)
{
    if (cluster->rank > 0) {
        cluster->send(0, text_string(request), request->count);
        Arrival arrival = wait_for_message(cluster, request->arena);
        request->count = 0;
        text_append(request, arrival.bytes, arrival.length);
        return true;
    }
    for (int others = cluster->size - 1; others > 0; others--) {
        SCRATCH_ARENA(scratch);
        Arrival own = wait_for_message(cluster, &scratch);
        if (own.length && (own.length != request->count || memcmp(own.bytes, request->items, own.length) != 0))
            return report_error(diagnostics, CODE_COMMANDS_DIFFER, (Place){"orrery"},
                                "rank %d has another request than rank 0; " ONE_COMMAND_FOR_ALL, own.from);
    }
    for (int rank = 1; rank < cluster->size; rank++)
        cluster->send(rank, text_string(request), request->count);
    return true;
}

/* ---- The leader ---- */

Dispatcher dispatcher_create(const Cluster *cluster, Arena *arena)
{
    Dispatcher dispatcher = {cluster, {arena}};
    for (int rank = cluster->size - 1; rank > 0; rank--)
        PUSH(arena, dispatcher.idle, rank);
    return dispatcher;
}

typedef struct {
    Dispatcher *dispatcher;
    OrrOperation *operation;
    Arrival reply; /* once it is checked, the outcome alone */
} Inspection;

static void check_reply(void *context)
{
    Inspection *self = context;
    const char *next = self->reply.bytes;
    if (!check_inputs(&self->dispatcher->hashes, &next, self->reply.from, &self->operation->diagnostics))
        operation_fail(self->operation);
    size_t listed = (size_t)(next - self->reply.bytes);
    self->reply.bytes += listed;
    self->reply.length -= listed;
}

static void call_roll(void *context)
{
    Inspection *self = context;
    const Cluster *cluster = self->dispatcher->cluster;
    SCRATCH_ARENA(scratch);
    Text inputs = {&scratch};
    for (size_t i = 0; ledger_input(i); i++)
        list_add(&inputs, ledger_input(i));
    list_end(&inputs);
    for (int rank = 1; rank < cluster->size; rank++)
        cluster->send(rank, inputs.items, inputs.count);
    for (int others = cluster->size - 1; others > 0 && !self->operation->is_done; others--) {
        self->reply = wait_for_message(cluster, &scratch);
        check_reply(self);
    }
}

void dispatcher_call_roll(Dispatcher *dispatcher, OrrOperation *operation)
{
    operation_act(operation, call_roll, &(Inspection){dispatcher, operation});
}

static void take_reply(Dispatcher *self, OrrOperation *operation, Arrival reply)
{
    Inspection inspection = {self, operation, reply};
    operation_act(operation, check_reply, &inspection);
    if (!operation->is_done &&
        !orr_operation_return_outcome(operation, inspection.reply.bytes, inspection.reply.length))
        self->cluster->leave(true);
    self->idle.items[self->idle.count++] = reply.from;
}

double dispatcher_exchange(Dispatcher *self, OrrOperation *operation)
{
    while (!operation->is_done) {
        SCRATCH_ARENA(scratch);
        size_t size = 0;
        const void *order = self->idle.count ? orr_operation_take_order(operation, &size) : NULL;
        Arrival arrival = {0};
        if (order)
            self->cluster->send(self->idle.items[--self->idle.count], order, size);
        else if ((arrival = receive(self->cluster, &scratch)).bytes)
            take_reply(self, operation, arrival);
        else
            return self->pause = next_pause(self->pause);
        self->pause = 0;
    }
    return 0;
}

bool dispatcher_dismiss(const Dispatcher *self)
{
    if (self->idle.count + 1 < (size_t)self->cluster->size)
        return false;
    for (size_t i = 0; i < self->idle.count; i++)
        self->cluster->send(self->idle.items[i], "", 0);
    return true;
}

/* ---- The others ---- */

typedef struct {
    const Cluster *cluster;
    OrrWorker *worker;
    size_t described; /* inputs that the leader knows of */
} Service;

static void reply(Service *self, const void *outcome, size_t size)
{
    SCRATCH_ARENA(scratch);
    Text message = {&scratch};
    describe_inputs(&message, &self->described);
    text_append(&message, outcome, size);
    self->cluster->send(0, message.items, message.count);
}

static bool answer_roll_call(Service *self)
{
    SCRATCH_ARENA(scratch);
    Arrival call = wait_for_message(self->cluster, &scratch);
    if (!call.length)
        return false;
    for (const char *next = call.bytes, *path = NULL; (path = list_next(&next));)
        ledger_note_input(path);
    reply(self, "", 0);
    return true;
}

static void serve(void *context)
{
    Service *self = context;
    if (!answer_roll_call(self))
        return;
    for (;;) {
        SCRATCH_ARENA(scratch);
        Arrival order = wait_for_message(self->cluster, &scratch);
        if (!order.length)
            return;
        size_t size = 0;
        const void *outcome = orr_worker_run(self->worker, order.bytes, order.length, &size);
        if (!outcome)
            self->cluster->leave(true);
        reply(self, outcome, size);
    }
}

void cluster_serve(const Cluster *cluster, OrrOperation *operation)
{
    Service service = {cluster, worker_create(operation)};
    if (service.worker)
        operation_act(operation, serve, &service);
}
