/* orrery check: loads a universe and sets its stars up, without running it. */
#include "operations/destination.h"

#include "study/study.h"

typedef struct {
    const char *path;
    size_t stars, wires;
} CheckedModel;

static void write_check(Writer *writer, const void *content)
{
    const CheckedModel *checked = content;
    text_field(writer, "file", checked->path);
    number_field(writer, "stars", (double)checked->stars);
    number_field(writer, "wires", (double)checked->wires);
    write_sentence(writer, "%s is valid: %zu star%s, %zu wire%s\n", checked->path, checked->stars,
                   checked->stars == 1 ? "" : "s", checked->wires, checked->wires == 1 ? "" : "s");
}

static Status check(Invocation *invocation)
{
    LoadOptions options;
    Status status = read_load_options(invocation, &options);
    if (status != STATUS_DONE)
        return status;
    const Model *model = model_load_into(invocation->arena, &options, invocation->diagnostics);
    if (!model || !study_catalog(model, invocation->arena, invocation->diagnostics))
        return STATUS_FAILED;
    CheckedModel *checked = ARENA_NEW(invocation->arena, CheckedModel, 1);
    *checked = (CheckedModel){options.path, model->graph.stars.count};
    for (size_t i = 0; i < checked->stars; i++)
        checked->wires += model->graph.stars.items[i]->wire_count;
    deliver_summary(invocation, (Document){write_check, checked}, !option_value(invocation, "quiet"));
    return STATUS_DONE;
}

const Command check_command = {
    .name = "check",
    .arguments = "MODEL",
    .summary = "load a universe and report every mistake, without running it",
    .example = "orrery check universes/mm1.xml --method analytic",
    .option_groups = (const Option *const[]){model_options, NULL},
    .run = check,
};
