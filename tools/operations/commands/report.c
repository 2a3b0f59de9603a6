/* orrery report: runs a universe and writes one page about it. */
#include "operations/destination.h"
#include "operations/experiment.h"

#include "pictures/report/report.h"

#include <strings.h>

static const Option report_options[] = {
    {"--output", "FILE", "the page to write: report.html", .letter = "-o"},
    {"--every", "TIME", "the window of the plots and of playback (default: 1/80 of the run)"},
    {0},
};

/* The command as it was given, with the seed made explicit. */
static Strings reproducing_words(const Invocation *invocation, const Model *model)
{
    Strings words = {0};
    PUSH(invocation->arena, words, "orrery");
    for (size_t i = 1; i < invocation->words.count; i++)
        PUSH(invocation->arena, words, invocation->words.items[i]);
    if (!option_value(invocation, "--seed") && model->graph.method == ORR_SIMULATION) {
        PUSH(invocation->arena, words, "--seed");
        PUSH(invocation->arena, words, arena_format(invocation->arena, "%lu", (unsigned long)model->seed));
    }
    return words;
}

static Status write_report(Invocation *invocation, const Experiment *experiment, const Results *results,
                           const char *path)
{
    warn_of_shortcomings(results, (Strings){0}, invocation->arena, invocation->diagnostics);
    if (results->partial) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){path},
                       "no report is written of an interrupted run");
        return STATUS_INTERRUPTED;
    }
    ReportOptions options = {invocation->arena,
                             invocation->diagnostics,
                             &experiment->load,
                             results,
                             reproducing_words(invocation, results->model),
                             ORRERY_VERSION};
    const char *page = report_page(&options);
    return page && write_file(path, page, strlen(page), invocation->diagnostics) ? results_status(results)
                                                                                 : STATUS_FAILED;
}

static Results *run_for_report(Invocation *invocation, const Model *model, StudyOptions study)
{
    if (!report_plan(model, &study, invocation->arena, invocation->diagnostics))
        return NULL;
    Results *results = NULL;
    study_schedule(invocation->scheduler, model, &study, invocation->arena, invocation->diagnostics, &results);
    meter_run(invocation, option_value(invocation, "--quiet"));
    return results;
}

static Status report(Invocation *invocation)
{
    Experiment experiment;
    Status status = experiment_read(invocation, &experiment);
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &experiment);
    if (status != STATUS_DONE)
        return status;
    const char *path = option_value(invocation, "--output"), *extension = path ? strrchr(path, '.') : NULL;
    if (!extension || (strcasecmp(extension, ".html") != 0 && strcasecmp(extension, ".htm") != 0))
        return usage_error(invocation, "name the page with -o FILE.html");
    if (!check_output_path(invocation, path))
        return STATUS_FAILED;
    /* The model is loaded several times, and must be the same each time. */
    LoadOptions *load = &experiment.load;
    if (!load->text &&
        !(load->text = read_text_file(invocation->arena, load->path, (Place){0}, invocation->diagnostics)))
        return STATUS_FAILED;
    Model *model = model_load_into(invocation->arena, load, invocation->diagnostics);
    Results *results = model ? run_for_report(invocation, model, experiment.study) : NULL;
    status = results ? write_report(invocation, &experiment, results, path) : STATUS_FAILED;
    return status;
}

const Command report_command = {
    .name = "report",
    .operands = "MODEL",
    .summary = "run a universe and write one self-contained HTML page",
    .details = "The page has the diagram, playback, a summary, plots, tables with theory beside them, and the model.",
    .example = "orrery report universes/mm1.xml -o mm1.html",
    .option_groups =
        (const Option *const[]){report_options, model_options, replication_options, precision_options, NULL},
    .run = report,
};
