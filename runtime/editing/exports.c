#include "editing/exports.h"

#include <stdlib.h>

enum { MOST_EXPORTERS = 12 }; /* more would bury the galaxy in <metric> elements; its inside has the figures */

typedef struct {
    const XmlElement *star;
    Strings metrics;
} Exporter;

const char *loop_over(const SourceFile *file, const XmlElement *star, Strings children)
{
    const char *count = xml_value(star, "count");
    const char *last = *count && !count[strspn(count, "0123456789")]
                           ? arena_format(file->arena, "%.0f", strtod(count, NULL) - 1)
                           : arena_format(file->arena, is_identifier(count) ? "%s - 1" : "(%s) - 1", count);
    return source_wrap(file, TAG(file->arena, "for", "var", "i", "from", "0", "to", last), children);
}

/* Those of the default table that every block of the class has, whatever its parameters. */
static Strings main_metrics(Arena *arena, const BlockClass *class)
{
    Strings names = {0};
    for (size_t i = 0; class && class->star && i < class->star->metrics.count; i++)
        if (!class->star->metrics.items[i].detail)
            PUSH(arena, names, class->star->metrics.items[i].name);
    for (const XmlElement *element = class && class->galaxy ? class->galaxy->element->children : NULL; element;
         element = element->next)
        if (same(element->name, "metric") && is_identifier(xml_value(element, "name")) &&
            !read_flag(element, "detail", false, NULL))
            PUSH(arena, names, xml_value(element, "name"));
    return names;
}

/* A metric that stands both under a test and under its negation is always there. */
static void add_conditional_metrics(Arena *arena, const BlockClass *class, Strings *names)
{
    const XmlElement *galaxy = class->galaxy->element;
    Map tests = {0};
    for (const XmlElement *branch = galaxy->children; branch; branch = branch->next) {
        for (const XmlElement *element = same(branch->name, "if") ? branch->children : NULL; element;
             element = element->next) {
            const char *name = xml_value(element, "name");
            if (!same(element->name, "metric") || read_flag(element, "detail", false, NULL))
                continue;
            const char *other = map_get(&tests, name), *test = xml_value(branch, "test");
            if (other && same(test, arena_format(arena, "not (%s)", other)))
                PUSH(arena, *names, name);
            map_put(arena, &tests, name, (void *)test);
        }
    }
}

/* A metric keeps its name if only one block has it, and is otherwise named after its block too. */
static void export_from(const Editor *editor, const Exporter *exporter, const Map *owners, Map *taken, Strings *texts)
{
    Arena *arena = editor->step;
    const char *block = xml_value(exporter->star, "name");
    bool is_array = xml_attribute(exporter->star, "count") != NULL;
    Strings repeated = {0};
    for (size_t i = 0; i < exporter->metrics.count; i++) {
        const char *metric = exporter->metrics.items[i];
        const char *name = map_get(owners, metric) == exporter
                               ? metric
                               : arena_format(arena, is_array ? "%s_{i}_%s" : "%s_%s", block, metric);
        const char *from = arena_format(arena, is_array ? "%s[i].%s" : "%s.%s", block, metric);
        const char *tag = TAG(arena, "metric", "name", free_name(arena, taken, name), "from", from);
        PUSH(arena, *(is_array ? &repeated : texts), tag);
    }
    if (repeated.count)
        PUSH(arena, *texts, loop_over(editor->file, exporter->star, repeated));
}

static Exporter exporter_of(Editor *editor, const XmlElement *element)
{
    Exporter exporter = {element};
    if (!makes_block(element) || element->parent != editor->draft->galaxy->element ||
        !is_identifier(xml_value(element, "name")))
        return exporter;
    const BlockClass *class = find_class(editor->draft->loader, written_class(element), element->place);
    exporter.metrics = main_metrics(editor->step, class);
    if (class && class->galaxy)
        add_conditional_metrics(editor->step, class, &exporter.metrics);
    return exporter;
}

Strings exports_of(const Excerpt *excerpt)
{
    Editor *editor = excerpt->selection->editor;
    Arena *arena = editor->step;
    Exporter *exporters = ARENA_NEW(arena, Exporter, excerpt->elements.count);
    Map owners = {0}, taken = {0};
    Text loads = {arena};
    size_t count = 0;
    for (size_t i = 0; i < excerpt->elements.count; i++) {
        exporters[i] = exporter_of(editor, excerpt->elements.items[i]);
        count += exporters[i].metrics.count > 0;
        bool is_array = xml_attribute(exporters[i].star, "count") != NULL;
        for (size_t k = 0; k < exporters[i].metrics.count; k++) {
            const char *metric = exporters[i].metrics.items[k];
            map_put(arena, &owners, metric, is_array || map_get(&owners, metric) ? (void *)&owners : &exporters[i]);
            if (same(metric, "utilization"))
                text_format(&loads, "%s%s%s.utilization", loads.count ? ", " : "", xml_value(exporters[i].star, "name"),
                            is_array ? "[*]" : "");
        }
    }
    Strings texts = {0};
    if (loads.count && (count > MOST_EXPORTERS ||
                        map_get(&owners, "utilization") == &owners)) /* diagrams take their colours from it */
        PUSH(arena, texts,
             TAG(arena, "metric", "name", "utilization", "value", arena_format(arena, "max(%s)", text_string(&loads)),
                 "unit", "%", "doc", "That of its busiest block"));
    for (size_t i = 0; count <= MOST_EXPORTERS && i < excerpt->elements.count; i++)
        export_from(editor, &exporters[i], &owners, &taken, &texts);
    return texts;
}
