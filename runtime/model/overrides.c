#include "model/overrides.h"

#include "model/conform.h"
#include "model/store_change.h"

/* One --set. */
typedef struct Override {
    char *path; /* may be a glob; "" for the universe */
    const char *param;
    XmlAttribute attribute;
    Place place;
    bool is_used;
} Override;

/* A label in brackets may hold an equals sign of its own. */
static const char *find_equals(const char *text)
{
    int depth = 0;
    for (const char *at = text; *at; at++) {
        depth += (*at == '[') - (*at == ']');
        if (*at == '=' && depth <= 0)
            return at;
    }
    return strchr(text, '=');
}

static bool names_block_cfg(const XmlElement *parent)
{
    for (const XmlElement *element = parent->children; element; element = element->next) {
        const char *name = xml_value(element, "name");
        if (name ? same(element->name, "star") && same(name, "cfg") : names_block_cfg(element))
            return true;
    }
    return false;
}

/* A block may be called cfg. */
static bool means_store(const char *name, const XmlElement *universe)
{
    return starts_with(name, "cfg.") && (ends_with(name, "]") || !names_block_cfg(universe));
}

void read_overrides(Loader *loader, const XmlElement *universe, Store *store)
{
    for (size_t i = 0; i < loader->options->sets.count; i++) {
        const char *text = loader->options->sets.items[i], *equals = find_equals(text);
        Place place = {arena_format(loader->arena, OPTION("set") " %.200s", text)};
        if (!equals) {
            report_error(loader->diagnostics, CODE_USAGE, place, "write it as NAME=VALUE");
            continue;
        }
        char *name = trimmed(loader->arena, text, (size_t)(equals - text)), *dot = strrchr(name, '.');
        const char *value = trimmed(loader->arena, equals + 1, strlen(equals + 1));
        if (means_store(name, universe)) {
            store_change(store, name, value, place, loader->diagnostics);
            continue;
        }
        Override override = {dot ? name : name + strlen(name), dot ? dot + 1 : name, .place = place};
        if (dot)
            *dot = '\0';
        override.attribute = (XmlAttribute){override.param, value};
        PUSH(&loader->scratch, loader->overrides, override);
    }
}

static bool path_matches(const char *pattern, const char *path)
{
    return same(pattern, path) || (*path && strchr(pattern, '*') && glob_matches(pattern, path));
}

PlacedAttribute overridden(Loader *loader, const Block *block, const XmlElement *element, const char *name)
{
    PlacedAttribute source = element ? attribute_of(element, name) : (PlacedAttribute){0};
    for (size_t i = 0; i < loader->overrides.count; i++) {
        Override *override = &loader->overrides.items[i];
        if (same(override->param, name) && path_matches(override->path, block->path)) {
            override->is_used = true;
            source = (PlacedAttribute){&override->attribute, override->place};
        }
    }
    return source;
}

bool is_overridden_inside(Loader *loader, const Block *block)
{
    for (size_t i = 0; i < loader->overrides.count; i++) {
        char *path = loader->overrides.items[i].path;
        for (char *dot = strchr(path, '.'); dot; dot = strchr(dot + 1, '.')) {
            *dot = '\0';
            bool is_inside = path_matches(path, block->path);
            *dot = '.';
            if (is_inside)
                return true;
        }
    }
    return false;
}

/* The first block that the path names; if there is none, the others have been offered. */
static const Block *find_block(const Block *block, Suggestion *suggestion, const char **array)
{
    if (path_matches(suggestion->word, block->path))
        return block;
    suggestion_offer(suggestion, block->path);
    if (block->array && starts_with(block->path, suggestion->word) && block->path[strlen(suggestion->word)] == '[')
        *array = suggestion->word;
    const Block *found = NULL;
    for (size_t i = 0; !found && i < block->child_count; i++)
        found = find_block(block->children[i], suggestion, array);
    return found;
}

static void report_unused(Loader *loader, const Override *override)
{
    Suggestion suggestion = {override->path};
    const char *array = NULL;
    const Block *block = find_block(loader->model->graph.universe, &suggestion, &array);
    if (!block) {
        suggestion.best = array ? arena_format(&loader->scratch, "%s[*]", array) : suggestion.best;
        report_error(loader->diagnostics, CODE_UNKNOWN_BLOCK, override->place, "there is no block '%s'%s",
                     override->path, suggestion_text(&loader->scratch, &suggestion));
    } else if (!block->parent && word_index("stop warmup seed slot", override->param) >= 0) {
        report_error(loader->diagnostics, CODE_USAGE, override->place, "'%s' is not a parameter; use " OPTION("%s"),
                     override->param, override->param);
    } else {
        OrrParam *params = ARENA_NEW(&loader->scratch, OrrParam, block->setting_count);
        for (size_t i = 0; i < block->setting_count; i++)
            params[i].name = block->settings[i].name;
        find_param(loader, params, block->setting_count, override->param,
                   block->parent ? block->class_name : "the universe", override->place);
    }
}

void report_unused_overrides(Loader *loader)
{
    for (size_t i = 0; i < loader->overrides.count; i++)
        if (!loader->overrides.items[i].is_used)
            report_unused(loader, &loader->overrides.items[i]);
}
