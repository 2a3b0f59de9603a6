#include "support/simulate.h"

#include "builtin.h"

static const Model *try_to_load(const Trial *trial)
{
    Arena *arena = test_arena();
    OrrRegistry *registry = registry_create(arena, test_diagnostics());
    register_builtin_stars(registry);
    if (trial->register_more)
        trial->register_more(registry);
    LoadOptions options = {.path = trial->model,
                           .registry = registry,
                           .stop = trial->stop,
                           .warmup = trial->warmup,
                           .seed = trial->seed,
                           .slot = trial->slot,
                           .method = trial->method,
                           .as_drawn = trial->as_drawn};
    if (!ends_with(trial->model, ".xml")) {
        options.path = "model.xml";
        options.text = format("<universe name='model' stop='10s'>\n%s\n</universe>\n", trial->model);
    }
    for (size_t i = 0; i < COUNT_OF(trial->set) && trial->set[i]; i++)
        PUSH(arena, options.sets, trial->set[i]);
    if (trial->config)
        PUSH(arena, options.configs, trial->config);
    return model_load_into(arena, &options, test_diagnostics());
}

const Results *trial_attempt(const Trial *trial)
{
    const Model *model = try_to_load(trial);
    return model ? study_run(model, &trial->study, test_arena(), test_diagnostics()) : NULL;
}

const Model *trial_load(const Trial *trial)
{
    const Model *model = try_to_load(trial);
    if (!model)
        fail_msg("%s", take_messages());
    return model;
}

const Results *trial_simulate(const Trial *trial)
{
    const Results *results = trial_attempt(trial);
    if (!results)
        fail_msg("%s", take_messages());
    return results;
}

const char *trial_refusal(const Trial *trial)
{
    if (trial_attempt(trial))
        fail_msg("this was accepted:\n%s", trial->model);
    return take_messages();
}

static size_t slot_of(const Results *results, const char *path)
{
    Metric found = {0};
    if (!catalog_find(results->catalog, path, &found))
        fail_msg("there is no metric %s", path);
    return found.slot;
}

double metric(const Results *results, const char *path)
{
    return results->values[slot_of(results, path)];
}

double metric_ci95(const Results *results, const char *path)
{
    return results->ci95[slot_of(results, path)];
}

const char *chain_of(const char *const *stars)
{
    Text text = {test_arena()};
    for (size_t i = 0; stars[i]; i++) {
        int name = (int)strcspn(stars[i], " "), class_name = (int)strcspn(stars[i] + name + 1, " ");
        text_format(&text, "<star name='%.*s' class='%.*s'%s/>\n", name, stars[i], class_name, stars[i] + name + 1,
                    stars[i] + name + 1 + class_name);
    }
    for (size_t i = 0; stars[i] && stars[i + 1]; i++)
        text_format(&text, "<connect from='%.*s' to='%.*s'/>\n", (int)strcspn(stars[i], " "), stars[i],
                    (int)strcspn(stars[i + 1], " "), stars[i + 1]);
    return text_string(&text);
}

void assert_same_results(const Results *a, const Results *b)
{
    assert_int_equal(a->fingerprint, b->fingerprint);
    assert_int_equal(a->events, b->events);
    assert_memory_equal(a->values, b->values, catalog_slot_count(a->catalog) * sizeof(double));
    assert_memory_equal(a->ci95, b->ci95, catalog_slot_count(a->catalog) * sizeof(double));
}

static void ignore(void *context, const TraceRecord *record)
{
    (void)context;
    (void)record;
}

const Results *trial_simulate_both_ways(Trial *trial)
{
    const Results *quick = trial_simulate(trial);
    trial->study.run.trace = ignore;
    assert_same_results(quick, trial_simulate(trial));
    return quick;
}
