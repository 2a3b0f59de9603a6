/* orrery stars: lists the blocks, describes one, or writes the whole reference. */
#include "analysis/reference.h"
#include "documents/grid.h"
#include "documents/writing.h"

#include <ctype.h>

typedef struct {
    Arena *arena;
    bool markdown;
} Page;

static const char *code(const Page *page, const char *text)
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
static void print_grid(const Page *page, const Grid *grid)
{
    if (grid->rows.count < 2)
        return;
    putchar('\n');
    (page->markdown ? grid_print_markdown : grid_print)(grid, stdout);
}

static void print_params(const Page *page, const ClassEntry *entry)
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
    print_grid(page, &grid);
}

static const char *port_kind(const PortEntry *port)
{
    return port->is_input ? (port->is_bus ? "input bus" : "input") : (port->is_bus ? "output bus" : "output");
}

static void print_methods(const Page *page, const ClassEntry *entry)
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
        printf("\n%s\n", text_string(&text));
}

static const char *kind_of(Arena *arena, const ClassEntry *entry)
{
    return entry->family ? arena_format(arena, "%s module", entry->family) : entry->kind;
}

static void print_class(const Page *page, const ClassEntry *entry)
{
    printf(page->markdown ? "### %s\n\nA %s. %s\n" : "%s (%s)\n%s\n", entry->name, kind_of(page->arena, entry),
           entry->doc ? entry->doc : "");
    print_params(page, entry);
    Grid ports = {page->arena}, metrics = {page->arena};
    ADD_ROW(&ports, "Port", "Kind", "Meaning");
    for (const PortEntry *port = entry->ports.items; ports.rows.count <= entry->ports.count; port++)
        ADD_ROW(&ports, code(page, port->name), port_kind(port), port->doc);
    print_grid(page, &ports);
    ADD_ROW(&metrics, "Metric", "Unit", "Meaning");
    for (const OrrMetric *metric = entry->metrics.items; metrics.rows.count <= entry->metrics.count; metric++)
        ADD_ROW(&metrics, code(page, metric->name), metric->unit, metric->doc);
    print_grid(page, &metrics);
    print_methods(page, entry);
}

static const char *section_of(Arena *arena, const ClassEntry *entry)
{
    if (entry->family)
        return arena_format(arena, "Module (%s)", entry->family);
    return !entry->methods ? "Galaxy" : entry->methods == ORR_SIMULATION || !entry->replaces ? "Star" : "Stand-in";
}

static const char *link_to(const Page *page, const char *name)
{
    if (!page->markdown)
        return name;
    char *anchor = arena_string(page->arena, name);
    for (char *at = anchor; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return arena_format(page->arena, "[%s](#%s)", name, anchor);
}

static void print_index(const Page *page, const Reference *reference)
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
        print_grid(page, &grid);
    }
}

/* Writes `, "name": text`, with null for NULL. */
static void print_json_member(const char *name, const char *text)
{
    printf(", \"%s\": %s", name, text ? "" : "null");
    if (text)
        write_json_text(stdout, text);
}

static void open_json_item(size_t index, const char *name, const char *doc)
{
    printf("%s\n   {\"name\": ", index ? "," : "");
    write_json_text(stdout, name);
    print_json_member("doc", doc);
}

static void print_json_class(Arena *arena, const ClassEntry *entry)
{
    print_json_member("kind", entry->kind);
    print_json_member("family", entry->family);
    printf(", \"parameters\": [");
    for (size_t i = 0; i < entry->params.count; i++) {
        const OrrParam *param = &entry->params.items[i];
        open_json_item(i, param->name, param->doc);
        print_json_member("type", param_type_text(arena, param));
        print_json_member("unit", param->unit);
        print_json_member("default", param->value ? param->value : param->optional ? "none" : NULL);
        print_json_member("range", param->range);
        print_json_member("choices", param->choices);
        putchar('}');
    }
    printf("], \"ports\": [");
    for (size_t i = 0; i < entry->ports.count; i++) {
        open_json_item(i, entry->ports.items[i].name, entry->ports.items[i].doc);
        printf(", \"kind\": \"%s\"}", port_kind(&entry->ports.items[i]));
    }
    printf("], \"metrics\": [");
    for (size_t i = 0; i < entry->metrics.count; i++) {
        open_json_item(i, entry->metrics.items[i].name, entry->metrics.items[i].doc);
        print_json_member("unit", exported_unit(entry->metrics.items[i].unit));
        putchar('}');
    }
    printf("]}");
}

static void print_json(Invocation *invocation, const Reference *reference)
{
    write_json_start(stdout);
    printf(",\n \"classes\": [");
    for (size_t i = 0; i < reference->count; i++) {
        open_json_item(i, reference->items[i].name, reference->items[i].doc);
        print_json_class(invocation->arena, &reference->items[i]);
    }
    putchar(']');
    write_json_end(stdout, invocation->arena, invocation->diagnostics);
}

static void print_text(const Page *page, const Reference *reference, bool is_whole)
{
    if (is_whole) {
        puts(page->markdown
                 ? "# Blocks\n\n`orrery stars --format markdown` generates this page from the blocks' own "
                   "descriptors.\nA `random` parameter takes a constant or a distribution, and a bare number "
                   "is in the unit shown.\nA galaxy's metric has the per-class forms of the star that it comes "
                   "from.\nA stand-in takes another block's place under `--method`."
                 : "'orrery stars NAME' describes one of these.");
        print_index(page, reference);
        if (!page->markdown)
            return;
        puts("\n## Reference\n");
    }
    for (size_t i = 0; i < reference->count; i++) {
        fputs(i ? "\n" : "", stdout);
        print_class(page, &reference->items[i]);
    }
}

static Status refuse_name(Invocation *invocation, Library *library, const char *name)
{
    Reference all = reference_create(library, invocation->registry, NULL);
    Suggestion suggestion = {name};
    for (size_t i = 0; i < all.count; i++)
        suggestion_offer(&suggestion, all.items[i].name);
    report_error(invocation->diagnostics, CODE_UNKNOWN_CLASS, (Place){0}, "there is no block '%s'%s", name,
                 suggestion_text(invocation->arena, &suggestion));
    return STATUS_FAILED;
}

static Status stars(Invocation *invocation)
{
    const char *format = option_value(invocation, "--format");
    format = format ? format : "table";
    if (word_index("table markdown json", format) < 0)
        return usage_error(invocation, "--format takes table, markdown or json, not '%s'", format);
    const char *name = invocation->operands.count ? invocation->operands.items[0] : NULL;
    Library library = {invocation->arena, invocation->diagnostics, library_default_folders(invocation->arena),
                       invocation->registry};
    Reference reference = reference_create(&library, invocation->registry, name);
    if (name && !reference.count)
        return invocation->diagnostics->errors ? STATUS_FAILED : refuse_name(invocation, &library, name);
    if (same(format, "json"))
        print_json(invocation, &reference);
    else
        print_text(&(Page){invocation->arena, same(format, "markdown")}, &reference, !name);
    return invocation->diagnostics->errors ? STATUS_FAILED : STATUS_DONE;
}

static const Option options[] = {
    {"--format", "FORMAT", "table (the default), markdown or json"},
    PLUGIN_OPTION,
    {0},
};

const Command stars_command = {
    .name = "stars",
    .operands = "[NAME]",
    .summary = "list the blocks, or describe one",
    .details = "NAME may be a glob. Galaxies are those of the library and of ORRERY_PATH.",
    .example = "orrery stars station",
    .option_groups = (const Option *const[]){options, NULL},
    .run = stars,
};
