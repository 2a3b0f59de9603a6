/* Putting a request together, and holding it to its command's table. Each Status but STATUS_DONE has been reported. */
#ifndef ORRERY_OPERATIONS_REQUEST_H
#define ORRERY_OPERATIONS_REQUEST_H

#include "options.h"

typedef VECTOR(const Option *) Options;

/* All that a command takes in a request, each once. */
Options options_of(const Command *command, Arena *arena);
/* The same with --help, which only a command line has. */
Options flags_of(const Command *command, Arena *arena);
/* NULL if it is not among them. */
const Option *find_option(Options options, const char *name);
bool option_repeats(const Command *command, const Option *option);

typedef struct {
    const char *name; /* "MODEL" */
    bool is_optional, repeats;
} ArgumentForm;

typedef VECTOR(ArgumentForm) ArgumentForms;

ArgumentForms arguments_of(const Command *command, Arena *arena);

Status request_choose_command(Invocation *invocation, const char *name);
/* A flag's value is "". The text is not copied. */
void request_add_option(Invocation *invocation, const Option *option, const char *value);
/* The number of its arguments, and options that are given twice. */
Status request_check(Invocation *invocation);
/* All of those, from the JSON that doc/requests.md describes. */
Status request_from_json(Invocation *invocation, const char *text, size_t length);

#endif
