/* orrery size: finds the value of one parameter that just meets some goals. */
#include "documents/digest.h"
#include "documents/grid.h"
#include "documents/writing.h"
#include "operations/experiment.h"
#include "operations/ranges.h"

#include "study/sizing.h"
#include "tables/table.h"

typedef struct {
    Writing writing; /* its results are those at the answer, or NULL */
    const SizingOptions *options;
    const Sizing *sizing;
} Answer;

static const char *const verdicts[] = {[GOAL_MISSED] = "missed", [GOAL_UNSURE] = "unsure", [GOAL_MET] = "met"};

static void write_json_setting(FILE *stream, const char *member, const char *name, const Attempt *attempt)
{
    fprintf(stream, "\"%s\": %s", member, attempt ? "{" : "null");
    if (!attempt)
        return;
    write_json_text(stream, name);
    fputs(": ", stream);
    write_json_number(stream, attempt->value);
    putc('}', stream);
}

static void write_json(const Answer *answer, const Diagnostics *diagnostics)
{
    FILE *stream = answer->writing.stream;
    const Sizing *sizing = answer->sizing;
    const char *name = answer->options->name;
    bool is_met = sizing->answer && sizing->answer->verdict == GOAL_MET;
    write_json_start(stream);
    fputs(",\n ", stream);
    write_json_setting(stream, "answer", name, is_met ? sizing->answer : NULL);
    if (!is_met) {
        fputs(", ", stream);
        write_json_setting(stream, "nearest", name, sizing->answer);
    }
    fputs(",\n \"attempts\": [", stream);
    for (size_t i = 0; i < sizing->attempts.count; i++) {
        const Attempt *attempt = &sizing->attempts.items[i];
        fputs(i ? ",\n  {" : "\n  {", stream);
        write_json_setting(stream, "set", name, attempt);
        fprintf(stream, ", \"verdict\": \"%s\", \"replications\": %lu, \"goals\": {", verdicts[attempt->verdict],
                (unsigned long)attempt->replications);
        for (size_t goal = 0; goal < answer->options->goals.count; goal++) {
            const Standing *standing = &attempt->standings[goal];
            fputs(goal ? ", " : "", stream);
            write_json_metric(stream, answer->options->goals.items[goal].text, standing->value, standing->ci95,
                              standing->unit, NULL);
        }
        fputs("}}", stream);
    }
    fputs("\n ]", stream);
    if (answer->writing.results) {
        fputs(",\n ", stream);
        write_json_results(&answer->writing);
    }
    write_json_end(stream, answer->writing.arena, diagnostics);
}

static void write_csv_attempts(const Answer *answer)
{
    FILE *stream = answer->writing.stream;
    size_t goals = answer->options->goals.count;
    csv_write_text(stream, answer->options->name);
    fputs(",verdict,replications", stream);
    for (size_t goal = 0; goal < goals; goal++) {
        write_csv_field(stream, answer->options->goals.items[goal].metric);
        write_csv_field(stream,
                        arena_format(answer->writing.arena, "%s ci95", answer->options->goals.items[goal].metric));
    }
    for (size_t i = 0; i < answer->sizing->attempts.count; i++) {
        const Attempt *attempt = &answer->sizing->attempts.items[i];
        bool is_answer = attempt == answer->sizing->answer && attempt->verdict == GOAL_MET;
        fprintf(stream, "\n%s,%s,%lu", number_text(attempt->value).text,
                is_answer ? "answer" : verdicts[attempt->verdict], (unsigned long)attempt->replications);
        for (size_t goal = 0; goal < goals; goal++) {
            write_csv_number(stream, attempt->standings[goal].value);
            write_csv_number(stream, attempt->standings[goal].ci95);
        }
    }
    putc('\n', stream);
}

static void write_headline(const Answer *answer)
{
    const SizingOptions *options = answer->options;
    const Attempt *found = answer->sizing->answer;
    FILE *stream = answer->writing.stream;
    if (!found) {
        fputs("PARTIAL: the search was interrupted\n", stream);
        return;
    }
    const char *value = setting_text(answer->writing.arena, found->value, options->unit);
    fprintf(stream, "%s: %s = %s %s ", answer->writing.results->model->name, options->name, value,
            found->verdict == GOAL_MET ? "meets" : "comes nearest, but NO VALUE meets");
    for (size_t goal = 0; goal < options->goals.count; goal++)
        fprintf(stream, "%s%s", goal ? " and " : "", options->goals.items[goal].text);
    fprintf(stream, ", by %s\n", method_title(options->load.method));
}

static const char *note_at_answer(const Answer *answer, const Standing *standing)
{
    Metric metric;
    const Results *results = answer->writing.results;
    return catalog_find(results->catalog, standing->path, &metric) ? results->notes[metric.slot] : NULL;
}

static void write_attempts(const Answer *answer)
{
    const SizingOptions *options = answer->options;
    Arena *arena = answer->writing.arena;
    bool is_simulated = options->load.method == ORR_SIMULATION;
    Grid grid = {arena};
    Footnotes footnotes = {arena};
    grid_row(&grid);
    grid_row(&grid);
    grid_right(&grid, options->name);
    for (size_t goal = 0; goal < options->goals.count; goal++) {
        grid_right(&grid, options->goals.items[goal].metric);
        grid_left(&grid, "");
    }
    grid_right(&grid, is_simulated ? "replications" : "");
    for (size_t i = 0; i < answer->sizing->attempts.count; i++) {
        const Attempt *attempt = &answer->sizing->attempts.items[i];
        bool is_answer = answer->sizing->answer && attempt == answer->sizing->answer;
        grid_row(&grid);
        grid_right(&grid, setting_text(arena, attempt->value, options->unit));
        for (const Standing *at = attempt->standings; at < attempt->standings + options->goals.count; at++) {
            grid_right(&grid, readable_value(arena, at->value, at->unit));
            grid_left(&grid, is_answer && !is_simulated ? footnote_mark(&footnotes, note_at_answer(answer, at))
                                                        : readable_interval(arena, at->ci95, at->unit));
        }
        grid_right(&grid, is_simulated ? readable_value(arena, (double)attempt->replications, NULL) : "");
        grid_left(&grid, verdicts[attempt->verdict]);
        grid_left(&grid, !is_answer ? "" : attempt->verdict == GOAL_MET ? "<- answer" : "<- nearest");
    }
    grid_print(&grid, answer->writing.stream);
    footnotes_print(&footnotes, answer->writing.stream);
}

static Status deliver(Invocation *invocation, Destination *destination, const SizingOptions *options,
                      const Sizing *sizing)
{
    if (sizing->partial) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0},
                       "interrupted; the search is partial, and has no answer");
        destination->path = NULL;
    }
    FILE *stream = destination_open(invocation, destination);
    if (!stream)
        return STATUS_FAILED;
    Answer answer = {{stream, invocation->arena, sizing->scenario.results, options->study.show}, options, sizing};
    if (destination->format == FORMAT_JSON) {
        write_json(&answer, invocation->diagnostics);
    } else if (destination->format == FORMAT_CSV) {
        write_csv_attempts(&answer);
    } else {
        write_headline(&answer);
        write_attempts(&answer);
        if (answer.writing.results && options->study.show.count)
            write_table(&answer.writing);
    }
    Status status = !sizing->answer                       ? STATUS_INTERRUPTED
                    : sizing->answer->verdict == GOAL_MET ? STATUS_DONE
                                                          : STATUS_NOT_REACHED;
    return destination_close(invocation, destination, status);
}

static Status read_search(Invocation *invocation, SizingOptions *options)
{
    Strings ranges = option_values(invocation, "--vary"), goals = option_values(invocation, "--goal");
    if (ranges.count != 1 || !goals.count)
        return usage_error(invocation, "give one --vary and at least one --goal, as in: %s",
                           invocation->command->example);
    Axis axis;
    if (read_bounds(invocation, ranges.items[0], &axis) != STATUS_DONE ||
        !option_positive(invocation, "--tolerance", DIMENSION_NONE, &options->tolerance))
        return STATUS_USAGE;
    if (options->tolerance >= 1)
        return usage_error(invocation, "--tolerance takes a share below 100%%, such as 0.1%%");
    options->name = axis.name;
    options->unit = axis.unit;
    options->low = axis.values.items[0].number;
    options->high = axis.values.items[1].number;
    for (size_t i = 0; i < goals.count; i++) {
        Goal goal;
        if (!goal_parse(&goal, goals.items[i], invocation->arena, invocation->diagnostics))
            return STATUS_USAGE;
        PUSH(invocation->arena, options->goals, goal);
    }
    return STATUS_DONE;
}

static Status size(Invocation *invocation)
{
    Experiment experiment;
    Destination destination;
    Status status = experiment_read(invocation, &experiment);
    SizingOptions options = {experiment.load, experiment.study};
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &experiment);
    if (status == STATUS_DONE)
        status = read_search(invocation, &options);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    Sizing *sizing = NULL;
    sizing_schedule(invocation->scheduler, &options, invocation->arena, invocation->diagnostics, &sizing);
    meter_run(invocation, option_value(invocation, "--quiet"));
    status = sizing ? deliver(invocation, &destination, &options, sizing) : STATUS_FAILED;
    return status;
}

static const Option search_options[] = {
    {"--vary", "NAME=LOW:HIGH", "the parameter to size, and the range to search"},
    {"--goal", "'METRIC <= VALUE'", "or >=; a glob asks it of every metric that matches", .repeats = true},
    {"--tolerance", "SHARE", "how near the boundary to get (default: 1% by simulation, otherwise 0.001%)"},
    {0},
};

const Command size_command = {
    .name = "size",
    .operands = "MODEL",
    .summary = "find the least buffer, rate or number of servers, or the greatest load, that meets a goal",
    .details = "By simulation each value gets replications until its verdict is beyond doubt, but at most 512 unless\n"
               "--max-replications says otherwise. The status is 3 if no value meets the goals.",
    .example = "orrery size universes/mm1.xml --vary desk.buffer=0:100 --goal 'desk.loss <= 1e-6' --method analytic",
    .option_groups = (const Option *const[]){search_options, model_options, replication_options, show_options,
                                             destination_options, NULL},
    .run = size,
};
