#include "model/store_key.h"

#include "base/limits.h"

bool store_admits(const Store *store, const char *name, bool overlay, Place place, Diagnostics *diagnostics)
{
    const StoreKey *earlier = map_get(&store->keys, name);
    return !earlier || overlay || same(name, "format_version") ||
           report_error(diagnostics, CODE_DUPLICATE_NAME, place,
                        "'%s' is already defined at %s:%u; use " OPTION("config") " to lay one file over another", name,
                        earlier->place.file, earlier->place.line);
}

void store_warn_if_misspelt(const Store *store, const char *name, Place place, Diagnostics *diagnostics)
{
    if (store_matrix(store, name))
        return;
    Suggestion suggestion = {name};
    store_suggest(store, &suggestion);
    if (suggestion.best)
        report_warning(diagnostics, CODE_NO_EFFECT, place, "'%s' replaces no key of the model's store%s", name,
                       suggestion_text(store->arena, &suggestion));
}

StoreKey *store_put(Store *store, StoreKey *key, Diagnostics *diagnostics)
{
    StoreKey *earlier = map_get(&store->keys, key->name);
    if (!earlier) {
        map_put(store->arena, &store->keys, key->name, key);
        return key;
    }
    if (!dimension_equal(earlier->unit.dimension, key->unit.dimension))
        report_warning(diagnostics, CODE_LIKELY_SLIP, key->place,
                       "'%s' is %s here, but was %s at %s:%u; a number with no unit is not in that of the other file",
                       key->name, dimension_name(store->arena, key->unit.dimension),
                       dimension_name(store->arena, earlier->unit.dimension), earlier->place.file, earlier->place.line);
    *earlier = *key;
    return earlier;
}

bool report_full_store(Place place, Diagnostics *diagnostics)
{
    return report_error(diagnostics, CODE_OVER_LIMIT, place, "the store would hold more than %d cells, counting gaps",
                        LIMIT_STORE_CELLS);
}
