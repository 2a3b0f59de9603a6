/* From a command line to an Invocation, and from a Command to its help. */
#ifndef ORRERY_CLI_PARSER_H
#define ORRERY_CLI_PARSER_H

#include "operations/command.h"

typedef VECTOR(const Option *) Options;

/* All that a command takes, each once. */
Options options_of(const Command *command, Arena *arena);
/* Fills in the operands and options from the words that follow the command's name. Every command takes --help and
 * --quiet. */
Status parse_arguments(Invocation *invocation, char *const *words, size_t count);
void print_command_help(const Command *command, Arena *arena);

#endif
