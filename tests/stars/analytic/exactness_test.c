/* Over random models, every figure that theory calls exact agrees with simulation. A short run screens them all, and a
 * long one with other random numbers judges those that stand out. ORRERY_MODELS=FIRST:COUNT tries other models. */
#include "by_formula.h"
#include "random_models.h"

#include "builtin.h"
#include "math/student.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MODELS = 256, MOST_FIGURES = 1000 };

/* The chance that the test fails although every formula is right. */
static const double FALSE_ALARM = 1e-3;
/* A run cannot tell a figure from one that so many more events would give, as in a loss that it never sees. */
static const double UNSEEN_EVENTS = 10;
/* Where nothing is random, every replication starts and stops at the same point of a cycle of up to so many jobs. */
static const double JOBS_IN_A_CYCLE = 4;
static const double RAREST_JOBS_PER_SECOND = 0.1;

typedef struct {
    const char *seed;
    double length; /* over the model's own */
    uint64_t replications;
    double confidence;
} Effort;

/* NULL after an error. Any but the want of a formula is added to `faults`. */
static const Results *answer(const RandomModel *model, OrrMethod method, const Effort *effort, Text *faults)
{
    Trial trial = {
        model->body,
        .stop = format("%gs", effort->length * (model->warmup + model->measured)),
        .warmup = format("%gs", effort->length * model->warmup),
        .seed = effort->seed,
        .method = method,
        .study = {.jobs = 1, .run.threads = 1, .replications = method == ORR_SIMULATION ? effort->replications : 1}};
    const Results *results = trial_attempt(&trial);
    const char *messages = take_messages();
    if (!results && (method == ORR_SIMULATION || !strstr(messages, "no formula")))
        text_format(faults, "%s", messages);
    return results;
}

/* What no number of replications takes away: the width of a histogram's bucket, and events too rare to be seen. */
static double resolution(const Metric *figure, double value, double seconds, const Effort *effort)
{
    const char *unit = figure->info->unit ? figure->info->unit : "";
    double unseen = UNSEEN_EVENTS / (double)effort->replications, jobs = unseen + JOBS_IN_A_CYCLE;
    if (same(unit, "bit/s") || same(unit, "1/s"))
        return jobs / seconds * (same(unit, "bit/s") ? 8 * MEAN_BYTES : 1);
    if (figure->info->doc && strstr(figure->info->doc, "expected"))
        return jobs;
    bool is_percentile = strstr(figure->name, "_p5") || strstr(figure->name, "_p9");
    return (is_percentile ? 0.015 * value : 0) + unseen / (seconds * RAREST_JOBS_PER_SECOND);
}

typedef struct {
    size_t compared;
    Text disagreements;
} Verdict;

static Verdict compare(const RandomModel *model, const Effort *effort)
{
    Verdict verdict = {.disagreements = {test_arena()}};
    const Results *theory = answer(model, ORR_ANALYTIC, effort, &verdict.disagreements);
    const Results *simulated = theory ? answer(model, ORR_SIMULATION, effort, &verdict.disagreements) : NULL;
    unsigned freedom = (unsigned)effort->replications - 1;
    double half_widths = student_critical(effort->confidence, freedom) / student_critical(0.95, freedom);
    Text path = {test_arena()};
    for (size_t i = 0; simulated && i < catalog_count(theory->catalog); i++) {
        Metric figure = catalog_metric(theory->catalog, i), twin;
        /* The estimate of a Hurst parameter is that of the short time scales which a run covers. */
        if (theory->accuracies[figure.slot] != ORR_EXACT || same(figure.name, "hurst") ||
            !catalog_find(simulated->catalog, metric_path(&figure, &path), &twin))
            continue;
        double exact = theory->values[figure.slot], measured = simulated->values[twin.slot];
        double margin = half_widths * simulated->ci95[twin.slot] +
                        resolution(&figure, exact, effort->length * model->measured, effort);
        verdict.compared += !isnan(measured + margin);
        if (fabs(exact - measured) > margin)
            text_format(&verdict.disagreements, "%s is %.6g (%s), but simulated %.6g within %.2g\n", text_string(&path),
                        exact, theory->notes[figure.slot], measured, margin);
    }
    assert_true(verdict.compared <= MOST_FIGURES);
    return verdict;
}

static void check_models(uint64_t first, uint64_t count)
{
    const Effort screening = {"1", 1, 8, 0.998};
    const Effort judging = {"2", 4, 32, 1 - FALSE_ALARM / (double)(count * MOST_FIGURES)};
    size_t compared = 0, wrong = 0;
    for (uint64_t number = first; number < first + count; number++) {
        RandomModel model = random_model(number);
        Verdict verdict = compare(&model, &screening);
        compared += verdict.compared;
        if (verdict.disagreements.count > 0)
            verdict = compare(&model, &judging);
        if (verdict.disagreements.count > 0) {
            printf("model %llu:\n%s%s\n", (unsigned long long)number, model.body, text_string(&verdict.disagreements));
            wrong++;
        }
    }
    printf("%zu exact figures of %llu models were compared\n", compared, (unsigned long long)count);
    assert_int_equal(wrong, 0);
    assert_true(compared > 20 * count);
}

TEST(every_exact_figure_agrees_with_simulation)
{
    const char *range = getenv("ORRERY_MODELS");
    char *rest = NULL;
    uint64_t first = range ? strtoull(range, &rest, 10) : 0;
    check_models(first, range && *rest ? strtoull(rest + 1, NULL, 10) : MODELS);
}

/* Of the parameters that the models which theory answers set, those with two values, and those that are `true`. */
static Map varied_parameters(void)
{
    Map first = {0}, varied = {0};
    for (uint64_t number = 0; number < MODELS; number++) {
        RandomModel model = random_model(number);
        if (!answer(&model, ORR_ANALYTIC, &(Effort){"1", 1}, &(Text){test_arena()}))
            continue;
        for (ParamChoice *choice = model.choices.items; choice < model.choices.items + model.choices.count; choice++) {
            const ParamChoice *earlier = map_get(&first, choice->param);
            if (!earlier)
                map_put(test_arena(), &first, choice->param, choice);
            if (same(choice->value, "true") || (earlier && !same(earlier->value, choice->value)))
                map_put(test_arena(), &varied, choice->param, choice);
        }
    }
    return varied;
}

TEST(the_random_models_vary_every_parameter_that_theory_accepts)
{
    Map varied = varied_parameters();
    OrrRegistry *registry = registry_create(test_arena(), test_diagnostics());
    register_builtin_stars(registry);
    Text missing = {test_arena()};
    for (size_t i = 0; i < registry->stars.count; i++) {
        const OrrStarClass *star = registry->stars.items[i];
        for (size_t k = 0; star->methods == ORR_ANALYTIC && k < star->bindings.count; k++) {
            const char *param = format("%s.%s", star->implements, star->bindings.items[k].name);
            if (!map_get(&varied, param))
                text_format(&missing, " %s", param);
        }
    }
    /* Simulation takes a backlog only with max_connections, which theory refuses. */
    assert_string_equal(text_string(&missing), " HttpServers.backlog");
}
