#include "help.h"

#include "operations/request.h"

#include <ctype.h>

void print_overview(Arena *arena, FILE *stream)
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

void print_command_help(const Command *command, Arena *arena)
{
    printf("Usage: orrery %s%s%s [OPTION...]\n\n", command->name, command->arguments ? " " : "",
           command->arguments ? command->arguments : "");
    printf("%c%s%s\n", toupper((unsigned char)command->summary[0]), command->summary + 1,
           ends_with(command->summary, ".") ? "" : ".");
    if (command->details)
        printf("%s%s", command->details, ends_with(command->details, "\n") ? "" : "\n");
    printf("\nOptions:\n");
    Options options = flags_of(command, arena);
    Grid grid = {arena, .indent = 2};
    for (size_t i = 0; i < options.count; i++) {
        const Option *option = options.items[i];
        grid_row(&grid);
        grid_left(&grid,
                  arena_format(arena, "%s%s--%s %s", option->letter ? option->letter : "", option->letter ? ", " : "",
                               option->name, option->argument ? option->argument : ""));
        grid_left(&grid, arena_format(arena, "%s%s", option->doc, option->repeats ? " (repeats)" : ""));
    }
    grid_print(&grid, stdout);
    printf("\nExample:\n  %s\n", command->example);
}
