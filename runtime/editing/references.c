#include "editing/references.h"

#include "editing/written.h"

enum { DEEPEST_REACH = 4 };

/* A <star> whose class is some galaxy. */
typedef struct {
    const Galaxy *galaxy; /* that holds it */
    const XmlElement *star;
    SourceFile *file;
} Use;

typedef VECTOR(Use) Uses;

/* The blocks that a metric's path goes through, from the outermost. */
typedef struct Trail {
    const char *stem;
    const struct Trail *inner;
} Trail;

static void rename_attribute(SourceFile *file, const XmlElement *element, const char *attribute, const Map *names)
{
    WrittenEnd end = written_end(file->arena, xml_value(element, attribute));
    if ((end.stem = map_get(names, end.stem)))
        source_set(file, element, attribute, written_end_text(file->arena, end));
}

void rename_within(SourceFile *file, const XmlElement *galaxy, const Map *names)
{
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));) {
        if (word_index("star input output", element->name) >= 0) {
            rename_attribute(file, element, "name", names);
        } else if (same(element->name, "place")) {
            rename_attribute(file, element, "block", names);
        } else if (word_index("connect bends", element->name) >= 0) {
            rename_attribute(file, element, "from", names);
            rename_attribute(file, element, "to", names);
        }
    }
}

/* Among the galaxies that the model uses or defines, but for the built-in ones. */
static Uses uses_of(Editor *editor, const Galaxy *used)
{
    Library *library = &editor->draft->loader.library;
    VECTOR(const Galaxy *) galaxies = {0};
    PUSH(editor->step, galaxies, ((const Instance *)editor->draft->loader.model->graph.universe)->class->galaxy);
    Map seen = {0};
    Uses uses = {0};
    for (size_t i = 0; used != galaxies.items[0] && i < galaxies.count; i++) {
        const Galaxy *galaxy = galaxies.items[i];
        for (const XmlElement *element = galaxy->element; (element = next_within(galaxy->element, element));) {
            const char *name = xml_value(element, same(element->name, "galaxy") ? "name" : "class");
            const Galaxy *inner = name && !registry_star(library->registry, name) ? library_find(library, name) : NULL;
            if (!inner || !galaxy_has_text(inner) || library_is_registered(library, inner))
                continue;
            SourceFile *file =
                inner == used && same(element->name, "star") ? editor_file(editor, element->place.file) : NULL;
            if (file)
                PUSH(editor->step, uses, (Use){galaxy, element, file});
            if (!map_get(&seen, name))
                PUSH(editor->step, galaxies, inner);
            map_put(editor->step, &seen, name, &seen);
        }
    }
    return uses;
}

/* ---- Metrics ---- */

/* Where a path goes on after the trail; NULL if it goes elsewhere. */
static const char *after_trail(const char *path, const Trail *trail)
{
    for (; trail; trail = trail->inner) {
        if (!starts_with(path, trail->stem) || *(path = after_subscript(path + strlen(trail->stem))) != '.')
            return NULL;
        path++;
    }
    return path;
}

static void rename_in_paths(SourceFile *file, XmlSpan span, const Trail *trail, const Map *names)
{
    const char *text = arena_substring(file->arena, file->text + span.start, span.end - span.start);
    for (NameScan scan = {text}; next_name(&scan);) {
        NameScan last = {after_trail(scan.name, trail)};
        const char *start = last.rest;
        if (!start || !next_name(&last) || last.name != start || *after_subscript(last.rest) != '.')
            continue;
        const char *name = map_get(names, arena_substring(file->arena, start, (size_t)(last.rest - start)));
        if (name)
            source_replace(file,
                           (XmlSpan){span.start + (uint32_t)(start - text), span.start + (uint32_t)(last.rest - text)},
                           name);
    }
}

static void rename_from(Editor *editor, Use place, const Trail *trail, const Map *names, int depth)
{
    const XmlElement *galaxy = place.galaxy->element;
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));) {
        const XmlAttribute *paths = xml_attribute(element, xml_attribute(element, "from") ? "from" : "value");
        if (same(element->name, "metric"))
            rename_in_paths(place.file, paths->value_span, trail, names);
    }
    Uses uses = depth < DEEPEST_REACH ? uses_of(editor, place.galaxy) : (Uses){0};
    for (size_t i = 0; i < uses.count; i++) {
        const Trail outer = {written_end(editor->step, xml_value(uses.items[i].star, "name")).stem, trail};
        if (uses.items[i].galaxy != place.galaxy)
            rename_from(editor, uses.items[i], &outer, names, depth + 1);
    }
}

void rename_in_metrics(Editor *editor, const Map *names)
{
    rename_from(editor, (Use){editor->draft->galaxy, NULL, editor->file}, NULL, names, 0);
}

/* ---- Ports and classes ---- */

static void rename_port_of(Arena *arena, const Use *use, const Port *port, const char *name)
{
    const char *stem = written_end(arena, xml_value(use->star, "name")).stem, *side = port->is_input ? "to" : "from";
    for (const XmlElement *element = use->galaxy->element; (element = next_within(use->galaxy->element, element));) {
        if (word_index("connect bends", element->name) < 0)
            continue;
        WrittenEnd end = written_end(arena, xml_value(element, side));
        if (!same(end.stem, stem) || !same(written_port(end, !port->is_input), port->name))
            continue;
        end.port = name && (*end.slot || !same(name, port->is_input ? "in" : "out")) ? name : "";
        if (name)
            source_set(use->file, element, side, written_end_text(arena, end));
        else
            source_remove(use->file, element);
    }
}

void rename_port_outside(Editor *editor, const Port *port, const char *name)
{
    Uses uses = uses_of(editor, editor->draft->galaxy);
    for (size_t i = 0; i < uses.count; i++)
        rename_port_of(editor->step, &uses.items[i], port, name);
}

void rename_class(Editor *editor, const char *name)
{
    Uses uses = uses_of(editor, editor->draft->galaxy);
    for (size_t i = 0; i < uses.count; i++)
        source_set(uses.items[i].file, uses.items[i].star, "class", name);
}
