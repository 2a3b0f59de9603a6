/* orrery edit: changes a model's text as a canvas does, and leaves every other byte alone. */
#include "operations/edit_json.h"

#include "operations/destination.h"

/* The model's own, if none has changed. NULL if several have. */
static const SourceFile *only_change(const Edited *edited)
{
    const SourceFile *changed = NULL;
    for (size_t i = 0; i < edited->files.count; i++) {
        if (changed && edited->files.items[i]->is_changed)
            return NULL;
        changed = edited->files.items[i]->is_changed ? edited->files.items[i] : changed;
    }
    return changed ? changed : edited->files.items[0];
}

static void write_edited(Writer *writer, const void *content)
{
    const Edited *edited = content;
    open_object(writer, "texts", 2);
    for (size_t i = 0; i < edited->files.count; i++) {
        const SourceFile *file = edited->files.items[i];
        if (!file->is_changed)
            continue;
        text_field(writer, file->path, file->exact);
        if (!only_change(edited))
            write_sentence(writer, "==> %s <==\n", file->path);
        write_sentence(writer, "%s", file->exact);
    }
    close_nested(writer);
    break_line(writer, 1);
    open_list(writer, "added", 0);
    for (size_t i = 0; i < edited->added.count; i++)
        text_field(writer, NULL, edited->added.items[i]);
    close_nested(writer);
    text_field(writer, "clipboard", edited->clipboard);
    write_sentence(writer, "%s", edited->clipboard ? edited->clipboard : "");
}

static bool write_change(Invocation *invocation, const Edited *edited, const char *path)
{
    const SourceFile *file = only_change(edited);
    if (!file)
        return report_error(invocation->diagnostics, CODE_BAD_OPTION, (Place){OPTION("output")},
                            "these edits change several files; take their texts from " OPTION("format") " json");
    const char *target = path_resolved(invocation->arena, path);
    for (size_t i = 0; target && i < edited->files.count; i++) {
        const char *other = path_resolved(invocation->arena, edited->files.items[i]->path);
        if (edited->files.items[i] != file && other && same(other, target))
            return report_error(invocation->diagnostics, CODE_WOULD_OVERWRITE, (Place){OPTION("output")},
                                "these edits change %s, whose text would replace %s", file->path, path);
    }
    Text bytes = {invocation->arena};
    encode_xml(&bytes, file->exact, file->encoding);
    return write_output(invocation, path, bytes.items, bytes.count);
}

static Status edit(Invocation *invocation)
{
    Destination destination;
    LoadOptions options;
    Status status = destination_read_without_csv(invocation, &destination);
    if (status != STATUS_DONE || (status = read_load_options(invocation, &options)) != STATUS_DONE)
        return status;
    Strings texts = option_values(invocation, "do");
    Edits edits = {ARENA_NEW(invocation->arena, Edit, texts.count), texts.count};
    for (size_t i = 0; i < texts.count; i++)
        if (!edit_from_json(invocation, texts.items[i], &edits.items[i]))
            return STATUS_USAGE;
    const char *block = option_value(invocation, "block"), *path = option_value(invocation, "output");
    const Edited *edited = edit_model(invocation->arena, &options, block ? block : "", edits, invocation->diagnostics);
    bool has_file = path && !same(path, "-");
    if (!edited || (has_file && !write_change(invocation, edited, path)))
        return STATUS_FAILED;
    if (!has_file || option_value(invocation, "format"))
        return deliver_document(invocation, destination, (Document){write_edited, edited}, STATUS_DONE);
    deliver_summary(invocation, (Document){write_edited, edited}, false);
    return STATUS_DONE;
}

static const Option options[] = {
    {"do", OPTION_TEXT, "JSON", "an edit: add, remove, connect, set, rename, place, group and others", .repeats = true},
    {"block", OPTION_TEXT, "PATH", "edit the galaxy or machine of this block: 'node[K]'"},
    {"format", OPTION_CHOICE, "FORMAT", "table, which is the new text (the default), or json", .choices = "table json"},
    {"output", OPTION_PATH, "FILE", "write the new text to a file, which may be the one that was edited",
     .letter = "-o"},
    {0},
};

const Command edit_command = {
    .name = "edit",
    .arguments = "MODEL",
    .summary = "change a model's blocks and wires, and keep the rest of its text as it is",
    .details = "The edits are made in order, all or none. No file is written unless you name one.",
    .example = "orrery edit universes/mm1.xml --do '{\"edit\": \"rename\", \"block\": \"desk\", \"name\": \"till\"}'",
    .option_groups = (const Option *const[]){options, model_options, NULL},
    .run = edit,
};
