/* orrery import: a model of Java Modelling Tools becomes a universe. */
#include "operations/destination.h"

#include "documents/utf8.h"
#include "import/jmt.h"

typedef struct {
    ImportedModel model;
    const char *path; /* NULL if the universe itself is printed */
} Imported;

static void write_imported(Writer *writer, const void *content)
{
    const Imported *self = content;
    text_field(writer, "file", self->path);
    text_field(writer, "text", self->model.text);
    number_field(writer, "blocks", (double)self->model.blocks);
    number_field(writer, "measures", (double)self->model.measures);
    number_field(writer, "stop", self->model.stop);
    text_field(writer, "what_if", self->model.what_if);
    if (!self->path) {
        write_sentence(writer, "%s", self->model.text);
        return;
    }
    write_sentence(writer, "%s: %zu block%s and %zu measure%s, to run for %.12g s\n", self->path, self->model.blocks,
                   self->model.blocks == 1 ? "" : "s", self->model.measures, self->model.measures == 1 ? "" : "s",
                   self->model.stop);
    if (self->model.what_if)
        write_sentence(writer, "Its what-if:\n  %s\n", self->model.what_if);
}

static Status import(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    const char *path = invocation->request.arguments.items[0], *output = option_value(invocation, "output");
    output = output && !same(output, "-") ? output : NULL;
    const char *model_path = output ? output : "model.xml";
    JmtFile file = {path,
                    read_text_file(arena, path, (Place){0}, invocation->diagnostics),
                    model_path,
                    utf8_printable(arena, path),
                    utf8_printable(arena, model_path),
                    invocation->registry};
    Imported *imported = ARENA_NEW(arena, Imported, 1);
    imported->path = output ? file.model_name : NULL;
    if (!file.text || !jmt_import(&imported->model, &file, arena, invocation->diagnostics) ||
        (output && !write_output(invocation, output, imported->model.text, strlen(imported->model.text))))
        return STATUS_FAILED;
    deliver_summary(invocation, (Document){write_imported, imported}, !output || !option_value(invocation, "quiet"));
    return STATUS_DONE;
}

static const Option options[] = {
    {"output", OPTION_PATH, "MODEL", "write the universe to a file (default: print it)", .letter = "-o"},
    {0},
};

const Command import_command = {
    .name = "import",
    .arguments = "FILE",
    .summary = "turn a model of Java Modelling Tools into a universe",
    .details = "FILE is a .jsimg, .jsimw or .jmva file. Each of its measures becomes the metric measure[NAME].\n"
               "What cannot be carried over is refused by name.",
    .example = "orrery import universes/jmt/shop.jsimg -o shop.xml",
    .option_groups = (const Option *const[]){options, NULL},
    .run = import,
};
