#include "rule.h"

#include "route.h"

#include <math.h>

typedef struct RuleSign {
    const char *text, *words;
    bool allows_less, allows_equal, allows_more;
} RuleSign;

static const RuleSign signs[] = {
    {"<=", "at most ", true, true, false}, {">=", "at least ", false, true, true}, {"<", "below ", true, false, false},
    {">", "above ", false, false, true},   {"==", "", false, true, false},         {"=", "", false, true, false},
};

/* ---- Reading ---- */

/* The first that stands outside brackets, or NULL. */
static const char *find_sign(const char *text)
{
    for (int depth = 0; *text; text++) {
        if (depth <= 0 && strchr("<>=", *text))
            return text;
        depth += (*text == '(' || *text == '[') - (*text == ')' || *text == ']');
    }
    return NULL;
}

/* An element or an attribute of XML is none. */
bool looks_like_rule(const char *text)
{
    const char *sign = find_sign(text);
    return sign && sign != text && !starts_with(sign, "=\"");
}

static bool parse_route(Rule *rule, const char *text, Place place, Arena *arena, Diagnostics *diagnostics)
{
    for (const char *arrow = text; arrow; text = arrow ? arrow + strlen("->") : NULL) {
        arrow = strstr(text, "->");
        const char *name = trimmed(arena, text, arrow ? (size_t)(arrow - text) : strlen(text));
        if (!*name)
            return report_error(diagnostics, CODE_BAD_LESSON, place, "write a block or a class at each end of '->'");
        PUSH(arena, rule->route, name);
    }
    return true;
}

bool rule_parse(Rule *rule, const char *text, Place place, Arena *arena, Diagnostics *diagnostics)
{
    *rule = (Rule){0};
    if (strstr(text, "->"))
        return parse_route(rule, text, place, arena, diagnostics);
    const char *at = find_sign(text);
    for (rule->sign = signs; !starts_with(at, rule->sign->text);)
        rule->sign++;
    char *limit = arena_string(arena, at + strlen(rule->sign->text));
    const char *plus_minus = strstr(limit, "±") ? "±" : "+-";
    char *margin = strstr(limit, plus_minus);
    if (margin) {
        *margin = '\0';
        const char *share = trimmed(arena, margin + strlen(plus_minus), strlen(margin + strlen(plus_minus)));
        Quantity tolerance;
        if (*rule->sign->words || !ends_with(share, "%") || !quantity_parse(share, &tolerance) || tolerance.value < 0)
            return report_error(diagnostics, CODE_BAD_LESSON, place,
                                "a margin is a percentage after '=', as in `desk.wait = 4s ± 5%%`");
        rule->tolerance = tolerance.value;
    }
    rule->is_share = strchr(limit, '%') != NULL;
    rule->subject_text = trimmed(arena, text, (size_t)(at - text));
    rule->subject = expression_parse(arena, rule->subject_text, place, diagnostics);
    rule->limit = expression_parse(arena, limit, place, diagnostics);
    return rule->subject && rule->limit;
}

/* ---- What names mean. The universe's own metrics and parameters mean nothing, since the student writes those. ---- */

static Lookup look_up_name(const Scope *scope, const char *name, Value *value)
{
    const Results *results = scope->context;
    if (word_index("stop warmup", name) < 0)
        return LOOKUP_UNKNOWN;
    *value = value_number(same(name, "stop") ? results->model->graph.stop_seconds : results->warmup, DIMENSION_TIME);
    return LOOKUP_FOUND;
}

/* A metric, or else a parameter. */
static Lookup look_up_member(const Scope *scope, const char *owner, const char *name, Value *value)
{
    const Results *results = scope->context;
    const char *path = arena_format(scope->arena, "%s.%s", owner, name);
    if (catalog_look_up(results->catalog, results->values, path, scope->arena, value) == LOOKUP_FOUND)
        return LOOKUP_FOUND;
    const Block *block = block_at(results->model->graph.universe, owner);
    const Setting *setting = block ? block_setting(block, name) : NULL;
    if (setting)
        *value = setting->value;
    return setting ? LOOKUP_FOUND : LOOKUP_UNKNOWN;
}

/* For `station[*].servers`: of each block that goes by a name. */
static Lookup look_up_each(const Scope *scope, const char *group, const char *name, Value *value)
{
    const Block *universe = ((const Results *)scope->context)->model->graph.universe;
    Value *items = ARENA_NEW(scope->arena, Value, universe->child_count);
    *value = (Value){.kind = VALUE_LIST, .items = items};
    for (size_t i = 0; i < universe->child_count; i++)
        if (block_goes_by(universe->children[i], group) &&
            look_up_member(scope, universe->children[i]->name, name, &items[value->count++]) != LOOKUP_FOUND)
            return LOOKUP_UNKNOWN;
    return LOOKUP_FOUND;
}

static Lookup look_up_path(const Scope *scope, const char *path, Value *value)
{
    const Results *results = scope->context;
    const char *dot = last_dot(path);
    if (!dot)
        return LOOKUP_UNKNOWN;
    const char *owner = arena_substring(scope->arena, path, (size_t)(dot - path));
    if (same(dot, ".ci95") && last_dot(owner))
        return catalog_look_up(results->catalog, results->ci95, owner, scope->arena, value);
    if (ends_with(owner, "[*]") && !last_dot(owner))
        return look_up_each(scope, arena_substring(scope->arena, owner, strlen(owner) - strlen("[*]")), dot + 1, value);
    return look_up_member(scope, owner, dot + 1, value);
}

static void suggest(const Scope *scope, Suggestion *suggestion)
{
    catalog_suggest(((const Results *)scope->context)->catalog, scope->arena, suggestion);
}

/* ---- Judging ---- */

/* Gives why it has no number, or NULL. */
static const char *work_out(const Expression *expression, const Results *results, Arena *arena, Value *value)
{
    Diagnostics *messages = diagnostics_in(arena);
    Scope scope = {arena, messages, NULL, (void *)results, look_up_name, look_up_path, suggest};
    bool is_evaluated = expression_evaluate(expression, &scope, value);
    escape_if_out_of_memory(messages);
    if (!is_evaluated)
        return first_error(messages) ? spell_marks(arena, first_error(messages)->text, SPELL_AS_FLAGS)
                                     : "this method does not give it";
    if (value->kind != VALUE_NUMBER && value->kind != VALUE_BOOLEAN)
        return arena_format(arena, "it is %s, and not one number", value_description(arena, value));
    return isnan(value->number) ? "nothing was measured, or too little" : NULL;
}

static RuleOutcome judge_comparison(const Rule *rule, const Results *results, Arena *arena)
{
    Value subject, limit;
    const char *fault = work_out(rule->subject, results, arena, &subject);
    fault = fault ? fault : work_out(rule->limit, results, arena, &limit);
    if (!fault && !value_fits_any_dimension(&subject) && !value_convert(arena, &limit, subject.dimension))
        fault = arena_format(arena, "it is %s, and its limit is %s", dimension_name(arena, subject.dimension),
                             dimension_name(arena, limit.dimension));
    if (fault)
        return (RuleOutcome){false, arena_format(arena, "%s cannot be checked: %s", rule->subject_text, fault)};

    bool is_equal = subject.number == limit.number ||
                    (isfinite(limit.number) &&
                     fabs(subject.number - limit.number) <= (rule->tolerance + 1e-9) * fabs(limit.number));
    bool holds = is_equal                        ? rule->sign->allows_equal
                 : subject.number < limit.number ? rule->sign->allows_less
                                                 : rule->sign->allows_more;
    const char *unit = rule->is_share ? "%" : dimension_unit(arena, limit.dimension);
    Text finding = {arena};
    text_format(&finding, "%s is %s", rule->subject_text,
                isinf(subject.number) ? "infinite" : quantity_text(subject.number, unit, 4).text);
    if (!holds)
        text_format(&finding, ", and must be %s%s", rule->sign->words, quantity_text(limit.number, unit, 4).text);
    if (!holds && rule->tolerance > 0)
        text_format(&finding, " to within %g%%", 100 * rule->tolerance);
    return (RuleOutcome){holds, text_string(&finding)};
}

RuleOutcome rule_judge(const Rule *rule, const Results *results, Arena *arena)
{
    if (!rule->route.count)
        return judge_comparison(rule, results, arena);
    const char *fault = fault_of_route(results->model->graph.universe, rule->route, arena);
    return (RuleOutcome){!fault, fault};
}
