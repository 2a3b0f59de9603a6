#include "upgrades.h"

#include <math.h>

/* One direction of a link, as a goal sees it. */
typedef struct {
    const Peak *peak;
    double rate;
} UpgradeCandidate;

static const char *const goal_names[] = {"utilization", "peak", "rate"};

static Lookup look_up(const Scope *scope, const char *name, Value *value)
{
    const UpgradeCandidate *link = scope->context;
    Value values[] = {value_number(link->peak->line / link->rate, DIMENSION_NONE),
                      value_number(link->peak->ip, DIMENSION_BIT_RATE), value_number(link->rate, DIMENSION_BIT_RATE)};
    for (size_t i = 0; i < COUNT_OF(goal_names); i++)
        if (same(name, goal_names[i])) {
            *value = values[i];
            return LOOKUP_FOUND;
        }
    report_error(scope->diagnostics, CODE_UNKNOWN_NAME, (Place){OPTION("goal")},
                 "unknown name '%s'; upgrade goes by offered load, so a goal may use utilization, peak and rate", name);
    return LOOKUP_FAILED;
}

typedef struct {
    const Expression *condition;
    Arena *arena;
    Diagnostics *diagnostics;
} LinkGoal;

/* An error counts as met, and shows in the diagnostics. */
static bool meets(const LinkGoal *goal, UpgradeCandidate link)
{
    Scope scope = {goal->arena, goal->diagnostics, .context = &link, .name = look_up};
    Value value;
    if (!expression_evaluate(goal->condition, &scope, &value))
        return true;
    if (value.kind != VALUE_BOOLEAN)
        return !report_error(goal->diagnostics, CODE_BAD_GOAL, (Place){OPTION("goal")},
                             "a goal is a comparison, such as 'utilization <= 70%%'");
    return value.number != 0;
}

/* Catches 'utilization <= 70', which means 7000%. */
static void warn_of_lax_goal(const LinkGoal *goal, const char *text)
{
    const double rate = 1e9, load = 5 * rate;
    if (strstr(text, "utilization") && meets(goal, (UpgradeCandidate){&(Peak){.ip = load, .line = load}, rate}) &&
        !goal->diagnostics->errors)
        report_warning(goal->diagnostics, CODE_DOUBTFUL_ANSWER, (Place){OPTION("goal")},
                       "even a link that is offered five times its rate meets this; a share is written 70%% or 0.7");
}

bool find_upgrades(Upgrades *upgrades, const UpgradeQuestion *question, Arena *arena, Diagnostics *diagnostics)
{
    const Network *network = question->network;
    LinkGoal goal = {expression_parse(arena, question->goal, (Place){OPTION("goal")}, diagnostics), arena, diagnostics};
    Cases beyond = {0};
    *upgrades = (Upgrades){0};
    for (size_t k = 0; goal.condition && k < network->arc_count; k++) {
        Upgrade upgrade = {question->order[k], NAN};
        const Peak *peak = &question->peaks[upgrade.arc];
        if (network->arcs[upgrade.arc].is_absent ||
            meets(&goal, (UpgradeCandidate){peak, network->arcs[upgrade.arc].rate}))
            continue;
        for (size_t i = 0; i < question->rates.count; i++)
            if (meets(&goal, (UpgradeCandidate){peak, question->rates.items[i]}))
                upgrade.rate = fmin(upgrade.rate, question->rates.items[i]);
        if (isnan(upgrade.rate))
            cases_add(&beyond, (Place){OPTION("rates")}, arc_label(network, upgrade.arc));
        PUSH(arena, upgrades->list, upgrade);
    }
    if (diagnostics->errors)
        return false;
    warn_of_lax_goal(&goal, question->goal);
    cases_warn(diagnostics, &beyond, "no rate in the list is enough for some links");
    upgrades->falls_short = beyond.count > 0;
    return true;
}
