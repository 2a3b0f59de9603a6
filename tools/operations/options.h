/* Reading the values of a request's options. Each is named as in its table, without dashes. */
#ifndef ORRERY_OPERATIONS_OPTIONS_H
#define ORRERY_OPERATIONS_OPTIONS_H

#include "command.h"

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
/* For a message: "-o", or the keyword for it. */
const char *output_option(const Invocation *invocation);

/* For the options of each command that uses classes. These plug-ins are in the registry before the command runs. */
#define PLUGIN_OPTION                                                                                    \
    {                                                                                                    \
        "plugin", OPTION_PATH, "FILE", "load stars and modules from a plug-in, NAME.so", .repeats = true \
    }
/* For those of each command that loads the user's model. */
#define ALLOW_PLUGINS_OPTION                                                              \
    {                                                                                     \
        "allow-plugins", OPTION_FLAG, NULL, "let the model's <plugin> elements load code" \
    }

/* `set`, `config`, `stop` and the rest of what changes how a model is loaded. */
extern const Option model_options[];
/* From the first argument and model_options. Anything but STATUS_DONE has been reported. */
Status read_load_options(Invocation *invocation, LoadOptions *options);

#endif
