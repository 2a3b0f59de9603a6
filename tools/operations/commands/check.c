/* orrery check: loads a universe and sets its stars up, without running it. */
#include "operations/command.h"

#include "study/study.h"

static bool check_stars(Invocation *invocation, const Model *model)
{
    SCRATCH_ARENA(scratch);
    const Catalog *catalog = study_catalog(model, &scratch, invocation->diagnostics);
    if (!catalog)
        return false;
    size_t stars = model->graph.stars.count, wires = 0;
    for (size_t i = 0; i < stars; i++)
        wires += model->graph.stars.items[i]->wire_count;
    if (!option_value(invocation, "--quiet"))
        printf("%s is valid: %zu star%s, %zu wire%s\n", invocation->operands.items[0], stars, stars == 1 ? "" : "s",
               wires, wires == 1 ? "" : "s");
    return true;
}

static Status check(Invocation *invocation)
{
    LoadOptions options;
    Status status = read_load_options(invocation, &options);
    if (status != STATUS_DONE)
        return status;
    Model *model = model_load(&options, invocation->diagnostics);
    if (!model)
        return STATUS_FAILED;
    status = check_stars(invocation, model) ? STATUS_DONE : STATUS_FAILED;
    model_free(model);
    return status;
}

const Command check_command = {
    .name = "check",
    .operands = "MODEL",
    .summary = "load a universe and report every mistake, without running it",
    .example = "orrery check universes/mm1.xml --method analytic",
    .option_groups = (const Option *const[]){model_options, NULL},
    .run = check,
};
