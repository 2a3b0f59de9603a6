/* The expression language of attributes: parsed once, evaluated in a scope. doc/expressions.md describes it. */
#ifndef EXPR_EXPRESSION_H
#define EXPR_EXPRESSION_H

#include "base/diagnostics.h"
#include "base/map.h"
#include "expr/formula.h"
#include "expr/store_lookup.h"

typedef struct Expression Expression;

typedef enum { LOOKUP_UNKNOWN, LOOKUP_FOUND, LOOKUP_FAILED /* and has been reported */ } Lookup;

/* A field that the model gives its jobs. */
typedef struct {
    const char *name;
    Dimension dimension;
    size_t number; /* among those that galaxies keep for themselves, from 1; 0 for one of the whole model */
} Field;
typedef VECTOR(Field) Fields;

struct Scope;

/* Where paths such as desk.in_system lead, outside a derived metric. Without `read`, none can be read. */
typedef struct {
    /* Gives a formula, or with a `*` in the path a list of them. False after an error, which it has reported. */
    bool (*read)(const struct Scope *scope, const char *path, Place place, Value *value);
    void *context;
    const struct OrrBlock *galaxy; /* in which the expression stands */
    const struct OrrBlock *self;   /* whose attribute it is */
} LevelScope;

/* Spares a loop from working out mean(desk[*].wait) each time. The scope counts its lookups here. */
typedef struct {
    Arena *arena;
    Map numbers;       /* of calls that read a list of metrics, and no name */
    const void *owner; /* whose view of the metrics the scope has */
    size_t lists, names;
} KnownCalls;

/* What the names in an expression mean. Any member but the arena may be NULL. */
typedef struct Scope {
    Arena *arena; /* for lists, texts and distributions; plain arithmetic allocates nothing */
    Diagnostics *diagnostics;
    const Store *store;
    void *context;
    /* A parameter or a loop's variable. */
    Lookup (*name)(const struct Scope *scope, const char *name, Value *value);
    /* A metric, with its subscripts worked out: "cost", "desk[2].wait", "link[A:B].loss", "desk.wait[gold]". With a
     * `*` in it, it gives a list. An undefined metric is NaN, which spreads through arithmetic without an error. */
    Lookup (*metric)(const struct Scope *scope, const char *path, Value *value);
    /* Offers every name, or every metric, for "did you mean". */
    void (*suggest)(const struct Scope *scope, Suggestion *suggestion);
    /* A name that is neither known nor a unit is a VALUE_WORD, not an error; so is a call with labelled arguments. */
    bool words;
    const Fields *fields;
    size_t *steps; /* counts the work of evaluating, for the caller to limit */
    LevelScope levels;
    /* A call of percentile(), given its metrics' paths. False after an error, which it has reported. */
    bool (*percentile)(const struct Scope *scope, const Expression *call, Strings paths, double share, Value *value);
    KnownCalls *known_calls;
} Scope;

/* NULL after an error. Files that the expression names are looked for beside `place.file`, if it has a line. */
const Expression *expression_parse(Arena *arena, const char *text, Place place, Diagnostics *diagnostics);
/* Literal text with {expression} filled in; {{ and }} are braces. It evaluates to a VALUE_TEXT; none adds nothing. */
const Expression *template_parse(Arena *arena, const char *text, Place place, Diagnostics *diagnostics);
/* What stands between the brackets of a block, port or metric, as in desk[i - 1], link[A:B] or node[{name}]. It
 * evaluates to a VALUE_TEXT: the value if it is an expression that gives a whole number or a text, and otherwise the
 * text itself, as a template. */
const Expression *subscript_parse(Arena *arena, const char *text, Place place, Diagnostics *diagnostics);
bool expression_evaluate(const Expression *expression, const Scope *scope, Value *value);

typedef struct {
    const char *label, *text; /* as written; `label` may be NULL */
} WrittenPart;

typedef struct {
    const char *function; /* of a call */
    bool is_list;
    VECTOR(WrittenPart) parts;
} WrittenParts;

/* The items of an expression that is one list, or the arguments of one call, for editing them apart. Zeroed for any
 * other text. */
WrittenParts expression_parts(Arena *arena, const char *text);

/* Where the text first calls a function that reads a file, such as empirical(); NULL if it has none. */
const char *find_file_function(const char *text);

/* Gives a value the dimension that is wanted: bare numbers take it, in lists and distributions too. False, with
 * nothing reported, if some part has another dimension or is not numeric. */
bool value_convert(Arena *arena, Value *value, Dimension dimension);

/* Makes a VALUE_FORMULA of one node, whose operands are set. */
Value formula_value(Arena *arena, Formula formula, Dimension dimension, const char *source);
/* Turns a number, a boolean or a distribution into a formula. False, with nothing reported, for what cannot be one. */
bool value_as_formula(Arena *arena, Value *value);
/* Whether it is a formula, or a list with one anywhere in it. */
bool value_holds_formula(const Value *value);
/* The formula that reads a field, built in or among `fields`. Every name that it passes is offered as a suggestion. */
bool find_job_field(Arena *arena, const Fields *fields, const char *name, Suggestion *suggestion, Value *value);
const char *unknown_field_text(Arena *arena, const Suggestion *suggestion);

#endif
