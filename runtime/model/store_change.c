#include "model/store_change.h"

#include "expr/evaluator_config.h"
#include "model/store_key.h"

#include <math.h>

typedef struct {
    Scope scope;
    Place place;
    StoreKey *key;
} StoreChange;

#define FAIL(change, code, ...) report_error((change)->scope.diagnostics, code, (change)->place, __VA_ARGS__)

/* Under a heading in minutes, a bare 5 may mean what it would in the sheet, or what it does everywhere else. */
static bool conform_number(const StoreChange *change, Value *cell)
{
    const StoreKey *key = change->key;
    Arena *arena = change->scope.arena;
    Dimension wanted = key->unit.dimension;
    if (cell->kind != VALUE_NUMBER || isnan(cell->number))
        return FAIL(change, CODE_WRONG_TYPE, "a cell of cfg.%s is a number, not %s", key->name,
                    value_description(arena, cell));
    if (!dimension_equal(cell->dimension, wanted) && !value_fits_any_dimension(cell) &&
        !(dimension_equal(cell->dimension, DIMENSION_NONE) && key->unit.value == 1))
        return FAIL(change, CODE_WRONG_UNIT, "a cell of cfg.%s is %s, not %s; %s", key->name,
                    dimension_name(arena, wanted), value_description(arena, cell),
                    dimension_equal(wanted, DIMENSION_NONE) ? "leave the unit out" : "give it its unit");
    if (key->type == STORE_INT && cell->number != floor(cell->number))
        return FAIL(change, CODE_WRONG_TYPE, "cfg.%s holds whole numbers, and %s is none", key->name,
                    value_string(arena, cell));
    *cell = value_number(cell->number, wanted);
    return true;
}

static bool conform_cell(const StoreChange *change, Value *cell)
{
    if (cell->kind == VALUE_NONE)
        return true;
    if (change->key->type != STORE_STRING)
        return conform_number(change, cell);
    if (cell->kind == VALUE_LIST)
        return FAIL(change, CODE_WRONG_TYPE, "a cell of cfg.%s is a text, not a list", change->key->name);
    *cell = value_text(value_string(change->scope.arena, cell));
    return true;
}

/* Makes a cell, a row or a matrix, for a depth of 0, 1 or 2. What is too shallow stands for a list of one. */
static bool conform(const StoreChange *change, Value *value, size_t depth)
{
    if (depth == 0)
        return conform_cell(change, value);
    bool is_deep = value->kind == VALUE_LIST && (depth == 1 || (value->count && value->items[0].kind == VALUE_LIST));
    uint32_t count = is_deep ? value->count : 1;
    Value *items = arena_copy(change->scope.arena, is_deep ? value->items : value, count, sizeof *items);
    *value = (Value){VALUE_LIST, .count = count, .items = items};
    for (size_t i = 0; i < count; i++)
        if (!conform(change, &items[i], depth - 1))
            return false;
    return true;
}

/* A text needs no quotes. */
static bool read_value(const StoreChange *change, const char *text, Value *value)
{
    Scope scope = change->scope;
    scope.words = change->key->type == STORE_STRING;
    if (scope.words && *text != '[' && *text != '\'') {
        *value = value_text(text);
        return true;
    }
    const Expression *expression = expression_parse(scope.arena, text, change->place, scope.diagnostics);
    return expression && expression_evaluate(expression, &scope, value);
}

/* Lists never change, since a value that was worked out from one may share its items. */
static void replace(Arena *arena, Value *list, const size_t *positions, size_t count, Value value)
{
    for (size_t i = 0; i < count; i++) {
        Value *items = arena_copy(arena, list->items, list->count, sizeof *items);
        list->items = items;
        list = &items[positions[i]];
    }
    *list = value;
}

bool store_change(Store *store, const char *target, const char *text, Place place, Diagnostics *diagnostics)
{
    StoreChange change = {{store->arena, diagnostics, store}, place};
    const Expression *node = expression_parse(store->arena, target, place, diagnostics);
    if (node && (node->kind != SYNTAX_CONFIG || node->count > 2))
        return FAIL(&change, CODE_USAGE, "name a key of the store, a row or a cell, as in cfg.users or cfg.users[1]");
    CellReference reference;
    if (!node || !locate_config(node, &change.scope, &reference))
        return false;
    change.key = map_get(&store->keys, reference.key);
    Value value;
    if (!read_value(&change, text, &value) || !conform(&change, &value, 2 - reference.count))
        return false;
    replace(store->arena, &change.key->matrix, reference.positions, reference.count, value);
    return true;
}
