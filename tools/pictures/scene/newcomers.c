/* Free places for the parts that have none, among those that have. */
#include "stages.h"

enum { MOST_RINGS = 30, LEAST_ROW = 800 };

static bool is_free(Box box, Boxes taken)
{
    for (size_t i = 0; i < taken.count; i++)
        if (boxes_meet(box_grown(box, GRID), taken.items[i]))
            return false;
    return true;
}

/* The least shift that takes the box clear of all, downwards by preference. */
static Spot shift_to_free(Box box, Boxes taken, Box all)
{
    for (int ring = 0; ring <= MOST_RINGS; ring++) {
        const Spot shifts[] = {{0, 2 * ring * GRID}, {ring * GRID, 0}, {0, -ring * GRID}};
        for (size_t i = 0; i < COUNT_OF(shifts); i++)
            if (is_free(box_moved(box, shifts[i]), taken))
                return shifts[i];
    }
    return (Spot){0, snap_up(all.y + all.height + 4 * GRID - box.y)};
}

static ScenePart *far_end(const LineEnd *end, bool is_goal)
{
    SceneLine *const *lane = end->part->lane;
    return !lane[0] ? end->part : is_goal ? lane[1]->to.part : lane[0]->from.part;
}

/* Beside the first placed part that it is wired to; false if there is none. */
static bool find_neighbour(const Scene *scene, const ScenePart *part, Spot *wish)
{
    double gap = (scene->draft->is_machine || part->has_lanes ? 14 : 5) * GRID;
    for (size_t i = 0; i < scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i];
        bool is_goal = line->to.part == part;
        const ScenePart *other = far_end(is_goal ? &line->from : &line->to, !is_goal);
        if ((!is_goal && line->from.part != part) || !other->is_placed || line->kind == LINE_STUB)
            continue;
        double reach = (part_extent(other).width + part_extent(part).width) / 2 + gap;
        *wish = plus(other->at, (Spot){is_goal ? reach : -reach, 0});
        return true;
    }
    return false;
}

void place_rest(Scene *scene)
{
    Boxes taken = {0};
    Box all = NO_BOX;
    for (size_t i = 0; i < scene->parts.count; i++) {
        if (scene->parts.items[i]->is_placed) {
            PUSH(scene->arena, taken, part_extent(scene->parts.items[i]));
            all = box_union(all, taken.items[taken.count - 1]);
        }
    }
    double left = all.x, right = left + fmax(all.width, LEAST_ROW);
    Spot spare = {left, all.y + all.height + 8 * GRID}, wish;
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        if (part->is_placed || part_is_carried(part))
            continue;
        if (!find_neighbour(scene, part, &wish)) {
            wish = plus(spare, (Spot){part_extent(part).width / 2, 0});
            spare.x += part_extent(part).width + 4 * GRID;
            spare = spare.x > right ? (Spot){left, spare.y + 14 * GRID} : spare;
        }
        part->at = snapped(wish);
        part->at = plus(part->at, shift_to_free(part_extent(part), taken, all));
        part->is_placed = true;
        PUSH(scene->arena, taken, part_extent(part));
        all = box_union(all, part_extent(part));
    }
}
