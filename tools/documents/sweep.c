#include "sweep.h"

#include "results.h"
#include "study/scenario.h"

enum { USUAL_COLUMNS = 4 };

/* Some of a sweep's columns. */
typedef struct {
    size_t *items, count;
} Picks;

static Picks pick_columns(Writer *writer, const ShownSweep *shown)
{
    size_t count = shown->sweep->columns.count;
    Picks picks = {ARENA_NEW(writer_arena(writer), size_t, count + USUAL_COLUMNS), count};
    for (size_t i = 0; i < count; i++)
        picks.items[i] = i;
    if (!shown->columns_were_chosen && writer_is(writer, FORMAT_TABLE))
        picks.count = sweep_pick_columns(shown->sweep, picks.items, USUAL_COLUMNS);
    return picks;
}

static MetricValue estimate_at(const Sweep *sweep, size_t point, size_t column)
{
    SweepCell cell = sweep_cell(sweep, point, column);
    return (MetricValue){cell.value,  cell.ci95,       sweep->columns.items[column].unit, cell.note, cell.too_short,
                         cell.unseen, sweep->time_unit};
}

static Bound bounds_in(const Sweep *sweep, size_t column)
{
    Bound bounds = BOUND_NONE;
    for (size_t point = 0; point < sweep->point_count; point++) {
        MetricValue estimate = estimate_at(sweep, point, column);
        bounds |= bound_of(&estimate);
    }
    return bounds;
}

static void write_point(Writer *writer, const Sweep *sweep, size_t index, Picks picks)
{
    open_row(writer);
    open_object(writer, "set", 0);
    for (size_t axis = 0; axis < sweep->axes.count; axis++) {
        const AxisValue *value = sweep_setting(sweep, index, axis);
        const char *time_unit = writer_is(writer, FORMAT_TABLE) ? sweep->time_unit : NULL;
        setting_cell(writer, shown_setting(writer_arena(writer), value->text, time_unit), value->number);
    }
    close_nested(writer);
    open_object(writer, "metrics", 3);
    for (size_t i = 0; i < picks.count; i++) {
        if (sweep_cell(sweep, index, picks.items[i]).exists)
            estimate_cell(writer, estimate_at(sweep, index, picks.items[i]));
        else
            absent_cell(writer);
    }
    close_nested(writer);
    const SweepPoint *point = &sweep->points[index];
    break_line(writer, 3);
    open_object(writer, "run", 0);
    write_run_fields(writer, sweep->seed, point->replications, point->events, point->fingerprint);
    close_nested(writer);
    close_row(writer);
}

static void write_points(Writer *writer, const Sweep *sweep, Picks picks)
{
    SheetColumns columns = {0};
    for (size_t axis = 0; axis < sweep->axes.count; axis++)
        PUSH(writer_arena(writer), columns, (SheetColumn){sweep->axes.items[axis].name, ""});
    for (size_t i = 0; i < picks.count; i++)
        PUSH(writer_arena(writer), columns,
             (SheetColumn){sweep->columns.items[picks.items[i]].path, "", .holds_estimates = true,
                           .lacks_intervals = sweep->method != ORR_SIMULATION,
                           .bounds = bounds_in(sweep, picks.items[i])});
    open_sheet(writer, &(Sheet){"points", columns.items, columns.count, .ends_on_new_line = true});
    for (size_t point = 0; point < sweep->point_count; point++)
        if (sweep->points[point].is_done)
            write_point(writer, sweep, point, picks);
    close_sheet(writer);
}

static void write_annotations(Writer *writer, const Sweep *sweep)
{
    break_line(writer, 1);
    open_list(writer, "axes", 0);
    for (size_t i = 0; i < sweep->axes.count; i++) {
        open_object(writer, NULL, 0);
        text_field(writer, "name", sweep->axes.items[i].name);
        text_field(writer, "unit", sweep->axes.items[i].unit);
        close_nested(writer);
    }
    close_nested(writer);
    size_t telling[USUAL_COLUMNS], count = sweep_pick_columns(sweep, telling, USUAL_COLUMNS);
    open_list(writer, "telling", 0);
    for (size_t i = 0; i < count; i++)
        text_field(writer, NULL, sweep->columns.items[telling[i]].path);
    close_nested(writer);
}

void write_sweep(Writer *writer, const void *shown)
{
    const Sweep *sweep = ((const ShownSweep *)shown)->sweep;
    bool is_partial = sweep->done < sweep->point_count;
    break_line(writer, 1);
    text_field(writer, "model", sweep->model_name);
    text_field(writer, "method", method_name(sweep->method));
    if (sweep->time_unit)
        text_field(writer, "time_unit", sweep->time_unit);
    flag_field(writer, "partial", is_partial);
    write_sentence(writer, "%s: ", sweep->model_name);
    if (is_partial)
        write_sentence(writer, "PARTIAL, %zu of ", sweep->done);
    write_sentence(writer, "%zu point%s by %s\n\n", sweep->point_count, sweep->point_count == 1 ? "" : "s",
                   method_title(sweep->method));
    Picks picks = pick_columns(writer, shown);
    write_points(writer, sweep, picks);
    if (writer_annotates(writer))
        write_annotations(writer, sweep);
    if (picks.count < sweep->columns.count)
        write_sentence(writer, "\n%s--show picks other metrics, and --format csv gives all.\n",
                       picks.count ? "" : "No main metric changes. ");
}
