#include "optimum.h"

#include "optimum_words.h"
#include "results.h"

#include <math.h>

enum { UNSOUND_ROWS = 5 };

static const char *const ranks[] = {
    [RANK_ANSWER] = "answer",     [RANK_MEETS] = "met",           [RANK_UNSURE] = "unsure", [RANK_MISSES] = "missed",
    [RANK_UNSTABLE] = "unstable", [RANK_UNDEFINED] = "undefined", [RANK_FAILED] = "failed"};

static void write_setting(Writer *writer, const char *key, const Optimum *self, const TriedDesign *candidate)
{
    if (!candidate) {
        text_field(writer, key, NULL);
        return;
    }
    open_object(writer, key, 0);
    for (size_t i = 0; i < self->space.count; i++) {
        AxisValue value = variable_value(&self->space.items[i], candidate->design->levels.of[i], writer_arena(writer));
        if (isnan(value.number))
            text_field(writer, self->space.items[i].axis.name, value.text);
        else
            number_field(writer, self->space.items[i].axis.name, value.number);
    }
    close_nested(writer);
}

static void write_reckoning(Writer *writer, const char *key, const Optimum *self, size_t criterion, Reckoning reckoning)
{
    MetricValue estimate = reckoning_as_estimate(self, criterion, reckoning);
    open_object(writer, key, 0);
    estimate_fields(writer, &estimate);
    close_nested(writer);
}

static void write_answer_fields(Writer *writer, const Optimum *self)
{
    break_line(writer, 1);
    write_setting(writer, "answer", self, self->answer);
    if (!self->answer) {
        write_setting(writer, "nearest", self, self->nearest);
        text_field(writer, "objective", NULL);
    } else {
        const Reckoning *values = self->confirmed ? self->confirmed : self->answer->criteria;
        write_reckoning(writer, "objective", self, OBJECTIVE, values[OBJECTIVE]);
        break_line(writer, 1);
        open_object(writer, "goals", 0);
        for (size_t i = 1; i < self->criteria.count; i++)
            write_reckoning(writer, self->criteria.items[i].goal.text, self, i, values[i]);
        close_nested(writer);
    }
    break_line(writer, 1);
    number_field(writer, "confidence", self->method == ORR_SIMULATION && !self->partial ? self->confidence : NAN);
    number_field(writer, "tolerance", self->tolerance);
    flag_field(writer, "proven", self->is_proven);
    number_field(writer, "runs", (double)self->runs);
    flag_field(writer, "partial", self->partial);
}

static void write_summary(Writer *writer, const Optimum *self)
{
    Strings sentences = optimum_summary(self, writer_arena(writer));
    if (!writer_is_page(writer))
        write_sentence(writer, "%s: ", self->model_name);
    break_line(writer, 1);
    open_list(writer, "summary", 2);
    for (size_t i = 0; i < sentences.count; i++) {
        text_field(writer, NULL, sentences.items[i]);
        write_sentence(writer, "%s\n%s", sentences.items[i], !i || i + 1 == sentences.count ? "\n" : "");
    }
    close_nested(writer);
}

static SheetColumns design_columns(const Optimum *self, Arena *arena)
{
    bool is_simulated = self->method == ORR_SIMULATION;
    SheetColumns columns = {0};
    for (size_t i = 0; i < self->space.count; i++)
        PUSH(arena, columns, (SheetColumn){self->space.items[i].axis.name, ""});
    PUSH(arena, columns, (SheetColumn){"verdict", NULL, FORMAT_DATA});
    PUSH(arena, columns, (SheetColumn){"objective", "", .holds_estimates = true, .lacks_intervals = !is_simulated});
    for (size_t i = 1; i < self->criteria.count; i++) {
        const Goal *goal = &self->criteria.items[i].goal;
        PUSH(arena, columns,
             (SheetColumn){goal->metric, "", .key = goal->text, .holds_estimates = true,
                           .lacks_intervals = !is_simulated});
    }
    PUSH(arena, columns,
         (SheetColumn){"difference", "", FORMAT_DATA, .holds_estimates = true, .lacks_intervals = !is_simulated});
    PUSH(arena, columns, (SheetColumn){"chance_better", "", FORMAT_DATA});
    PUSH(arena, columns, (SheetColumn){"runs", "", is_simulated ? 0 : FORMAT_JSON});
    PUSH(arena, columns, (SheetColumn){"", NULL, FORMAT_TABLE | FORMAT_JSON, .key = "remark"});
    return columns;
}

static void write_criterion(Writer *writer, const Optimum *self, const TriedDesign *candidate, size_t criterion)
{
    Reckoning reckoning = candidate->criteria ? candidate->criteria[criterion] : (Reckoning){NAN, NAN};
    estimate_cell(writer, reckoning_as_estimate(self, criterion, reckoning));
}

static void write_candidate(Writer *writer, const Optimum *self, const TriedDesign *candidate)
{
    Arena *arena = writer_arena(writer);
    open_row(writer);
    open_object(writer, "set", 0);
    for (size_t i = 0; i < self->space.count; i++) {
        AxisValue value = variable_value(&self->space.items[i], candidate->design->levels.of[i], arena);
        setting_cell(writer, shown_setting(arena, value.text, writer_is(writer, FORMAT_TABLE) ? self->time_unit : NULL),
                     value.number);
    }
    close_nested(writer);
    text_cell(writer, ranks[candidate->rank]);
    write_criterion(writer, self, candidate, OBJECTIVE);
    open_object(writer, "goals", 0);
    for (size_t i = 1; i < self->criteria.count; i++)
        write_criterion(writer, self, candidate, i);
    close_nested(writer);
    estimate_cell(writer, reckoning_as_estimate(self, OBJECTIVE, candidate->difference));
    number_cell(writer, candidate->threat);
    number_cell(writer, (double)candidate->runs);
    text_cell(writer, candidate_verdict(self, candidate, arena));
    if (candidate->failure)
        text_field(writer, "failure", candidate->failure);
    flag_field(writer, "notable", candidate->is_notable);
    close_row(writer);
}

/* A table has only those that matter to the choice. */
static void write_designs(Writer *writer, const Optimum *self)
{
    SheetColumns columns = design_columns(self, writer_arena(writer));
    open_sheet(writer, &(Sheet){"designs", columns.items, columns.count, .ends_on_new_line = true,
                                .if_empty = "No design has been tried."});
    size_t unsound = 0, unstable = 0;
    for (size_t i = 0; i < self->candidates.count; i++) {
        const TriedDesign *candidate = &self->candidates.items[i];
        unsound += candidate->rank > RANK_MISSES;
        unstable += candidate->rank == RANK_UNSTABLE;
        if (!writer_is(writer, FORMAT_TABLE) || candidate->is_notable || (unsound > i && i < UNSOUND_ROWS))
            write_candidate(writer, self, candidate);
    }
    close_sheet(writer);
    if (unstable)
        write_sentence(writer, "\nIn %zu of the designs tried a queue grows without end, which rules %s out.\n",
                       unstable, unstable == 1 ? "it" : "them");
}

void write_optimum(Writer *writer, const void *content)
{
    const ShownOptimum *shown = content;
    const Optimum *self = shown->optimum;
    write_answer_fields(writer, self);
    write_summary(writer, self);
    if (writer_annotates(writer)) {
        open_object(writer, "units", 0);
        for (size_t i = 0; i < self->space.count; i++)
            text_field(writer, self->space.items[i].axis.name, self->space.items[i].axis.unit);
        close_nested(writer);
    }
    write_designs(writer, self);
    ShownResults at_answer = {self->scenario.results, shown->show};
    if (at_answer.results && writer_is(writer, FORMAT_JSON)) {
        break_line(writer, 1);
        write_results_data(writer, &at_answer);
    }
    if (at_answer.results && at_answer.show.count && !writer_is_page(writer))
        write_results_digest(writer, &at_answer);
}
