#include "sizing.h"

#include "results.h"

#include <math.h>

static const char *const verdicts[] = {[GOAL_MISSED] = "missed", [GOAL_UNSURE] = "unsure", [GOAL_MET] = "met"};

static void write_setting(Writer *writer, const char *key, const char *name, const Attempt *attempt)
{
    if (!attempt) {
        text_field(writer, key, NULL);
        return;
    }
    open_object(writer, key, 0);
    number_field(writer, name, attempt->value);
    close_nested(writer);
}

static const char *value_text_of(Writer *writer, const SizingSearch *search, const Attempt *attempt)
{
    Arena *arena = writer_arena(writer);
    return shown_setting(arena, setting_text(arena, attempt->value, search->options.unit), search->sizing->time_unit);
}

static void write_headline(Writer *writer, const SizingSearch *search)
{
    const SizingOptions *options = &search->options;
    const Attempt *found = search->sizing->answer;
    bool is_met = found && found->verdict == GOAL_MET;
    break_line(writer, 1);
    write_setting(writer, "answer", options->name, is_met ? found : NULL);
    if (!is_met)
        write_setting(writer, "nearest", options->name, found);
    if (!found) {
        write_sentence(writer, "PARTIAL: the search was interrupted\n\n");
        return;
    }
    write_sentence(writer, "%s: %s = %s %s ", search->sizing->scenario.model->name, options->name,
                   value_text_of(writer, search, found), is_met ? "meets" : "comes nearest, but NO VALUE meets");
    for (size_t goal = 0; goal < options->goals.count; goal++)
        write_sentence(writer, "%s%s", goal ? " and " : "", options->goals.items[goal].text);
    write_sentence(writer, ", by %s\n\n", method_title(options->load.method));
}

static Bound bounds_of_goal(const Sizing *sizing, size_t goal)
{
    Bound bounds = BOUND_NONE;
    for (size_t i = 0; i < sizing->attempts.count; i++) {
        const Standing *standing = &sizing->attempts.items[i].standings[goal];
        bounds |= bound_of(&(MetricValue){standing->value, .unseen = standing->unseen});
    }
    return bounds;
}

/* A table has the verdict last, and a column of replications only for a simulation. */
static SheetColumns attempt_columns(Arena *arena, const SizingOptions *options, const Sizing *sizing)
{
    SheetColumns columns = {0};
    PUSH(arena, columns, (SheetColumn){options->name, ""});
    PUSH(arena, columns, (SheetColumn){"verdict", NULL, FORMAT_DATA});
    PUSH(arena, columns, (SheetColumn){"replications", "", FORMAT_DATA});
    for (const Goal *goal = options->goals.items; goal < options->goals.items + options->goals.count; goal++)
        PUSH(arena, columns,
             (SheetColumn){goal->metric, "", .key = goal->text, .holds_estimates = true,
                           .bounds = bounds_of_goal(sizing, (size_t)(goal - options->goals.items))});
    if (options->load.method == ORR_SIMULATION)
        PUSH(arena, columns, (SheetColumn){"replications", "", FORMAT_TABLE});
    PUSH(arena, columns, (SheetColumn){"", NULL, FORMAT_TABLE});
    PUSH(arena, columns, (SheetColumn){"", NULL, FORMAT_TABLE});
    return columns;
}

static const char *note_at_answer(const Sizing *sizing, const Standing *standing)
{
    Metric metric;
    const Results *results = sizing->scenario.results;
    return catalog_find(results->catalog, standing->path, &metric) ? results->notes[metric.slot] : NULL;
}

static void write_attempt(Writer *writer, const SizingSearch *search, const Attempt *attempt)
{
    const SizingOptions *options = &search->options;
    bool is_simulated = options->load.method == ORR_SIMULATION,
         is_chosen = search->sizing->answer && attempt == search->sizing->answer;
    bool is_answer = is_chosen && attempt->verdict == GOAL_MET;
    open_row(writer);
    open_object(writer, "set", 0);
    setting_cell(writer, value_text_of(writer, search, attempt), attempt->value);
    close_nested(writer);
    text_cell(writer, is_answer && writer_is(writer, FORMAT_CSV) ? "answer" : verdicts[attempt->verdict]);
    number_cell(writer, (double)attempt->replications);
    open_object(writer, "goals", 0);
    for (const Standing *at = attempt->standings; at < attempt->standings + options->goals.count; at++) {
        bool has_note = is_chosen && !is_simulated && writer_is(writer, FORMAT_TABLE);
        estimate_cell(writer, (MetricValue){at->value, has_note ? NAN : at->ci95, at->unit,
                                            has_note ? note_at_answer(search->sizing, at) : NULL, .unseen = at->unseen,
                                            .time_unit = search->sizing->time_unit});
    }
    close_nested(writer);
    if (is_simulated)
        number_cell(writer, (double)attempt->replications);
    text_cell(writer, verdicts[attempt->verdict]);
    text_cell(writer, is_answer ? "<- answer" : is_chosen ? "<- nearest" : "");
    close_row(writer);
}

void write_sizing(Writer *writer, const void *search)
{
    const SizingSearch *self = search;
    write_headline(writer, self);
    if (writer_annotates(writer))
        text_field(writer, "unit", self->options.unit);
    SheetColumns columns = attempt_columns(writer_arena(writer), &self->options, self->sizing);
    open_sheet(writer, &(Sheet){"attempts", columns.items, columns.count, .ends_on_new_line = true});
    for (size_t i = 0; i < self->sizing->attempts.count; i++)
        write_attempt(writer, self, &self->sizing->attempts.items[i]);
    close_sheet(writer);
    ShownResults at_answer = {self->sizing->scenario.results, self->options.study.show};
    if (at_answer.results && writer_is(writer, FORMAT_JSON)) {
        break_line(writer, 1);
        write_results_data(writer, &at_answer);
    }
    if (at_answer.results && at_answer.show.count)
        write_results_digest(writer, &at_answer);
}
