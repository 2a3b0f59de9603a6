#include "command.h"

#define COMMAND(name) extern const Command name##_command;
#include "commands.inc"
#undef COMMAND

const Command *const all_commands[] = {
#define COMMAND(name) &name##_command,
#include "commands.inc"
#undef COMMAND
    NULL,
};

typedef struct {
    Invocation *invocation;
    Stage *stage;
    void *state;
} ScheduledStage;

static void enter_stage(void *context)
{
    const ScheduledStage *self = context;
    if (self->invocation->status == STATUS_DONE)
        self->invocation->status = self->stage(self->invocation, self->state);
}

void schedule_stage(Invocation *invocation, Stage *stage, void *state)
{
    ScheduledStage scheduled = {invocation, stage, state};
    schedule(invocation->scheduler, enter_stage, arena_copy(invocation->arena, &scheduled, 1, sizeof scheduled));
}

static FILE *made_ready(const Console *console, FILE *stream)
{
    if (console->before_writing)
        console->before_writing(console->context);
    return stream;
}

FILE *console_out(const Invocation *invocation)
{
    return made_ready(&invocation->console, invocation->console.out);
}

FILE *console_log(const Invocation *invocation)
{
    return made_ready(&invocation->console, invocation->console.log);
}

Status usage_error(Invocation *invocation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(invocation->arena, format, arguments);
    va_end(arguments);
    const Command *command = invocation->request.command;
    const char *program = command ? arena_format(invocation->arena, "orrery %s", command->name) : "orrery";
    report_error(invocation->diagnostics, CODE_USAGE, (Place){program}, "%s", text);
    return STATUS_USAGE;
}
