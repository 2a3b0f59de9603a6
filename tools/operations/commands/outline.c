/* orrery outline: the blocks and wires of a model, however faulty, with their places in its text. */
#include "pictures/outline/outline.h"

#include "operations/destination.h"
#include "pictures/outline/vocabulary.h"
#include "study/study.h"

/* A class on its own has no values for its required parameters, which is no fault of its file. */
static void report_faults_of_galaxy(Invocation *invocation, const Diagnostics *found)
{
    for (size_t i = 0; i < found->list.count; i++)
        if (found->list.items[i].code != CODE_MISSING_PARAMETER || found->list.items[i].block)
            diagnostics_add(invocation->diagnostics, found->list.items[i]);
}

/* As `check` does. NULL if the model does not load. */
static const Model *check_model(Invocation *invocation, const Draft *draft)
{
    const Instance *root = (const Instance *)draft->loader->model->graph.universe;
    if (defines_class(root->class->galaxy->element)) {
        report_faults_of_galaxy(invocation, draft->loader->diagnostics);
        return NULL;
    }
    const Model *model = model_load_into(invocation->arena, draft->loader->options, invocation->diagnostics);
    if (model)
        study_catalog(model, invocation->arena, invocation->diagnostics);
    return model;
}

static Status outline(Invocation *invocation)
{
    Destination destination;
    Status status = destination_read_without_csv(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    if (!invocation->request.arguments.count)
        return deliver_document(invocation, destination, (Document){write_vocabulary, invocation->registry},
                                STATUS_DONE);
    LoadOptions options;
    if ((status = read_load_options(invocation, &options)) != STATUS_DONE)
        return status;
    const char *path = option_value(invocation, "block");
    Draft *draft = draft_load(invocation->arena, &options, path ? path : "", invocation->diagnostics);
    if (!draft)
        return STATUS_FAILED;
    const Model *model = check_model(invocation, draft);
    escape_if_out_of_memory(invocation->diagnostics);
    return deliver_document(invocation, destination, (Document){write_outline, outline_create(draft, model)},
                            invocation->diagnostics->errors ? STATUS_FAILED : STATUS_DONE);
}

static const Option options[] = {
    {"block", OPTION_TEXT, "PATH", "outline the inside of this galaxy or machine: 'node[K]'"},
    {"format", OPTION_CHOICE, "FORMAT", "table (the default) or json", .choices = "table json"},
    {0},
};

const Command outline_command = {
    .name = "outline",
    .arguments = "[MODEL]",
    .summary = "list a model's blocks and wires for an editor, even if it is faulty",
    .details = "It reports what `check` does. Without a MODEL, it lists what an editor can offer.",
    .example = "orrery outline universes/mm1.xml --block desk",
    .option_groups = (const Option *const[]){options, model_options, NULL},
    .run = outline,
};
