#include "parser.h"

#include "documents/grid.h"

#include <ctype.h>

static const Option common_options[] = {
    {"--quiet", NULL, "print no progress and no warnings", .letter = "-q"},
    {"--help", NULL, "print this help", .letter = "-h"},
    {0},
};

static const Option *find_option(const Options *options, const char *name)
{
    for (size_t i = 0; i < options->count; i++)
        if (same(options->items[i]->name, name) || (options->items[i]->letter && same(options->items[i]->letter, name)))
            return options->items[i];
    return NULL;
}

static void add_group(Options *options, const Option *group, Arena *arena)
{
    for (; group->name; group++)
        if (!find_option(options, group->name))
            PUSH(arena, *options, group);
}

Options options_of(const Command *command, Arena *arena)
{
    Options options = {0};
    for (const Option *const *group = command->option_groups; group && *group; group++)
        add_group(&options, *group, arena);
    add_group(&options, common_options, arena);
    return options;
}

static Status refuse_option(Invocation *invocation, const Options *options, const char *name)
{
    Suggestion suggestion = {name};
    for (size_t i = 0; i < options->count; i++)
        suggestion_offer(&suggestion, options->items[i]->name);
    return usage_error(invocation, "unknown option '%s'%s", name, suggestion_text(invocation->arena, &suggestion));
}

static void record(Invocation *invocation, const Option *option, const char *value)
{
    Strings *values = map_get(&invocation->options, option->name);
    if (!values) {
        values = ARENA_NEW(invocation->arena, Strings, 1);
        map_put(invocation->arena, &invocation->options, option->name, values);
    }
    PUSH(invocation->arena, *values, value);
}

/* Takes the option at words[*at], and its value. */
static Status take_option(Invocation *invocation, const Options *options, char *const *words, size_t count, size_t *at)
{
    const char *word = words[*at], *equals = strchr(word, '=');
    const char *name = equals ? arena_substring(invocation->arena, word, (size_t)(equals - word)) : word;
    const Option *option = find_option(options, name);
    if (!option)
        return refuse_option(invocation, options, name);
    if (!option->argument && equals)
        return usage_error(invocation, "%s takes no value", name);
    const char *value = equals ? equals + 1 : "";
    if (option->argument && !equals && *at + 1 < count && !starts_with(words[*at + 1], "--"))
        value = words[++*at];
    if (option->argument && !*value)
        return usage_error(invocation, "%s needs a value: %s %s", name, name, option->argument);
    record(invocation, option, value);
    return STATUS_DONE;
}

static Status check_operands(Invocation *invocation)
{
    const char *form = invocation->command->operands ? invocation->command->operands : "";
    Strings names = *form ? split_list(invocation->arena, form, ' ') : (Strings){0};
    size_t given = invocation->operands.count;
    if (given < names.count && names.items[given][0] != '[')
        return usage_error(invocation, "%s is missing, as in: %s", names.items[given], invocation->command->example);
    if (given > names.count && !strstr(form, "..."))
        return usage_error(invocation, "unexpected '%s'; quote a value that holds spaces or *",
                           invocation->operands.items[names.count]);
    return STATUS_DONE;
}

Status parse_arguments(Invocation *invocation, char *const *words, size_t count)
{
    Options options = options_of(invocation->command, invocation->arena);
    bool options_ended = false;
    for (size_t i = 0; i < count; i++) {
        if (options_ended || words[i][0] != '-' || !words[i][1])
            PUSH(invocation->arena, invocation->operands, words[i]);
        else if (same(words[i], "--"))
            options_ended = true;
        else if (take_option(invocation, &options, words, count, &i) != STATUS_DONE)
            return STATUS_USAGE;
    }
    return option_value(invocation, "--help") ? STATUS_DONE : check_operands(invocation);
}

void print_command_help(const Command *command, Arena *arena)
{
    printf("Usage: orrery %s%s%s [OPTION...]\n\n", command->name, command->operands ? " " : "",
           command->operands ? command->operands : "");
    printf("%c%s%s\n", toupper((unsigned char)command->summary[0]), command->summary + 1,
           ends_with(command->summary, ".") ? "" : ".");
    if (command->details)
        printf("%s%s", command->details, ends_with(command->details, "\n") ? "" : "\n");
    printf("\nOptions:\n");
    Options options = options_of(command, arena);
    Grid grid = {arena, .indent = 2};
    for (size_t i = 0; i < options.count; i++) {
        const Option *option = options.items[i];
        grid_row(&grid);
        grid_left(&grid,
                  arena_format(arena, "%s%s%s %s", option->letter ? option->letter : "", option->letter ? ", " : "",
                               option->name, option->argument ? option->argument : ""));
        grid_left(&grid, arena_format(arena, "%s%s", option->doc, option->repeats ? " (repeats)" : ""));
    }
    grid_print(&grid, stdout);
    printf("\nExample:\n  %s\n", command->example);
}
