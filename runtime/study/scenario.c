#include "study/scenario.h"

Model *scenario_load(const LoadOptions *load, Strings changes, Arena *arena, Diagnostics *diagnostics)
{
    LoadOptions options = *load;
    options.sets = (Strings){0};
    for (size_t i = 0; i < load->sets.count; i++)
        PUSH(arena, options.sets, load->sets.items[i]);
    for (size_t i = 0; i < changes.count; i++)
        PUSH(arena, options.sets, changes.items[i]);
    SCRATCH_DIAGNOSTICS(own);
    Model *model = model_load(&options, &own);
    /* The loader knows every change as a --set. */
    for (size_t i = 0; i < own.list.count; i++) {
        Diagnostic message = own.list.items[i];
        for (size_t k = 0; message.place.file && k < changes.count; k++)
            if (same(message.place.file, arena_format(arena, OPTION("set") " %s", changes.items[k])))
                message.place.file = arena_format(arena, OPTION("vary") " %s", changes.items[k]);
        diagnostics_add(diagnostics, message);
    }
    return model;
}

static void pass_on(const Diagnostics *from, Strings changes, Arena *arena, Diagnostics *into)
{
    Text where = {arena};
    for (size_t i = 0; i < changes.count; i++)
        text_format(&where, "%s%s", i ? ", " : "", changes.items[i]);
    for (size_t i = 0; i < from->list.count; i++) {
        Diagnostic message = from->list.items[i];
        if (!message.place.file || !starts_with(message.place.file, OPTION("vary")))
            message.text = arena_format(arena, "with %s: %s", text_string(&where), message.text);
        diagnostics_add(into, message);
    }
}

Scenario scenario_study(Model *model, Diagnostics *own, Strings changes, const StudyOptions *options, Arena *arena,
                        Diagnostics *diagnostics)
{
    Scenario scenario = {model};
    if (workers_all(options->workers, model != NULL, own))
        scenario.results = study_run(model, options, own);
    if (scenario.results)
        results_warn_if_short(scenario.results, options->show, arena, own);
    else
        scenario_free(&scenario);
    pass_on(own, changes, arena, diagnostics);
    diagnostics_free(own);
    return scenario;
}

Scenario scenario_run(const LoadOptions *load, Strings changes, const StudyOptions *options, Arena *arena,
                      Diagnostics *diagnostics)
{
    SCRATCH_DIAGNOSTICS(own);
    Model *model = scenario_load(load, changes, arena, &own);
    return scenario_study(model, &own, changes, options, arena, diagnostics);
}

void scenario_free(Scenario *scenario)
{
    results_free(scenario->results);
    model_free(scenario->model);
    *scenario = (Scenario){0};
}

const char *setting_text(Arena *arena, double value, const char *unit)
{
    char *text = arena_string(arena, quantity_text(value, unit, 13).text), *space = strchr(text, ' ');
    if (space)
        memmove(space, space + 1, strlen(space));
    return text;
}
