#include "study/scenario.h"

#include "study/rare.h"

#include <math.h>

const Model *scenario_load(const LoadOptions *load, Strings changes, Arena *arena, Diagnostics *diagnostics)
{
    LoadOptions options = *load;
    options.sets = (Strings){0};
    for (size_t i = 0; i < load->sets.count; i++)
        PUSH(arena, options.sets, load->sets.items[i]);
    for (size_t i = 0; i < changes.count; i++)
        PUSH(arena, options.sets, changes.items[i]);
    SCRATCH_DIAGNOSTICS(own);
    const Model *model = model_load_into(arena, &options, &own);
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

static const char *without_space(Arena *arena, QuantityText quantity)
{
    char *text = arena_string(arena, quantity.text), *space = strchr(text, ' ');
    if (space)
        memmove(space, space + 1, strlen(space));
    return text;
}

static void pass_on(const Diagnostics *from, Strings changes, const Model *model, Arena *arena, Diagnostics *into)
{
    Text where = {arena};
    for (size_t i = 0; i < changes.count; i++) {
        const char *change = changes.items[i], *equals = strrchr(change, '='), *value = equals ? equals + 1 : change;
        text_format(&where, "%s%.*s%s", i ? ", " : "", (int)(value - change), change,
                    shown_setting(arena, value, model ? model->graph.time_unit : NULL));
    }
    for (size_t i = 0; i < from->list.count; i++) {
        Diagnostic message = from->list.items[i];
        if (changes.count && (!message.place.file || !starts_with(message.place.file, OPTION("vary"))))
            message.text = arena_format(arena, "with %s: %s", text_string(&where), message.text);
        diagnostics_add(into, message);
    }
}

typedef struct {
    Scenario *scenario;
    Strings changes, show;
    Arena *arena;
    Diagnostics *own, *diagnostics;
} ScenarioRun;

static void conclude(void *context)
{
    const ScenarioRun *self = context;
    if (self->scenario->results)
        results_warn_if_short(self->scenario->results, self->show, self->arena, self->own);
    pass_on(self->own, self->changes, self->scenario->model, self->arena, self->diagnostics);
}

void scenario_schedule(Scheduler *scheduler, const LoadOptions *load, Strings changes, const StudyOptions *options,
                       Arena *arena, Diagnostics *diagnostics, Scenario *scenario)
{
    ScenarioRun *self = ARENA_NEW(arena, ScenarioRun, 1);
    *self = (ScenarioRun){scenario, changes, options->show, arena, diagnostics_in(arena), diagnostics};
    *scenario = (Scenario){scenario_load(load, changes, arena, self->own)};
    if (scenario->model)
        rare_study_schedule(scheduler, scenario->model, options, arena, self->own, &scenario->results);
    schedule(scheduler, conclude, self);
}

static bool is_accepted(const LoadOptions *load, const char *name, const char *unit, double value)
{
    SCRATCH_DIAGNOSTICS(messages);
    SCRATCH_ARENA(scratch);
    const char *change = arena_format(&scratch, "%s=%s", name, setting_text(&scratch, value, unit));
    const Model *model = scenario_load(load, (Strings){&change, 1}, &scratch, &messages);
    bool is_set_up = model && study_catalog(model, &scratch, &messages);
    escape_if_out_of_memory(&messages);
    return is_set_up;
}

/* A formula may hide a fraction in part of the range, and part of it may be refused for other reasons. */
bool takes_whole_numbers(const LoadOptions *load, const char *name, const char *unit, double low, double high)
{
    const double fraction = 0.3183099, starts[] = {low, high - 1, floor((low + high) / 2)};
    bool takes_fractions = low != floor(low) || high != floor(high);
    for (size_t i = 0; low == floor(low) && high == floor(high) && i < COUNT_OF(starts); i++) {
        if (is_accepted(load, name, unit, starts[i] + fraction))
            takes_fractions = true;
        else if (is_accepted(load, name, unit, starts[i]) && is_accepted(load, name, unit, starts[i] + 1))
            return true;
    }
    return !takes_fractions;
}

const char *setting_text(Arena *arena, double value, const char *unit)
{
    return without_space(arena, quantity_text(value, unit, 13));
}

const char *shown_setting(Arena *arena, const char *text, const char *time_unit)
{
    Quantity quantity = {0};
    const char *unit = time_unit && quantity_parse(text, &quantity) ? dimension_unit(arena, quantity.dimension) : NULL;
    return shown_unit(unit, time_unit) == unit
               ? text
               : without_space(arena, quantity_text(quantity.value, shown_unit(unit, time_unit), 6));
}
