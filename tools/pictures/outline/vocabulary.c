#include "vocabulary.h"

#include "builtin.h"
#include "documents/reference.h"
#include "editing/elements.h"
#include "editing/purpose.h"
#include "editing/written.h"
#include "expr/evaluator_distributions.h"
#include "expr/evaluator_functions.h"
#include "graph/machine.h"
#include "model/implementation.h"
#include "pictures/diagram/load_scale.h"
#include "scene_json.h"
#include "study/results.h"

enum { DEEPEST_EXPORT = 4 };

void write_names(Writer *writer, const char *key, Strings names)
{
    open_list(writer, key, 0);
    for (size_t i = 0; i < names.count; i++)
        text_field(writer, NULL, names.items[i]);
    close_nested(writer);
}

/* From a list such as "fifo lifo". */
static void write_words(Writer *writer, const char *key, const char *words)
{
    open_list(writer, key, 0);
    for (size_t length = 0; *(words += strspn(words, " ")); words += length) {
        length = strcspn(words, " ");
        text_field(writer, NULL, arena_substring(writer_arena(writer), words, length));
    }
    close_nested(writer);
}

/* ---- Classes ---- */

void write_param_members(Writer *writer, Library *library, const Galaxy *galaxy, const OrrParam *param)
{
    OrrType type = param_final_type(library, galaxy, param);
    text_field(writer, "name", param->name);
    text_field(writer, "doc", param->doc);
    text_field(writer, "type", param_type_text(writer_arena(writer), param));
    text_field(writer, "unit", param->unit && *param->unit ? param->unit : NULL);
    text_field(writer, "default", param->value ? param->value : param->optional ? "none" : NULL);
    text_field(writer, "range", param->range);
    if (param->choices)
        write_words(writer, "choices", param->choices);
    else
        text_field(writer, "choices", NULL);
    text_field(writer, "group", param->group);
    bool is_random_time = type == ORR_TYPE_NESTED && param->per_particle && param->unit && same(param->unit, "s");
    flag_field(writer, "takes_distribution",
               type == ORR_TYPE_RANDOM || type == ORR_TYPE_CLASS_RANDOM || is_random_time);
    flag_field(writer, "takes_classes", type == ORR_TYPE_CLASS_RANDOM);
    flag_field(writer, "takes_formula", param_takes_formula(library, galaxy, param));
    text_field(writer, "names_blocks", type == ORR_TYPE_RESOURCES ? class_of_element("resource") : NULL);
}

static void write_ports_and_metrics(Writer *writer, const ClassEntry *entry)
{
    open_list(writer, "ports", 3);
    for (size_t i = 0; i < entry->ports.count; i++) {
        const PortEntry *port = &entry->ports.items[i];
        open_item(writer, port->name, port->doc);
        flag_field(writer, "is_input", port->is_input);
        flag_field(writer, "is_bus", port->is_bus);
        flag_field(writer, "optional", port->optional);
        close_nested(writer);
    }
    close_nested(writer);
    write_class_metrics(writer, entry);
}

/* The first of this name, as it is written; or NULL. */
static const XmlElement *block_within(const Galaxy *galaxy, const char *name)
{
    for (const XmlElement *element = galaxy->element; (element = next_within(galaxy->element, element));)
        if (makes_block(element) && same(xml_value(element, "name"), name))
            return element;
    return NULL;
}

static bool has_level(const OrrMetrics *metrics, const char *name)
{
    SCRATCH_ARENA(scratch);
    const OrrMetric *items =
        descriptor_items(&scratch, metrics->items, metrics->count, metrics->item_size, sizeof *items);
    for (size_t i = 0; i < metrics->count; i++)
        if (same(items[i].name, name))
            return metric_is_level(&items[i]);
    return false;
}

static bool is_level(Library *library, NamedClass class, const char *name, int depth)
{
    const Galaxy *galaxy = class.galaxy;
    const OrrStarClass *star = galaxy && galaxy->machine ? galaxy->machine->descriptor : class.star;
    if (star && has_level(&star->metrics, name))
        return true;
    for (size_t i = 0; star && i < star->added_metrics.count; i++) {
        const OrrAddition *addition = &star->added_metrics.items[i];
        if (addition->metrics && (!addition->name || same(addition->name, "*")) && has_level(addition->metrics, name))
            return true;
    }
    if (!galaxy || !galaxy_has_text(galaxy) || depth == DEEPEST_EXPORT)
        return false;
    for (const XmlElement *element = galaxy->element; (element = next_within(galaxy->element, element));) {
        if (!same(element->name, "metric") || !same(xml_value(element, "name"), name) || !xml_value(element, "from"))
            continue;
        WrittenEnd from = written_end(library->arena, xml_value(element, "from"));
        const XmlElement *inner = block_within(galaxy, from.stem);
        return inner && is_level(library, class_of_block(library, inner), from.port, depth + 1);
    }
    return false;
}

/* The metrics that formulas can read. */
static void write_levels(Writer *writer, Library *library, const ClassEntry *entry, NamedClass class)
{
    open_list(writer, "levels", 0);
    for (size_t i = 0; i < entry->metrics.count; i++)
        if (is_level(library, class, entry->metrics.items[i].name, 0))
            text_field(writer, NULL, entry->metrics.items[i].name);
    const StateMachine *machine = class.galaxy ? class.galaxy->machine : NULL;
    for (size_t i = 0; machine && i < machine->states.count; i++)
        text_field(writer, NULL, arena_format(writer_arena(writer), "share[%s]", machine->states.items[i].name));
    close_nested(writer);
}

void write_class_item(Writer *writer, Library *library, const ClassEntry *entry, const Galaxy *galaxy,
                      const char *family)
{
    const OrrStarClass *registered = galaxy ? NULL : registry_star(library->registry, entry->name),
                       *star = registered ? star_completed(library, registered) : NULL;
    open_item(writer, entry->name, entry->doc);
    text_field(writer, "kind", entry->kind);
    text_field(writer, "family", family);
    text_field(writer, "symbol", galaxy ? galaxy->symbol : star ? star->symbol : NULL);
    text_field(writer, "shape",
               shape_names[shape_of_symbol(galaxy ? galaxy->symbol
                                           : star ? star->symbol
                                                  : NULL,
                                           galaxy != NULL)]);
    flag_field(writer, "is_offered", !registered || !(registered->implements || registered->replaces));
    open_list(writer, "params", 3);
    for (size_t i = 0; i < entry->params.count; i++) {
        open_object(writer, NULL, 0);
        write_param_members(writer, library, galaxy, &entry->params.items[i]);
        close_nested(writer);
    }
    close_nested(writer);
    write_ports_and_metrics(writer, entry);
    write_levels(writer, library, entry, (NamedClass){star, galaxy});
    close_nested(writer);
}

/* From each built-in star's name to its folder's. */
static Map families_of_stars(Arena *arena)
{
    Map families = {0};
    for (const StarFolder *folder = star_folders; folder->name; folder++) {
        OrrRegistry *registry = registry_create(arena, NULL);
        folder->register_stars(registry);
        for (size_t i = 0; i < registry->stars.count; i++)
            map_put(arena, &families, registry->stars.items[i]->name, (void *)folder->name);
    }
    return families;
}

/* A galaxy goes with its twin or the first built-in star in it, and one that holds only metrics with the statistics. */
static const char *family_of(Library *library, const Map *families, const char *name)
{
    const Galaxy *galaxy = map_get(families, name) ? NULL : library_find(library, name);
    if (!galaxy)
        return map_get(families, name) ? map_get(families, name) : "plug-in";
    Alternatives alternatives = alternatives_of_galaxy(library, galaxy);
    for (size_t i = 0; i < alternatives.count; i++)
        if ((alternatives.items[i].methods & ORR_SIMULATION) && map_get(families, alternatives.items[i].class_name))
            return map_get(families, alternatives.items[i].class_name);
    for (const XmlElement *element = galaxy->element; (element = next_within(galaxy->element, element));)
        if (same(element->name, "star") && map_get(families, xml_value(element, "class")))
            return map_get(families, xml_value(element, "class"));
    return "stats";
}

static void write_classes(Writer *writer, const OrrRegistry *registry)
{
    Arena *arena = writer_arena(writer);
    Library library = {arena, diagnostics_in(arena), .registry = registry};
    Reference reference = reference_create(&library, registry, NULL);
    Map families = families_of_stars(arena);
    open_list(writer, "classes", 2);
    for (size_t i = 0; i < reference.count; i++) {
        const ClassEntry *entry = &reference.items[i];
        if (same(entry->kind, "module"))
            continue;
        const char *family = family_of(&library, &families, entry->name);
        write_class_item(writer, &library, entry,
                         same(entry->kind, "star") ? NULL : library_find(&library, entry->name), family);
        write_sentence(writer, "%-24s%s\n", entry->name, family);
    }
    close_nested(writer);
    escape_if_out_of_memory(library.diagnostics);
}

/* ---- The language ---- */

static void write_elements(Writer *writer)
{
    open_list(writer, "elements", 2);
    for (const ElementForm *form = element_forms; form->name; form++) {
        open_item(writer, form->name, form->doc);
        write_words(writer, "required", form->required);
        write_words(writer, "optional", form->allowed ? form->allowed : strstr(star_attribute_names, "count"));
        write_words(writer, "parents", form->parents);
        text_field(writer, "class", class_of_element(form->name));
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_functions(Writer *writer, const Function *functions)
{
    for (const Function *function = functions; function->name; function++) {
        open_item(writer, function->name, function->doc);
        text_field(writer, "signature", arena_format(writer_arena(writer), "%s(%s)", function->name, function->usage));
        flag_field(writer, "is_distribution", functions == distribution_functions);
        close_nested(writer);
    }
}

static void write_load_bands(Writer *writer)
{
    open_list(writer, "load_bands", 2);
    for (const LoadBand *band = load_bands; band < load_bands + LOAD_BANDS; band++) {
        open_object(writer, NULL, 0);
        number_field(writer, "from", band->from);
        text_field(writer, "label", band->name);
        text_field(writer, "fill", band->colour);
        text_field(writer, "ink", band->ink);
        number_field(writer, "width", band->width);
        close_nested(writer);
    }
    close_nested(writer);
}

void write_vocabulary(Writer *writer, const void *registry)
{
    write_classes(writer, registry);
    write_elements(writer);
    open_list(writer, "functions", 2);
    write_functions(writer, distribution_functions);
    write_functions(writer, number_functions);
    close_nested(writer);
    write_words(writer, "units", usual_units);
    write_load_bands(writer);
    write_shapes(writer);
}
