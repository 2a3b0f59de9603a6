/* Places a machine's states: in a row, a ring or a grid, whichever leaves its transitions the clearest. */
#include "stages.h"

/* With more states or transitions, there is one plain grid. */
enum { MOST_COMPARED_STATES = 24, MOST_COMPARED_TRANSITIONS = 60, ROW_PITCH = 150 };

/* Of a diagram that is a page too large, in the units of an arrow's cost. */
static const double cost_of_size = 500;

typedef struct {
    Scene *scene;
    SceneParts order; /* as a walk from the start meets them */
    double pitch;
    Spot *seats; /* by `order`, in steps between neighbours */
    Spot *best;
    double least;
} Seating;

static SceneParts walked(const Scene *scene)
{
    SceneParts order = {0}, stack = {0}, *goals = ARENA_NEW(scene->arena, SceneParts, scene->parts.count);
    bool *is_seen = ARENA_NEW(scene->arena, bool, scene->parts.count);
    number_parts(scene);
    for (size_t i = scene->lines.count; i-- > 0;)
        PUSH(scene->arena, goals[scene->lines.items[i]->from.part->number], scene->lines.items[i]->to.part);
    for (int is_start = 0; is_start <= 1; is_start++)
        for (size_t i = scene->parts.count; i-- > 0;)
            if (scene->parts.items[i]->is_start == is_start)
                PUSH(scene->arena, stack, scene->parts.items[i]);
    while (stack.count) {
        ScenePart *state = stack.items[--stack.count];
        if (is_seen[state->number])
            continue;
        is_seen[state->number] = true;
        PUSH(scene->arena, order, state);
        for (size_t i = 0; i < goals[state->number].count; i++)
            PUSH(scene->arena, stack, goals[state->number].items[i]);
    }
    return order;
}

/* Every other row runs back. With no rows it is a ring, whose first seat is on the left. */
static Spot seat_of(size_t index, size_t count, size_t rows)
{
    if (!rows) {
        double step = 2 * M_PI / (double)count, radius = 0.55 / sin(step / 2);
        double angle = M_PI + (count == 3 ? step / 4 : 0) + (double)index * step;
        return (Spot){round(64 * radius * cos(angle)) / 64, round(64 * radius * sin(angle)) / 64};
    }
    size_t columns = (count + rows - 1) / rows, row = index / columns, column = index % columns;
    return (Spot){(double)(row % 2 ? columns - 1 - column : column), (double)row};
}

static double strain_of(const Scene *scene)
{
    double strain = 0;
    for (size_t i = 0; i < scene->lines.count; i++) {
        Spot step = minus(scene->lines.items[i]->from.part->at, scene->lines.items[i]->to.part->at);
        strain += step.x * step.x + step.y * step.y;
    }
    return strain;
}

static void swap_seats(ScenePart *one, ScenePart *other)
{
    Spot seat = one->at;
    one->at = other->at;
    other->at = seat;
}

/* States swap seats for as long as that shortens the transitions. The start keeps its own. */
static void take_seats(const Seating *seating, size_t rows)
{
    SceneParts order = seating->order;
    for (size_t i = 0; i < order.count; i++)
        order.items[i]->at = seat_of(i, order.count, rows);
    double least = strain_of(seating->scene);
    for (bool has_swapped = order.count <= MOST_COMPARED_STATES; has_swapped;) {
        has_swapped = false;
        for (size_t i = 2; i < order.count; i++) {
            for (size_t k = 1; k < i; k++) {
                swap_seats(order.items[i], order.items[k]);
                double strain = strain_of(seating->scene);
                has_swapped |= strain < least;
                if (strain < least)
                    least = strain;
                else
                    swap_seats(order.items[i], order.items[k]);
            }
        }
    }
    for (size_t i = 0; i < order.count; i++)
        seating->seats[i] = order.items[i]->at;
}

static void spread(const Seating *seating, double factor)
{
    for (size_t i = 0; i < seating->order.count; i++)
        seating->order.items[i]->at = (Spot){snap(seating->seats[i].x * snap(seating->pitch * factor)),
                                             snap(seating->seats[i].y * snap(ROW_PITCH * factor))};
}

static void compare(Seating *seating, size_t rows)
{
    static const double factors[] = {1, 1.3, 1.7};
    take_seats(seating, rows);
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        spread(seating, factors[i]);
        double cost = draw_transitions(seating->scene);
        Box extent = scene_extent(seating->scene);
        cost += cost_of_size * page_excess(extent.width / 0.65, extent.height / 0.65) * 0.65;
        for (size_t k = 0; cost < seating->least && k < seating->order.count; k++)
            seating->best[k] = seating->order.items[k]->at;
        seating->least = fmin(seating->least, cost);
    }
}

static double pitch_of(const Scene *scene)
{
    double state = 60, words = 60;
    for (size_t i = 0; i < scene->parts.count; i++)
        state = fmax(state, scene->parts.items[i]->shape.box.width);
    for (size_t i = 0; i < scene->lines.count; i++)
        if (scene->lines.items[i]->from.part != scene->lines.items[i]->to.part)
            words = fmax(words, widest_text(scene->lines.items[i]->words, LETTERS_TRANSITION));
    return state + words + 40;
}

void place_states(Scene *scene)
{
    size_t count = scene->parts.count, square = (size_t)ceil(sqrt((double)count));
    for (size_t i = 0; i < count; i++) {
        if (scene->parts.items[i]->is_placed) {
            place_rest(scene);
            return;
        }
    }
    Seating seating = {scene,
                       walked(scene),
                       pitch_of(scene),
                       ARENA_NEW(scene->arena, Spot, count),
                       ARENA_NEW(scene->arena, Spot, count),
                       INFINITY};
    if (count > MOST_COMPARED_STATES || scene->lines.count > MOST_COMPARED_TRANSITIONS) {
        take_seats(&seating, square);
        spread(&seating, 1.3);
        return;
    }
    for (size_t rows = count > 2 ? 0 : 1; rows <= square; rows++)
        compare(&seating, rows);
    for (size_t i = 0; i < count; i++)
        seating.order.items[i]->at = seating.best[i];
}
