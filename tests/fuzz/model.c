/* The input as a universe, as far as `orrery check` takes it. With no output folder it writes nothing, and plug-ins
 * are not allowed. */
#include "builtin.h"
#include "model/catalog.h"
#include "targets.h"

static bool check(const LoadOptions *options, Diagnostics *diagnostics)
{
    Model *model = model_load(options, diagnostics);
    Run *run = model ? run_create(&model->graph, &(RunOptions){.threads = 1}, diagnostics) : NULL;
    Catalog *catalog = run ? catalog_create(model, run, diagnostics) : NULL;
    bool accepted = catalog != NULL;
    catalog_free(catalog);
    run_destroy(run);
    model_free(model);
    return accepted;
}

bool fuzz_model(const FuzzInput *input)
{
    OrrRegistry *registry = registry_create(input->arena, input->diagnostics);
    register_builtin_stars(registry);
    LoadOptions options = {"input.xml", input->text, registry};
    if (!check(&options, input->diagnostics))
        return false;
    /* One further method keeps each try short. */
    options.as_drawn = input->size % 4 == 0;
    options.method = options.as_drawn ? ORR_SIMULATION : input->size % 4 == 1 ? ORR_TFA : ORR_ANALYTIC;
    check(&options, input->diagnostics);
    return true;
}
