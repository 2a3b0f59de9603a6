/* The `orrery` program: makes a request of its command line, drives the operation, and prints what went wrong. */
#include "base/file.h"
#include "base/ledger.h"
#include "documents/utf8.h"
#include "help.h"
#include "launcher.h"
#include "meter.h"
#include "parser.h"

#include <errno.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

extern const Command request_command;

typedef struct {
    char **words;            /* after the program's name; ends with NULL */
    OrrOperation *operation; /* of the command line */
    OrrOperation *request;   /* the one that `orrery request` has read */
    Cluster cluster;         /* zeroed for a process on its own */
    Dispatcher dispatcher;
} Process;

static bool leads(const Process *self)
{
    return self->cluster.rank == 0;
}

static Status drive(Process *self, OrrOperation *operation)
{
    if (!operation)
        escape(ESCAPE_OUT_OF_MEMORY);
    operation->invocation.prefix = program_prefix(&operation->arena);
    if (leads(self))
        meter_run(operation, self->cluster.size ? &self->dispatcher : NULL);
    else
        cluster_serve(&self->cluster, operation);
    return operation->invocation.status;
}

/* A launcher may leave the other ranks' standard input open and silent, so they read only a file. */
static bool has_request(const Process *self)
{
    struct stat input;
    return leads(self) || (fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode));
}

static Status carry_out_request(Process *self)
{
    Invocation *invocation = &self->operation->invocation;
    {
        SCRATCH_ARENA(scratch);
        Text text = {&scratch};
        char block[1 << 14];
        for (size_t got = 0; has_request(self) && (got = fread(block, 1, sizeof block, stdin)) > 0;)
            text_append(&text, block, got);
        if (!cluster_share_request(&self->cluster, &text, invocation->diagnostics)) {
            invocation->request.is_answered = false;
            return STATUS_FAILED;
        }
        self->request =
            operation_of_request(&native_host, text_string(&text), text.count, invocation->scheduler->remote_workers);
    }
    return drive(self, self->request);
}

/* The files that the shell has led them into are outputs too. */
static void reserve_standard_streams(void *operation)
{
    static const char *const streams[] = {"/dev/stdout", "/dev/stderr"};
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        const char *path = path_resolved(&((OrrOperation *)operation)->arena, streams[i]);
        if (path)
            ledger_reserve(path);
    }
}

static Status dispatch(Process *self)
{
    Invocation *invocation = &self->operation->invocation;
    Strings words = invocation->request.words;
    bool wants_help = words.count && word_index("help --help -h", words.items[0]) >= 0;
    if (words.count == (wants_help ? 1 : 0)) {
        print_overview(invocation->arena, wants_help ? stdout : stderr);
        return wants_help ? STATUS_DONE : STATUS_USAGE;
    }
    if (same(words.items[0], "--version")) {
        printf("orrery %s\n", orr_version());
        return STATUS_DONE;
    }
    Status status = request_choose_command(invocation, words.items[wants_help]);
    if (status == STATUS_DONE && !wants_help)
        status = parse_words(invocation);
    if (status != STATUS_DONE)
        return status;
    if (wants_help || option_value(invocation, "help")) {
        print_command_help(invocation->request.command, invocation->arena);
        return STATUS_DONE;
    }
    if (invocation->request.command == &request_command) {
        invocation->request.is_answered = true;
        return carry_out_request(self);
    }
    invocation->console = (Console){stdout, stderr};
    operation_start(self->operation);
    operation_act(self->operation, reserve_standard_streams, self->operation);
    return drive(self, self->operation);
}

static void start(void *process)
{
    Process *self = process;
    Invocation *invocation = &self->operation->invocation;
    for (char **word = self->words; *word; word++)
        PUSH(invocation->arena, invocation->request.words, *word);
    if (!launcher_join(&self->cluster, invocation->diagnostics) ||
        !cluster_agree_on_command(&self->cluster, invocation->request.words, invocation->diagnostics)) {
        invocation->status = STATUS_FAILED;
        return;
    }
    self->dispatcher = dispatcher_create(&self->cluster, invocation->arena);
    invocation->scheduler->remote_workers = (unsigned)self->dispatcher.idle.count;
    invocation->status = dispatch(self);
}

/* Without an operation that has ended, memory has run out, and an answer says so. */
static void print_answer(Process *self)
{
    const OrrOperation *ended = self->request && self->request->is_done ? self->request : NULL;
    char *answer = orr_operation_answer(ended);
    fputs(answer, stdout);
    self->operation->invocation.status =
        ended && answer != out_of_memory_answer ? ended->invocation.status : STATUS_FAILED;
    orr_answer_free(answer);
}

static void flush_results(Invocation *invocation)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return;
    report_error(invocation->diagnostics, CODE_CANNOT_WRITE, (Place){"orrery"}, "cannot write to standard output: %s",
                 strerror(errno ? errno : EIO));
    invocation->status = STATUS_FAILED;
}

static void print_diagnostics(void *context)
{
    const OrrOperation *operation = context;
    const Request *request = &operation->invocation.request;
    SCRATCH_ARENA(arena);
    for (size_t i = 0; i < operation->diagnostics.list.count; i++) {
        Diagnostic diagnostic = operation->diagnostics.list.items[i];
        if (diagnostic.code == CODE_OUT_OF_MEMORY && !diagnostic.place.file)
            diagnostic.place.file = "orrery";
        if (operation_shows(operation, &diagnostic))
            fprintf(stderr, "%s\n", utf8_mended(&arena, diagnostic_text(&arena, &diagnostic)));
    }
    if (operation->invocation.status == STATUS_USAGE && request->command && !request->is_answered)
        fprintf(stderr, "'orrery %s --help' describes its options.\n", request->command->name);
}

static int fail_for_want_of_memory(void)
{
    fputs("orrery: error: out of memory\n", stderr);
    return STATUS_FAILED;
}

int main(int argc, char **argv)
{
    signal(SIGXFSZ, SIG_IGN); /* a write past the size limit then fails, and is reported */
    Process self = {argv + (argc > 0), operation_create(&native_host, 0)};
    if (!self.operation)
        return fail_for_want_of_memory();
    Invocation *invocation = &self.operation->invocation;
    operation_act(self.operation, start, &self);
    if (invocation->request.is_answered && leads(&self))
        print_answer(&self);
    flush_results(invocation);
    Status status = invocation->status;
    bool failed = status == STATUS_FAILED || status == STATUS_USAGE;
    /* If the leader has failed too, it says why and ends this process meanwhile. */
    if (!leads(&self) && failed) {
        sleep(5);
        fprintf(stderr, "orrery: rank %d has failed:\n", self.cluster.rank);
    }
    if ((leads(&self) || failed) &&
        guard(print_diagnostics, self.request && !leads(&self) ? self.request : self.operation) != ESCAPE_NONE)
        fail_for_want_of_memory();
    if (self.cluster.size && !failed)
        self.cluster.leave(leads(&self) && !dispatcher_dismiss(&self.dispatcher));
    orr_operation_free(self.request);
    orr_operation_free(self.operation);
    return (int)status;
}
