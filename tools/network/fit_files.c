/* Putting a fit into a model's files. Only the lines concerned change, so the user's own edits stay. */
#include "base/ledger.h"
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

static const char *backup_path(Arena *arena, const Rewrite *file)
{
    return arena_format(arena, "%s.bak", file->path);
}

static const char *text_before(Arena *arena, const Rewrite *file, Diagnostics *diagnostics)
{
    return decode_text(arena, text_string(&file->before), file->before.count, file->path, diagnostics);
}

static bool can_replace(const Rewrite *file, Arena *arena, Diagnostics *diagnostics)
{
    const char *backup = backup_path(arena, file);
    if (file_status(file->path).kind != FILE_REGULAR)
        return report_error(diagnostics, CODE_CANNOT_WRITE, (Place){file->path}, "this is no file that fit can change");
    return output_try(file->path, diagnostics) && output_try(backup, diagnostics) &&
           (ledger_reserve(backup) || report_unwritable(backup, diagnostics));
}

static const char *find_store(const Rewrite *universe, bool sets_sizes, Arena *arena, Diagnostics *diagnostics)
{
    const char *text = text_before(arena, universe, diagnostics);
    const XmlElement *root = text ? xml_parse(arena, text, universe->path, diagnostics) : NULL;
    if (!root)
        return NULL;
    if (sets_sizes && !with_new_sizes(arena, text, "")) {
        report_error(diagnostics, CODE_WRONG_NETWORK, (Place){universe->path},
                     "cannot find <param name=\"object_size\" value=\"...\"> to set it for " OPTION("hurst"));
        return NULL;
    }
    const XmlElement *config = xml_child(root, "config");
    const char *name = config ? xml_value(config, "src") : NULL;
    return path_beside(arena, universe->path, name ? name : "network.cfg");
}

bool fit_files_open(FitFiles *files, const char *path, bool sets_sizes, Arena *arena, Diagnostics *diagnostics)
{
    if (!rewrite_begin(&files->universe, path, arena, diagnostics))
        return false;
    const char *store = find_store(&files->universe, sets_sizes, arena, diagnostics);
    return store && lock_network(store, arena, diagnostics) &&
           rewrite_begin(&files->store, store, arena, diagnostics) && can_replace(&files->store, arena, diagnostics) &&
           (!sets_sizes || can_replace(&files->universe, arena, diagnostics));
}

const char *fit_files_edited(const FitFiles *files)
{
    return rewrite_is_outdated(&files->universe) ? files->universe.path
           : rewrite_is_outdated(&files->store)  ? files->store.path
                                                 : NULL;
}

/* A file whose text stays the same keeps its encoding and its line ends too. */
static void change_text(Rewrite *file, const char *before, const char *after)
{
    if (same(before, after))
        return;
    file->after = (Text){file->before.arena};
    text_add(&file->after, after);
}

static bool replace_with_backups(const Rewrite *files, size_t count, Arena *arena, Diagnostics *diagnostics)
{
    VECTOR(Rewrite) changed = {0};
    for (size_t i = 0; i < count; i++) {
        Rewrite backup;
        if (!rewrite_changes(&files[i]))
            continue;
        if (!rewrite_begin(&backup, backup_path(arena, &files[i]), arena, diagnostics))
            return false;
        backup.after = files[i].before;
        PUSH(arena, changed, backup);
        PUSH(arena, changed, files[i]);
    }
    for (size_t i = 0; i < changed.count; i++)
        ledger_release(changed.items[i].path);
    return rewrite_all(changed.items, changed.count, diagnostics);
}

bool fit_save(FitFiles files, const LoadedNetwork *loaded, const FitOutcome *outcome)
{
    Arena *arena = loaded->network.arena;
    Diagnostics *diagnostics = loaded->network.diagnostics;
    const char *store = text_before(arena, &files.store, diagnostics);
    const char *universe = text_before(arena, &files.universe, diagnostics);
    if (!store || !universe)
        return false;
    change_text(&files.store, store, with_new_clients(loaded, store));
    if (outcome->object_size)
        change_text(&files.universe, universe, with_new_sizes(arena, universe, outcome->object_size));
    const Rewrite both[] = {files.store, files.universe};
    const char *edited = fit_files_edited(&files);
    if (!edited)
        return replace_with_backups(both, COUNT_OF(both), arena, diagnostics);
    const char *folder = keep_copies(both, COUNT_OF(both), COPY_AFTER, "fitted", arena, diagnostics);
    return folder && report_error(diagnostics, CODE_WOULD_OVERWRITE, (Place){edited},
                                  "this was edited during the fit, and is left alone; the network without the edit, "
                                  "with the clients of round %zu, is in %s",
                                  outcome->best.number, folder);
}
