#include "sweep.h"

#include "differences.h"
#include "results.h"
#include "study/scenario.h"

#include <math.h>

enum { USUAL_COLUMNS = 4 };

static ColumnPicks all_columns(const Sweep *sweep, Arena *arena)
{
    ColumnPicks picks = {ARENA_NEW(arena, size_t, sweep->columns.count + USUAL_COLUMNS), sweep->columns.count};
    for (size_t i = 0; i < picks.count; i++)
        picks.items[i] = i;
    return picks;
}

static ColumnPicks columns_of_table(const ShownSweep *shown, Arena *arena)
{
    if (!shown->columns_were_chosen && shown->minimized.count + shown->maximized.count)
        return columns_with_a_direction(shown, arena);
    ColumnPicks picks = all_columns(shown->sweep, arena);
    if (!shown->columns_were_chosen)
        picks.count = sweep_pick_columns(shown->sweep, picks.items, USUAL_COLUMNS);
    return picks;
}

static MetricValue estimate_at(const Sweep *sweep, size_t point, size_t column)
{
    SweepCell cell = sweep_cell(sweep, point, column);
    return (MetricValue){cell.value,       cell.ci95,      sweep->columns.items[column].unit,
                         cell.note,        cell.too_short, cell.unseen,
                         sweep->time_unit, cell.each};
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

typedef struct {
    Writer *writer;
    const Sweep *sweep;
    ColumnPicks picks;
    Differences *differences; /* NULL unless it is paired */
    bool has_replication_rows;
} PointSheet;

static void write_setting(const PointSheet *self, const AxisValue *value)
{
    Writer *writer = self->writer;
    const char *time_unit = writer_is(writer, FORMAT_TABLE) ? self->sweep->time_unit : NULL;
    if (value->text)
        setting_cell(writer, shown_setting(writer_arena(writer), value->text, time_unit), value->number);
    else
        absent_cell(writer);
}

static void write_settings(const PointSheet *self, size_t point)
{
    const Sweep *sweep = self->sweep;
    open_object(self->writer, "set", 0);
    for (size_t axis = 0; axis < sweep->axes.count; axis++) {
        size_t parameters = sweep->axes.items[axis].parameters.count;
        if (parameters)
            text_cell(self->writer, sweep_setting(sweep, point, axis)->text);
        else
            write_setting(self, sweep_setting(sweep, point, axis));
        for (size_t i = 0; i < parameters; i++)
            write_setting(self, scenario_setting(sweep, point, axis, i));
    }
    close_nested(self->writer);
}

static void write_point(const PointSheet *self, size_t index)
{
    Writer *writer = self->writer;
    const Sweep *sweep = self->sweep;
    open_row(writer);
    write_settings(self, index);
    if (self->has_replication_rows)
        text_cell(writer, writer_is(writer, FORMAT_TABLE) ? "all" : NULL);
    open_object(writer, "metrics", 3);
    for (size_t i = 0; i < self->picks.count; i++) {
        if (sweep_cell(sweep, index, self->picks.items[i]).exists)
            estimate_cell(writer, estimate_at(sweep, index, self->picks.items[i]));
        else
            absent_cell(writer);
    }
    close_nested(writer);
    if (self->differences)
        write_difference_cells(self->differences, index);
    const SweepPoint *point = &sweep->points[index];
    break_line(writer, 3);
    open_object(writer, "run", 0);
    write_run_fields(writer, sweep->seed, point->replications, point->events, point->fingerprint);
    close_nested(writer);
    close_row(writer);
}

static void write_replication(const PointSheet *self, size_t point, size_t replication)
{
    Writer *writer = self->writer;
    open_row(writer);
    write_settings(self, point);
    number_cell(writer, (double)replication + 1);
    for (size_t i = 0; i < self->picks.count; i++) {
        MetricValue all = estimate_at(self->sweep, point, self->picks.items[i]);
        estimate_cell(writer, (MetricValue){replication < all.each.count ? all.each.items[replication] : NAN, NAN,
                                            all.unit, .time_unit = all.time_unit});
    }
    leave_row_empty(writer);
    close_row(writer);
}

static SheetColumns point_columns(const PointSheet *self)
{
    Arena *arena = writer_arena(self->writer);
    const Sweep *sweep = self->sweep;
    SheetColumns columns = {0};
    for (const Axis *axis = sweep->axes.items; axis < sweep->axes.items + sweep->axes.count; axis++) {
        PUSH(arena, columns, (SheetColumn){axis->name, axis->parameters.count ? NULL : ""});
        for (size_t i = 0; i < axis->parameters.count; i++)
            PUSH(arena, columns, (SheetColumn){axis->parameters.items[i].name, ""});
    }
    if (self->has_replication_rows)
        PUSH(arena, columns, (SheetColumn){"replication", ""});
    for (size_t i = 0; i < self->picks.count; i++)
        PUSH(arena, columns,
             (SheetColumn){sweep->columns.items[self->picks.items[i]].path, "", .holds_estimates = true,
                           .lacks_intervals = sweep->method != ORR_SIMULATION,
                           .bounds = bounds_in(sweep, self->picks.items[i])});
    if (self->differences)
        add_difference_columns(self->differences, &columns);
    return columns;
}

static void write_points(const PointSheet *self)
{
    const Sweep *sweep = self->sweep;
    SheetColumns columns = point_columns(self);
    open_sheet(self->writer, &(Sheet){"points", columns.items, columns.count, .ends_on_new_line = true});
    for (size_t point = 0; point < sweep->point_count; point++) {
        if (sweep->points[point].is_done)
            write_point(self, point);
        for (size_t i = 0; self->has_replication_rows && i < sweep->points[point].replications; i++)
            write_replication(self, point, i);
    }
    close_sheet(self->writer);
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

void write_sweep(Writer *writer, const void *content)
{
    const ShownSweep *shown = content;
    const Sweep *sweep = shown->sweep;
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
    ColumnPicks tabled = columns_of_table(shown, writer_arena(writer));
    ColumnPicks picks = writer_is(writer, FORMAT_TABLE) ? tabled : all_columns(sweep, writer_arena(writer));
    Differences *differences = shown->is_paired ? differences_create(writer, shown, tabled) : NULL;
    write_points(&(PointSheet){writer, sweep, picks, differences, sweep->has_each && !writer_is(writer, FORMAT_JSON)});
    if (differences)
        write_verdicts(differences);
    if (writer_annotates(writer))
        write_annotations(writer, sweep);
    if (picks.count < sweep->columns.count)
        write_sentence(writer, "\n%s--show picks other metrics, and --format csv gives all.\n",
                       picks.count ? "" : "No main metric changes. ");
}
