/* What a user should know before acting on the answer of a search. */
#include "study/sizing.h"

#include <math.h>

typedef struct {
    const SizingOptions *options;
    const Sizing *sizing;
    Arena *arena;
    Diagnostics *diagnostics;
} Adviser;

static const char *value_of(const Adviser *self, const Attempt *attempt)
{
    return shown_setting(self->arena, setting_text(self->arena, attempt->value, self->options->unit),
                         self->sizing->time_unit);
}

static const char *setting_of(const Adviser *self, const Attempt *attempt)
{
    return arena_format(self->arena, "%s=%s", self->options->name, value_of(self, attempt));
}

static void explain_failure(const Adviser *self)
{
    const Attempt *nearest = self->sizing->answer;
    for (size_t i = 0; i < self->options->goals.count; i++) {
        const Standing *standing = &nearest->standings[i];
        Place place = self->options->goals.items[i].place;
        if (standing->verdict == GOAL_MET)
            continue;
        if (isnan(standing->value))
            report_warning(self->diagnostics, CODE_GOAL_NOT_REACHED, place, "not reached: %s is undefined with %s",
                           standing->path, setting_of(self, nearest));
        else
            report_warning(
                self->diagnostics, CODE_GOAL_NOT_REACHED, place, "not reached%s: the nearest is %s, with %s; %s",
                standing->verdict == GOAL_UNSURE ? " beyond doubt" : "",
                quantity_text(standing->value, shown_unit(standing->unit, self->sizing->time_unit), 4).text,
                setting_of(self, nearest),
                standing->unseen > 0 && standing->verdict == GOAL_UNSURE && !self->options->study.rare
                    ? arena_format(self->arena, "no case was seen, so add " OPTION("rare") " %s", standing->path)
                : standing->verdict == GOAL_UNSURE ? "raise " OPTION("stop") " or " OPTION("max-replications")
                : self->options->goals.count > 1   ? "widen the range, or see whether the goals conflict"
                                                   : "widen the range");
    }
}

static void warn_if_no_boundary(const Adviser *self)
{
    for (size_t i = 0; i < self->sizing->attempts.count; i++)
        if (self->sizing->attempts.items[i].verdict != GOAL_MET)
            return;
    report_warning(self->diagnostics, CODE_DOUBTFUL_ANSWER, (Place){OPTION("vary")},
                   "every value tried meets the goal, so the boundary lies outside the range; %s comes nearest to it",
                   setting_of(self, self->sizing->answer));
}

static void warn_if_undecided(const Adviser *self)
{
    const Attempt *attempts = self->sizing->attempts.items;
    ptrdiff_t answer = self->sizing->answer - attempts, count = (ptrdiff_t)self->sizing->attempts.count;
    ptrdiff_t step = attempts[0].verdict == GOAL_MET ? 1 : -1, farthest = answer;
    while (farthest + step >= 0 && farthest + step < count && attempts[farthest + step].verdict == GOAL_UNSURE)
        farthest += step;
    if (farthest != answer)
        report_warning(
            self->diagnostics, CODE_IMPRECISE, (Place){0},
            "%lu replications could not tell whether %s would also do, so %s is on the safe side; to decide, "
            "raise " OPTION("stop") " or " OPTION("max-replications"),
            (unsigned long)attempts[farthest].replications, setting_of(self, &attempts[farthest]),
            setting_of(self, &attempts[answer]));
}

/* With goals that pull in opposite directions, the answer is only the low end of a window. */
static void warn_if_window(const Adviser *self)
{
    const Attempt *attempts = self->sizing->attempts.items, *end = attempts + self->sizing->attempts.count;
    const Attempt *met = self->sizing->answer;
    for (const Attempt *attempt = met; attempts[0].verdict != GOAL_MET && attempt < end; attempt++) {
        met = attempt->verdict == GOAL_MET ? attempt : met;
        if (attempt->verdict != GOAL_MISSED)
            continue;
        report_warning(self->diagnostics, CODE_DOUBTFUL_ANSWER, (Place){OPTION("vary")},
                       "%s is the least that will do, but %s is too much; for the greatest, start the range at %s",
                       setting_of(self, self->sizing->answer), setting_of(self, attempt), value_of(self, met));
        return;
    }
}

static bool is_clearly_above(const Standing *a, const Standing *b)
{
    double noise = 2 * (fmax(a->ci95, 0) + fmax(b->ci95, 0)) + 1e-6 * fabs(b->value) + 1e-9 * fabs(b->limit);
    return a->value > b->value + noise;
}

static void warn_if_not_monotonic(const Adviser *self, size_t goal)
{
    const Attempt *attempts = self->sizing->attempts.items;
    bool rises = false, falls = false;
    for (size_t later = 1; later < self->sizing->attempts.count; later++) {
        for (size_t earlier = 0; earlier < later; earlier++) {
            rises |= is_clearly_above(&attempts[later].standings[goal], &attempts[earlier].standings[goal]);
            falls |= is_clearly_above(&attempts[earlier].standings[goal], &attempts[later].standings[goal]);
        }
    }
    if (rises && falls)
        report_warning(self->diagnostics, CODE_DOUBTFUL_ANSWER, self->options->goals.items[goal].place,
                       "%s is not monotonic in %s, so there may be other boundaries; 'orrery sweep' shows its shape",
                       self->options->goals.items[goal].metric, self->options->name);
}

void sizing_advise(const SizingOptions *options, Sizing *sizing, Diagnostics *diagnostics)
{
    Adviser self = {options, sizing, sizing->arena, diagnostics};
    bool is_met = sizing->answer->verdict == GOAL_MET;
    if (is_met) {
        warn_if_no_boundary(&self);
        warn_if_undecided(&self);
        warn_if_window(&self);
    } else {
        explain_failure(&self);
    }
    Strings limited = {0};
    for (size_t goal = 0; goal < options->goals.count; goal++)
        PUSH(self.arena, limited, options->goals.items[goal].metric);
    for (size_t goal = 0; goal < options->goals.count; goal++) {
        warn_if_not_monotonic(&self, goal);
        const char *unit = sizing->answer->standings[goal].unit;
        if (is_met && options->goals.items[goal].is_ceiling && unit && same(unit, "s"))
            warn_if_bought_with_loss(&options->goals.items[goal], limited, sizing->scenario.results, self.arena,
                                     diagnostics);
    }
}
