#include "plot_optimum.h"

#include <math.h>

enum { MOST_PLOTTED = 2, MOST_DESIGNS = 400, LONGEST_LABEL = 20 };

typedef struct {
    const Optimum *optimum;
    const TriedDesign *centre; /* the answer, or the nearest */
    size_t goal;               /* along the x axis; or 0, and then: */
    size_t variable;
} TradeOff;

static double x_of(const TradeOff *self, const TriedDesign *candidate)
{
    return self->goal ? candidate->criteria[self->goal].value
                      : variable_number(&self->optimum->space.items[self->variable],
                                        candidate->design->levels.of[self->variable]);
}

/* Designs far from the answer would squeeze those that matter into a corner. */
static bool is_in_view(const TradeOff *self, const TriedDesign *candidate)
{
    double objective = candidate->criteria[OBJECTIVE].value, best = self->centre->criteria[OBJECTIVE].value;
    double scale = self->goal
                       ? fmax(fabs(x_of(self, self->centre)), fabs(design_limit(self->centre->design, self->goal)))
                       : INFINITY;
    return candidate->is_notable || (fabs(objective - best) <= fabs(best) && fabs(x_of(self, candidate)) <= 4 * scale);
}

static void add_designs(Figure *figure, Panel *panel, const TradeOff *self, const char *label, Rank first, Rank last)
{
    Curve *curve = NULL;
    for (size_t i = 0; i < self->optimum->candidates.count; i++) {
        const TriedDesign *candidate = &self->optimum->candidates.items[i];
        if (candidate->rank < first || candidate->rank > last || !is_in_view(self, candidate))
            continue;
        curve = curve ? curve : figure_add_curve(figure, panel, label, CURVE_POINTS, panel->curves.count);
        if (curve->samples.count < MOST_DESIGNS)
            figure_add_sample(figure, curve, x_of(self, candidate), candidate->criteria[OBJECTIVE].value, NAN);
    }
}

static void add_limit(Figure *figure, Panel *panel, double limit)
{
    double least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < panel->curves.count; i++)
        for (size_t k = 0; k < panel->curves.items[i]->samples.count; k++) {
            least = fmin(least, panel->curves.items[i]->samples.items[k].y);
            most = fmax(most, panel->curves.items[i]->samples.items[k].y);
        }
    Curve *line = figure_add_curve(figure, panel, "limit", CURVE_GUIDE, panel->curves.count);
    figure_add_sample(figure, line, limit, least, NAN);
    figure_add_sample(figure, line, limit, most, NAN);
}

static void add_panel(Figure *figure, const TradeOff *self, PlotAxis x)
{
    const Criterion *objective = &self->optimum->criteria.items[OBJECTIVE];
    Panel *panel = figure_add_panel(
        figure, x,
        (PlotAxis){strlen(objective->goal.metric) <= LONGEST_LABEL ? objective->goal.metric : "objective",
                   objective->unit});
    panel->title = arena_format(figure->arena, "The designs tried, by %s", x.name);
    add_designs(figure, panel, self, self->optimum->criteria.count > 1 ? "met" : "others", RANK_MEETS, RANK_MEETS);
    add_designs(figure, panel, self, "in doubt", RANK_UNSURE, RANK_UNSURE);
    add_designs(figure, panel, self, "missed", RANK_MISSES, RANK_MISSES);
    add_designs(figure, panel, self, "answer", RANK_ANSWER, RANK_ANSWER);
    if (self->goal)
        add_limit(figure, panel, design_limit(self->centre->design, self->goal));
}

void plot_optimum(Figure *figure, const Optimum *optimum)
{
    const TriedDesign *centre = optimum->answer ? optimum->answer : optimum->nearest;
    for (size_t i = 1; centre && i < optimum->criteria.count && figure->panels.count < MOST_PLOTTED; i++)
        add_panel(figure, &(TradeOff){optimum, centre, i},
                  (PlotAxis){optimum->criteria.items[i].goal.metric, optimum->criteria.items[i].unit});
    for (size_t i = 0;
         centre && i < optimum->space.count && optimum->criteria.count == 1 && figure->panels.count < MOST_PLOTTED; i++)
        if (optimum->space.items[i].kind != VARIABLE_WORDS)
            add_panel(figure, &(TradeOff){optimum, centre, 0, i},
                      (PlotAxis){optimum->space.items[i].axis.name, optimum->space.items[i].axis.unit});
}
