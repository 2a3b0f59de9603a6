#include "request.h"

static const Option quiet_option = {"quiet", OPTION_FLAG, NULL, "print no progress and no warnings", .letter = "-q"};
static const Option help_option = {"help", OPTION_FLAG, NULL, "print this help", .letter = "-h"};

const Option *find_option(Options options, const char *name)
{
    for (size_t i = 0; i < options.count; i++)
        if (same(options.items[i]->name, name))
            return options.items[i];
    return NULL;
}

Options options_of(const Command *command, Arena *arena)
{
    Options options = {0};
    for (const Option *const *group = command->option_groups; group && *group; group++)
        for (const Option *option = *group; option->name; option++)
            if (!find_option(options, option->name))
                PUSH(arena, options, option);
    PUSH(arena, options, &quiet_option);
    return options;
}

Options flags_of(const Command *command, Arena *arena)
{
    Options options = options_of(command, arena);
    PUSH(arena, options, &help_option);
    return options;
}

bool option_repeats(const Command *command, const Option *option)
{
    return option->repeats || (command->also_repeats && same(command->also_repeats, option->name));
}

ArgumentForms arguments_of(const Command *command, Arena *arena)
{
    ArgumentForms forms = {0};
    Strings words = command->arguments ? split_list(arena, command->arguments, ' ') : (Strings){0};
    for (size_t i = 0; i < words.count; i++) {
        bool is_optional = *words.items[i] == '[';
        const char *name = words.items[i] + is_optional;
        PUSH(arena, forms,
             (ArgumentForm){arena_substring(arena, name, strcspn(name, ".]")), is_optional, strstr(name, "...")});
    }
    return forms;
}

Status request_choose_command(Invocation *invocation, const char *name)
{
    Suggestion suggestion = {name};
    for (size_t i = 0; all_commands[i]; i++) {
        if (same(all_commands[i]->name, name)) {
            invocation->request.command = all_commands[i];
            return STATUS_DONE;
        }
        suggestion_offer(&suggestion, all_commands[i]->name);
    }
    if (ends_with(name, ".xml"))
        return usage_error(invocation, "a command comes first; did you mean 'orrery run %s'?", name);
    const char *hint = suggestion_text(invocation->arena, &suggestion);
    return usage_error(invocation, "unknown command '%s'%s", name, *hint ? hint : "; 'orrery --help' lists them");
}

void request_add_option(Invocation *invocation, const Option *option, const char *value)
{
    Strings *values = map_get(&invocation->request.options, option->name);
    if (!values) {
        values = ARENA_NEW(invocation->arena, Strings, 1);
        map_put(invocation->arena, &invocation->request.options, option->name, values);
    }
    PUSH(invocation->arena, *values, value);
}

/* A later number or choice overrides an earlier one, which scripts rely on. A file or a goal would just be lost. */
static Status check_repeats(Invocation *invocation, const Option *option)
{
    Strings values = option_values(invocation, option->name);
    bool overrides = option->kind == OPTION_CHOICE || option->kind == OPTION_WHOLE || option->kind == OPTION_QUANTITY;
    if (overrides || option_repeats(invocation->request.command, option))
        return STATUS_DONE;
    for (size_t i = 0; i + 1 < values.count; i++) {
        const char *earlier = values.items[i], *last = values.items[values.count - 1];
        if (same(earlier, last))
            continue;
        if (option->kind == OPTION_PATH)
            return usage_error(invocation, OPTION("%s") " is given twice, as '%s' and '%s', and takes only one",
                               option->name, earlier, last);
        report_warning(invocation->diagnostics, CODE_NO_EFFECT,
                       (Place){arena_format(invocation->arena, OPTION("%s"), option->name)},
                       "only the last one counts, so '%s' is left out", earlier);
    }
    return STATUS_DONE;
}

Status request_check(Invocation *invocation)
{
    const Command *command = invocation->request.command;
    ArgumentForms forms = arguments_of(command, invocation->arena);
    Strings given = invocation->request.arguments;
    if (given.count < forms.count && !forms.items[given.count].is_optional)
        return usage_error(invocation, "%s%s is missing, as in: %s", forms.items[given.count].name,
                           forms.items[given.count].repeats ? "..." : "", command->example);
    if (given.count > forms.count && !(forms.count && forms.items[forms.count - 1].repeats))
        return usage_error(invocation, "unexpected '%s'; quote a value that holds spaces or *",
                           given.items[forms.count]);
    Options options = options_of(command, invocation->arena);
    for (size_t i = 0; i < options.count; i++)
        if (check_repeats(invocation, options.items[i]) != STATUS_DONE)
            return STATUS_USAGE;
    return STATUS_DONE;
}
