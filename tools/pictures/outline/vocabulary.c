#include "vocabulary.h"

#include "builtin.h"
#include "documents/reference.h"
#include "editing/elements.h"
#include "editing/purpose.h"
#include "expr/evaluator_distributions.h"
#include "expr/evaluator_functions.h"
#include "model/implementation.h"
#include "pictures/diagram/load_scale.h"
#include "study/results.h"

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

void write_class_item(Writer *writer, Library *library, const ClassEntry *entry, const char *family)
{
    const Galaxy *galaxy = same(entry->kind, "galaxy") ? library_find(library, entry->name) : NULL;
    const OrrStarClass *registered = galaxy ? NULL : registry_star(library->registry, entry->name),
                       *star = registered ? star_completed(library, registered) : NULL;
    open_item(writer, entry->name, entry->doc);
    text_field(writer, "kind", entry->kind);
    text_field(writer, "family", family);
    text_field(writer, "symbol", galaxy ? galaxy->symbol : star ? star->symbol : NULL);
    flag_field(writer, "is_offered", !registered || !(registered->implements || registered->replaces));
    open_list(writer, "params", 3);
    for (size_t i = 0; i < entry->params.count; i++) {
        open_object(writer, NULL, 0);
        write_param_members(writer, library, galaxy, &entry->params.items[i]);
        close_nested(writer);
    }
    close_nested(writer);
    write_ports_and_metrics(writer, entry);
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
        write_class_item(writer, &library, entry, family);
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
}
