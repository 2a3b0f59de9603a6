#include "digest.h"

#include <math.h>

enum { MOST_LISTED = 120, LARGEST_LISTED_FAMILY = 3, MOST_ROWS = 10, MOST_FAMILIES = 12 };

typedef struct {
    Arena *arena;
    const Results *results;
    VECTOR(Family *) families;
    Map by_glob;
    Text glob;
} Families;

static Family *family_of(Families *found, const char *owner)
{
    const char *open = strchr(owner, '['), *close = strrchr(owner, ']');
    found->glob.count = 0;
    if (open && close > open)
        text_format(&found->glob, "%.*s[*]%s", (int)(open - owner), owner, close + 1);
    else
        text_format(&found->glob, "%s", owner);
    Family *family = map_get(&found->by_glob, text_string(&found->glob));
    if (!family) {
        family = ARENA_NEW(found->arena, Family, 1);
        family->glob = arena_string(found->arena, text_string(&found->glob));
        map_put(found->arena, &found->by_glob, family->glob, family);
        PUSH(found->arena, found->families, family);
    }
    return family;
}

static int busiest_first(const void *a, const void *b)
{
    const Owner *first = a, *second = b;
    double difference = fmax(second->utilization, -1) - fmax(first->utilization, -1);
    if (difference != 0)
        return difference > 0 ? 1 : -1;
    return (first->first > second->first) - (first->first < second->first);
}

static void add_owner(Families *found, Owner owner)
{
    Family *family = family_of(found, owner.name);
    family->has_utilization |= !isnan(owner.utilization);
    PUSH(found->arena, family->members, owner.name);
    if (family->members.count <= MOST_ROWS) {
        PUSH(found->arena, family->shown, owner);
        return;
    }
    Owner *rows = family->shown.items;
    if (family->members.count == MOST_ROWS + 1)
        sort(rows, MOST_ROWS, sizeof *rows, busiest_first);
    if (busiest_first(&owner, &rows[MOST_ROWS - 1]) < 0) {
        rows[MOST_ROWS - 1] = owner;
        sort(rows, MOST_ROWS, sizeof *rows, busiest_first);
    }
}

static void find_families(Families *found)
{
    const Results *results = found->results;
    Owner owner = {0};
    for (size_t i = 0; i < catalog_count(results->catalog); i++) {
        Metric metric = catalog_metric(results->catalog, i);
        if (!metric_is_main(&metric) || isnan(results->values[metric.slot]))
            continue;
        if (owner.name && !same(owner.name, metric.owner))
            add_owner(found, owner);
        if (!owner.name || !same(owner.name, metric.owner))
            owner = (Owner){metric.owner, i, i, NAN};
        owner.end = i + 1;
        if (!metric.label && same(metric.name, "utilization"))
            owner.utilization = results->values[metric.slot];
    }
    if (owner.name)
        add_owner(found, owner);
}

static void list_owner(Digest *digest, const Owner *owner, const Results *results, Arena *arena)
{
    for (size_t i = owner->first; i < owner->end; i++) {
        Metric metric = catalog_metric(results->catalog, i);
        if (!metric_is_main(&metric) || (isnan(results->values[metric.slot]) && !results->notes[metric.slot]))
            continue;
        if (digest->metrics.count < MOST_LISTED)
            PUSH(arena, digest->metrics, metric);
        else
            digest->metrics_omitted++;
    }
}

Digest digest_create(const Results *results, Strings show, Arena *arena)
{
    Digest digest = {0};
    if (show.count) {
        for (Selection selection = {results->catalog, show, {arena}}; selection_next(&selection);)
            PUSH(arena, digest.metrics, selection.metric);
        return digest;
    }
    Families found = {arena, results, .glob = {arena}};
    find_families(&found);
    /* A network is told by its summary, and then only its links are worth the room. */
    bool is_network = map_get(&found.by_glob, "traffic") && map_get(&found.by_glob, "link[*]");
    for (size_t i = 0; i < found.families.count; i++) {
        Family *family = found.families.items[i];
        bool is_array = strchr(family->glob, '[') != NULL;
        if (!is_array || (!is_network && family->members.count <= LARGEST_LISTED_FAMILY))
            for (size_t k = 0; k < family->shown.count; k++)
                list_owner(&digest, &family->shown.items[k], results, arena);
        else if ((is_network && !same(family->glob, "link[*]")) || digest.families.count == MOST_FAMILIES)
            PUSH(arena, digest.omitted, family);
        else
            PUSH(arena, digest.families, family);
    }
    return digest;
}
