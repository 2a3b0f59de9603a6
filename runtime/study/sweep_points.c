#include "study/sweep_points.h"

#include "stats/remark.h"
#include "study/batches.h"
#include "study/each.h"
#include "study/record.h"
#include "study/warnings.h"

#include <math.h>
#include <stdlib.h>

uint64_t point_inputs(const char *record)
{
    return take_whole(&record);
}

static void put_deviations(Text *record, const Results *results, size_t slot)
{
    double deviations[MOST_BATCHES];
    size_t count =
        results->deviations && !isnan(results->deviations[slot] + results->ci95[slot]) ? results->batch_count : 0;
    for (size_t i = 0; i < count; i++)
        deviations[i] = results->deviations[i * catalog_slot_count(results->catalog) + slot];
    put_numbers(record, (OrrList){deviations, count});
}

void point_pack(Text *record, uint64_t inputs, const Results *results, const StudyOptions *options,
                const Diagnostics *warnings)
{
    put_whole(record, inputs);
    put_whole(record, results->imprecise);
    put_whole(record, results->replications);
    put_whole(record, results->events);
    put_whole(record, results->fingerprint);
    put_whole(record, warnings->list.count);
    for (size_t i = 0; i < warnings->list.count; i++)
        put_diagnostic(record, &warnings->list.items[i]);
    for (Selection selection = {results->catalog, options->show, {record->arena}}; selection_next(&selection);) {
        const Metric *metric = &selection.metric;
        put_text(record, selection_path(&selection));
        put_text(record, metric->info->unit);
        put_whole(record, metric_is_main(metric));
        put_number(record, results->values[metric->slot]);
        put_number(record, results->ci95[metric->slot]);
        text_format(record, "%d %d ", results->too_short[metric->slot], results->accuracies[metric->slot]);
        put_number(record, results_unseen(results, metric->slot));
        put_text(record, results->notes[metric->slot]);
        if (options->keeps_each)
            put_numbers(record, results_each(results, metric->slot));
        if (options->keeps_deviations)
            put_deviations(record, results, metric->slot);
    }
    put_text(record, "");
}

static size_t column_number(Sweep *sweep, Map *columns, SweepColumn column)
{
    size_t *number = map_get(columns, column.path);
    if (!number) {
        number = arena_copy(sweep->arena, &sweep->columns.count, 1, sizeof *number);
        map_put(sweep->arena, columns, column.path, number);
        PUSH(sweep->arena, sweep->columns, column);
    }
    return *number;
}

static const SweepCell missing = {NAN, NAN};

/* The first field is "TOO_SHORT ACCURACY UNSEEN". A journal may lack the last, and the accuracy too, which the note
 * then gives. */
static void take_remarks(SweepCell *cell, const char **record)
{
    char *rest = NULL;
    cell->too_short = strtol(take_text(record), &rest, 10);
    const char *note = take_text(record);
    cell->note = *note ? note : NULL;
    cell->accuracy = *rest ? (OrrAccuracy)strtol(rest, &rest, 10) : accuracy_of_note(note);
    cell->unseen = strtod(rest, NULL);
}

static void take_summary(SweepPoint *point, const char **record)
{
    take_whole(record); /* its inputs */
    point->is_done = true;
    point->imprecise = take_whole(record);
    point->replications = take_whole(record);
    point->events = take_whole(record);
    point->fingerprint = take_whole(record);
}

void point_tell_news(const char *record, Diagnostics *warnings)
{
    take_summary(&(SweepPoint){0}, &record);
    for (uint64_t count = take_whole(&record); count; count--) {
        Diagnostic warning = take_diagnostic(&record);
        if (is_news(warnings, &warning))
            diagnostics_add(warnings, warning);
    }
}

void point_unpack(Sweep *sweep, size_t point, const char *record, Map *columns, Diagnostics *warnings)
{
    SweepPoint *into = &sweep->points[point];
    take_summary(into, &record);
    for (uint64_t count = take_whole(&record); count; count--)
        diagnostics_add(warnings, take_diagnostic(&record));
    while (*record) {
        SweepColumn column = {take_text(&record)};
        column.unit = take_text(&record);
        column.is_main = take_whole(&record);
        SweepCell cell = {take_number(&record), .exists = true};
        cell.ci95 = take_number(&record);
        take_remarks(&cell, &record);
        if (sweep->has_each)
            cell.each = take_numbers(&record, sweep->arena);
        if (sweep->has_deviations)
            cell.deviations = take_numbers(&record, sweep->arena);
        size_t number = column_number(sweep, columns, column);
        while (into->cells.count <= number)
            PUSH(sweep->arena, into->cells, missing);
        into->cells.items[number] = cell;
    }
}

const AxisValue *sweep_setting(const Sweep *sweep, size_t point, size_t axis)
{
    for (size_t later = sweep->axes.count - 1; later > axis; later--)
        point /= sweep->axes.items[later].values.count;
    return &sweep->axes.items[axis].values.items[point % sweep->axes.items[axis].values.count];
}

const AxisValue *scenario_setting(const Sweep *sweep, size_t point, size_t axis, size_t parameter)
{
    const Axis *scenarios = &sweep->axes.items[axis];
    size_t row = (size_t)(sweep_setting(sweep, point, axis) - scenarios->values.items);
    return &scenarios->parameters.items[parameter].values.items[row];
}

SweepCell sweep_cell(const Sweep *sweep, size_t point, size_t column)
{
    return column < sweep->points[point].cells.count ? sweep->points[point].cells.items[column] : missing;
}

static bool varies(const Sweep *sweep, size_t column)
{
    double least = INFINITY, most = -INFINITY;
    for (size_t point = 0; point < sweep->point_count; point++) {
        least = fmin(least, sweep_cell(sweep, point, column).value);
        most = fmax(most, sweep_cell(sweep, point, column).value);
    }
    return sweep->done == 1 ? least <= most : least < most;
}

/* Lower is of more interest: what the modeller derived, then a summary's or single block's measures of service, then
 * those of arrays. */
static int interest_of(const char *path)
{
    enum { OTHER = 20 };
    const char *dot = strrchr(path, '.');
    if (!dot)
        return 0;
    int rank =
        word_index("utilization loss wait abandonment service_level response latency page_time throughput", dot + 1);
    return 1 + (rank < 0 ? OTHER : rank) + (strchr(path, '[') ? OTHER / 2 : 0);
}

size_t sweep_pick_columns(const Sweep *sweep, size_t *columns, size_t most)
{
    size_t count = 0;
    for (size_t column = 0; column < sweep->columns.count; column++) {
        if (!sweep->columns.items[column].is_main || !varies(sweep, column))
            continue;
        int interest = interest_of(sweep->columns.items[column].path);
        size_t place = count;
        while (place && interest < interest_of(sweep->columns.items[columns[place - 1]].path))
            place--;
        if (place == most)
            continue;
        count += count < most;
        memmove(columns + place + 1, columns + place, (count - place - 1) * sizeof *columns);
        columns[place] = column;
    }
    return count;
}
