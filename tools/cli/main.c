/* The `orrery` program: picks the command, runs it, and prints what went wrong. */
#include "builtin.h"
#include "documents/grid.h"
#include "graph/plugin.h"
#include "launcher.h"
#include "parser.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

#define COMMAND(name) extern const Command name##_command;
#include "commands.inc"
#undef COMMAND

const Command *const all_commands[] = {
#define COMMAND(name) &name##_command,
#include "commands.inc"
#undef COMMAND
    NULL,
};

static void print_overview(Arena *arena, FILE *stream)
{
    fputs("Usage: orrery COMMAND [ARGUMENT...]\n\n"
          "Orrery answers block diagrams of queues and networks, by simulation and by theory.\n\nCommands:\n",
          stream);
    Grid grid = {arena, .indent = 2};
    for (size_t i = 0; all_commands[i]; i++) {
        grid_row(&grid);
        grid_left(&grid, all_commands[i]->name);
        grid_left(&grid, all_commands[i]->summary);
    }
    grid_print(&grid, stream);
    fputs("\n'orrery COMMAND --help' lists a command's options, and 'orrery --version' names this release.\n\n"
          "Example:\n  orrery run universes/mm1.xml --set load=0.9\n",
          stream);
}

static Status choose_command(Invocation *invocation, const char *name)
{
    Suggestion suggestion = {name};
    for (size_t i = 0; all_commands[i]; i++) {
        if (same(all_commands[i]->name, name)) {
            invocation->command = all_commands[i];
            return STATUS_DONE;
        }
        suggestion_offer(&suggestion, all_commands[i]->name);
    }
    if (ends_with(name, ".xml"))
        return usage_error(invocation, "a command comes first; did you mean 'orrery run %s'?", name);
    const char *hint = suggestion_text(invocation->arena, &suggestion);
    return usage_error(invocation, "unknown command '%s'%s", name, *hint ? hint : "; 'orrery --help' lists them");
}

static Status carry_out(Invocation *invocation)
{
    OrrRegistry *registry = registry_create(invocation->arena, invocation->diagnostics);
    register_builtin_stars(registry);
    Strings plugins = option_values(invocation, "--plugin");
    for (size_t i = 0; i < plugins.count; i++)
        plugin_load(registry, plugins.items[i], (Place){"--plugin"}, invocation->diagnostics);
    invocation->registry = registry;
    if (invocation->diagnostics->errors)
        return STATUS_FAILED;
    if (!invocation->dispatcher || invocation->dispatcher->cluster->rank == 0)
        return invocation->command->run(invocation);
    cluster_serve(invocation->dispatcher->cluster, registry);
    return STATUS_DONE;
}

static Status dispatch(Invocation *invocation, char *const *words, size_t count)
{
    bool wants_help = count && (same(words[0], "help") || same(words[0], "--help") || same(words[0], "-h"));
    if (count == (wants_help ? 1 : 0)) {
        print_overview(invocation->arena, wants_help ? stdout : stderr);
        return wants_help ? STATUS_DONE : STATUS_USAGE;
    }
    if (same(words[0], "--version")) {
        printf("orrery %s\n", ORRERY_VERSION);
        return STATUS_DONE;
    }
    Status status = choose_command(invocation, words[wants_help]);
    if (status == STATUS_DONE && !wants_help)
        status = parse_arguments(invocation, words + 1, count - 1);
    if (status != STATUS_DONE)
        return status;
    if (wants_help || option_value(invocation, "--help")) {
        print_command_help(invocation->command, invocation->arena);
        return STATUS_DONE;
    }
    return carry_out(invocation);
}

typedef struct {
    Invocation *invocation;
    int argc;
    char **argv;
    Status status;
} Start;

static void start(void *context)
{
    Start *self = context;
    for (int i = 0; i < self->argc; i++)
        PUSH(self->invocation->arena, self->invocation->words, self->argv[i]);
    self->status = dispatch(self->invocation, self->argv + 1, (size_t)self->argc - 1);
}

static Status dispatch_guarded(Invocation *invocation, int argc, char **argv)
{
    Start self = {invocation, argc, argv, STATUS_FAILED};
    if (guard(start, &self) != ESCAPE_NONE)
        fputs("orrery: error: out of memory\n", stderr);
    return self.status;
}

static void print_diagnostics(const Invocation *invocation, Status status)
{
    const Diagnostics *diagnostics = invocation->diagnostics;
    bool quiet = option_value(invocation, "--quiet") && status != STATUS_NOT_REACHED;
    SCRATCH_ARENA(arena);
    for (size_t i = 0; i < diagnostics->list.count; i++)
        if (diagnostics->list.items[i].is_error || !quiet)
            fprintf(stderr, "%s\n", diagnostic_text(&arena, &diagnostics->list.items[i]));
    if (status == STATUS_USAGE && invocation->command)
        fprintf(stderr, "'orrery %s --help' describes its options.\n", invocation->command->name);
}

static Status flush_results(Diagnostics *diagnostics, Status status)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    report_error(diagnostics, CODE_CANNOT_WRITE, (Place){"orrery"}, "cannot write to standard output: %s",
                 strerror(errno ? errno : EIO));
    return STATUS_FAILED;
}

int main(int argc, char **argv)
{
    SCRATCH_ARENA(arena);
    SCRATCH_DIAGNOSTICS(diagnostics);
    Progress progress = {0};
    Scheduler scheduler = {&arena, &progress};
    Invocation invocation = {.arena = &arena, .diagnostics = &diagnostics, .scheduler = &scheduler};
    signal(SIGXFSZ, SIG_IGN); /* a write past the size limit then fails, and is reported */
    Status status = STATUS_FAILED;
    Cluster company = {0};
    bool joined = launcher_join(&company, &diagnostics);
    const Cluster *cluster = company.size ? &company : NULL;
    Dispatcher dispatcher = dispatcher_create(&company, &arena);
    invocation.dispatcher = cluster ? &dispatcher : NULL;
    scheduler.remote_workers = (unsigned)dispatcher.idle.count;
    if (joined)
        status = flush_results(&diagnostics, dispatch_guarded(&invocation, argc, argv));
    bool failed = status == STATUS_FAILED || status == STATUS_USAGE;
    bool leads = company.rank == 0;
    scheduler_stop(&scheduler);
    /* If the leader has failed too, it says why and ends this process meanwhile. */
    if (!leads && failed)
        sleep(5);
    if (leads || failed)
        print_diagnostics(&invocation, status);
    if (cluster && !failed)
        cluster->leave(leads && !dispatcher_dismiss(&dispatcher));
    return leads || failed ? (int)status : STATUS_DONE;
}
