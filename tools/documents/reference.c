#include "reference.h"

#include "study/results.h"

#include <ctype.h>

typedef struct {
    Writer *writer;
    Arena *arena;
    bool markdown;
} ReferencePage;

static const char *code(const ReferencePage *page, const char *text)
{
    return page->markdown && text && *text ? arena_format(page->arena, "`%s`", text) : text;
}

static void add_row(Grid *grid, const char *const *cells, size_t count)
{
    grid_row(grid);
    for (size_t i = 0; i < count; i++)
        grid_left(grid, cells[i]);
}

#define ADD_ROW(grid, ...) add_row(grid, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

/* A grid that has only its heading is left out. */
static void write_rows(const ReferencePage *page, Grid *grid)
{
    if (grid->rows.count < 2)
        return;
    grid->is_markdown = page->markdown;
    write_sentence(page->writer, "\n");
    write_grid(page->writer, grid);
}

static void write_params(const ReferencePage *page, const ClassEntry *entry)
{
    Arena *arena = page->arena;
    Grid grid = {arena};
    ADD_ROW(&grid, "Parameter", "Takes", "Default", "Meaning");
    for (size_t i = 0; i < entry->params.count; i++) {
        const OrrParam *param = &entry->params.items[i];
        Text takes = {arena};
        text_add(&takes, param_type_text(arena, param));
        if (param->range)
            text_format(&takes, " in %s", param->range);
        if (param->unit && *param->unit)
            text_format(&takes, ", %s", param->unit);
        const char *value = param->value && !*param->value ? "''" : param->value, *doc = param->doc ? param->doc : "";
        ADD_ROW(&grid, code(page, param->name), text_string(&takes),
                value             ? code(page, value)
                : param->optional ? code(page, "none")
                                  : "required",
                param->choices ? arena_format(arena, "%s (%s)", doc, code(page, param->choices)) : doc);
    }
    write_rows(page, &grid);
}

static const char *port_kind(const PortEntry *port)
{
    return port->is_input ? (port->is_bus ? "input bus" : "input") : (port->is_bus ? "output bus" : "output");
}

static void write_methods(const ReferencePage *page, const ClassEntry *entry)
{
    Text text = {page->arena};
    for (unsigned method = ORR_SIMULATION; entry->methods != ORR_SIMULATION && method <= ORR_TFA; method *= 2)
        if (entry->methods & method)
            text_format(&text, "%s%s", text.count ? ", " : "Works under ", method_name(method));
    if (entry->replaces)
        text_format(&text, ", in place of %s", code(page, entry->replaces));
    text_add(&text, text.count ? "." : "");
    for (size_t i = 0; i < entry->stand_ins.count; i++)
        text_format(&text, "%s%s (%s)%s",
                    i            ? ", "
                    : text.count ? " Alternatives: "
                                 : "Alternatives: ",
                    code(page, entry->stand_ins.items[i].class_name), method_name(entry->stand_ins.items[i].method),
                    i + 1 == entry->stand_ins.count ? "." : "");
    if (text.count)
        write_sentence(page->writer, "\n%s\n", text_string(&text));
}

static const char *kind_of(Arena *arena, const ClassEntry *entry)
{
    return entry->family ? arena_format(arena, "%s module", entry->family) : entry->kind;
}

static void write_class(const ReferencePage *page, const ClassEntry *entry)
{
    write_sentence(page->writer, page->markdown ? "### %s\n\nA %s. %s\n" : "%s (%s)\n%s\n", entry->name,
                   kind_of(page->arena, entry), entry->doc ? entry->doc : "");
    write_params(page, entry);
    Grid ports = {page->arena}, metrics = {page->arena};
    ADD_ROW(&ports, "Port", "Kind", "Meaning");
    for (const PortEntry *port = entry->ports.items; ports.rows.count <= entry->ports.count; port++)
        ADD_ROW(&ports, code(page, port->name), port_kind(port), port->doc);
    write_rows(page, &ports);
    ADD_ROW(&metrics, "Metric", "Unit", "Meaning");
    for (const OrrMetric *metric = entry->metrics.items; metrics.rows.count <= entry->metrics.count; metric++)
        ADD_ROW(&metrics, code(page, metric->name), metric->unit, metric->doc);
    write_rows(page, &metrics);
    write_methods(page, entry);
}

static const char *section_of(Arena *arena, const ClassEntry *entry)
{
    if (entry->family)
        return arena_format(arena, "Module (%s)", entry->family);
    return !entry->methods ? "Galaxy" : entry->methods == ORR_SIMULATION || !entry->replaces ? "Star" : "Stand-in";
}

static const char *link_to(const ReferencePage *page, const char *name)
{
    if (!page->markdown)
        return name;
    char *anchor = arena_string(page->arena, name);
    for (char *at = anchor; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return arena_format(page->arena, "[%s](#%s)", name, anchor);
}

static void write_index(const ReferencePage *page, const Reference *reference)
{
    Map printed = {0};
    for (size_t i = 0; i < reference->count; i++) {
        const char *section = section_of(page->arena, &reference->items[i]);
        if (map_get(&printed, section))
            continue;
        map_put(page->arena, &printed, section, &printed);
        Grid grid = {page->arena};
        ADD_ROW(&grid, section, "Does");
        for (const ClassEntry *entry = &reference->items[i]; entry < reference->items + reference->count; entry++)
            if (same(section_of(page->arena, entry), section))
                ADD_ROW(&grid, link_to(page, entry->name), entry->doc);
        write_rows(page, &grid);
    }
}

static void write_pages(const ReferencePage *page, const Reference *reference, bool is_whole)
{
    if (is_whole) {
        write_sentence(
            page->writer, "%s\n",
            page->markdown
                ? "# Blocks\n\n`orrery stars --format markdown` generates this page from the blocks' own "
                  "descriptors.\nA `random` parameter takes a constant or a distribution, and a bare number "
                  "is in the unit shown.\nA galaxy's metric has the per-class forms of the star that it comes "
                  "from.\nA stand-in takes another block's place under `--method`."
                : "'orrery stars NAME' describes one of these.");
        write_index(page, reference);
        if (!page->markdown)
            return;
        write_sentence(page->writer, "\n## Reference\n\n");
    }
    for (size_t i = 0; i < reference->count; i++) {
        write_sentence(page->writer, "%s", i ? "\n" : "");
        write_class(page, &reference->items[i]);
    }
}

/* ---- For programs ---- */

void open_item(Writer *writer, const char *name, const char *doc)
{
    open_object(writer, NULL, 0);
    text_field(writer, "name", name);
    text_field(writer, "doc", doc);
}

static void write_param_fields(Writer *writer, const OrrParam *param)
{
    open_item(writer, param->name, param->doc);
    text_field(writer, "type", param_type_text(writer_arena(writer), param));
    text_field(writer, "unit", param->unit);
    text_field(writer, "default", param->value ? param->value : param->optional ? "none" : NULL);
    text_field(writer, "range", param->range);
    text_field(writer, "choices", param->choices);
    close_nested(writer);
}

void write_class_metrics(Writer *writer, const ClassEntry *entry)
{
    open_list(writer, "metrics", 3);
    for (size_t i = 0; i < entry->metrics.count; i++) {
        open_item(writer, entry->metrics.items[i].name, entry->metrics.items[i].doc);
        text_field(writer, "unit", exported_unit(entry->metrics.items[i].unit));
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_class_fields(Writer *writer, const ClassEntry *entry)
{
    open_item(writer, entry->name, entry->doc);
    text_field(writer, "kind", entry->kind);
    text_field(writer, "family", entry->family);
    open_list(writer, "parameters", 3);
    for (size_t i = 0; i < entry->params.count; i++)
        write_param_fields(writer, &entry->params.items[i]);
    close_nested(writer);
    open_list(writer, "ports", 3);
    for (size_t i = 0; i < entry->ports.count; i++) {
        open_item(writer, entry->ports.items[i].name, entry->ports.items[i].doc);
        text_field(writer, "kind", port_kind(&entry->ports.items[i]));
        close_nested(writer);
    }
    close_nested(writer);
    write_class_metrics(writer, entry);
    close_nested(writer);
}

void write_reference(Writer *writer, const void *shown)
{
    const ShownReference *self = shown;
    break_line(writer, 1);
    open_list(writer, "classes", 3);
    for (size_t i = 0; i < self->classes.count; i++)
        write_class_fields(writer, &self->classes.items[i]);
    close_nested(writer);
    if (writer_is(writer, FORMAT_TABLE))
        write_pages(&(ReferencePage){writer, writer_arena(writer), self->is_markdown}, &self->classes, self->is_whole);
}
