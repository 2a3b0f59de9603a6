#include "class_weights.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ROW_SUM_TOLERANCE 1e-6

typedef Weights RowReader(void *star, const OrrNested *row, const OrrBus *out);

static int by_outcome(const void *left, const void *right)
{
    const Weight *a = left, *b = right;
    return (a->outcome > b->outcome) - (a->outcome < b->outcome);
}

/* Drops the zeros, and fills in the sums. */
static Weights summed(Weight *items, size_t count)
{
    size_t kept = 0;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += items[i].weight;
        if (items[i].weight > 0)
            items[kept++] = (Weight){items[i].outcome, items[i].weight, sum};
    }
    return (Weights){items, kept};
}

static ClassWeights read_rows(void *star, const char *param, const OrrNested *rows, RowReader *read_row,
                              const OrrBus *out)
{
    size_t classes = orr_symbol_count(star, "job_class");
    Weights *by_class = orr_alloc(star, classes, sizeof *by_class), others = {0};
    for (const OrrNested *row = rows->items; row < rows->items + rows->count; row++) {
        size_t job_class = orr_symbol_number(star, "job_class", row->label);
        Weights weights = read_row(star, row, out);
        if (strcmp(row->label, "default") == 0)
            others = weights;
        else if (job_class || strcmp(row->label, "0") == 0)
            by_class[job_class] = weights;
        else
            orr_warn(star, param, "'%s' lists the class '%s', which no job has", param, row->label);
    }
    for (size_t i = 0; i < classes; i++)
        if (by_class[i].count == 0)
            by_class[i] = others;
    return (ClassWeights){others, by_class};
}

/* ---- Outputs ---- */

static _Noreturn void refuse_shape(const void *star)
{
    orr_fail_as(star, "wrong-type", "weights",
                "'weights' must list a number for each output, as in [1, 2], or such a list for each class, as in "
                "[gold: [1, 2], default: [1, 1]]");
}

/* NULL stands for equal weights. */
static Weights read_slots(void *star, const OrrNested *row, const OrrBus *out)
{
    const char *whose = row && row->label ? orr_format(star, " for %s", row->label) : "";
    size_t count = !row ? out->count : row->is_list ? row->count : 1;
    if (count != out->count)
        orr_fail_as(star, "parameter-conflict", "weights",
                    "there are %zu 'weights'%s but %zu outputs are wired; give one weight for each", count, whose,
                    out->count);
    Weight *items = orr_alloc(star, count, sizeof *items);
    for (size_t slot = 0; slot < count; slot++) {
        const OrrNested *item = row && row->is_list ? &row->items[slot] : row;
        if (item && (item->is_list || (item->label && row->label)))
            refuse_shape(star);
        items[slot] = (Weight){slot, item ? item->number : 1};
    }
    Weights weights = summed(items, count);
    if (weights.count == 0)
        orr_fail_as(star, "out-of-range", "weights", "'weights'%s sum to zero; at least one must be positive", whose);
    return weights;
}

ClassWeights read_output_weights(void *star, const OrrNested *weights, const OrrBus *out)
{
    if (weights->count > 0 && weights->items[0].is_list && weights->items[0].label)
        return read_rows(star, "weights", weights, read_slots, out);
    if (weights->count > 0 && weights->items[0].is_list)
        refuse_shape(star);
    return (ClassWeights){read_slots(star, orr_given(star, "weights") ? weights : NULL, out)};
}

void refuse_unlisted_class(const void *star, size_t job_class)
{
    orr_fail_as(star, "unexpected-job", "weights",
                "a job of class %s came, which 'weights' does not list; add its class, or default: ...",
                job_class ? orr_symbol_name(star, "job_class", job_class) : "0");
}

/* ---- Classes ---- */

static _Noreturn void refuse_matrix(const void *star)
{
    orr_fail_as(star, "wrong-type", "matrix",
                "'matrix' must give each class the chances of its new classes, as in [A: [A: 0.7, B: 0.3], B: [A: 1]]");
}

static Weights read_new_classes(void *star, const OrrNested *row, const OrrBus *out)
{
    (void)out;
    if (!row->is_list)
        refuse_matrix(star);
    Weight *items = orr_alloc(star, row->count, sizeof *items);
    double sum = 0;
    for (size_t i = 0; i < row->count; i++) {
        const OrrNested *item = &row->items[i];
        if (item->is_list || !item->label || strcmp(item->label, "default") == 0)
            refuse_matrix(star);
        items[i] = (Weight){orr_symbol_number(star, "job_class", item->label), item->number};
        sum += item->number;
    }
    if (fabs(sum - 1) > ROW_SUM_TOLERANCE)
        orr_fail_as(star, "out-of-range", "matrix",
                    "the chances for %s in 'matrix' sum to %.9g, not 1; list every new class, the old one too if jobs "
                    "may keep it",
                    row->label, sum);
    qsort(items, row->count, sizeof *items, by_outcome);
    return summed(items, row->count);
}

ClassWeights read_class_matrix(void *star, const OrrNested *matrix)
{
    if (!matrix->is_list || (matrix->count > 0 && !matrix->items[0].label))
        refuse_matrix(star);
    ClassWeights rows = read_rows(star, "matrix", matrix, read_new_classes, NULL);
    size_t classes = orr_symbol_count(star, "job_class");
    Weight *unchanged = orr_alloc(star, classes, sizeof *unchanged);
    for (size_t i = 0; i < classes; i++) {
        unchanged[i] = (Weight){i, 1, 1};
        if (rows.by_class[i].count == 0)
            rows.by_class[i] = (Weights){&unchanged[i], 1};
    }
    return rows;
}
