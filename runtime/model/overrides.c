#include "model/overrides.h"

#include "model/conform.h"
#include "model/store_change.h"

/* A label in brackets may hold an equals sign of its own. */
const char *find_equals(const char *text)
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

Override override_of(char *name, const char *value, Place place)
{
    char *dot = strrchr(name, '.');
    const char *param = dot ? dot + 1 : name;
    char *path = dot ? name : name + strlen(name);
    if (dot)
        *dot = '\0';
    return (Override){path, param, {param, value}, place};
}

/* Routers each have a `convergence`. A network that does not hand one down to them can still set it as its own. */
static bool means_all_routers(const char *name, const XmlElement *universe)
{
    for (const XmlElement *element = universe->children; element; element = element->next)
        if (same(element->name, "param") && same(xml_value(element, "name"), name))
            return false;
    return same(name, "convergence");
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
        char *name = trimmed(loader->arena, text, (size_t)(equals - text));
        const char *value = trimmed(loader->arena, equals + 1, strlen(equals + 1));
        if (means_store(name, universe)) {
            store_change(store, name, value, place, loader->diagnostics);
            continue;
        }
        bool is_for_routers = means_all_routers(name, universe);
        Override override =
            override_of(is_for_routers ? arena_format(loader->arena, "*.%s", name) : name, value, place);
        override.is_for_outermost = is_for_routers;
        PUSH(&loader->scratch, loader->overrides, override);
    }
}

bool path_matches(const char *pattern, const char *path)
{
    return same(pattern, path) || (*path && strchr(pattern, '*') && glob_matches(pattern, path));
}

PlacedAttribute overridden(Loader *loader, const Block *block, const XmlElement *element, const char *name)
{
    PlacedAttribute source = element ? attribute_of(element, name) : (PlacedAttribute){0};
    for (size_t i = 0; i < loader->overrides.count; i++) {
        Override *override = &loader->overrides.items[i];
        if (same(override->param, name) && path_matches(override->path, block->path) &&
            !(override->is_for_outermost && block_setting(block->parent, name))) {
            override->is_used = true;
            source = (PlacedAttribute){&override->attribute, override->place};
        }
    }
    return source;
}

bool path_leads_into(char *pattern, const Block *block)
{
    for (char *dot = strchr(pattern, '.'); dot; dot = strchr(dot + 1, '.')) {
        *dot = '\0';
        bool is_inside = path_matches(pattern, block->path);
        *dot = '.';
        if (is_inside)
            return true;
    }
    return false;
}

bool is_overridden_inside(Loader *loader, const Block *block)
{
    for (size_t i = 0; i < loader->overrides.count; i++)
        if (path_leads_into(loader->overrides.items[i].path, block))
            return true;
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

void report_unused_override(Loader *loader, const Override *override)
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
            report_unused_override(loader, &loader->overrides.items[i]);
}
