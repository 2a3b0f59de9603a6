#include "model/listings.h"

enum { LONGEST_PATH = 1024 };

size_t catalog_count(const Catalog *catalog)
{
    return catalog->metric_count;
}

size_t catalog_slot_count(const Catalog *catalog)
{
    return catalog->reading_count + catalog->derivations.count;
}

const MergedPercentile *catalog_merged(const Catalog *catalog, size_t *count)
{
    *count = catalog->merged.count;
    return catalog->merged.items;
}

const MergedPercentile *catalog_merged_at(const Catalog *catalog, size_t slot)
{
    size_t index = slot - (catalog->reading_count - catalog->merged.count);
    return index < catalog->merged.count ? &catalog->merged.items[index] : NULL;
}

static Metric metric_of(const MetricOwner *owner, const MetricListing *listing)
{
    const Block *block = owner->block;
    return (Metric){owner->path,
                    listing->info->name,
                    listing->label,
                    listing->info,
                    block,
                    listing->slot,
                    block && block->parent && block->parent->parent};
}

Metric catalog_metric(const Catalog *catalog, size_t index)
{
    MetricOwner *const *owner = &catalog->owners.items[catalog->signposts.items[index / METRICS_A_SIGNPOST]];
    while (index >= (*owner)->first + (*owner)->listings.count)
        owner++;
    return metric_of(*owner, &(*owner)->listings.items[index - (*owner)->first]);
}

const char *metric_path(const Metric *metric, Text *text)
{
    text->count = 0;
    text_add(text, metric->owner);
    text_add(text, *metric->owner ? "." : "");
    text_add(text, metric->name);
    if (metric->label)
        text_format(text, "[%s]", metric->label);
    return text_string(text);
}

static const MetricListing *listing_written(const MetricOwner *owner, const char *written)
{
    for (size_t i = 0; i < owner->listings.count; i++) {
        const MetricListing *listing = &owner->listings.items[i];
        const char *label = listing->label,
                   *rest = starts_with(written, listing->info->name) ? written + strlen(listing->info->name) : "?";
        if (label ? *rest == '[' && starts_with(rest + 1, label) && same(rest + 1 + strlen(label), "]") : !*rest)
            return listing;
    }
    return NULL;
}

/* Labels and metrics' names may hold dots too, so each dot is tried as the end of the owner. */
const MetricListing *catalog_listing(const Catalog *catalog, const char *path, const MetricOwner **owner)
{
    char prefix[LONGEST_PATH];
    size_t length = strnlen(path, sizeof prefix - 1);
    memcpy(prefix, path, length);
    *owner = NULL;
    for (size_t end = length; end-- > 0;) {
        if (end && path[end] != '.')
            continue;
        prefix[end] = '\0';
        const MetricOwner *candidate = map_get(&catalog->owners_by_path, prefix);
        const MetricListing *listing = candidate ? listing_written(candidate, path + end + (end > 0)) : NULL;
        if (listing || (!*owner && end))
            *owner = candidate;
        if (listing)
            return listing;
    }
    return NULL;
}

bool catalog_find(const Catalog *catalog, const char *path, Metric *metric)
{
    const MetricOwner *owner = NULL;
    const MetricListing *listing = catalog_listing(catalog, path, &owner);
    if (listing)
        *metric = metric_of(owner, listing);
    return listing != NULL;
}

void catalog_suggest(const Catalog *catalog, Arena *arena, Suggestion *suggestion)
{
    enum { MOST_OWNERS = 2000 };
    const MetricOwner *named = NULL;
    catalog_listing(catalog, suggestion->word, &named);
    Text text = {arena};
    for (size_t i = 0; i < (named ? 1 : catalog->owners.count) && i < MOST_OWNERS; i++) {
        const MetricOwner *owner = named ? named : catalog->owners.items[i];
        for (size_t k = 0; k < owner->listings.count; k++) {
            Metric metric = metric_of(owner, &owner->listings.items[k]);
            suggestion_offer(suggestion, metric_path(&metric, &text));
            if (suggestion->best == text.items)
                suggestion->best = arena_string(arena, text.items);
        }
    }
}
