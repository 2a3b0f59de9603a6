#include "reference.h"

#include "base/limits.h"
#include "graph/machine.h"
#include "model/implementation.h"

typedef struct {
    Library *library;
    const OrrRegistry *registry;
    Arena *arena;
} Sources;

#define PUSH_ALL(arena, vector, array)                  \
    for (size_t item = 0; item < (array).count; item++) \
    PUSH(arena, vector, (array).items[item])

static void describe_addition(Arena *arena, ClassEntry *entry, const OrrAddition *addition)
{
    const char *name = addition->name ? addition->name : "*", *own = strchr(name, '*');
    const OrrMetrics *added = addition->metrics;
    size_t count = added ? added->count : 1;
    const OrrMetric *items = added ? descriptor_items(arena, added->items, count, added->item_size, sizeof *items)
                                   : &(OrrMetric){"METRIC", .doc = "Any of the above"};
    for (size_t i = 0; own && i < count; i++) {
        OrrMetric metric = items[i];
        metric.name = arena_format(arena, "%.*s%s%s", (int)(own - name), name, metric.name, own + 1);
        if (addition->when)
            metric.doc = arena_format(arena, "%s (%s)", metric.doc ? metric.doc : "", addition->when);
        PUSH(arena, entry->metrics, metric);
    }
}

static void add_star_metrics(Arena *arena, ClassEntry *entry, const OrrStarClass *star)
{
    PUSH_ALL(arena, entry->metrics, star->metrics);
    for (size_t i = 0; i < star->added_metrics.count; i++)
        describe_addition(arena, entry, &star->added_metrics.items[i]);
}

static void add_stand_ins(Arena *arena, ClassEntry *entry, Alternatives alternatives)
{
    for (unsigned method = ORR_SIMULATION; method <= ORR_TFA; method *= 2)
        for (size_t i = 0; i < alternatives.count; i++)
            if (alternatives.items[i].methods & method)
                PUSH(arena, entry->stand_ins, (StandIn){method, alternatives.items[i].class_name});
}

static ClassEntry describe_star(const Sources *sources, const OrrStarClass *registered)
{
    Arena *arena = sources->arena;
    const OrrStarClass *completed = star_completed(sources->library, registered),
                       *star = completed ? completed : registered;
    bool is_twin = star_methods(star) == ORR_SIMULATION; /* its galaxy lists it, and no method is to be named */
    ClassEntry entry = {star->name, star->doc, "star",
                        .replaces = star->implements && !is_twin ? star->implements : star->replaces,
                        .methods = star_methods(star)};
    PUSH_ALL(arena, entry.params, star->params);
    add_star_metrics(arena, &entry, star);
    for (const OrrInputPort *port = star->inputs.items; entry.ports.count < star->inputs.count; port++)
        PUSH(arena, entry.ports, (PortEntry){port->name, port->doc, true, port->bus});
    for (size_t i = 0; i < star->outputs.count; i++) {
        const OrrOutputPort *port = &star->outputs.items[i];
        PUSH(arena, entry.ports,
             (PortEntry){port->name, port->doc, false, port->field.type == ORR_TYPE_BUS, port->optional});
    }
    add_stand_ins(arena, &entry, alternatives_of_star(sources->library, star));
    return entry;
}

/* Looks inside <if> and <for> as well. */
static const XmlElement *find_element(const XmlElement *parent, const char *kind, const char *name)
{
    for (const XmlElement *child = parent->children; child; child = child->next) {
        const char *own = xml_value(child, "name");
        if (same(child->name, kind) && own && same(own, name))
            return child;
        const XmlElement *inner = defines_class(child) ? NULL : find_element(child, kind, name);
        if (inner)
            return inner;
    }
    return NULL;
}

static OrrMetric describe_metric(const Sources *sources, const XmlElement *galaxy, const XmlElement *element,
                                 int depth);

/* The metric that "block.name" names inside a galaxy; zeroed if only a run could tell. */
static OrrMetric exported_metric(const Sources *sources, const XmlElement *galaxy, const char *path, int depth)
{
    const char *dot = strchr(path, '.');
    const XmlElement *block = find_element(galaxy, "star", arena_substring(sources->arena, path, strcspn(path, ".[")));
    const char *class_name = block && dot ? xml_value(block, "class") : NULL;
    if (!class_name || depth > LIMIT_GALAXY_DEPTH)
        return (OrrMetric){0};
    NamedClass class = library_find_class(sources->library, class_name, block->place);
    ClassEntry entry = class.star ? describe_star(sources, class.star) : (ClassEntry){0};
    for (size_t i = 0; i < entry.metrics.count; i++)
        if (same(entry.metrics.items[i].name, dot + 1))
            return entry.metrics.items[i];
    const Galaxy *inner = class.galaxy;
    if (!inner || !inner->element)
        return (OrrMetric){0};
    const XmlElement *metric = find_element(inner->element, "metric", dot + 1);
    return metric ? describe_metric(sources, inner->element, metric, depth + 1)
                  : exported_metric(sources, inner->element, dot + 1, depth + 1);
}

static OrrMetric describe_metric(const Sources *sources, const XmlElement *galaxy, const XmlElement *element, int depth)
{
    const char *from = xml_value(element, "from"), *unit = xml_value(element, "unit"), *doc = xml_value(element, "doc");
    OrrMetric metric = from ? exported_metric(sources, galaxy, from, depth) : (OrrMetric){0};
    metric.name = xml_value(element, "name");
    metric.unit = unit ? unit : metric.unit;
    metric.doc = doc ? doc : metric.doc;
    return metric;
}

static void add_elements(const Sources *sources, ClassEntry *entry, const XmlElement *galaxy, const XmlElement *parent)
{
    for (const XmlElement *child = parent->children; child; child = child->next) {
        const char *name = xml_value(child, "name");
        if (same(child->name, "if") || same(child->name, "for"))
            add_elements(sources, entry, galaxy, child);
        else if (same(child->name, "metric") && name && find_element(galaxy, "metric", name) == child)
            PUSH(sources->arena, entry->metrics, describe_metric(sources, galaxy, child, 0));
    }
}

static ClassEntry describe_galaxy(const Sources *sources, const Galaxy *galaxy)
{
    ClassEntry entry = {galaxy->name, galaxy->doc, galaxy->machine ? "machine" : "galaxy"};
    PUSH_ALL(sources->arena, entry.params, galaxy->params);
    for (size_t i = 0; i < galaxy->ports.count; i++) {
        const Port *port = &galaxy->ports.items[i];
        const XmlElement *element = find_element(galaxy->element, port->is_input ? "input" : "output", port->name);
        PortEntry described = {port->name, element ? xml_value(element, "doc") : NULL, port->is_input, port->is_bus,
                               port->optional};
        PUSH(sources->arena, entry.ports, described);
    }
    if (galaxy->machine && galaxy->machine->descriptor)
        add_star_metrics(sources->arena, &entry, galaxy->machine->descriptor);
    add_elements(sources, &entry, galaxy->element, galaxy->element);
    add_stand_ins(sources->arena, &entry, alternatives_of_galaxy(sources->library, galaxy));
    return entry;
}

static ClassEntry describe_module(Arena *arena, const OrrModuleClass *module)
{
    ClassEntry entry = {module->name, module->doc, "module", module->family};
    PUSH_ALL(arena, entry.params, module->params);
    PUSH_ALL(arena, entry.metrics, module->metrics);
    return entry;
}

static int by_family_and_name(const void *a, const void *b)
{
    const ClassEntry *first = a, *second = b;
    int order = first->family && second->family ? strcmp(first->family, second->family) : 0;
    return order ? order : natural_compare(first->name, second->name);
}

/* Under the name that reaches it, which may be a path. */
static void add_galaxy(const Sources *sources, Reference *reference, const char *name)
{
    const Galaxy *galaxy = library_find(sources->library, name);
    if (!galaxy || galaxy->is_faulty || !defines_class(galaxy->element))
        return;
    ClassEntry entry = describe_galaxy(sources, galaxy);
    entry.name = name;
    PUSH(sources->arena, *reference, entry);
}

Reference reference_at(Library *library, const char *path)
{
    Sources sources = {library, library->registry, library->arena};
    Reference reference = {0};
    if (strchr(path, '/'))
        add_galaxy(&sources, &reference, path);
    Strings names = reference.count ? (Strings){0} : library_names_at(library, path);
    for (size_t i = 0; i < names.count; i++)
        add_galaxy(&sources, &reference, names.items[i]);
    return reference;
}

Reference reference_create(Library *library, const OrrRegistry *registry, const char *glob)
{
    Arena *arena = library->arena;
    Sources sources = {library, registry, arena};
    Reference reference = {0};
    glob = glob ? glob : "*";
    Strings names = library_names(library);
    for (size_t i = 0; i < names.count; i++)
        if (glob_matches(glob, names.items[i]))
            add_galaxy(&sources, &reference, names.items[i]);
    size_t first_star = reference.count;
    for (size_t i = 0; i < registry->stars.count; i++)
        if (glob_matches(glob, registry->stars.items[i]->name))
            PUSH(arena, reference, describe_star(&sources, registry->stars.items[i]));
    size_t first_module = reference.count;
    for (size_t i = 0; i < registry->modules.count; i++)
        if (glob_matches(glob, registry->modules.items[i]->name))
            PUSH(arena, reference, describe_module(arena, registry->modules.items[i]));
    if (reference.count) {
        sort(reference.items + first_star, first_module - first_star, sizeof(ClassEntry), by_family_and_name);
        sort(reference.items + first_module, reference.count - first_module, sizeof(ClassEntry), by_family_and_name);
    }
    return reference;
}

ClassEntry reference_of_galaxy(Library *library, const Galaxy *galaxy)
{
    return describe_galaxy(&(Sources){library, library->registry, library->arena}, galaxy);
}

const char *param_type_text(Arena *arena, const OrrParam *param)
{
    static const char *const names[] = {
        [ORR_TYPE_NONE] = "any",        [ORR_TYPE_NUMBER] = "number",
        [ORR_TYPE_INTEGER] = "whole",   [ORR_TYPE_BOOLEAN] = "boolean",
        [ORR_TYPE_TEXT] = "text",       [ORR_TYPE_CHOICE] = "choice",
        [ORR_TYPE_SYMBOL] = "name",     [ORR_TYPE_SYMBOLS] = "names",
        [ORR_TYPE_RANDOM] = "random",   [ORR_TYPE_CLASS_RANDOM] = "random by class",
        [ORR_TYPE_LIST] = "list",       [ORR_TYPE_MATRIX] = "matrix",
        [ORR_TYPE_MODULE] = "module",   [ORR_TYPE_MODULES] = "modules",
        [ORR_TYPE_FORMULA] = "formula", [ORR_TYPE_ASSIGNMENTS] = "assignments",
        [ORR_TYPE_NESTED] = "numbers",  [ORR_TYPE_RESOURCES] = "resources",
    };
    OrrType type = param->field.type;
    if (type == ORR_TYPE_NESTED && param->per_particle)
        return "formulas";
    if (param->family && (type == ORR_TYPE_MODULE || type == ORR_TYPE_MODULES))
        return arena_format(arena, "%s %s", param->family, names[type]);
    return type < COUNT_OF(names) ? names[type] : "any";
}
