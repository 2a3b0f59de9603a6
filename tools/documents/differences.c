#include "differences.h"

#include "study/scenario.h"

#include <math.h>

static Better better_as_told(const ShownSweep *shown, const char *path)
{
    return some_glob_matches(shown->minimized, path)   ? BETTER_LOWER
           : some_glob_matches(shown->maximized, path) ? BETTER_HIGHER
                                                       : BETTER_UNKNOWN;
}

static Better better_of(const Differences *self, size_t column)
{
    const char *path = self->shown->sweep->columns.items[column].path;
    Better told = better_as_told(self->shown, path);
    return told ? told : usually_better(path);
}

Differences *differences_create(Writer *writer, const ShownSweep *shown, ColumnPicks tabled)
{
    const Sweep *sweep = shown->sweep;
    Differences *self = ARENA_NEW(writer_arena(writer), Differences, 1);
    *self = (Differences){writer, shown, {sweep}, ARENA_NEW(writer_arena(writer), bool, sweep->columns.count)};
    for (size_t i = 0; i < tabled.count; i++)
        self->is_judged[tabled.items[i]] = true;
    size_t comparisons = tabled.count * (sweep->point_count - 1);
    self->pairing.comparisons = comparisons ? comparisons : 1;
    return self;
}

ColumnPicks columns_with_a_direction(const ShownSweep *shown, Arena *arena)
{
    const Sweep *sweep = shown->sweep;
    ColumnPicks picks = {ARENA_NEW(arena, size_t, sweep->columns.count)};
    for (size_t column = 0; column < sweep->columns.count; column++)
        if (better_as_told(shown, sweep->columns.items[column].path))
            picks.items[picks.count++] = column;
    return picks;
}

static const char *verdict_word(Shift shift, Better better)
{
    static const char *const words[] = {
        [SHIFT_UNSURE] = "unsure", [SHIFT_NONE] = "same", [SHIFT_LOWER] = "lower", [SHIFT_HIGHER] = "higher"};
    if (shift < SHIFT_LOWER || !better)
        return words[shift];
    return (shift == SHIFT_LOWER) == (better == BETTER_LOWER) ? "better" : "worse";
}

static MetricValue as_estimate(const Sweep *sweep, size_t column, Difference difference)
{
    return (MetricValue){difference.value, difference.ci95, sweep->columns.items[column].unit,
                         .too_short = difference.too_short, .time_unit = sweep->time_unit};
}

/* "servers=2, load=0.5", or a scenario's name. */
static const char *design_name(Arena *arena, const Sweep *sweep, size_t point)
{
    Text name = {arena};
    for (size_t i = 0; i < sweep->axes.count; i++) {
        const Axis *axis = &sweep->axes.items[i];
        const char *value = sweep_setting(sweep, point, i)->text;
        text_add(&name, i ? ", " : "");
        if (axis->parameters.count)
            text_format(&name, "%s%s", value[strspn(value, "0123456789")] ? "" : "scenario ", value);
        else
            text_format(&name, "%s=%s", axis->name, shown_setting(arena, value, sweep->time_unit));
    }
    return text_string(&name);
}

static const char *verdict_in_words(const Differences *self, size_t point, size_t column, Difference difference)
{
    Arena *arena = writer_arena(self->writer);
    const char *word = verdict_word(difference.shift, better_of(self, column));
    if (!word)
        return "";
    if (difference.shift == SHIFT_UNSURE)
        return isnan(difference.ci95) ? "cannot tell: it has no interval" : "cannot tell";
    if (difference.shift == SHIFT_NONE)
        return "no difference";
    const char *side = difference.shift == SHIFT_LOWER ? "lower" : "higher";
    if (!better_of(self, column))
        return side;
    return arena_format(arena, "%s: %s is better", side,
                        design_name(arena, self->shown->sweep, same(word, "better") ? point : 0));
}

/* ---- For programs ---- */

void add_difference_columns(const Differences *self, SheetColumns *columns)
{
    Arena *arena = writer_arena(self->writer);
    const Sweep *sweep = self->shown->sweep;
    for (size_t i = 0; writer_is(self->writer, FORMAT_CSV) && i < sweep->columns.count; i++) {
        const char *path = sweep->columns.items[i].path;
        PUSH(arena, *columns,
             (SheetColumn){arena_format(arena, "%s difference", path), "", .holds_estimates = true,
                           .lacks_intervals = sweep->method != ORR_SIMULATION});
        if (self->is_judged[i])
            PUSH(arena, *columns, (SheetColumn){arena_format(arena, "%s verdict", path)});
    }
}

void write_difference_cells(Differences *self, size_t point)
{
    Writer *writer = self->writer;
    const Sweep *sweep = self->shown->sweep;
    break_line(writer, 3);
    if (writer_annotates(writer))
        text_field(writer, "design", design_name(writer_arena(writer), sweep, point));
    open_object(writer, "differences", 3);
    for (size_t i = 0; writer_is(writer, FORMAT_DATA) && i < sweep->columns.count; i++) {
        Difference difference = pairing_difference(&self->pairing, point, i);
        MetricValue estimate = as_estimate(sweep, i, difference);
        const char *verdict = point && self->is_judged[i] ? verdict_word(difference.shift, better_of(self, i)) : NULL;
        if (writer_is(writer, FORMAT_CSV)) {
            estimate_cell(writer, estimate);
            if (self->is_judged[i])
                text_cell(writer, verdict);
        } else if (sweep_cell(sweep, point, i).exists) {
            open_object(writer, sweep->columns.items[i].path, 0);
            estimate_fields(writer, &estimate);
            if (verdict)
                text_field(writer, "verdict", verdict);
            if (verdict && writer_annotates(writer))
                text_field(writer, "remark", verdict_in_words(self, point, i, difference));
            close_nested(writer);
        }
    }
    close_nested(writer);
}

/* ---- For people ---- */

typedef struct {
    size_t rows;
    bool has_doubt, lacks_direction;
} VerdictSurvey;

static void add_rows(Differences *self, size_t point, Grid *grid, VerdictSurvey *survey)
{
    const Sweep *sweep = self->shown->sweep;
    const char *name = design_name(grid->arena, sweep, point);
    for (size_t column = 0; column < sweep->columns.count; column++) {
        if (!self->is_judged[column])
            continue;
        Difference difference = pairing_difference(&self->pairing, point, column);
        MetricValue estimate = as_estimate(sweep, column, difference);
        grid_row(grid);
        grid_left(grid, name);
        grid_left(grid, sweep->columns.items[column].path);
        grid_right(grid, arena_format(grid->arena, "%s%s", difference.value > 0 ? "+" : "",
                                      readable_estimate(grid->arena, &estimate)));
        grid_left(grid, readable_error(grid->arena, &estimate));
        grid_left(grid, verdict_in_words(self, point, column, difference));
        name = "";
        survey->rows++;
        survey->has_doubt |= difference.shift == SHIFT_UNSURE;
        survey->lacks_direction |= difference.shift >= SHIFT_LOWER && !better_of(self, column);
    }
}

static void write_advice(const Differences *self, VerdictSurvey survey)
{
    Writer *writer = self->writer;
    bool is_simulated = self->shown->sweep->method == ORR_SIMULATION;
    write_sentence(writer, "%s", is_simulated || survey.lacks_direction ? "\n" : "");
    if (is_simulated && self->pairing.comparisons > 1)
        write_sentence(
            writer,
            "Each ± holds 95%% of the time. The verdicts are stricter, so that all %zu hold together 95%% of "
            "the time.\n",
            self->pairing.comparisons);
    else if (is_simulated)
        write_sentence(writer, "The ± and the verdict hold 95%% of the time.\n");
    if (survey.has_doubt)
        write_sentence(writer, "More --replications tell smaller differences apart.\n");
    if (survey.lacks_direction)
        write_sentence(writer, "--minimize or --maximize METRIC says which way is better.\n");
}

void write_verdicts(Differences *self)
{
    Writer *writer = self->writer;
    const Sweep *sweep = self->shown->sweep;
    break_line(writer, 1);
    number_field(writer, "comparisons", (double)self->pairing.comparisons);
    if (!writer_is(writer, FORMAT_TABLE) || !sweep->points[0].is_done)
        return;
    Grid grid = {writer_arena(writer)};
    grid_row(&grid);
    grid_left(&grid, "design");
    grid_left(&grid, "metric");
    grid_right(&grid, "difference");
    grid_left(&grid, "");
    grid_left(&grid, "verdict");
    VerdictSurvey survey = {0};
    for (size_t point = 1; point < sweep->point_count; point++)
        if (sweep->points[point].is_done)
            add_rows(self, point, &grid, &survey);
    if (!survey.rows)
        return;
    write_sentence(writer, "\nDifferences from %s%s\n\n", design_name(grid.arena, sweep, 0),
                   sweep->method == ORR_SIMULATION ? ", on the same random numbers" : "");
    write_grid(writer, &grid);
    write_advice(self, survey);
}
