#include "each.h"

#include "study/each.h"

enum { COLUMNS_IN_A_GRID = 6, MOST_UNASKED = 3 * COLUMNS_IN_A_GRID };

static void write_columns(Writer *writer, const Results *results, const Metric *metrics, size_t count)
{
    Arena *arena = writer_arena(writer);
    Grid grid = {arena};
    grid_row(&grid);
    grid_right(&grid, "replication");
    for (size_t i = 0; i < count; i++)
        grid_right(&grid, metric_path(&metrics[i], &(Text){arena}));
    for (size_t row = 0; row < results_each(results, metrics->slot).count; row++) {
        grid_row(&grid);
        grid_right(&grid, arena_format(arena, "%zu", row + 1));
        for (size_t i = 0; i < count; i++) {
            MetricValue estimate = estimate_in(results, &metrics[i]);
            estimate.value = estimate.each.items[row];
            grid_right(&grid, readable_estimate(arena, &estimate));
        }
    }
    write_sentence(writer, "\n");
    write_grid(writer, &grid);
}

void write_each_replication(Writer *writer, const ShownResults *shown)
{
    const Results *results = shown->results;
    if (!results->each || !writer_is(writer, FORMAT_TABLE))
        return;
    VECTOR(Metric) metrics = {0};
    for (Selection selection = {results->catalog, shown->show, {writer_arena(writer)}}; selection_next(&selection);)
        if (shown->show.count || metric_is_main(&selection.metric))
            PUSH(writer_arena(writer), metrics, selection.metric);
    size_t count = shown->show.count || metrics.count < MOST_UNASKED ? metrics.count : MOST_UNASKED;
    for (size_t first = 0; first < count; first += COLUMNS_IN_A_GRID)
        write_columns(writer, results, metrics.items + first,
                      count - first < COLUMNS_IN_A_GRID ? count - first : COLUMNS_IN_A_GRID);
    if (count < metrics.count)
        write_sentence(writer, "\n--show picks the replications of other metrics, and --format csv gives all.\n");
}
