#include "evaluation.h"

#include "analysis/evaluation.h"

#include <math.h>

static double variation(const Evaluation *law)
{
    return law->deviation == 0 ? 0 : law->deviation / fabs(law->mean);
}

static const char *quantile_name(Arena *arena, size_t index)
{
    return arena_format(arena, "p%.0f", 100 * evaluation_probabilities[index]);
}

static void write_points(Writer *writer, const char *key, SketchPoints points)
{
    open_list(writer, key, 0);
    for (size_t i = 0; i < points.count; i++) {
        open_list(writer, NULL, 0);
        number_field(writer, NULL, points.items[i].x);
        number_field(writer, NULL, points.items[i].y);
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_law(Writer *writer, const Evaluation *law)
{
    open_object(writer, "law", 0);
    text_field(writer, "unit", law->unit);
    number_field(writer, "mean", law->mean);
    number_field(writer, "sd", law->deviation);
    number_field(writer, "cv", variation(law));
    for (size_t i = 0; i < EVALUATION_QUANTILES; i++)
        number_field(writer, quantile_name(writer_arena(writer), i), law->quantiles[i]);
    number_field(writer, "from", law->sketch.from);
    number_field(writer, "to", law->sketch.to);
    number_field(writer, "below", law->sketch.below);
    number_field(writer, "above", law->sketch.above);
    write_points(writer, "atoms", law->sketch.atoms);
    write_points(writer, "density", law->sketch.density);
    close_nested(writer);
}

static void write_fields(Writer *writer, const Evaluation *evaluation)
{
    text_field(writer, "text", evaluation->text);
    text_field(writer, "kind", evaluation->kind);
    text_field(writer, "value", evaluation->value);
    if (evaluation->has_law)
        write_law(writer, evaluation);
}

static void write_labelled(Writer *writer, const char *key, const Evaluation *items, size_t count)
{
    open_list(writer, key, 2);
    for (size_t i = 0; i < count; i++) {
        open_object(writer, NULL, 0);
        text_field(writer, "label", items[i].label);
        write_fields(writer, &items[i]);
        close_nested(writer);
    }
    close_nested(writer);
}

static void add_row(Grid *grid, const char *name, const Evaluation *law)
{
    const char *unit = *law->unit ? law->unit : NULL;
    grid_row(grid);
    grid_left(grid, name);
    grid_right(grid, readable_value(grid->arena, law->mean, unit));
    grid_right(grid, readable_value(grid->arena, variation(law), NULL));
    for (size_t i = 0; i < EVALUATION_QUANTILES; i++)
        grid_right(grid, readable_value(grid->arena, law->quantiles[i], unit));
}

static void write_summary(Writer *writer, const Evaluation *evaluation)
{
    Grid grid = {writer_arena(writer)};
    grid_row(&grid);
    grid_left(&grid, "");
    grid_right(&grid, "mean");
    grid_right(&grid, "cv");
    for (size_t i = 0; i < EVALUATION_QUANTILES; i++)
        grid_right(&grid, quantile_name(grid.arena, i));
    if (same(evaluation->kind, "distribution"))
        add_row(&grid, evaluation->value, evaluation);
    else
        write_sentence(writer, "%s\n", evaluation->value);
    for (size_t i = 0; i < evaluation->parts.count; i++)
        if (evaluation->parts.items[i].has_law)
            add_row(&grid, evaluation->parts.items[i].label, &evaluation->parts.items[i]);
    for (size_t i = 0; i < evaluation->alike.count; i++)
        add_row(&grid, evaluation->alike.items[i].text, &evaluation->alike.items[i]);
    if (grid.rows.count > 1)
        write_grid(writer, &grid);
}

void write_evaluation(Writer *writer, const void *content)
{
    const Evaluation *evaluation = content;
    write_fields(writer, evaluation);
    text_field(writer, "function", evaluation->function);
    if (evaluation->function || evaluation->is_list)
        write_labelled(writer, evaluation->is_list ? "items" : "arguments", evaluation->parts.items,
                       evaluation->parts.count);
    if (evaluation->alike.count)
        write_labelled(writer, "alike", evaluation->alike.items, evaluation->alike.count);
    if (evaluation->kind)
        write_summary(writer, evaluation);
}
