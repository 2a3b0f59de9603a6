#include "editing/references.h"

#include "editing/purpose.h"
#include "editing/written.h"

#include <ctype.h>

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
    if (!xml_attribute(element, attribute))
        return;
    WrittenEnd end = written_end(file->arena, xml_value(element, attribute));
    if ((end.stem = map_get(names, end.stem)))
        source_set(file, element, attribute, written_end_text(file->arena, end));
}

void rename_within(SourceFile *file, const XmlElement *galaxy, const Map *names)
{
    rename_attribute(file, galaxy, "start", names);
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));) {
        if (makes_symbol(element)) {
            rename_attribute(file, element, "name", names);
        } else if (same(element->name, "on")) {
            rename_attribute(file, element, "goto", names);
        } else if (same(element->name, "place")) {
            rename_attribute(file, element, "block", names);
        } else if (word_index("connect bends", element->name) >= 0) {
            rename_attribute(file, element, "from", names);
            rename_attribute(file, element, "to", names);
        }
    }
}

/* It is then seen. Classes of two libraries may share a name. */
static bool is_new_class(Arena *arena, Map *seen, const Galaxy *galaxy)
{
    const char *key = arena_format(arena, "%p", (const void *)galaxy);
    bool is_new = !map_get(seen, key);
    map_put(arena, seen, key, seen);
    return is_new;
}

/* Among the galaxies that the model uses or defines, but for the built-in ones. */
static Uses uses_of(Editor *editor, const Galaxy *used)
{
    VECTOR(const Galaxy *) galaxies = {0};
    PUSH(editor->step, galaxies, ((const Instance *)editor->draft->loader->model->graph.universe)->class->galaxy);
    Map seen = {0};
    Uses uses = {0};
    for (size_t i = 0; used != galaxies.items[0] && i < galaxies.count; i++) {
        const Galaxy *galaxy = galaxies.items[i];
        for (const XmlElement *element = galaxy->element; (element = next_within(galaxy->element, element));) {
            const XmlAttribute *name = xml_attribute(element, defines_class(element) ? "name" : "class");
            const Galaxy *inner = editor_own_class(editor, name);
            if (!inner)
                continue;
            SourceFile *file =
                inner == used && same(element->name, "star") ? editor_file(editor, element->place.file) : NULL;
            if (file)
                PUSH(editor->step, uses, (Use){galaxy, element, file});
            if (is_new_class(editor->step, &seen, inner))
                PUSH(editor->step, galaxies, inner);
        }
    }
    return uses;
}

/* ---- Metrics, formulas and lists of resources ---- */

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

typedef struct {
    Editor *editor;
    const Map *names;
    const XmlElement *part; /* the <state> or <var> that is renamed; NULL for blocks */
    Map resources;          /* those of `names` that lists of resources mean */
    bool is_from_within;    /* of a class that the sheet holds, where only formulas see its blocks */
} Renaming;

/* An attribute's value as it is written, entities and all. */
typedef struct {
    SourceFile *file;
    const char *text;
    uint32_t start;
} WrittenValue;

static WrittenValue written_value(SourceFile *file, const XmlAttribute *attribute)
{
    XmlSpan span = attribute->value_span;
    return (WrittenValue){file, arena_substring(file->arena, file->text + span.start, span.end - span.start),
                          span.start};
}

/* The one that the scan has just found in the value. */
static void replace_name(WrittenValue value, const NameScan *scan, const Map *names)
{
    size_t length = (size_t)(scan->rest - scan->name);
    const char *name = map_get(names, arena_substring(value.file->arena, scan->name, length));
    uint32_t start = value.start + (uint32_t)(scan->name - value.text);
    if (name)
        source_replace(value.file, (XmlSpan){start, start + (uint32_t)length}, name);
}

/* The same where no path can stand. */
static void replace_stem(WrittenValue value, const NameScan *scan, const Map *names)
{
    const char *name =
        map_get(names, arena_substring(value.file->arena, scan->name, (size_t)(scan->rest - scan->name)));
    if (name && is_identifier(name))
        replace_name(value, scan, names);
}

static bool is_variable(const XmlElement *machine, const char *name)
{
    for (const XmlElement *element = machine->children; element; element = element->next)
        if (same(element->name, "var") && same(xml_value(element, "name"), name))
            return true;
    return false;
}

/* `word` is where a path has reached the sheet. Gives the end of what it has dealt with. */
static const char *rename_at(const Renaming *renaming, WrittenValue value, NameScan word)
{
    static const char final_suffix[] = "_final";
    const char *after = after_subscript(word.rest);
    const char *own = arena_substring(value.file->arena, word.name, (size_t)(word.rest - word.name));
    if (!renaming->part) {
        if (*after == '.')
            replace_name(value, &word, renaming->names);
        return word.rest;
    }
    bool is_state = same(renaming->part->name, "state");
    if (after > word.rest && word_index("share visits", own) >= 0) {
        if (is_state && next_name(&word) && word.name < after)
            replace_name(value, &word, renaming->names);
        return after;
    }
    NameScan variable = word;
    if (ends_with(own, final_suffix) && !is_variable(renaming->part->parent, own))
        variable.rest -= strlen(final_suffix);
    if (!is_state && *after != '(' && *after != '.')
        replace_name(value, &variable, renaming->names);
    return word.rest;
}

/* As the s of "2 s" does. */
static bool follows_number(const char *text, const char *name)
{
    const char *end = name;
    while (end > text && end[-1] == ' ')
        end--;
    const char *start = end;
    while (start > text && (isalnum((unsigned char)start[-1]) || start[-1] == '_'))
        start--;
    return start < end && isdigit((unsigned char)*start);
}

static void rename_in_paths(const Renaming *renaming, WrittenValue value, const Trail *trail, bool is_metric)
{
    for (NameScan scan = {value.text}; next_name(&scan);) {
        bool is_own = renaming->part && !trail && starts_with(scan.name, "self.");
        NameScan word = {is_own ? scan.rest + 1 : after_trail(scan.name, trail)};
        const char *start = word.rest;
        if (start && next_name(&word) && word.name == start && !follows_number(value.text, scan.name) &&
            (is_metric || !starts_with(scan.name, "job."))) {
            const char *end = rename_at(renaming, value, word);
            scan.rest = end > word.rest ? end : scan.rest;
        }
    }
}

/* A resource's name starts an item of the list. */
static void rename_in_resources(WrittenValue value, const Map *names)
{
    for (NameScan scan = {value.text}; next_name(&scan);) {
        const char *before = scan.name;
        while (before > value.text && isspace((unsigned char)before[-1]))
            before--;
        if (before == value.text || (scan.depth == 1 && strchr("[,", before[-1])))
            replace_stem(value, &scan, names);
    }
}

/* A Transition tells its arcs apart by the names of the blocks at their other ends. */
static void rename_in_arcs(Editor *editor, SourceFile *file, const XmlElement *galaxy, const Map *names)
{
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));) {
        for (size_t i = 0; i < element->attribute_count; i++) {
            if (!labels_arcs(&editor->draft->loader->library, element, element->attributes[i].name))
                continue;
            WrittenValue value = written_value(file, &element->attributes[i]);
            for (NameScan scan = {value.text}; next_name(&scan);) {
                const char *after = after_subscript(scan.rest);
                if (scan.depth > 0 && after[strspn(after, " ")] == ':')
                    replace_stem(value, &scan, names);
            }
        }
    }
}

static void rename_in_sheet(const Renaming *renaming, SourceFile *file, const XmlElement *galaxy, const Trail *trail)
{
    Library *library = &renaming->editor->draft->loader->library;
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));) {
        for (size_t i = 0; i < element->attribute_count; i++) {
            const XmlAttribute *attribute = &element->attributes[i];
            Wording wording = wording_of(library, element, attribute->name);
            if (wording == WORDING_EXPRESSION && !(renaming->is_from_within && same(element->name, "metric")))
                rename_in_paths(renaming, written_value(file, attribute), trail,
                                word_index("metric change", element->name) >= 0);
            else if (wording == WORDING_RESOURCES)
                rename_in_resources(written_value(file, attribute), &renaming->resources);
        }
    }
}

/* The stems of a sheet's blocks, or only of its resources. */
static Map stems_in(Arena *arena, const XmlElement *galaxy, bool only_resources)
{
    Map stems = {0};
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));)
        if (only_resources ? same(element->name, "resource") : makes_block(element))
            map_put(arena, &stems, written_end(arena, xml_value(element, "name")).stem, arena);
    return stems;
}

/* The renamings of those that are among the stems, or of those that are not. */
static Map sifted(Arena *arena, const Map *names, Map stems, bool are_among)
{
    Map kept = {0};
    for (size_t i = 0; i < names->capacity; i++)
        if (names->entries[i].key && (map_get(&stems, names->entries[i].key) != NULL) == are_among)
            map_put(arena, &kept, names->entries[i].key, names->entries[i].value);
    return kept;
}

/* The classes in a galaxy see its blocks, unless they have one of the same name. */
static void rename_inwards(const Renaming *renaming, const XmlElement *galaxy, const Trail *trail, Map *seen)
{
    Editor *editor = renaming->editor;
    Arena *arena = editor->step;
    for (const XmlElement *star = galaxy; (star = next_within(galaxy, star));) {
        const Galaxy *inner = same(star->name, "star") ? editor_own_class(editor, xml_attribute(star, "class")) : NULL;
        if (!inner || !is_new_class(arena, seen, inner))
            continue;
        Map own = stems_in(arena, inner->element, false);
        Map names = trail ? *renaming->names : sifted(arena, renaming->names, own, false);
        const Renaming visible = {editor, &names, renaming->part,
                                  sifted(arena, &renaming->resources, stems_in(arena, inner->element, true), false),
                                  true};
        SourceFile *file = editor_file(editor, inner->element->place.file);
        if (!file || (trail && map_get(&own, trail->stem)))
            continue;
        rename_in_sheet(&visible, file, inner->element, trail);
        rename_inwards(&visible, inner->element, trail, seen);
    }
}

static void rename_outwards(const Renaming *renaming, const Galaxy *galaxy, const Trail *trail, int depth)
{
    Editor *editor = renaming->editor;
    Uses uses = depth < DEEPEST_REACH ? uses_of(editor, galaxy) : (Uses){0};
    for (const Use *use = uses.items; use && use < uses.items + uses.count; use++) {
        const Trail outer = {written_end(editor->step, xml_value(use->star, "name")).stem, trail};
        if (use->galaxy == galaxy)
            continue;
        rename_in_sheet(renaming, use->file, use->galaxy->element, &outer);
        rename_inwards(renaming, use->galaxy->element, &outer, &(Map){0});
        rename_outwards(renaming, use->galaxy, &outer, depth + 1);
    }
}

static Renaming renaming_of_blocks(Editor *editor, const XmlElement *galaxy, const Map *names)
{
    return (Renaming){editor, names, NULL, sifted(editor->step, names, stems_in(editor->step, galaxy, true), true)};
}

void rename_in_own_formulas(Editor *editor, SourceFile *file, const XmlElement *galaxy, const Map *names)
{
    const Renaming renaming = renaming_of_blocks(editor, galaxy, names);
    rename_in_sheet(&renaming, file, galaxy, NULL);
    rename_in_arcs(editor, file, galaxy, names);
}

void rename_in_formulas(Editor *editor, const Map *names)
{
    const Galaxy *sheet = editor->draft->galaxy;
    const Renaming renaming = renaming_of_blocks(editor, sheet->element, names);
    rename_in_own_formulas(editor, editor->file, sheet->element, names);
    rename_inwards(&renaming, sheet->element, NULL, &(Map){0});
    rename_outwards(&(Renaming){editor, names}, sheet, NULL, 0);
}

/* ---- Changes during a run ---- */

static void find_changes(Editor *editor, const Use *holder, const Trail *trail, int depth, ChangesOfSheet *found)
{
    const XmlElement *galaxy = holder->galaxy->element;
    for (const XmlElement *element = galaxy; (element = next_within(galaxy, element));) {
        const char *rest = same(element->name, "change") ? after_trail(xml_value(element, "set"), trail) : NULL;
        if (rest)
            PUSH(editor->step, *found, (ChangeOfSheet){holder->file, element, rest});
    }
    Uses uses = depth < DEEPEST_REACH ? uses_of(editor, holder->galaxy) : (Uses){0};
    for (const Use *use = uses.items; use && use < uses.items + uses.count; use++)
        if (use->galaxy != holder->galaxy)
            find_changes(editor, use, &(Trail){written_end(editor->step, xml_value(use->star, "name")).stem, trail},
                         depth + 1, found);
}

ChangesOfSheet changes_of_sheet(Editor *editor)
{
    ChangesOfSheet found = {0};
    find_changes(editor, &(Use){editor->draft->galaxy, .file = editor->file}, NULL, 0, &found);
    return found;
}

void resubscript_changes(Editor *editor, const char *stem, const char *subscript)
{
    ChangesOfSheet changes = changes_of_sheet(editor);
    for (const ChangeOfSheet *change = changes.items; change && change < changes.items + changes.count; change++) {
        const char *set = xml_value(change->element, "set"), *rest = after_trail(change->rest, &(Trail){stem});
        if (rest)
            source_set(
                change->file, change->element, "set",
                arena_format(editor->step, "%.*s%s%s.%s", (int)(change->rest - set), set, stem, subscript, rest));
    }
}

/* ---- The parts of a machine ---- */

void rename_machine_part(Editor *editor, const XmlElement *part, const char *name)
{
    Map names = {0};
    map_put(editor->step, &names, xml_value(part, "name"), (void *)name);
    const Renaming renaming = {editor, &names, part};
    rename_in_sheet(&renaming, editor->file, editor->draft->galaxy->element, NULL);
    rename_outwards(&renaming, editor->draft->galaxy, NULL, 0);
}

void rename_port_in_machine(Editor *editor, const XmlElement *port, const char *name)
{
    Map names = {0};
    map_put(editor->step, &names, xml_value(port, "name"), (void *)name);
    for (const XmlElement *element = port->parent; (element = next_within(port->parent, element));) {
        const XmlAttribute *attribute = xml_attribute(element, same(port->name, "input") ? "input" : "send");
        if (!attribute)
            continue;
        WrittenValue value = written_value(editor->file, attribute);
        for (NameScan scan = {value.text}; next_name(&scan);)
            replace_name(value, &scan, &names);
    }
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
