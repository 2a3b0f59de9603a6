#include "optimum_words.h"

#include "results.h"

#include <inttypes.h>
#include <math.h>

MetricValue reckoning_as_estimate(const Optimum *optimum, size_t criterion, Reckoning reckoning)
{
    return (MetricValue){reckoning.value,
                         reckoning.ci95,
                         optimum->criteria.items[criterion].unit,
                         .too_short =
                             optimum->method == ORR_SIMULATION && isnan(reckoning.ci95) && !isnan(reckoning.value),
                         reckoning.unseen,
                         optimum->time_unit};
}

static const char *with_error(const Optimum *optimum, size_t criterion, Reckoning reckoning, Arena *arena)
{
    MetricValue estimate = reckoning_as_estimate(optimum, criterion, reckoning);
    const char *error = readable_error(arena, &estimate);
    return arena_format(arena, "%s%s%s", readable_estimate(arena, &estimate), *error ? " " : "", error);
}

/* Rounded down, and never certain. */
static const char *chance_text(double chance, Arena *arena)
{
    return arena_format(arena, "%.0f%%", fmin(floor(100 * chance), 99));
}

static const char *count_text(double count, const char *noun, Arena *arena)
{
    return arena_format(arena, "%s %s%s", readable_value(arena, count, NULL), noun, count == 1 ? "" : "s");
}

static const char *headline(const Optimum *self, Arena *arena)
{
    const char *method = method_title(self->method), *partial = self->partial ? "PARTIAL: " : "";
    if (!self->answer && self->partial)
        return "PARTIAL: the search was interrupted before it had an answer";
    if (self->answer)
        return arena_format(arena, "%s%s is the best design%s, by %s", partial,
                            optimum_design_text(self, self->answer, arena), self->is_proven ? "" : " found", method);
    if (!self->nearest)
        return arena_format(arena, "NO DESIGN that was tried is stable and has a value, by %s", method);
    return arena_format(arena, "NO DESIGN %s the goals, by %s; %s comes nearest",
                        self->nearest->rank != RANK_MISSES ? "is sure to meet"
                        : self->left > 0                   ? "that was tried meets"
                                                           : "meets",
                        method, optimum_design_text(self, self->nearest, arena));
}

static const char *achievement(const Optimum *self, Arena *arena)
{
    Text text = {arena};
    const Reckoning *values = self->confirmed ? self->confirmed : self->answer->criteria;
    const Results *fresh = self->method == ORR_SIMULATION ? self->scenario.results : NULL;
    if (fresh)
        text_format(&text, "In %" PRIu64 " fresh replications (seed %" PRIu64 "), ", fresh->replications,
                    fresh->model->seed);
    else
        text_add(&text, self->method == ORR_SIMULATION ? "Not confirmed on fresh seeds: " : "There, ");
    for (size_t i = 0; i < self->criteria.count; i++)
        text_format(&text, "%s%s is %s",
                    !i                             ? ""
                    : i + 1 < self->criteria.count ? ", "
                                                   : ", and ",
                    self->criteria.items[i].goal.metric, with_error(self, i, values[i], arena));
    text_add(&text, ".");
    return text_string(&text);
}

static const char *question(const Optimum *self, Arena *arena)
{
    Text text = {arena};
    const Goal *objective = &self->criteria.items[OBJECTIVE].goal;
    text_format(&text, "The aim is the %s %s", objective->is_ceiling ? "least" : "greatest", objective->metric);
    for (size_t i = 1; i < self->criteria.count; i++)
        text_format(&text, "%s%s", i == 1 ? ", with " : " and ", self->criteria.items[i].goal.text);
    text_add(&text, ".");
    return text_string(&text);
}

static const char *sureness(const Optimum *self, Arena *arena)
{
    const char *others = self->left > 0 ? "design that was tried" : "design";
    if (!self->answer)
        return arena_format(arena, "It is %s sure that no %s meets them.", chance_text(self->confidence, arena),
                            others);
    const char *margin = self->tolerance > 0
                             ? arena_format(arena, " by more than %s", readable_roughly(arena, self->tolerance, "%"))
                             : "";
    return arena_format(arena, "It is %s sure that %sno other %s is better%s.", chance_text(self->confidence, arena),
                        self->criteria.count > 1 ? "this meets the goals, and that " : "", others, margin);
}

static const char *extent(const Optimum *self, Arena *arena)
{
    double size = space_size(&self->space), tried = (double)self->candidates.count;
    const char *runs = self->method == ORR_SIMULATION
                           ? arena_format(arena, ", in %s", count_text((double)self->runs, "run", arena))
                           : "";
    if (self->is_proven && tried == size)
        return arena_format(arena, "Proven: every one of %s was tried%s.", count_text(size, "design", arena), runs);
    const char *share = isinf(size) ? count_text(tried, "design", arena)
                                    : arena_format(arena, "%s of %s", readable_value(arena, tried, NULL),
                                                   count_text(size, "design", arena));
    if (self->left == 0 && !self->is_proven)
        return arena_format(arena, "Not proven: it tried %s%s, and some that could win stay in doubt.", share, runs);
    if (self->is_proven)
        return arena_format(arena, "Proven: it tried %s%s, and the parameters alone rule out the others.", share, runs);
    return arena_format(arena, "Not proven: it tried %s%s, and %s.", share, runs,
                        self->answer ? "another may be better" : "another may do");
}

static const char *part_of_theory(const Optimum *self)
{
    static const char *const parts[] = {
        [THEORY_STARTED] = "Queueing theory gave the start, but would choose another design.",
        [THEORY_AGREES] = "Queueing theory gave the start, and finds the same design.",
        [THEORY_PROVES] = "Queueing theory gave the start, and by its formulas this is the best of all."};
    const Results *results = self->method == ORR_SIMULATION ? NULL : self->scenario.results;
    for (Selection selection = {results ? results->catalog : NULL}; results && selection_next(&selection);)
        if (results->accuracies[selection.metric.slot] == ORR_APPROXIMATE && metric_is_main(&selection.metric))
            return "Some of this model's formulas are approximations, so check the answer by simulation.";
    return self->answer && !space_has(&self->space, VARIABLE_CONTINUOUS) ? parts[self->theory]
           : self->theory                                                ? "Queueing theory gave the start."
                                                                         : NULL;
}

Strings optimum_summary(const Optimum *optimum, Arena *arena)
{
    Strings sentences = {0};
    PUSH(arena, sentences, headline(optimum, arena));
    PUSH(arena, sentences, question(optimum, arena));
    if (optimum->answer)
        PUSH(arena, sentences, achievement(optimum, arena));
    if (optimum->method == ORR_SIMULATION && !optimum->partial &&
        (optimum->answer || (optimum->nearest && optimum->nearest->rank == RANK_MISSES)))
        PUSH(arena, sentences, sureness(optimum, arena));
    PUSH(arena, sentences, extent(optimum, arena));
    if (part_of_theory(optimum))
        PUSH(arena, sentences, part_of_theory(optimum));
    return sentences;
}

const char *candidate_verdict(const Optimum *optimum, const TriedDesign *candidate, Arena *arena)
{
    static const char *const unsound[] = {
        [RANK_UNSTABLE] = "unstable", [RANK_UNDEFINED] = "has no value", [RANK_FAILED] = "failed"};
    const char *goal = optimum->criteria.items[candidate->missed].goal.text;
    Reckoning difference = candidate->difference;
    if (candidate->rank == RANK_ANSWER || candidate->rank > RANK_MISSES)
        return candidate->rank == RANK_ANSWER ? "<- answer" : unsound[candidate->rank];
    if (candidate->rank == RANK_MISSES)
        return arena_format(arena, "%smisses %s", candidate == optimum->nearest ? "<- nearest: " : "", goal);
    if (!optimum->answer)
        return arena_format(arena, "%scannot tell whether %s", candidate == optimum->nearest ? "<- nearest: " : "",
                            candidate->missed ? goal : "it will do");
    if (candidate->threat >= 0.025)
        return arena_format(arena, "may be better: %s likely", chance_text(candidate->threat, arena));
    bool is_worse = optimum->criteria.items[OBJECTIVE].goal.is_ceiling ? difference.value > 0 : difference.value < 0;
    const char *doubt = candidate->rank == RANK_UNSURE ? ", and may miss a goal" : "";
    difference.value = fabs(difference.value);
    if (!is_worse || difference.value <= difference.ci95 || difference.value <= 1e-12 * fabs(candidate->objective))
        return arena_format(arena, "%s%s", difference.ci95 > 0 || optimum->tolerance > 0 ? "about as good" : "as good",
                            doubt);
    return arena_format(arena, "worse by %s%s", with_error(optimum, OBJECTIVE, difference, arena), doubt);
}
