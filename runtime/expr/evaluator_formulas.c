#include "expr/evaluator_formulas.h"

#include "expr/evaluator_arithmetic.h"

#include <limits.h>
#include <math.h>

static const struct {
    const char *name;
    FormulaKind kind;
    Dimension dimension;
} built_in_fields[] = {
    {"size", FORMULA_SIZE, {0, 1}}, {"priority", FORMULA_PRIORITY}, {"created", FORMULA_CREATED, {1, 0}},
    {"age", FORMULA_AGE, {1, 0}},   {"value", FORMULA_VALUE},       {"job_class", FORMULA_CLASS},
};

static void take_in(Formula *whole, const Formula *part)
{
    whole->total = part->total < UINT_MAX - whole->total ? whole->total + part->total : UINT_MAX;
    whole->reads_job |= part->reads_job;
    whole->reads_level |= part->reads_level;
}

Value formula_value(Arena *arena, Formula formula, Dimension dimension, const char *source)
{
    formula.size = formula.total = 1;
    formula.reads_job = formula.kind >= FORMULA_SIZE && formula.kind <= FORMULA_CLASS_IS;
    formula.reads_level = formula.kind == FORMULA_LEVEL || formula.kind == FORMULA_PENDING;
    for (size_t i = 0; i < FORMULA_OPERANDS && formula.operands[i]; i++) {
        formula.size += formula.operands[i]->size;
        take_in(&formula, formula.operands[i]);
    }
    for (size_t i = 0; i < formula.item_count; i++) {
        formula.size = formula.items[i]->size < formula.size ? formula.size : formula.items[i]->size + 1;
        take_in(&formula, formula.items[i]);
    }
    return (Value){VALUE_FORMULA, dimension, .formula = arena_copy(arena, &formula, 1, sizeof formula),
                   .source = source};
}

bool value_as_formula(Arena *arena, Value *value)
{
    if (value->kind == VALUE_NUMBER || value->kind == VALUE_BOOLEAN)
        *value = formula_value(
            arena, (Formula){FORMULA_CONSTANT, .number = value->number, .function = value->exp_origin ? exp : NULL},
            value->dimension, value_string(arena, value));
    else if (value->kind == VALUE_DISTRIBUTION)
        *value = formula_value(arena, (Formula){FORMULA_DRAW, .distribution = value->distribution}, value->dimension,
                               value_string(arena, value));
    return value->kind == VALUE_FORMULA && value->formula->kind != FORMULA_CLASS;
}

bool value_holds_formula(const Value *value)
{
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        if (value_holds_formula(&value->items[i]))
            return true;
    return value->kind == VALUE_FORMULA;
}

bool find_job_field(Arena *arena, const Fields *fields, const char *name, Suggestion *suggestion, Value *value)
{
    const char *source = arena_format(arena, "job.%s", name);
    for (size_t i = 0; i < COUNT_OF(built_in_fields); i++) {
        suggestion_offer(suggestion, built_in_fields[i].name);
        if (same(built_in_fields[i].name, name)) {
            *value = formula_value(arena, (Formula){built_in_fields[i].kind}, built_in_fields[i].dimension, source);
            return true;
        }
    }
    for (size_t i = 0; fields && i < fields->count; i++) {
        const Field *field = &fields->items[i];
        suggestion_offer(suggestion, field->name);
        if (same(field->name, name)) {
            *value = formula_value(arena, (Formula){FORMULA_FIELD, .index = field->number, .name = field->name},
                                   field->dimension, source);
            return true;
        }
    }
    return false;
}

const char *unknown_field_text(Arena *arena, const Suggestion *suggestion)
{
    return arena_format(
        arena, "a job has no field '%s'%s", suggestion->word,
        suggestion->best ? suggestion_text(arena, suggestion)
                         : arena_format(arena, "; declare it in the universe or in this galaxy: <field name=\"%s\"/>",
                                        suggestion->word));
}

/* ---- Names ---- */

static bool is_name(const Expression *node, const char *name)
{
    return node->kind == SYNTAX_NAME && same(node->name, name);
}

bool reads_particle(const Evaluator *evaluator)
{
    const Expression *node = evaluator->node;
    if (evaluator->scope->metric || evaluator->in_brackets)
        return false;
    if (node->kind == SYNTAX_NAME)
        return is_name(node, "now");
    return is_name(node->operands[0], node->kind == SYNTAX_MEMBER ? "job" : "input");
}

static bool evaluate_input(const Evaluator *evaluator, Value *value)
{
    const Expression *brackets = evaluator->node->operands[1];
    Value subscript = value_text(brackets->name);
    Formula formula = {FORMULA_INPUT};
    if ((brackets->count > 0 && !evaluate(evaluator, brackets->operands[0], &subscript)) ||
        !need_position(evaluator, subscript, &formula.index))
        return false;
    *value = formula_value(evaluator->arena, formula, DIMENSION_NONE,
                           arena_format(evaluator->arena, "input[%zu]", formula.index));
    return true;
}

bool evaluate_particle_name(const Evaluator *evaluator, Value *value)
{
    const Expression *node = evaluator->node;
    if (node->kind == SYNTAX_INDEX)
        return evaluate_input(evaluator, value);
    if (node->kind == SYNTAX_NAME) {
        *value = formula_value(evaluator->arena, (Formula){FORMULA_NOW}, DIMENSION_TIME, "now");
        return true;
    }
    Suggestion suggestion = {node->name};
    return find_job_field(evaluator->arena, evaluator->scope->fields, node->name, &suggestion, value) ||
           EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_NAME, "%s", unknown_field_text(evaluator->arena, &suggestion));
}

/* ---- Operators and functions ---- */

bool any_formula(const Value *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (values[i].kind == VALUE_FORMULA)
            return true;
    return false;
}

bool is_pending(const Value *value)
{
    return value->kind == VALUE_FORMULA && value->formula->kind == FORMULA_PENDING;
}

static bool any_pending(const Value *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (is_pending(&values[i]))
            return true;
    return false;
}

static bool is_class(const Value *value)
{
    return value->kind == VALUE_FORMULA && value->formula->kind == FORMULA_CLASS;
}

static bool need_quantities(const Evaluator *evaluator, Value *values, size_t count)
{
    for (Value *value = values; value < values + count; value++) {
        if (is_class(value))
            return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE,
                                  "job.job_class can only be compared with a name, by == or !=");
        if (value->kind != VALUE_FORMULA && value->kind != VALUE_DISTRIBUTION && !need_number(evaluator, value))
            return false;
    }
    return true;
}

static bool need_plain(const Evaluator *evaluator, const Value *value)
{
    return dimension_equal(value->dimension, DIMENSION_NONE) ||
           EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "'%s' needs a plain number or a condition, but %.60s is %s",
                          evaluator->node->name, value_string(evaluator->arena, value),
                          dimension_name(evaluator->arena, value->dimension));
}

static const char *enclosed(Arena *arena, const Value *value)
{
    return value->formula->operands[1] ? arena_format(arena, "(%s)", value->source) : value->source;
}

/* Long lists are cut short, or the sources of what is made of them would be as long. */
static const char *source_of_items(Arena *arena, const Value *items, size_t count)
{
    enum { MOST_WRITTEN = 6 };
    Text text = {arena};
    for (size_t i = 0; i < count; i++) {
        if (count > MOST_WRITTEN && i == 1) {
            text_add(&text, ", ...");
            i = count - 1;
        }
        if (items[i].kind == VALUE_LIST)
            text_format(&text, "%s[%s]", i ? ", " : "", source_of_items(arena, items[i].items, items[i].count));
        else
            text_format(&text, "%s%s", i ? ", " : "", value_string(arena, &items[i]));
    }
    return text_string(&text);
}

static const char *source_of_node(const Evaluator *evaluator, const Value *operands, size_t count)
{
    Arena *arena = evaluator->arena;
    const char *name = evaluator->node->name;
    if (evaluator->node->kind == SYNTAX_CALL)
        return arena_format(arena, "%s(%s)", name, source_of_items(arena, operands, count));
    const char *first = enclosed(arena, &operands[0]);
    if (count == 1)
        return arena_format(arena, "%s%s%s", name, *name == '-' ? "" : " ", first);
    if (count == 2)
        return arena_format(arena, "%s %s %s", first, name, enclosed(arena, &operands[1]));
    return arena_format(arena, "%s ? %s : %s", first, enclosed(arena, &operands[1]), enclosed(arena, &operands[2]));
}

static bool check_size(const Evaluator *evaluator, const Formula *formula)
{
    if (formula->size > LIMIT_FORMULA_NODES)
        return EVALUATOR_FAIL(evaluator, CODE_OVER_LIMIT, "a formula may have at most %d terms and operators",
                              LIMIT_FORMULA_NODES);
    return formula->total <= LIMIT_FORMULA_ITEMS ||
           EVALUATOR_FAIL(evaluator, CODE_OVER_LIMIT,
                          "a formula may have at most %d terms and operators with all the items of its lists",
                          LIMIT_FORMULA_ITEMS);
}

static bool give_formula(const Evaluator *evaluator, Formula formula, Value *operands, size_t count,
                         Dimension dimension, Value *value)
{
    for (size_t i = 0; i < count; i++) {
        value_as_formula(evaluator->arena, &operands[i]);
        formula.operands[i] = operands[i].formula;
    }
    *value = formula_value(evaluator->arena, formula, dimension, source_of_node(evaluator, operands, count));
    return check_size(evaluator, value->formula);
}

/* Nothing can be checked yet but the size. The source is kept, since a draft shows it. */
static bool give_pending(const Evaluator *evaluator, const Value *operands, Value *value)
{
    Arena *arena = evaluator->arena;
    size_t count = evaluator->node->count;
    Formula formula = {FORMULA_PENDING};
    Value *parts = arena_copy(arena, operands, count, sizeof *parts);
    for (size_t i = 0; i < count && i < FORMULA_OPERANDS; i++) {
        if (parts[i].kind != VALUE_FORMULA)
            parts[i] = formula_value(arena, (Formula){FORMULA_PENDING}, DIMENSION_NONE,
                                     source_of_items(arena, &operands[i], 1));
        formula.operands[i] = parts[i].formula;
    }
    *value = formula_value(arena, formula, DIMENSION_NONE, source_of_node(evaluator, parts, count));
    return check_size(evaluator, value->formula);
}

/* For sums, comparisons and the like, whose operands have one dimension. */
static bool give_alike(const Evaluator *evaluator, FormulaKind kind, Value *operands, Value *value)
{
    bool compares = kind >= FORMULA_EQUAL && kind <= FORMULA_AT_LEAST;
    return unify(evaluator, &operands[0], &operands[1]) &&
           give_formula(evaluator, (Formula){kind}, operands, 2, compares ? DIMENSION_NONE : operands[0].dimension,
                        value);
}

/* The product of one of each unit gives the dimension, and the factor between bytes and bits. */
static bool give_product(const Evaluator *evaluator, FormulaKind kind, Value *operands, Value *value)
{
    Value ones[] = {value_number(1, operands[0].dimension), value_number(1, operands[1].dimension)};
    Value unit;
    return scalar_product(evaluator, ones, &unit) &&
           give_formula(evaluator, (Formula){kind, .number = unit.number}, operands, 2, unit.dimension, value);
}

static bool give_power(const Evaluator *evaluator, Value *operands, Value *value)
{
    Value unit = value_number(1, DIMENSION_NONE);
    return need_plain(evaluator, &operands[1]) &&
           (operands[1].kind == VALUE_NUMBER
                ? raise_to(evaluator, value_number(1, operands[0].dimension), operands[1].number, &unit)
                : need_plain(evaluator, &operands[0])) &&
           give_formula(evaluator, (Formula){FORMULA_POWER, .number = unit.number}, operands, 2, unit.dimension, value);
}

static bool compare_class(const Evaluator *evaluator, const Value *other, Value *value)
{
    Arena *arena = evaluator->arena;
    if (other->kind != VALUE_TEXT && other->kind != VALUE_WORD && other->kind != VALUE_NUMBER)
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "job.job_class can only be compared with a name, not %s",
                              value_description(arena, other));
    const char *name = value_string(arena, other);
    const char *source = arena_format(arena, "(job.job_class %s '%s')", evaluator->node->name, name);
    *value =
        formula_value(arena, (Formula){FORMULA_CLASS_IS, .name = same(name, "0") ? "" : name}, DIMENSION_NONE, source);
    if (evaluator->node->operation == OPERATION_UNEQUAL)
        *value = formula_value(arena, (Formula){FORMULA_NOT, .operands = {value->formula}}, DIMENSION_NONE, source);
    return true;
}

bool formula_operation(const Evaluator *evaluator, Value *operands, Value *value)
{
    static const FormulaKind kinds[] = {
        [OPERATION_NEGATE] = FORMULA_NEGATE,     [OPERATION_NOT] = FORMULA_NOT,
        [OPERATION_ADD] = FORMULA_ADD,           [OPERATION_SUBTRACT] = FORMULA_SUBTRACT,
        [OPERATION_MULTIPLY] = FORMULA_MULTIPLY, [OPERATION_DIVIDE] = FORMULA_DIVIDE,
        [OPERATION_MODULO] = FORMULA_MODULO,     [OPERATION_POWER] = FORMULA_POWER,
        [OPERATION_EQUAL] = FORMULA_EQUAL,       [OPERATION_UNEQUAL] = FORMULA_UNEQUAL,
        [OPERATION_LESS] = FORMULA_LESS,         [OPERATION_AT_MOST] = FORMULA_AT_MOST,
        [OPERATION_GREATER] = FORMULA_GREATER,   [OPERATION_AT_LEAST] = FORMULA_AT_LEAST,
        [OPERATION_AND] = FORMULA_AND,           [OPERATION_OR] = FORMULA_OR,
        [OPERATION_CHOOSE] = FORMULA_CHOOSE,
    };
    FormulaKind kind = kinds[evaluator->node->operation];
    size_t count = evaluator->node->count;
    if (any_pending(operands, count))
        return give_pending(evaluator, operands, value);
    if ((kind == FORMULA_EQUAL || kind == FORMULA_UNEQUAL) && (is_class(&operands[0]) || is_class(&operands[1])))
        return compare_class(evaluator, &operands[is_class(&operands[0]) ? 1 : 0], value);
    if (!need_quantities(evaluator, operands, count))
        return false;
    switch (kind) {
    case FORMULA_NEGATE:
        return give_formula(evaluator, (Formula){kind}, operands, 1, operands[0].dimension, value);
    case FORMULA_NOT:
    case FORMULA_AND:
    case FORMULA_OR:
        return need_plain(evaluator, &operands[0]) && need_plain(evaluator, &operands[count - 1]) &&
               give_formula(evaluator, (Formula){kind}, operands, count, DIMENSION_NONE, value);
    case FORMULA_CHOOSE:
        return need_plain(evaluator, &operands[0]) && unify(evaluator, &operands[1], &operands[2]) &&
               give_formula(evaluator, (Formula){kind}, operands, 3, operands[1].dimension, value);
    case FORMULA_MULTIPLY:
    case FORMULA_DIVIDE:
        return give_product(evaluator, kind, operands, value);
    case FORMULA_POWER:
        return give_power(evaluator, operands, value);
    default:
        return give_alike(evaluator, kind, operands, value);
    }
}

/* Combines the arguments from left to right: the first two by `first`, and each later one by `later`. */
static bool fold(const Evaluator *evaluator, FormulaKind first, FormulaKind later, const Value *arguments, Value *value)
{
    *value = arguments[0];
    for (size_t i = 1; i < evaluator->node->count; i++)
        if (!give_alike(evaluator, i == 1 ? first : later, (Value[]){*value, arguments[i]}, value))
            return false;
    return true;
}

static bool call_on_one(const Evaluator *evaluator, Value *argument, Value *value)
{
    static double (*const functions[])(double) = {exp, log, floor, ceil, round, fabs};
    const char *name = evaluator->node->name;
    int index = word_index("exp log floor ceil round abs", name);
    if (index >= 0)
        return (index != 0 || need_exponent(evaluator, argument)) && (index >= 2 || need_plain(evaluator, argument)) &&
               give_formula(evaluator, (Formula){FORMULA_CALL, .function = functions[index]}, argument, 1,
                            argument->dimension, value);
    const char *source = source_of_node(evaluator, argument, 1);
    Value operands[] = {*argument, value_number(0.5, DIMENSION_NONE)};
    if (same(name, "exponential"))
        operands[1] = (Value){VALUE_DISTRIBUTION, .distribution = distribution_exponential(evaluator->arena, 1)};
    bool done = same(name, "sqrt") ? give_power(evaluator, operands, value)
                                   : give_formula(evaluator, (Formula){FORMULA_MULTIPLY, .number = 1}, operands, 2,
                                                  argument->dimension, value);
    value->source = source;
    return done;
}

bool formula_call(const Evaluator *evaluator, Value *arguments, Value *value)
{
    const char *name = evaluator->node->name;
    if (any_pending(arguments, evaluator->node->count))
        return give_pending(evaluator, arguments, value);
    if (!need_quantities(evaluator, arguments, evaluator->node->count))
        return false;
    if (word_index("exp log floor ceil round abs sqrt exponential", name) >= 0)
        return call_on_one(evaluator, arguments, value);
    if (same(name, "min") || same(name, "max")) {
        FormulaKind kind = same(name, "min") ? FORMULA_MIN : FORMULA_MAX;
        return fold(evaluator, kind, kind, arguments, value);
    }
    if (same(name, "sum") || same(name, "mean"))
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE,
                              "'%s' cannot take %s; give it a list, or for a figure over the whole run use a <metric>",
                              name, value_description(evaluator->arena, arguments));
    if (same(name, "mod"))
        return give_alike(evaluator, FORMULA_MODULO, arguments, value);
    if (same(name, "clamp"))
        return fold(evaluator, FORMULA_MAX, FORMULA_MIN, arguments, value);
    return EVALUATOR_FAIL(
        evaluator, CODE_WRONG_TYPE,
        "'%s' cannot take what depends on a particle or a level; a distribution can be scaled by it, as in "
        "job.size * uniform(1, 2)",
        name);
}

typedef VECTOR(Value) Values;

static void flatten_items(Arena *arena, const Value *items, size_t count, Values *flat)
{
    for (size_t i = 0; i < count; i++) {
        if (items[i].kind == VALUE_LIST)
            flatten_items(arena, items[i].items, items[i].count, flat);
        else
            PUSH(arena, *flat, items[i]);
    }
}

/* One node for all the items, so that a long list makes no deep formula. */
static bool summarise_items(const Evaluator *evaluator, Values items, const char *source, Value *value)
{
    const char *name = evaluator->node->name;
    const Formula **formulas = ARENA_NEW(evaluator->arena, const Formula *, items.count);
    Value sample = value_number(0, DIMENSION_NONE); /* any item that shows the dimension */
    for (size_t i = 0; i < items.count; i++) {
        Value item = items.items[i];
        if (item.kind == VALUE_DISTRIBUTION && same(name, "mean"))
            item = value_number(item.distribution->mean, item.dimension);
        if (!unify(evaluator, &sample, &item))
            return false;
        sample = value_fits_any_dimension(&item) ? sample : item;
        value_as_formula(evaluator->arena, &item);
        formulas[i] = item.formula;
    }
    FormulaKind kind = same(name, "min") ? FORMULA_LEAST : same(name, "max") ? FORMULA_GREATEST : FORMULA_SUM;
    *value = formula_value(evaluator->arena, (Formula){kind, .items = formulas, .item_count = items.count},
                           sample.dimension, source);
    Value count = value_number((double)items.count, DIMENSION_NONE);
    if (same(name, "mean") && value_as_formula(evaluator->arena, &count))
        *value = formula_value(evaluator->arena,
                               (Formula){FORMULA_DIVIDE, .operands = {value->formula, count.formula}, .number = 1},
                               sample.dimension, source);
    return check_size(evaluator, value->formula);
}

bool formula_summary(const Evaluator *evaluator, Value *arguments, Value *value)
{
    size_t count = evaluator->node->count;
    bool has_list = false;
    for (size_t i = 0; i < count; i++)
        has_list |= arguments[i].kind == VALUE_LIST;
    if (!has_list)
        return formula_call(evaluator, arguments, value);
    Values items = {0};
    flatten_items(evaluator->arena, arguments, count, &items);
    if (any_pending(items.items, items.count))
        return give_pending(evaluator, arguments, value);
    return need_quantities(evaluator, items.items, items.count) &&
           summarise_items(evaluator, items, source_of_node(evaluator, arguments, count), value);
}

bool call_draw(const Evaluator *evaluator, Value *arguments, Value *value)
{
    *value = arguments[0];
    return value_as_formula(evaluator->arena, value) ||
           EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "'draw' needs a distribution, not %s",
                          value_description(evaluator->arena, value));
}
