/* orrery report: runs a universe and writes one page about it. */
#include "operations/page.h"

static const Option report_options[] = {
    {"output", OPTION_PATH, "FILE", "the page to write: report.html", .letter = "-o"},
    {"every", OPTION_QUANTITY, "TIME", "the window of the plots and of playback (default: 1/80 of the run)"},
    {"goal", OPTION_TEXT, "'METRIC <= VALUE'", "or >=; the summary says whether it is met", .repeats = true},
    {0},
};

static bool read_goals(Invocation *invocation, Goals *goals)
{
    Strings texts = option_values(invocation, "goal");
    for (size_t i = 0; i < texts.count; i++) {
        Goal goal;
        if (!goal_parse(&goal, texts.items[i], invocation->arena, invocation->diagnostics))
            return false;
        PUSH(invocation->arena, *goals, goal);
    }
    return true;
}

static Status report(Invocation *invocation)
{
    Page page = {option_value(invocation, "output")};
    Status status = experiment_read(invocation, &page.experiment);
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &page.experiment);
    if (status != STATUS_DONE)
        return status;
    if (!read_goals(invocation, &page.goals))
        return STATUS_USAGE;
    if (!wants_page(invocation))
        return usage_error(invocation, "name the page with %s FILE.html", output_option(invocation));
    status = destination_or_page_read(invocation, &(Destination){0});
    return status == STATUS_DONE ? page_schedule(invocation, &page) : status;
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
