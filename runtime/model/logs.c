#include "model/logs.h"

#include "base/file.h"
#include "expr/formula.h"
#include "logs/time_bins.h"
#include "model/symbols.h"
#include "net/transfer_table.h"

#include <orrery/roles.h>

typedef struct {
    Loader *loader;
    const Block *star;
    const char *path;
    LoadedLog *loaded;
    Arena *scratch;
} LogLoading;

/* NULL if the star has no such parameter, or it has no value. */
static const Setting *setting_of(const Block *star, const char *name)
{
    for (size_t i = 0; i < star->star->params.count; i++)
        if (same(star->star_settings[i].name, name) && star->star_settings[i].value.kind != VALUE_NONE)
            return &star->star_settings[i];
    return NULL;
}

static const char *text_of(const Block *star, const char *name)
{
    const Setting *setting = setting_of(star, name);
    return setting && (setting->value.kind == VALUE_TEXT || setting->value.kind == VALUE_WORD) ? setting->value.text
                                                                                               : NULL;
}

static bool is_set_to(const Block *star, const char *name, const char *word)
{
    return text_of(star, name) && same(text_of(star, name), word);
}

/* 0 if it has none. */
static double number_of(const Block *star, const char *name)
{
    const Setting *setting = setting_of(star, name);
    return setting && setting->value.kind == VALUE_NUMBER ? setting->value.number : 0;
}

/* ---- What the parameters ask for ---- */

/* A unit may follow the column, as it would in a heading: 'talk (min)'. */
static LogColumn column_of_field(Arena *arena, const Value *assignment)
{
    const char *field = assignment->formula->name, *choice = assignment->formula->operands[1]->name;
    const char *bracket = ends_with(choice, ")") ? strrchr(choice, '(') : NULL;
    const char *unit = bracket && bracket > choice ? heading_parse(arena, choice).unit : NULL;
    const char *usual = dimension_unit(arena, assignment->dimension);
    choice = unit ? trimmed(arena, choice, (size_t)(bracket - choice)) : choice;
    const char *option = arena_format(arena, "[%s: '%s (%s)'] in 'columns'", field, choice, *usual ? usual : "%");
    return (LogColumn){choice, {unit, *usual ? usual : NULL, option}, field};
}

static void ask_for_jobs(LogRequest *request, Arena *arena, const Block *star)
{
    const Setting *size = setting_of(star, "size"), *columns = setting_of(star, "columns");
    bool has_own_size = size && (size->value.kind != VALUE_NUMBER || size->value.number != 0);
    request->size = (LogColumn){
        text_of(star, "size_column"), {text_of(star, "size_unit"), .option = "'size_unit'"}, "'size_column'"};
    request->wants_sizes = !has_own_size || request->size.choice;
    request->wants_priorities = true;
    request->class_column = text_of(star, "class_column");
    request->are_gaps = is_set_to(star, "times", "gaps");
    request->missing = is_set_to(star, "missing", "zero") ? MISSING_IS_ZERO : MISSING_SKIPS_ROW;
    request->if_unordered = "; if they are gaps, set times=\"gaps\"";
    request->if_unused = "use a column with 'columns' or 'class_column', or set other_columns=\"ignore\"";
    request->field_count = columns ? columns->value.count : 0;
    LogColumn *fields = ARENA_NEW(arena, LogColumn, request->field_count);
    for (size_t i = 0; i < request->field_count; i++)
        fields[i] = column_of_field(arena, &columns->value.items[i]);
    request->fields = fields;
}

static LogRequest request_of(Arena *arena, const Block *star)
{
    const Setting *filter = setting_of(star, "filter");
    LogRequest request = {
        .time = {text_of(star, "time_column"), {text_of(star, "time_unit"), .option = "'time_unit'"}, "'time_column'"},
        .wants_clock = setting_of(star, "bin") != NULL,
        .if_unordered = "",
        .if_unused = "each row counts as one arrival; set other_columns=\"ignore\" if that is right",
        .filter = {text_of(star, "filter"), filter ? filter->place : star->place}};
    if (setting_of(star, "missing"))
        ask_for_jobs(&request, arena, star);
    if (is_set_to(star, "other_columns", "ignore"))
        request.if_unused = NULL;
    return request;
}

/* ---- Reading ---- */

static bool refuse_parameters(const LogLoading *loading, const char *const *names, const char *kind)
{
    for (; *names; names++)
        if (setting_of(loading->star, *names))
            return report_error(loading->loaded->messages, CODE_PARAMETER_CONFLICT,
                                setting_of(loading->star, *names)->place, "'%s' is %s, for which '%s' has no meaning",
                                loading->path, kind, *names);
    return true;
}

static bool read_capture(const LogLoading *loading, const LogRequest *request, Arena *arena, ArrivalLog *log)
{
    static const char *const of_tables[] = {"time_column",  "time_unit", "size_column", "size_unit",
                                            "class_column", "columns",   NULL};
    Diagnostics *messages = loading->loaded->messages;
    if (!refuse_parameters(loading, of_tables, "a capture") ||
        (request->are_gaps && !refuse_parameters(loading, (const char *[]){"times", NULL}, "a capture")) ||
        !log_from_capture(log, arena, loading->path, request, messages))
        return false;
    if (log->capture.matched < log->capture.packets)
        report_warning(messages, CODE_SKIPPED_INPUT, request->filter.place, "%zu of %zu packets match the filter",
                       log->capture.matched, log->capture.packets);
    return true;
}

static bool read_table(const LogLoading *loading, const LogRequest *request, Arena *arena, ArrivalLog *log)
{
    Table table;
    return table_read(&table, loading->scratch, loading->path, NULL, setting_of(loading->star, "file")->place,
                      loading->loaded->messages) &&
           refuse_parameters(loading, (const char *[]){"filter", NULL}, "a table") &&
           log_from_table(log, arena, &table, request);
}

static void read_log(void *context)
{
    const LogLoading *loading = context;
    const Block *star = loading->star;
    Arena *kept = loading->loader->arena, *scratch = loading->scratch;
    LogRequest request = request_of(scratch, star);
    const Setting *bin = setting_of(star, "bin");
    ArrivalLog log;
    if (!(is_capture(loading->path) ? read_capture : read_table)(loading, &request, bin ? scratch : kept, &log))
        return;
    TimeBins bins;
    if (!bin)
        loading->loaded->arrivals = log.arrivals;
    else if (bins_create(&bins, scratch, &log, number_of(star, "bin"), number_of(star, "period"), bin->place,
                         loading->loaded->messages))
        loading->loaded->arrivals =
            (OrrArrivals){.rates = {bins_rates(&bins, kept, bins_count(&bins, scratch, &log, ALL_CLASSES)), bins.count},
                          .from = bins.from,
                          .to = bins.to};
}

static void read_transfers(void *context)
{
    const LogLoading *loading = context;
    OrrTransferTable *table = &loading->loaded->transfers;
    if (!transfer_table_read(table, loading->loader->arena, loading->path, setting_of(loading->star, "file")->place,
                             loading->loaded->messages))
        return;
    for (size_t i = 0; i < table->count; i++)
        if (*table->rows[i].job_class)
            intern_symbol(loading->loader, "job_class", table->rows[i].job_class);
}

static bool has_role(const Block *star, const char *role)
{
    return star->star->role && same(star->star->role, role);
}

static const LoadedLog *load_log(Loader *loader, const Block *star, const char *path)
{
    SCRATCH_ARENA(scratch);
    LoadedLog *loaded = ARENA_NEW(loader->arena, LoadedLog, 1);
    loaded->messages = diagnostics_in(loader->arena);
    loader->place = star->place;
    if (guard(has_role(star, ORR_ROLE_LOG_READER) ? read_log : read_transfers,
              &(LogLoading){loader, star, path, loaded, &scratch}) == ESCAPE_OUT_OF_MEMORY)
        escape(ESCAPE_OUT_OF_MEMORY);
    escape_if_out_of_memory(loaded->messages);
    for (size_t i = 1; i < loaded->arrivals.class_count; i++)
        if (!same(loaded->arrivals.class_names[i], "0"))
            intern_symbol(loader, "job_class", loaded->arrivals.class_names[i]);
    return loaded;
}

/* The same for stars that would read the same, as those of an array often do. */
static const char *key_of(Arena *arena, const Block *star, const char *path)
{
    Text key = {arena};
    text_format(&key, "%s\n%s", star->star->name, path);
    for (size_t i = 0; i < star->star->params.count; i++) {
        const Setting *setting = &star->star_settings[i];
        if (word_index("start speed limit batch priority job_class source destination", setting->name) < 0)
            text_format(&key, "\n%s", value_string(arena, &setting->value));
        for (size_t k = 0; setting->value.kind == VALUE_LIST && k < setting->value.count; k++)
            text_format(&key, " %s", dimension_unit(arena, setting->value.items[k].dimension));
    }
    return text_string(&key);
}

void read_logs(Loader *loader)
{
    const Graph *graph = &loader->model->graph;
    Map by_key = {0};
    for (size_t i = 0; i < graph->stars.count; i++) {
        Block *star = (Block *)graph->stars.items[i];
        const char *file = has_role(star, ORR_ROLE_LOG_READER) || has_role(star, ORR_ROLE_TRANSFER_TABLE)
                               ? text_of(star, "file")
                               : NULL;
        if (!file || (!*file && has_role(star, ORR_ROLE_TRANSFER_TABLE)))
            continue;
        Place named_at = setting_of(star, "file")->place;
        const char *path = path_beside(loader->arena, named_at.line ? named_at.file : NULL, file);
        const char *key = key_of(&loader->scratch, star, path);
        if (!map_get(&by_key, key))
            map_put(&loader->scratch, &by_key, key, (void *)load_log(loader, star, path));
        star->log = map_get(&by_key, key);
    }
}
