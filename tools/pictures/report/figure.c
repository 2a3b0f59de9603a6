#include "figure.h"

#include <math.h>

Panel *figure_add_panel(Figure *figure, PlotAxis x, PlotAxis y)
{
    Panel *panel = ARENA_NEW(figure->arena, Panel, 1);
    *panel = (Panel){.x = x, .y = y};
    PUSH(figure->arena, figure->panels, panel);
    return panel;
}

static bool same_axis(PlotAxis a, PlotAxis b)
{
    return same(a.name, b.name) && same(a.unit ? a.unit : "", b.unit ? b.unit : "");
}

Panel *figure_panel_for(Figure *figure, PlotAxis x, PlotAxis y)
{
    Panel *panel = NULL;
    for (size_t i = 0; i < figure->panels.count; i++)
        if (same_axis(figure->panels.items[i]->y, y))
            panel = figure->panels.items[i];
    if (!panel && figure->panels.count < MOST_PANELS)
        return figure_add_panel(figure, x, y);
    if (panel && (!panel->curves.count || panel->curves.items[panel->curves.count - 1]->colour + 1 < MOST_CURVES))
        return panel;
    figure->curves_omitted++;
    return NULL;
}

Curve *figure_add_curve(Figure *figure, Panel *panel, const char *label, CurveStyle style, size_t colour)
{
    Curve *curve = ARENA_NEW(figure->arena, Curve, 1);
    *curve = (Curve){label, style, colour};
    PUSH(figure->arena, panel->curves, curve);
    return curve;
}

void figure_add_sample(Figure *figure, Curve *curve, double x, double y, double spread)
{
    PUSH(figure->arena, curve->samples, (Sample){x, y, spread});
}

static bool has_label(const Panel *panel, const char *label)
{
    for (size_t i = 0; i < panel->curves.count; i++)
        if (same(panel->curves.items[i]->label, label))
            return true;
    return false;
}

/* The least used of those that no neighbour in a panel has. `colours` holds those that are settled, by label. */
static size_t free_colour(const Figure *figure, const Map *colours, const char *label)
{
    size_t costs[MOST_CURVES] = {0}, best = 0;
    for (size_t i = 0; i < figure->panels.count; i++) {
        const Panel *panel = figure->panels.items[i];
        for (size_t k = 0; k < panel->curves.count; k++) {
            const size_t *colour = map_get(colours, panel->curves.items[k]->label);
            if (colour)
                costs[*colour] += has_label(panel, label) ? figure->panels.count * MOST_CURVES : 1;
        }
    }
    for (size_t colour = 1; colour < MOST_CURVES; colour++)
        best = costs[colour] < costs[best] ? colour : best;
    return best;
}

void figure_match_colours(Figure *figure)
{
    Map colours = {0};
    for (size_t i = 0; i < figure->panels.count; i++) {
        for (size_t k = 0; k < figure->panels.items[i]->curves.count; k++) {
            Curve *curve = figure->panels.items[i]->curves.items[k];
            const size_t *known = map_get(&colours, curve->label);
            curve->colour = known ? *known : free_colour(figure, &colours, curve->label);
            map_put(figure->arena, &colours, curve->label, &curve->colour);
        }
    }
}

bool figure_is_empty(const Figure *figure)
{
    for (size_t i = 0; i < figure->panels.count; i++) {
        const Panel *panel = figure->panels.items[i];
        for (size_t j = 0; j < panel->curves.count; j++)
            for (size_t k = 0; k < panel->curves.items[j]->samples.count; k++)
                if (isfinite(panel->curves.items[j]->samples.items[k].y))
                    return false;
    }
    return true;
}

double round_up(double value)
{
    double decade = pow(10, floor(log10(value)));
    return decade * (value <= decade ? 1 : value <= 2 * decade ? 2 : value <= 5 * decade ? 5 : 10);
}
