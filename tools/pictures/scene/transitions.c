/* Gives each transition a curve, and its words a place, clear of the states and of each other. */
#include "captions.h"
#include "curves.h"
#include "stages.h"

enum {
    GAP = 4,
    PARALLEL_BOW = 56,
    MOST_APART = 2,      /* more transitions than this from one state to another, or to itself, share an arrow */
    MOST_SEARCHED = 200, /* with more arrows than this, each takes its first choice */
};

/* The plane is cut into cells, which wrap round far beyond the size of a page. */
enum { CELL = 6, CELL_COLUMNS = 512, CELL_ROWS = 256 };

/* What a cell costs a curve, and words. */
typedef struct {
    int16_t curve, words;
} Crowding;

static const Crowding of_state = {80, 40}, of_words = {25, 40}, of_curve = {2, 10};

/* One transition, or several that share it and have a line each of its words. */
typedef struct {
    SceneLines lines;
    Strings words;
    const ScenePart *from, *to;
    double usual_bow, span;
    WireCurve curve;
    Box box; /* of its words */
    double cost;
} Arrow;

typedef struct {
    Scene *scene;
    Arena *scratch;
    Crowding *cells;
    VECTOR(Arrow *) arrows;
} Arrows;

/* ---- Crowding ---- */

static Crowding *cell_at(const Arrows *self, double column, double row)
{
    size_t x = (size_t)(int64_t)column % CELL_COLUMNS, y = (size_t)(int64_t)row % CELL_ROWS;
    return &self->cells[y * CELL_COLUMNS + x];
}

/* Adds so many times `what` to each cell of the box, and gives what words would have cost there. */
static double visit_box(const Arrows *self, Box box, Crowding what, int times)
{
    double cost = 0, left = floor(box.x / CELL), top = floor(box.y / CELL);
    for (int row = 0; (top + row) * CELL < box.y + box.height; row++) {
        for (int column = 0; (left + column) * CELL < box.x + box.width; column++) {
            Crowding *cell = cell_at(self, left + column, top + row);
            cost += cell->words;
            *cell =
                (Crowding){(int16_t)(cell->curve + times * what.curve), (int16_t)(cell->words + times * what.words)};
        }
    }
    return cost;
}

static Box box_of(const ScenePart *state)
{
    return box_moved(state->shape.box, state->at);
}

/* Marks it so many times; or for 0 gives what it would cost. */
static double visit_curve(const Arrows *self, const Arrow *arrow, const WireCurve *curve, int times)
{
    double cost = 0;
    Box from = box_grown(box_of(arrow->from), GAP + CELL), to = box_grown(box_of(arrow->to), GAP + CELL);
    for (size_t i = 1; i < curve->count; i++) {
        int steps = (int)fmin(12, distance_between(curve->points[i - 1], curve->points[i]) / CELL + 1);
        for (int step = 0; step < steps; step++) {
            Box at = box_around(between(curve->points[i - 1], curve->points[i], (double)step / steps), 0, 0);
            int own = cell_at(self, floor(at.x / CELL), floor(at.y / CELL))->curve;
            if (times)
                visit_box(self, box_grown(at, 3), of_curve, times);
            else
                cost +=
                    own >= of_state.curve && (boxes_meet(at, from) || boxes_meet(at, to)) ? own - of_state.curve : own;
        }
    }
    return cost;
}

static void mark_arrow(const Arrows *self, const Arrow *arrow, int times)
{
    visit_curve(self, arrow, &arrow->curve, times);
    visit_box(self, box_grown(arrow->box, 2), of_words, times);
}

/* ---- One arrow ---- */

/* Side 1 is the curve's left. */
static Box words_beside(const Arrow *arrow, const WireCurve *curve, double share, double side)
{
    size_t index = (size_t)(share * (double)(curve->count - 1) + 0.5);
    Spot heading = heading_of(curve->points[index - (index > 0)], curve->points[index + (index + 1 < curve->count)]);
    Spot outward = scaled(left_of(heading), side);
    return box_beside(plus(curve->points[index], scaled(outward, GAP)), outward, arrow->box.width, arrow->box.height);
}

/* For a `side` of 0 the words may stand on either, and above by first choice. */
static void try_curve(const Arrows *self, Arrow *arrow, WireCurve curve, double cost, double side)
{
    static const double shares[] = {0.5, 0.36, 0.64};
    double upper = arrow->to->at.x < arrow->from->at.x ? -1 : 1;
    cost += visit_curve(self, arrow, &curve, 0);
    for (size_t i = 0; i < (arrow->from == arrow->to ? 1 : COUNT_OF(shares)); i++) {
        for (int turn = 0; turn <= (side == 0) && cost + 10.0 * (double)i < arrow->cost; turn++) {
            Box box = words_beside(arrow, &curve, shares[i], side != 0 ? side : turn ? -upper : upper);
            double all = cost + 10.0 * (double)i + 4 * turn + visit_box(self, box, of_words, 0);
            if (all < arrow->cost) {
                arrow->curve = curve;
                arrow->box = box;
                arrow->cost = all;
            }
        }
    }
}

static void choose_curve(const Arrows *self, Arrow *arrow)
{
    static const double detours[] = {0, 24, -24, 52, -52, 84, -84, 120, -120, 170, -170}, reaches[] = {92, 150};
    static const int sides[] = {6, 2, 0, 7, 1, 5, 3, 4};
    arrow->cost = INFINITY;
    for (size_t i = 0; arrow->from == arrow->to && i < COUNT_OF(reaches) * COUNT_OF(sides); i++) {
        size_t size = i / COUNT_OF(sides), side = i % COUNT_OF(sides);
        double cost = (double)(6 * side + 120 * size);
        if (cost < arrow->cost)
            try_curve(self, arrow, curve_round(box_of(arrow->from), sides[side], reaches[size]), cost, 1);
    }
    for (size_t i = 0; arrow->from != arrow->to && i < COUNT_OF(detours) && fabs(detours[i]) < arrow->cost; i++) {
        double bow = arrow->usual_bow + detours[i];
        try_curve(self, arrow, curve_between(box_of(arrow->from), box_of(arrow->to), bow), fabs(detours[i]),
                  (bow > 0) - (bow < 0));
    }
}

static void hand_out(Arena *arena, const Arrow *arrow)
{
    Spot *points = arena_copy(arena, arrow->curve.points, arrow->curve.count, sizeof *points);
    for (size_t i = 0; i < arrow->lines.count; i++) {
        SceneLine *line = arrow->lines.items[i];
        line->points = (Spots){points, arrow->curve.count, arrow->curve.count};
        if (i)
            line->points.items = arena_copy(arena, points, arrow->curve.count, sizeof *points);
        line->from.anchor = (Anchor){points[0]};
        line->to.anchor = (Anchor){points[arrow->curve.count - 1]};
        line->labels = (Letterings){0};
    }
    for (size_t i = 0; i < arrow->words.count; i++) {
        Spot centre = {box_centre(arrow->box).x, arrow->box.y + ((double)i + 0.5) * LINE_HEIGHT};
        SceneLine *line = arrow->lines.items[arrow->lines.count > 1 ? i : 0];
        PUSH(arena, line->labels, lettering_around(arrow->words.items[i], LETTERS_TRANSITION, centre));
    }
}

/* ---- All arrows ---- */

static void add_arrow(Arrows *self, SceneLines lines)
{
    Arrow *arrow = ARENA_NEW(self->scratch, Arrow, 1);
    *arrow = (Arrow){lines, .from = lines.items[0]->from.part, .to = lines.items[0]->to.part};
    for (size_t i = 0; lines.count > 1 && i < lines.count; i++)
        PUSH(self->scratch, arrow->words, listed(self->scene->arena, lines.items[i]->words, " "));
    if (lines.count == 1)
        arrow->words = lines.items[0]->words;
    arrow->box = (Box){0, 0, widest_text(arrow->words, LETTERS_TRANSITION), (double)arrow->words.count * LINE_HEIGHT};
    arrow->span = arrow->from == arrow->to ? INFINITY : distance_between(arrow->from->at, arrow->to->at);
    PUSH(self->scratch, self->arrows, arrow);
}

/* Those of one direction. */
static void add_arrows(Arrows *self, SceneLine **lines, size_t count)
{
    SceneLines kinds[2] = {{0}};
    for (size_t i = 0; i < count; i++)
        if (count <= MOST_APART)
            add_arrow(self, (SceneLines){&lines[i], 1});
        else
            PUSH(self->scratch, kinds[lines[i]->is_signal], lines[i]);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i].count)
            add_arrow(self, kinds[i]);
}

static size_t pair_of(const SceneLine *line, size_t end)
{
    size_t from = line->from.part->number, to = line->to.part->number;
    return (from < to) == (end == 0) ? from : to;
}

static int by_states(const void *a, const void *b)
{
    const SceneLine *one = *(SceneLine *const *)a, *other = *(SceneLine *const *)b;
    for (size_t end = 0; end < 2; end++)
        if (pair_of(one, end) != pair_of(other, end))
            return pair_of(one, end) < pair_of(other, end) ? -1 : 1;
    if (one->from.part != other->from.part)
        return one->from.part->number > other->from.part->number ? -1 : 1;
    return natural_compare(one->id, other->id);
}

static int by_span(const void *a, const void *b)
{
    const Arrow *one = *(Arrow *const *)a, *other = *(Arrow *const *)b;
    return one->span != other->span ? (one->span < other->span ? -1 : 1)
                                    : by_states(one->lines.items, other->lines.items);
}

/* The arrows between two states fan out evenly, each direction on its own left. */
static void gather_arrows(Arrows *self)
{
    size_t count = self->scene->lines.count;
    SceneLine **lines = arena_copy(self->scratch, self->scene->lines.items, count, sizeof(SceneLine *));
    sort(lines, count, sizeof(SceneLine *), by_states);
    for (size_t first = 0, end = 0, pair_start = 0; first < count; first = end) {
        while (end < count && lines[end]->from.part == lines[first]->from.part &&
               lines[end]->to.part == lines[first]->to.part)
            end++;
        add_arrows(self, &lines[first], end - first);
        if (end < count && lines[end]->from.part == lines[first]->to.part &&
            lines[end]->to.part == lines[first]->from.part)
            continue;
        for (size_t i = pair_start; i < self->arrows.count; i++) {
            Arrow *arrow = self->arrows.items[i];
            double off = (double)i - (double)(pair_start + self->arrows.count - 1) / 2;
            arrow->usual_bow = (arrow->from->number < arrow->to->number ? 1 : -1) * off * PARALLEL_BOW;
        }
        pair_start = self->arrows.count;
    }
    sort(self->arrows.items, self->arrows.count, sizeof(Arrow *), by_span);
}

/* Each takes the best of what the others have left, and then chooses once more. */
double draw_transitions(Scene *scene)
{
    SCRATCH_ARENA(scratch);
    Arrows self = {scene, &scratch, ARENA_NEW(&scratch, Crowding, (size_t)CELL_COLUMNS * CELL_ROWS)};
    number_parts(scene);
    gather_arrows(&self);
    bool is_searched = self.arrows.count <= MOST_SEARCHED;
    Boxes states = is_searched ? scene_obstacles(scene, &scratch) : (Boxes){0};
    for (size_t i = 0; i < states.count; i++)
        visit_box(&self, box_grown(states.items[i], GAP), of_state, 1);
    for (int round = 0; round <= is_searched; round++) {
        for (size_t i = 0; i < self.arrows.count; i++) {
            if (round)
                mark_arrow(&self, self.arrows.items[i], -1);
            choose_curve(&self, self.arrows.items[i]);
            if (is_searched)
                mark_arrow(&self, self.arrows.items[i], 1);
        }
    }
    double cost = 0;
    for (size_t i = 0; i < self.arrows.count; i++) {
        hand_out(scene->arena, self.arrows.items[i]);
        cost += self.arrows.items[i]->cost;
    }
    return cost;
}
