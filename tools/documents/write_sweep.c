#include "write_sweep.h"

#include "digest.h"
#include "grid.h"
#include "tables/table.h"
#include "writing.h"

#include <math.h>

enum { USUAL_COLUMNS = 4 };

static void write_json_point(FILE *stream, const Sweep *sweep, size_t index)
{
    fputs("\n  {\"set\": {", stream);
    for (size_t axis = 0; axis < sweep->axes.count; axis++) {
        const AxisValue *value = sweep_setting(sweep, index, axis);
        fputs(axis ? ", " : "", stream);
        write_json_text(stream, sweep->axes.items[axis].name);
        fputs(": ", stream);
        if (isnan(value->number))
            write_json_text(stream, value->text);
        else
            write_json_number(stream, value->number);
    }
    fputs("}, \"metrics\": {", stream);
    for (size_t column = 0, written = 0; column < sweep->columns.count; column++) {
        SweepCell cell = sweep_cell(sweep, index, column);
        if (!cell.exists)
            continue;
        fputs(written++ ? ",\n   " : "\n   ", stream);
        write_json_metric(stream, sweep->columns.items[column].path, cell.value, cell.ci95,
                          sweep->columns.items[column].unit, cell.note);
    }
    const SweepPoint *point = &sweep->points[index];
    fputs("},\n   ", stream);
    write_json_run(stream, sweep->seed, point->replications, point->events, point->fingerprint);
    fputs("}}", stream);
}

static void write_json(Invocation *invocation, FILE *stream, const Sweep *sweep)
{
    write_json_start(stream);
    fputs(",\n \"model\": ", stream);
    write_json_text(stream, sweep->model_name);
    fprintf(stream, ", \"method\": \"%s\", \"partial\": %s,\n \"points\": [", method_name(sweep->method),
            sweep->done < sweep->point_count ? "true" : "false");
    for (size_t point = 0, written = 0; point < sweep->point_count; point++) {
        if (!sweep->points[point].is_done)
            continue;
        fputs(written++ ? "," : "", stream);
        write_json_point(stream, sweep, point);
    }
    fputs("\n ]", stream);
    write_json_end(stream, invocation->arena, invocation->diagnostics);
}

static void write_csv_point(FILE *stream, const Sweep *sweep, size_t point)
{
    for (size_t axis = 0; axis < sweep->axes.count; axis++) {
        const AxisValue *value = sweep_setting(sweep, point, axis);
        fputs(axis ? "," : "", stream);
        if (isnan(value->number))
            csv_write_text(stream, value->text);
        else
            fputs(number_text(value->number).text, stream);
    }
    for (size_t column = 0; column < sweep->columns.count; column++) {
        write_csv_number(stream, sweep_cell(sweep, point, column).value);
        if (sweep->method == ORR_SIMULATION)
            write_csv_number(stream, sweep_cell(sweep, point, column).ci95);
    }
    putc('\n', stream);
}

static void write_csv_rows(Arena *arena, FILE *stream, const Sweep *sweep)
{
    for (size_t axis = 0; axis < sweep->axes.count; axis++) {
        fputs(axis ? "," : "", stream);
        csv_write_text(stream, sweep->axes.items[axis].name);
    }
    for (size_t column = 0; column < sweep->columns.count; column++) {
        write_csv_field(stream, sweep->columns.items[column].path);
        if (sweep->method == ORR_SIMULATION)
            write_csv_field(stream, arena_format(arena, "%s ci95", sweep->columns.items[column].path));
    }
    putc('\n', stream);
    for (size_t point = 0; point < sweep->point_count; point++)
        if (sweep->points[point].is_done)
            write_csv_point(stream, sweep, point);
}

static void add_point(Grid *grid, const Sweep *sweep, size_t point, const size_t *columns, size_t count,
                      Footnotes *footnotes)
{
    grid_row(grid);
    for (size_t axis = 0; axis < sweep->axes.count; axis++)
        grid_right(grid, sweep_setting(sweep, point, axis)->text);
    for (size_t i = 0; i < count; i++) {
        SweepCell cell = sweep_cell(sweep, point, columns[i]);
        const char *unit = sweep->columns.items[columns[i]].unit;
        grid_right(grid, readable_value(grid->arena, cell.value, unit));
        grid_left(grid, cell.too_short  ? "± ?"
                        : cell.ci95 > 0 ? readable_interval(grid->arena, cell.ci95, unit)
                                        : footnote_mark(footnotes, cell.note));
    }
}

static void write_grid(Invocation *invocation, FILE *stream, const Sweep *sweep)
{
    Arena *arena = invocation->arena;
    size_t count = sweep->columns.count, *columns = ARENA_NEW(arena, size_t, count + USUAL_COLUMNS);
    for (size_t i = 0; i < count; i++)
        columns[i] = i;
    if (!option_value(invocation, "--show"))
        count = sweep_pick_columns(sweep, columns, USUAL_COLUMNS);
    fprintf(stream, "%s: ", sweep->model_name);
    if (sweep->done < sweep->point_count)
        fprintf(stream, "PARTIAL, %zu of ", sweep->done);
    fprintf(stream, "%zu point%s by %s\n\n", sweep->point_count, sweep->point_count == 1 ? "" : "s",
            method_title(sweep->method));
    Grid grid = {arena};
    Footnotes footnotes = {arena};
    grid_row(&grid);
    for (size_t axis = 0; axis < sweep->axes.count; axis++)
        grid_right(&grid, sweep->axes.items[axis].name);
    for (size_t i = 0; i < count; i++) {
        grid_right(&grid, sweep->columns.items[columns[i]].path);
        grid_left(&grid, "");
    }
    for (size_t point = 0; point < sweep->point_count; point++)
        if (sweep->points[point].is_done)
            add_point(&grid, sweep, point, columns, count, &footnotes);
    grid_print(&grid, stream);
    footnotes_print(&footnotes, stream);
    if (count < sweep->columns.count)
        fprintf(stream, "\n%s--show picks other metrics, and --format csv gives all.\n",
                count ? "" : "No main metric changes. ");
}

void write_sweep(Invocation *invocation, FILE *stream, Format format, const Sweep *sweep)
{
    if (format == FORMAT_JSON)
        write_json(invocation, stream, sweep);
    else if (format == FORMAT_CSV)
        write_csv_rows(invocation->arena, stream, sweep);
    else
        write_grid(invocation, stream, sweep);
}
