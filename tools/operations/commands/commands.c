/* orrery commands: the table of commands and options, for programs that build on it. */
#include "operations/destination.h"
#include "operations/request.h"

static const char *const kind_names[] = {
    [OPTION_FLAG] = "flag",       [OPTION_TEXT] = "text",         [OPTION_PATH] = "path",    [OPTION_CHOICE] = "choice",
    [OPTION_WHOLE] = "whole",     [OPTION_QUANTITY] = "quantity", [OPTION_LIST] = "list",    [OPTION_RANGE] = "range",
    [OPTION_SETTING] = "setting", [OPTION_AXIS] = "axis",         [OPTION_BOUNDS] = "bounds"};

static void write_arguments(Writer *writer, const Command *command)
{
    ArgumentForms forms = arguments_of(command, writer_arena(writer));
    open_list(writer, "arguments", 0);
    for (size_t i = 0; i < forms.count; i++) {
        open_object(writer, NULL, 0);
        text_field(writer, "name", forms.items[i].name);
        flag_field(writer, "optional", forms.items[i].is_optional);
        flag_field(writer, "repeats", forms.items[i].repeats);
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_option(Writer *writer, const Command *command, const Option *option)
{
    open_object(writer, NULL, 0);
    text_field(writer, "name", option->name);
    text_field(writer, "kind", kind_names[option->kind]);
    text_field(writer, "placeholder", option->argument);
    flag_field(writer, "repeats", option_repeats(command, option));
    Strings choices = option->choices ? split_list(writer_arena(writer), option->choices, ' ') : (Strings){0};
    open_list(writer, "choices", 0);
    for (size_t i = 0; i < choices.count; i++)
        text_field(writer, NULL, choices.items[i]);
    close_nested(writer);
    text_field(writer, "doc", option->doc);
    close_nested(writer);
}

static void write_commands(Writer *writer, const void *content)
{
    static const SheetColumn columns[] = {{"name"}, {"summary"}};
    open_sheet(writer, &(Sheet){"commands", columns, COUNT_OF(columns)});
    for (const Command *const *listed = content; *listed; listed++) {
        const Command *command = *listed;
        open_row(writer);
        text_cell(writer, command->name);
        text_cell(writer, command->summary);
        text_field(writer, "details", command->details);
        text_field(writer, "example", command->example);
        write_arguments(writer, command);
        Options options = options_of(command, writer_arena(writer));
        open_list(writer, "options", 3);
        for (size_t i = 0; i < options.count; i++)
            write_option(writer, command, options.items[i]);
        close_nested(writer);
        close_row(writer);
    }
    close_sheet(writer);
}

static Status list_commands(Invocation *invocation)
{
    Destination destination;
    Status status = destination_read(invocation, &destination);
    return status == STATUS_DONE
               ? deliver_document(invocation, destination, (Document){write_commands, all_commands}, status)
               : status;
}

const Command commands_command = {
    .name = "commands",
    .summary = "list the commands, in JSON with their arguments and options",
    .example = "orrery commands --format json",
    .option_groups = (const Option *const[]){destination_options, NULL},
    .run = list_commands,
};
