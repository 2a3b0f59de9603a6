/* A block's words are wider than its symbol. So that no wire crosses them, Graphviz routes wires between pins at the
 * sides of the whole label, and straight leads then carry them on to the symbols. */
#include "symbols.h"

#include <gvc.h>
#include <math.h>
#include <stdlib.h>

enum { ARROW_LENGTH = 7, POINTS_PER_LEAD = 3, POINTS_PER_TURN = 15, CORNER = 5 };

void leads_prepare(const Diagram *diagram)
{
    for (size_t i = 0; i < diagram->leads.count; i++) {
        const Lead *lead = &diagram->leads.items[i];
        if (lead->left.has_pins)
            draw_set(lead->edge, "tailport",
                     lead->goes_round    ? "bottom_right:e"
                     : lead->is_backward ? lead->inhibits ? "above_right:e" : "return_right:e"
                                         : "right:e");
        if (lead->right.has_pins)
            draw_set(lead->edge, "headport",
                     lead->goes_round    ? "bottom_left:w"
                     : lead->is_backward ? "return_left:w"
                     : lead->inhibits    ? "above_left:w"
                                         : "left:w");
        draw_set(lead->edge, "dir", "none");
    }
}

/* Graphviz's codes for the arrows `normal` and `odot`, which its headers do not give. */
static unsigned char tip_of(const Lead *lead)
{
    enum { NORMAL = 1, OPEN_DOT = 6 | 16 };
    return lead->inhibits ? OPEN_DOT : NORMAL;
}

/* The pen's outline adds to the arrow's point. */
static double overshoot_of(const Lead *lead)
{
    return 1.4 * strtod(agget(lead->edge, "penwidth"), NULL);
}

/* Five cubic pieces: level from `from` out to `x`, up or down, and level back to `to`. Both ends are written. */
static void turn(pointf from, double x, pointf to, pointf *points)
{
    double near = x + copysign(CORNER, from.x - x), rise = copysign(CORNER, to.y - from.y);
    pointf stops[] = {from, {near, from.y}, {x, from.y + rise}, {x, to.y - rise}, {near, to.y}, to};
    for (size_t i = 0; i + 1 < COUNT_OF(stops); i++) {
        pointf corner = {x, i == 1 ? from.y : to.y};
        *points++ = stops[i];
        *points++ = i % 2 ? corner : stops[i];
        *points++ = i % 2 ? corner : stops[i + 1];
    }
    *points = to;
}

static void extend_round(const Lead *lead, bezier *curve)
{
    size_t count = (size_t)curve->size;
    pointf *points = calloc(count + (size_t)2 * POINTS_PER_TURN, sizeof *points);
    if (!points)
        return;
    Agnode_t *left = agtail(lead->edge), *right = aghead(lead->edge);
    curve->sflag = tip_of(lead);
    curve->sp = (pointf){ND_coord(left).x - lead->left.left - overshoot_of(lead), ND_coord(left).y};
    pointf input = {curve->sp.x - ARROW_LENGTH, curve->sp.y};
    pointf output = {ND_coord(right).x + lead->right.right, ND_coord(right).y};
    double leftmost = fmin(input.x, ND_coord(left).x - ND_label(left)->dimen.x / 2) - CORNER;
    double rightmost = ND_coord(right).x + ND_label(right)->dimen.x / 2 + CORNER;

    turn(input, leftmost, curve->list[0], points);
    memcpy(points + POINTS_PER_TURN, curve->list, count * sizeof *points);
    turn(curve->list[count - 1], rightmost, output, points + POINTS_PER_TURN + count - 1);
    free(curve->list);
    curve->list = points;
    curve->size += 2 * POINTS_PER_TURN;
}

static void extend(const Lead *lead, bezier *curve)
{
    size_t count = (size_t)curve->size;
    pointf *points = calloc(count + (size_t)2 * POINTS_PER_LEAD, sizeof *points);
    if (!points)
        return;
    memcpy(points + POINTS_PER_LEAD, curve->list, count * sizeof *points);
    pointf first = curve->list[0], last = curve->list[count - 1], start = first, end = last;
    double inset = lead->is_backward;
    if (lead->left.has_pins)
        start.x = ND_coord(agtail(lead->edge)).x + lead->left.right - inset * lead->left.right_inset;
    if (lead->right.has_pins)
        end.x = ND_coord(aghead(lead->edge)).x - lead->right.left + inset * lead->right.left_inset;
    double overshoot = overshoot_of(lead);
    if (lead->is_backward) {
        curve->sflag = tip_of(lead);
        curve->sp = (pointf){start.x + overshoot, start.y};
        start.x += overshoot + ARROW_LENGTH;
        first.x = points[POINTS_PER_LEAD].x = fmax(first.x, start.x);
    } else {
        curve->eflag = tip_of(lead);
        curve->ep = (pointf){end.x - overshoot, end.y};
        end.x -= overshoot + ARROW_LENGTH;
        last.x = points[POINTS_PER_LEAD + count - 1].x = fmin(last.x, end.x);
    }
    points[0] = points[1] = start;
    points[2] = first;
    points[count + POINTS_PER_LEAD] = last;
    points[count + POINTS_PER_LEAD + 1] = points[count + POINTS_PER_LEAD + 2] = end;
    free(curve->list);
    curve->list = points;
    curve->size += 2 * POINTS_PER_LEAD;
}

void leads_extend(const Diagram *diagram)
{
    for (size_t i = 0; i < diagram->leads.count; i++) {
        const Lead *lead = &diagram->leads.items[i];
        if (ED_spl(lead->edge) && ED_spl(lead->edge)->size == 1)
            (lead->goes_round ? extend_round : extend)(lead, ED_spl(lead->edge)->list);
    }
}
