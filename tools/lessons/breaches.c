#include "breaches.h"

#include "base/file.h"
#include "graph/timeline.h"
#include "model/xml.h"

#include <stdarg.h>

enum { MOST_BREACHES = 12 };

typedef struct {
    const Task *task;
    const Model *start, *work;
    Arena *arena;
    Strings breaches;
} WorkInspection;

static void ORR_PRINTF(2, 3) note_breach(WorkInspection *self, const char *format, ...)
{
    if (self->breaches.count == MOST_BREACHES)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(self->arena, format, arguments);
    va_end(arguments);
    PUSH(self->arena, self->breaches, text);
}

bool task_frees(const Task *task, const char *name)
{
    return some_glob_matches(task->may_change, name);
}

static bool is_registered(const OrrRegistry *registry, const char *class)
{
    return registry_star(registry, class) || registry_galaxy(registry, class);
}

/* ---- Blocks ---- */

static bool is_named(Strings globs, const Block *block, const char *ending, Arena *arena)
{
    return some_glob_matches(globs, arena_format(arena, "%s%s", block->name, ending)) ||
           (block->array && some_glob_matches(globs, arena_format(arena, "%s%s", block->array, ending)));
}

static void inspect_settings(WorkInspection *self, const Block *given, const Block *block)
{
    for (size_t i = 0; i < block->setting_count; i++) {
        const Setting *is = &block->settings[i], *was = block_setting(given, is->name);
        /* A default may follow a parameter that is free. */
        bool is_kept = (is->is_default && (!was || was->is_default)) || (was && value_equal(&is->value, &was->value));
        if (!is_kept &&
            !is_named(self->task->may_change, given, arena_format(self->arena, ".%s", is->name), self->arena))
            note_breach(self, "%s.%s must stay %s", given->name, is->name,
                        was ? value_string(self->arena, &was->value) : "unset");
    }
}

static void inspect_given_block(WorkInspection *self, const Block *given)
{
    const Block *block = block_child(self->work->graph.universe, given->name);
    if (block && same(block->class_name, given->class_name))
        inspect_settings(self, given, block);
    else if (!is_named(self->task->may_remove, given, "", self->arena))
        note_breach(self, "the %s '%s' must stay, under that name", given->class_name, given->name);
}

/* `station` allows any station, and `station.service` one that sets nothing else. */
static void inspect_new_block(WorkInspection *self, const Block *block)
{
    const OrrRegistry *registry = self->start->graph.registry;
    const char *name = block->array ? block->array : block->name;
    if (!same(name, block->class_name) && is_registered(registry, name))
        note_breach(self, "'%s' has the name of another class, for which a rule would take it", name);
    Strings allowed = self->task->may_add;
    if (some_glob_matches(allowed, block->class_name) || (block->machine && some_glob_matches(allowed, "machine")))
        return;
    const char *prefix = arena_format(self->arena, "%s.", block->class_name);
    bool is_listed = false;
    for (size_t i = 0; i < allowed.count; i++)
        is_listed |= starts_with(allowed.items[i], prefix);
    if (!is_listed)
        note_breach(self, "'%s' is a new %s, which the task does not allow", block->name, block->class_name);
    for (const Setting *is = block->settings; is_listed && is < block->settings + block->setting_count; is++)
        if (!is->is_default && !some_glob_matches(allowed, arena_format(self->arena, "%s%s", prefix, is->name)))
            note_breach(self, "%s.%s must be left at its default", block->name, is->name);
}

static void inspect_blocks(WorkInspection *self)
{
    const Block *start = self->start->graph.universe, *work = self->work->graph.universe;
    for (size_t i = 0; i < start->child_count; i++)
        inspect_given_block(self, start->children[i]);
    for (size_t i = 0; i < work->child_count; i++) {
        const Block *given = block_child(start, work->children[i]->name);
        if (!given || !same(given->class_name, work->children[i]->class_name))
            inspect_new_block(self, work->children[i]);
    }
}

/* ---- Wires and changes, each as a text ---- */

static void note_missing(WorkInspection *self, Strings these, Strings from, const char *what)
{
    Map present = {0};
    for (size_t i = 0; i < from.count; i++)
        map_put(self->arena, &present, from.items[i], self);
    for (size_t i = 0; i < these.count; i++)
        if (!map_get(&present, these.items[i]))
            note_breach(self, "%s %s", these.items[i], what);
}

static void compare_lists(WorkInspection *self, Strings (*list)(const Graph *graph, Arena *arena))
{
    Strings start = list(&self->start->graph, self->arena), work = list(&self->work->graph, self->arena);
    note_missing(self, start, work, "must stay");
    note_missing(self, work, start, "is new, which the task does not allow");
}

static const char *end_text(Arena *arena, Endpoint end)
{
    const Port *port = &end.block->ports[end.port];
    return arena_format(arena, "%s.%s%s", end.block->name, port->name,
                        port->is_bus ? arena_format(arena, "[%u]", (unsigned)end.slot) : "");
}

static Strings wires_of(const Graph *graph, Arena *arena)
{
    Strings wires = {0};
    for (size_t i = 0; i < graph->universe->connection_count; i++) {
        Connection wire = graph->universe->connections[i];
        PUSH(arena, wires,
             arena_format(arena, "the wire from %s to %s", end_text(arena, wire.from), end_text(arena, wire.to)));
    }
    return wires;
}

static Strings changes_of(const Graph *graph, Arena *arena)
{
    Strings changes = {0};
    for (size_t i = 0; i < graph->timelines.count; i++) {
        const Timeline *timeline = graph->timelines.items[i];
        for (const TimedValue *step = timeline->steps.items; step < timeline->steps.items + timeline->steps.count;
             step++)
            if (step->is_stated)
                PUSH(arena, changes,
                     arena_format(arena, "the change of %s%s%s to %s at %s s", timeline->block->path,
                                  *timeline->block->path ? "." : "", timeline->param, value_string(arena, &step->value),
                                  number_text(step->time).text));
    }
    return changes;
}

/* ---- Classes ---- */

/* Without what changes no result: the order of attributes, docs and the layout. */
static void write_essence(Text *text, const XmlElement *element)
{
    Strings attributes = {0};
    for (size_t i = 0; i < element->attribute_count; i++)
        if (!same(element->attributes[i].name, "doc"))
            PUSH(text->arena, attributes,
                 arena_format(text->arena, " %s=\"%s\"", element->attributes[i].name,
                              xml_escape(text->arena, element->attributes[i].value)));
    sort((void *)attributes.items, attributes.count, sizeof *attributes.items, by_natural_order);
    text_format(text, "<%s", element->name);
    for (size_t i = 0; i < attributes.count; i++)
        text_add(text, attributes.items[i]);
    for (const XmlElement *child = element->children; child; child = child->next)
        if (!same(child->name, "layout"))
            write_essence(text, child);
    text_add(text, ">");
}

/* By name. Several of one name, from several files, stand one after the other. */
static void add_definitions(Map *definitions, const XmlElement *element, Arena *arena)
{
    for (; element; element = element->next) {
        const char *name = xml_value(element, "name");
        if (name && word_index("galaxy machine", element->name) >= 0) {
            Text text = {arena};
            const char *earlier = map_get(definitions, name);
            text_add(&text, earlier ? earlier : "");
            write_essence(&text, element);
            map_put(arena, definitions, name, (void *)text_string(&text));
        }
        add_definitions(definitions, element->children, arena);
    }
}

static Map definitions_of(const Model *model, Arena *arena)
{
    Map definitions = {0};
    Diagnostics *ignored = diagnostics_in(arena); /* a store is no XML */
    const LoadOptions *options = &model->options;
    if (options->text)
        add_definitions(&definitions, xml_parse(arena, options->text, options->path, ignored), arena);
    for (size_t i = 0; i < model->files.count; i++)
        if (!options->text || !same(model->files.items[i], options->path))
            add_definitions(&definitions, xml_read(arena, model->files.items[i], (Place){0}, ignored), arena);
    escape_if_out_of_memory(ignored);
    return definitions;
}

static void inspect_classes(WorkInspection *self)
{
    Map start = definitions_of(self->start, self->arena), work = definitions_of(self->work, self->arena);
    const OrrRegistry *registry = self->start->graph.registry;
    for (size_t i = 0; i < work.capacity; i++) {
        const char *name = work.entries[i].key, *given = name ? map_get(&start, name) : NULL;
        if (!name || task_frees(self->task, name))
            continue;
        if (given && !same(given, work.entries[i].value))
            note_breach(self, "the inside of the class %s must stay as it is", name);
        else if (!given && is_registered(registry, name))
            note_breach(self, "the class %s must stay the built-in one", name);
    }
}

/* ---- Data ---- */

static void inspect_data(WorkInspection *self, const char *path)
{
    const char *start_path = self->start->options.path, *slash = strrchr(start_path, '/');
    size_t folder = slash ? (size_t)(slash + 1 - start_path) : 0;
    if (ends_with(path, ".xml") || strncmp(path, start_path, folder) != 0 || task_frees(self->task, path + folder))
        return;
    SCRATCH_ARENA(scratch);
    Text was = {&scratch}, is = {&scratch};
    const char *own = path_beside(&scratch, self->work->options.path, path + folder);
    if (!read_file(&was, path, (Place){0}, NULL) || !read_file(&is, own, (Place){0}, NULL) || was.count != is.count ||
        memcmp(text_string(&was), text_string(&is), was.count) != 0)
        note_breach(self, "the file %s must stay as it is", path + folder);
}

Strings find_breaches(const Task *task, const Model *start, Strings data, const Model *work, Arena *arena)
{
    WorkInspection self = {task, start, work, arena};
    inspect_blocks(&self);
    if (!task->may_add.count && !task->may_remove.count && !task_frees(task, "wires"))
        compare_lists(&self, wires_of);
    compare_lists(&self, changes_of);
    inspect_classes(&self);
    for (size_t i = 0; i < data.count; i++)
        inspect_data(&self, data.items[i]);
    if (work->graph.has_resolution && work->graph.ticks_per_second != start->graph.ticks_per_second)
        note_breach(&self, "the resolution must stay as it is");
    return self.breaches;
}
