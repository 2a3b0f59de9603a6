#include "placement.h"

#include <math.h>

enum { MOST_ROUNDS = 60, MOST_UNTANGLED = 60, MOST_ROWS = 4 };

typedef struct {
    Spot low, high;
} Bounds;

static bool is_known(Spot spot)
{
    return isfinite(spot.x) && isfinite(spot.y);
}

static Bounds bounds_of(const Placement *placement)
{
    Bounds bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < placement->count; i++) {
        Spot spot = placement->spots[i];
        if (is_known(spot))
            bounds = (Bounds){{fmin(bounds.low.x, spot.x), fmin(bounds.low.y, spot.y)},
                              {fmax(bounds.high.x, spot.x), fmax(bounds.high.y, spot.y)}};
    }
    return bounds;
}

static double extent(Bounds bounds)
{
    return fmax(bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y);
}

bool placement_is_known(const Placement *placement)
{
    double size = extent(bounds_of(placement));
    return size > 0 && isfinite(size);
}

/* Narrows degrees of longitude as a map does, if the coordinates can be degrees. */
static void project(Placement *placement)
{
    Bounds bounds = bounds_of(placement);
    if (bounds.low.x < -180 || bounds.high.x > 180 || bounds.low.y < -80 || bounds.high.y > 80)
        return;
    double narrowing = cos((bounds.low.y + bounds.high.y) / 2 * M_PI / 180);
    for (size_t i = 0; i < placement->count; i++)
        placement->spots[i].x *= narrowing;
}

/* Each round moves every unplaced node to the mean of its neighbours. */
static void place_among_neighbours(Placement *placement, const bool *is_fixed, Arena *arena)
{
    Spot *spots = placement->spots, *sums = ARENA_NEW(arena, Spot, placement->count);
    double *degrees = ARENA_NEW(arena, double, placement->count);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        for (size_t i = 0; i < 2 * placement->span_count; i++) {
            Span span = placement->spans[i / 2];
            size_t here = i % 2 ? span.to : span.from, there = i % 2 ? span.from : span.to;
            sums[here] = (Spot){sums[here].x + spots[there].x, sums[here].y + spots[there].y};
            degrees[here]++;
        }
        for (size_t i = 0; i < placement->count; i++) {
            if (!is_fixed[i] && degrees[i] > 0)
                spots[i] = (Spot){sums[i].x / degrees[i], sums[i].y / degrees[i]};
            sums[i] = (Spot){0, 0};
            degrees[i] = 0;
        }
    }
}

/* False once no two are too close. */
static bool push_apart(Placement *placement, double gap)
{
    bool moved = false;
    for (size_t i = 0; i < placement->count; i++) {
        for (size_t j = 0; j < i; j++) {
            Spot *a = &placement->spots[i], *b = &placement->spots[j];
            double dx = a->x - b->x, dy = a->y - b->y;
            if (dx * dx + dy * dy >= 0.98 * gap * gap)
                continue;
            double distance = hypot(dx, dy), angle = distance > 1e-6 ? atan2(dy, dx) : (double)(i + j);
            Spot push = {cos(angle) * (gap - distance) / 2, sin(angle) * (gap - distance) / 2};
            *a = (Spot){a->x + push.x, a->y + push.y};
            *b = (Spot){b->x - push.x, b->y - push.y};
            moved = true;
        }
    }
    return moved;
}

void placement_fit(Placement *placement, double size, double gap, Arena *arena)
{
    Bounds bounds = bounds_of(placement);
    double scale = placement_is_known(placement) ? size / extent(bounds) : 0;
    bool *is_fixed = ARENA_NEW(arena, bool, placement->count);
    for (size_t i = 0; i < placement->count; i++) {
        Spot *spot = &placement->spots[i];
        is_fixed[i] = is_known(*spot);
        *spot = is_fixed[i] ? (Spot){(spot->x - bounds.low.x) * scale, (spot->y - bounds.low.y) * scale} : (Spot){0, 0};
    }
    place_among_neighbours(placement, is_fixed, arena);
    int rounds = 0;
    while (rounds < MOST_ROUNDS && push_apart(placement, gap))
        rounds++;
}

/* Turns it so that its long axis lies across the page, with the first node on the left. */
static void lay_flat(Placement *placement)
{
    double n = (double)placement->count, x = 0, y = 0, xx = 0, yy = 0, xy = 0;
    for (size_t i = 0; i < placement->count; i++) {
        Spot spot = placement->spots[i];
        x += spot.x;
        y += spot.y;
        xx += spot.x * spot.x;
        yy += spot.y * spot.y;
        xy += spot.x * spot.y;
    }
    double angle = atan2(2 * (xy - x * y / n), xx - x * x / n - yy + y * y / n) / 2;
    double first_x = (placement->spots[0].x - x / n) * cos(angle) + (placement->spots[0].y - y / n) * sin(angle);
    angle += first_x > 0 ? M_PI : 0;
    for (size_t i = 0; i < placement->count; i++) {
        Spot spot = placement->spots[i];
        placement->spots[i] =
            (Spot){spot.x * cos(angle) + spot.y * sin(angle), spot.y * cos(angle) - spot.x * sin(angle)};
    }
}

static int by_number(const void *a, const void *b)
{
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

Neighbours *placement_neighbours(const Placement *placement, Arena *arena)
{
    Neighbours *all = ARENA_NEW(arena, Neighbours, placement->count);
    for (size_t i = 0; i < placement->span_count; i++) {
        PUSH(arena, all[placement->spans[i].from], placement->spans[i].to);
        PUSH(arena, all[placement->spans[i].to], placement->spans[i].from);
    }
    for (Neighbours *own = all; own < all + placement->count; own++) {
        size_t kept = 0;
        sort(own->items, own->count, sizeof *own->items, by_number);
        for (size_t i = 0; i < own->count; i++)
            if (!kept || own->items[i] != own->items[kept - 1])
                own->items[kept++] = own->items[i];
        own->count = kept;
    }
    return all;
}

/* Whether the nodes have places that lie in a few level rows, as those of a generated fabric do. */
static bool stands_in_rows(const Placement *placement)
{
    double rows[MOST_ROWS];
    size_t count = 0;
    for (size_t i = 0; i < placement->count; i++) {
        size_t row = 0;
        while (row < count && rows[row] != placement->spots[i].y)
            row++;
        if (row == MOST_ROWS || !is_known(placement->spots[i]))
            return false;
        rows[row] = placement->spots[i].y;
        count += row == count;
    }
    return true;
}

void placement_find(Placement *placement, MapScale scale, Arena *arena)
{
    bool has_places = placement_is_known(placement);
    if ((!has_places || stands_in_rows(placement)) && placement_in_tiers(placement)) {
        double pitch = fmax(scale.pitch, 0.7 * scale.size / extent(bounds_of(placement)));
        for (size_t i = 0; i < placement->count; i++)
            placement->spots[i] = scaled(placement->spots[i], pitch);
        return;
    }
    if (has_places) {
        project(placement);
    } else {
        placement_by_springs(placement);
        if (placement->count > 3 && placement->count <= MOST_UNTANGLED)
            placement_untangle(placement, arena);
        lay_flat(placement);
    }
    placement_fit(placement, scale.size, scale.gap, arena);
}
