/* A subcommand. Each file commands/NAME.c defines `const Command NAME_command`, and the build lists them. */
#ifndef ORRERY_OPERATIONS_COMMAND_H
#define ORRERY_OPERATIONS_COMMAND_H

#include "model/model.h"
#include "mpi/driver.h"

typedef enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_NOT_REACHED = 3,
    STATUS_INTERRUPTED = 130,
} Status;

typedef struct {
    const char *name;     /* "--stop" */
    const char *argument; /* "TIME"; NULL for a flag */
    const char *doc;
    bool repeats;
    const char *letter; /* "-o", or NULL */
} Option;

/* One use of a command. main() prints its diagnostics when the command returns. */
typedef struct {
    const struct Command *command;
    Arena *arena;
    Diagnostics *diagnostics;
    const OrrRegistry *registry;
    Strings operands;
    Map options;   /* from an option's name to its Strings */
    Strings words; /* the whole command line */
    Scheduler *scheduler;
    Dispatcher *dispatcher; /* under mpirun, or NULL */
} Invocation;

typedef struct Command {
    const char *name;
    const char *operands; /* "MODEL", "[NAME]", "NETWORK FILE...": the parser holds users to their number */
    const char *summary;  /* one line */
    const char *details;  /* may be NULL */
    const char *example;
    const Option *const *option_groups; /* ends with NULL; each group ends with a zeroed Option */
    Status (*run)(Invocation *invocation);
} Command;

/* The option's last value, "" for a flag, or NULL if it was not given. */
const char *option_value(const Invocation *invocation, const char *name);
Strings option_values(const Invocation *invocation, const char *name);
/* Each leaves `value` alone if the option was not given, and reports bad usage if it gives false. */
bool option_whole(Invocation *invocation, const char *name, uint64_t least, uint64_t most, uint64_t *value);
/* A quantity above 0, in the base unit of its dimension. */
bool option_positive(Invocation *invocation, const char *name, Dimension dimension, double *value);
/* The same, for a part of an option's value. */
bool parse_whole(Invocation *invocation, const char *name, const char *text, uint64_t least, uint64_t most,
                 uint64_t *value);
bool parse_quantity(Invocation *invocation, const char *name, const char *text, Dimension dimension, double *value);
/* The trimmed pieces between separators that stand outside brackets and quotes. */
Strings split_list(Arena *arena, const char *text, char separator);
/* Reports bad usage, and gives STATUS_USAGE. */
Status usage_error(Invocation *invocation, const char *format, ...) ORR_PRINTF(2, 3);

/* Every command, in order of name; it ends with NULL. */
extern const Command *const all_commands[];

/* For the options of each command that uses classes. main() loads these plug-ins into the invocation's registry. */
#define PLUGIN_OPTION                                                                         \
    {                                                                                         \
        "--plugin", "FILE", "load stars and modules from a plug-in, NAME.so", .repeats = true \
    }
/* For those of each command that loads the user's model. */
#define ALLOW_PLUGINS_OPTION                                                   \
    {                                                                          \
        "--allow-plugins", NULL, "let the model's <plugin> elements load code" \
    }

/* --set, --config, --stop and the rest of what changes how a model is loaded. */
extern const Option model_options[];
/* From the first operand and model_options. Anything but STATUS_DONE has been reported. */
Status read_load_options(Invocation *invocation, LoadOptions *options);

#endif
