/* Putting a fit into a model's files. Only the lines concerned change, so the user's own edits stay. */
#include "base/file.h"
#include "model/xml.h"
#include "network/fit.h"

#include <stdlib.h>

void write_client_rows(Text *text, const LoadedNetwork *loaded, size_t first, size_t end)
{
    for (size_t row = first; row < end; row++) {
        const StoreRow *flows = &loaded->rows[row];
        if (!flows->count)
            continue;
        text_format(text, "int clients.%zu", row);
        for (size_t column = 0; column < flows->count; column++)
            text_format(text, " %.0f", loaded->network.flows[flows->items[column]].clients);
        text_add(text, "\n");
    }
}

/* The row of the key `clients` that a line of the store gives, or SIZE_MAX. */
static size_t client_row(const char *line)
{
    line += strspn(line, " \t");
    if (*line == '#')
        return SIZE_MAX;
    line += strcspn(line, " \t\n");
    line += strspn(line, " \t");
    return starts_with(line, "clients.") ? strtoul(line + strlen("clients."), NULL, 10) : SIZE_MAX;
}

static const char *with_new_clients(const LoadedNetwork *loaded, const char *store)
{
    const Network *network = &loaded->network;
    Text text = {network->arena};
    bool *written = ARENA_NEW(network->arena, bool, network->node_count);
    for (size_t length = 0; *store; store += length) {
        size_t row = client_row(store);
        length = strcspn(store, "\n");
        length += store[length] != '\0';
        if (row >= network->node_count) {
            text_append(&text, store, length);
        } else if (!written[row]) {
            write_client_rows(&text, loaded, row, row + 1);
            written[row] = true;
        }
    }
    return text_string(&text);
}

/* NULL unless the parameter stands as the generator wrote it. */
static const char *with_new_sizes(Arena *arena, const char *universe, const char *object_size)
{
    static const char start[] = "<param name=\"object_size\" value=\"";
    const char *value = strstr(universe, start);
    const char *end = value ? strchr(value + strlen(start), '"') : NULL;
    if (!end)
        return NULL;
    return arena_format(arena, "%.*s%s%s%s", (int)(value - universe), universe, start, xml_escape(arena, object_size),
                        end);
}

static bool replace_file(const Network *network, const char *path, const char *before, const char *after)
{
    return same(before, after) ||
           (write_file(arena_format(network->arena, "%s.bak", path), before, strlen(before), network->diagnostics) &&
            write_file(path, after, strlen(after), network->diagnostics));
}

bool fit_save(const LoadedNetwork *loaded, const FitOutcome *outcome)
{
    const Network *network = &loaded->network;
    Arena *arena = network->arena;
    const char *universe = read_text_file(arena, network->path, (Place){0}, network->diagnostics);
    const XmlElement *root = universe ? xml_parse(arena, universe, network->path, network->diagnostics) : NULL;
    if (!root)
        return false;
    const XmlElement *config = xml_child(root, "config");
    const char *path = path_beside(arena, network->path, config ? xml_value(config, "src") : "network.cfg");
    const char *store = read_text_file(arena, path, (Place){0}, network->diagnostics);
    const char *new_universe = outcome->object_size ? with_new_sizes(arena, universe, outcome->object_size) : universe;
    if (!new_universe)
        return report_error(network->diagnostics, CODE_WRONG_NETWORK, (Place){network->path},
                            "cannot find <param name=\"object_size\" value=\"...\"> to set it to %s",
                            outcome->object_size);
    return store && replace_file(network, path, store, with_new_clients(loaded, store)) &&
           replace_file(network, network->path, universe, new_universe);
}
