/* What --help prints. */
#ifndef ORRERY_CLI_HELP_H
#define ORRERY_CLI_HELP_H

#include "operations/command.h"

void print_overview(Arena *arena, FILE *stream);
void print_command_help(const Command *command, Arena *arena);

#endif
