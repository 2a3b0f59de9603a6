/* What a user should know before acting on an optimum. */
#include "study/search/optimum.h"

#include <math.h>

static const TriedDesign *first_of_rank(const Optimum *self, Rank rank, size_t *count)
{
    const TriedDesign *first = NULL;
    *count = 0;
    for (size_t i = 0; i < self->candidates.count; i++)
        if (self->candidates.items[i].rank == rank && !(*count)++)
            first = &self->candidates.items[i];
    return first;
}

static void warn_of_unusable(const Optimum *self, Diagnostics *diagnostics)
{
    size_t count = 0;
    const TriedDesign *first = first_of_rank(self, RANK_FAILED, &count);
    if (first)
        report_warning(diagnostics, CODE_SKIPPED_INPUT, (Place){OPTION("vary")},
                       "%zu design%s failed, and cannot be the answer; the first: %s", count, count == 1 ? "" : "s",
                       first->failure);
    if ((first = first_of_rank(self, RANK_UNDEFINED, &count)))
        report_warning(
            diagnostics, CODE_UNDEFINED_VALUE, (Place){OPTION("vary")},
            "the objective or a goal has no finite value in %zu design%s, such as %s, which cannot be the answer%s",
            count, count == 1 ? "" : "s", optimum_design_text(self, first, self->arena),
            self->method == ORR_SIMULATION ? "; a longer " OPTION("stop") " may give it one" : "");
}

static void explain_failure(const Optimum *self, Diagnostics *diagnostics)
{
    const TriedDesign *nearest = self->nearest;
    if (!nearest || !nearest->missed) {
        report_warning(diagnostics, CODE_GOAL_NOT_REACHED, (Place){OPTION("vary")}, "%s",
                       nearest ? "no design has had runs enough to be the answer"
                               : "every design that was tried is unstable, fails or has no value");
        return;
    }
    const Criterion *criterion = &self->criteria.items[nearest->missed];
    bool is_unsure = nearest->rank != RANK_MISSES;
    if (nearest->is_too_rare) {
        report_warning(diagnostics, CODE_GOAL_NOT_REACHED, criterion->goal.place,
                       "the runs are too short to show a share this small; raise " OPTION("stop") ", or try " OPTION(
                           "method") " analytic");
        return;
    }
    report_warning(
        diagnostics, CODE_GOAL_NOT_REACHED, criterion->goal.place, "not reached%s: the nearest is %s, with %s; %s",
        is_unsure ? " beyond doubt" : "",
        quantity_text(nearest->criteria[nearest->missed].value, shown_unit(criterion->unit, self->time_unit), 4).text,
        optimum_design_text(self, nearest, self->arena),
        is_unsure                  ? "raise " OPTION("stop") " or " OPTION("max-replications")
        : self->criteria.count > 2 ? "widen the ranges, or see whether the goals conflict"
                                   : "widen the ranges");
}

static void warn_if_close(const Optimum *self, Diagnostics *diagnostics)
{
    const TriedDesign *rival = self->answer;
    for (size_t i = 0; i < self->candidates.count; i++)
        if (self->candidates.items[i].threat > rival->threat)
            rival = &self->candidates.items[i];
    if (rival->threat > 0.05)
        report_warning(diagnostics, CODE_DOUBTFUL_ANSWER, (Place){0},
                       "%s may be better, but is too close to tell; raise " OPTION("stop") " or " OPTION("%s"),
                       optimum_design_text(self, rival, self->arena),
                       self->is_out_of_runs ? "max-runs" : "max-replications");
}

/* The low end is often one that nothing lies beyond, such as one server or no buffer. */
static void warn_if_at_an_end(const Optimum *self, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < self->space.count; i++) {
        const Variable *variable = &self->space.items[i];
        int32_t level = self->answer->design->levels.of[i];
        double number = variable_number(variable, level);
        bool is_least = number == 0 || (number == 1 && variable->kind == VARIABLE_WHOLE);
        if (variable->kind < VARIABLE_NUMBERS && (level == variable->count - 1 || (!level && !is_least)))
            report_warning(diagnostics, CODE_DOUBTFUL_ANSWER,
                           (Place){arena_format(self->arena, OPTION("vary") " %s", variable->axis.name)},
                           "the answer lies at the %s end of this range, so a better one may lie beyond it",
                           level ? "high" : "low");
    }
}

static void warn_of_losses(const Optimum *self, Diagnostics *diagnostics)
{
    Strings limited = {0};
    const Criterion *timed = NULL;
    for (const Criterion *criterion = self->criteria.items; criterion < self->criteria.items + self->criteria.count;
         criterion++) {
        PUSH(self->arena, limited, criterion->goal.metric);
        if (!timed && criterion->goal.is_ceiling && same(criterion->unit, "s"))
            timed = criterion;
    }
    if (timed && self->scenario.results)
        warn_if_bought_with_loss(&timed->goal, limited, self->scenario.results, self->arena, diagnostics);
}

void optimum_advise(const Optimum *self, Diagnostics *diagnostics)
{
    warn_of_unusable(self, diagnostics);
    if (self->is_out_of_runs)
        report_warning(diagnostics, CODE_DOUBTFUL_ANSWER, (Place){OPTION("max-runs")},
                       "the search was cut short for want of runs; allow more");
    if (!self->answer) {
        explain_failure(self, diagnostics);
        return;
    }
    warn_if_close(self, diagnostics);
    warn_if_at_an_end(self, diagnostics);
    warn_of_losses(self, diagnostics);
}
