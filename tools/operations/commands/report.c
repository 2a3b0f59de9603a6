/* orrery report: runs a universe and writes one page about it. */
#include "operations/destination.h"
#include "operations/experiment.h"
#include "operations/idle_options.h"

#include "pictures/diagram/diagram.h"
#include "pictures/report/report.h"

static const Option report_options[] = {
    {"output", OPTION_PATH, "FILE", "the page to write: report.html", .letter = "-o"},
    {"every", OPTION_QUANTITY, "TIME", "the window of the plots and of playback (default: 1/80 of the run)"},
    {"goal", OPTION_TEXT, "'METRIC <= VALUE'", "or >=; the summary says whether it is met", .repeats = true},
    {0},
};

/* The command as it was given, with the seed made explicit. */
static Strings reproducing_words(const Invocation *invocation, const Model *model)
{
    Strings words = {0};
    PUSH(invocation->arena, words, "orrery");
    for (size_t i = 0; i < invocation->request.words.count; i++)
        PUSH(invocation->arena, words, invocation->request.words.items[i]);
    if (!option_value(invocation, "seed") && model->graph.method == ORR_SIMULATION) {
        PUSH(invocation->arena, words, "--seed");
        PUSH(invocation->arena, words, arena_format(invocation->arena, "%llu", (unsigned long long)model->seed));
    }
    return words;
}

typedef struct {
    Experiment experiment;
    const char *path;
    Strings show; /* the user's; the study gets more */
    VECTOR(Goal) goals;
    Results *results;
    MethodAnswer theory;
} ReportState;

static Status write_page(Invocation *invocation, void *state)
{
    const ReportState *self = state;
    if (invocation->scheduler->progress->is_cancelled) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){self->path},
                       "no report is written of an interrupted run");
        return STATUS_INTERRUPTED;
    }
    ReportOptions options = {invocation->arena,      invocation->diagnostics,
                             &self->experiment.load, self->results,
                             &self->theory,          reproducing_words(invocation, self->results->model),
                             ORRERY_VERSION,         self->show,
                             self->goals.items,      self->goals.count};
    const char *page = report_page(&options);
    return page && write_output(invocation, self->path, page, strlen(page)) ? results_status(self->results)
                                                                            : STATUS_FAILED;
}

static Status ask_theory(Invocation *invocation, void *state)
{
    ReportState *self = state;
    if (!self->results)
        return STATUS_FAILED;
    warn_of_shortcomings(self->results, self->show, invocation->arena, invocation->diagnostics);
    if (!self->results->partial)
        theory_schedule(invocation->scheduler, &self->experiment.load, invocation->arena, &self->theory);
    schedule_stage(invocation, write_page, self);
    return STATUS_DONE;
}

static bool read_goals(Invocation *invocation, ReportState *self)
{
    Strings texts = option_values(invocation, "goal");
    for (size_t i = 0; i < texts.count; i++) {
        Goal goal;
        if (!goal_parse(&goal, texts.items[i], invocation->arena, invocation->diagnostics))
            return false;
        PUSH(invocation->arena, self->goals, goal);
    }
    return true;
}

/* In a large model only the percentiles that the study is asked for have intervals. */
static bool plan_goals(Invocation *invocation, ReportState *self, const Model *model)
{
    SCRATCH_ARENA(scratch);
    const Catalog *catalog = self->goals.count ? study_catalog(model, &scratch, invocation->diagnostics) : NULL;
    for (size_t i = 0; i < self->goals.count; i++) {
        if (!catalog || !goal_check(&self->goals.items[i], catalog, &scratch, invocation->diagnostics))
            return false;
        PUSH(invocation->arena, self->experiment.study.show, self->goals.items[i].metric);
    }
    return true;
}

static Status report(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    ReportState *self = ARENA_NEW(arena, ReportState, 1);
    Status status = experiment_read(invocation, &self->experiment);
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &self->experiment);
    if (status != STATUS_DONE)
        return status;
    if (!read_goals(invocation, self))
        return STATUS_USAGE;
    self->show = strings_copy(arena, self->experiment.study.show);
    self->path = option_value(invocation, "output");
    if (!self->path || !(has_extension(self->path, "html") || has_extension(self->path, "htm")))
        return usage_error(invocation, "name the page with %s FILE.html", output_option(invocation));
    if (!graphviz_is_built_in(invocation->diagnostics) || !reserve_output(invocation, self->path))
        return STATUS_FAILED;
    /* The model is loaded several times, and must be the same each time. */
    LoadOptions *load = &self->experiment.load;
    load->text = read_text_file(arena, load->path, (Place){0}, invocation->diagnostics);
    const Model *model = load->text ? model_load_into(arena, load, invocation->diagnostics) : NULL;
    if (model)
        warn_of_idle_options(invocation, &self->experiment, &model->graph);
    if (!model || !plan_goals(invocation, self, model) ||
        !report_plan(model, &self->experiment.study, arena, invocation->diagnostics))
        return STATUS_FAILED;
    study_schedule(invocation->scheduler, model, &self->experiment.study, arena, invocation->diagnostics,
                   &self->results);
    schedule_stage(invocation, ask_theory, self);
    return STATUS_DONE;
}

const Command report_command = {
    .name = "report",
    .arguments = "MODEL",
    .summary = "run a universe and write one self-contained HTML page",
    .details = "The page has the diagram, playback, a summary, plots, tables with theory beside them, and the model.",
    .example = "orrery report universes/mm1.xml -o mm1.html",
    .option_groups = (const Option *const[]){report_options, model_options, replication_options, precision_options,
                                             percentile_options, show_options, NULL},
    .run = report,
};
