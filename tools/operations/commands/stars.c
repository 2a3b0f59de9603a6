/* orrery stars: lists the blocks, describes one, or writes the whole reference. */
#include "documents/reference.h"
#include "operations/destination.h"

static const char formats[] = "table markdown json";

static Status refuse_name(Invocation *invocation, Library *library, const char *name)
{
    Reference all = reference_create(library, invocation->registry, NULL);
    Suggestion suggestion = {name};
    for (size_t i = 0; i < all.count; i++)
        suggestion_offer(&suggestion, all.items[i].name);
    report_error(invocation->diagnostics, CODE_UNKNOWN_CLASS, (Place){0}, "there is no block '%s'%s", name,
                 suggestion_text(invocation->arena, &suggestion));
    return STATUS_FAILED;
}

static Status stars(Invocation *invocation)
{
    const char *format = option_value(invocation, "format");
    format = format ? format : "table";
    if (word_index(formats, format) < 0)
        return usage_error(invocation, OPTION("format") " takes table, markdown or json, not '%s'", format);
    const char *name = invocation->request.arguments.count ? invocation->request.arguments.items[0] : NULL;
    Library library = {invocation->arena, invocation->diagnostics, library_default_folders(invocation->arena),
                       invocation->registry};
    Reference reference = reference_create(&library, invocation->registry, name);
    bool is_list = !name;
    if (name && !reference.count && !invocation->diagnostics->errors) {
        reference = reference_at(&library, name);
        is_list = reference.count > 1;
    }
    if (name && !reference.count)
        return invocation->diagnostics->errors ? STATUS_FAILED : refuse_name(invocation, &library, name);
    ShownReference *shown = ARENA_NEW(invocation->arena, ShownReference, 1);
    *shown = (ShownReference){reference, is_list, same(format, "markdown")};
    return deliver_document(invocation, (Destination){same(format, "json") ? FORMAT_JSON : FORMAT_TABLE},
                            (Document){write_reference, shown},
                            invocation->diagnostics->errors ? STATUS_FAILED : STATUS_DONE);
}

static const Option options[] = {
    {"format", OPTION_CHOICE, "FORMAT", "table (the default), markdown or json", .choices = formats},
    PLUGIN_OPTION,
    {0},
};

const Command stars_command = {
    .name = "stars",
    .arguments = "[NAME]",
    .summary = "list the blocks, or describe one",
    .details = "NAME may be a glob, a class by its path, or a folder or file such as <import> takes. Other galaxies "
               "are the built-in ones and those of ORRERY_PATH.",
    .example = "orrery stars station",
    .option_groups = (const Option *const[]){options, NULL},
    .run = stars,
};
