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

static bool misses(const LinkGoal *goal, const UpgradeQuestion *question, size_t arc, double rate)
{
    return !question->network->arcs[arc].is_absent && !meets(goal, (UpgradeCandidate){&question->peaks[arc], rate});
}

/* A direction that is faster than the purchase, and meets the goal, stays as it is. */
static double rate_after(const LinkGoal *goal, const UpgradeQuestion *question, size_t arc, double bought)
{
    double present = question->network->arcs[arc].rate;
    return present > bought && !misses(goal, question, arc, present) ? present : bought;
}

/* The cheapest offer that is enough for the arc, and perhaps for its way back; of equally dear ones, the slowest. */
static Upgrade choose_offer(const LinkGoal *goal, const UpgradeQuestion *question, size_t arc, bool both_ways)
{
    Upgrade best = {arc, NAN, NAN};
    for (size_t i = 0; i < question->offers.count; i++) {
        const RateOffer *offer = &question->offers.items[i];
        if (!offer_holds_for(question->offers, offer, arc / 2) || misses(goal, question, arc, offer->rate) ||
            (both_ways && misses(goal, question, arc ^ 1, rate_after(goal, question, arc ^ 1, offer->rate))))
            continue;
        if (isnan(best.rate) || offer->price < best.price || (!(offer->price > best.price) && offer->rate < best.rate))
            best = (Upgrade){arc, offer->rate, offer->price};
    }
    return best;
}

static void add_purchase(Upgrades *upgrades, const LinkGoal *goal, const UpgradeQuestion *question, size_t arc)
{
    Upgrade purchase = choose_offer(goal, question, arc, true);
    PUSH(goal->arena, upgrades->purchases, purchase);
    if (isnan(purchase.rate))
        return;
    upgrades->price += purchase.price;
    upgrades->rates[arc] = purchase.rate;
    upgrades->rates[arc ^ 1] = rate_after(goal, question, arc ^ 1, purchase.rate);
}

bool find_upgrades(Upgrades *upgrades, const UpgradeQuestion *question, Arena *arena, Diagnostics *diagnostics)
{
    const Network *network = question->network;
    LinkGoal goal = {expression_parse(arena, question->goal, (Place){OPTION("goal")}, diagnostics), arena, diagnostics};
    bool *is_bought = ARENA_NEW(arena, bool, network->arc_count / 2);
    *upgrades = (Upgrades){.rates = ARENA_NEW(arena, double, network->arc_count),
                           .is_priced = !isnan(question->offers.items[0].price)};
    for (size_t arc = 0; arc < network->arc_count; arc++)
        upgrades->rates[arc] = network->arcs[arc].rate;
    for (size_t k = 0; goal.condition && k < network->arc_count; k++) {
        size_t arc = question->order[k];
        if (!misses(&goal, question, arc, network->arcs[arc].rate))
            continue;
        PUSH(arena, upgrades->directions, choose_offer(&goal, question, arc, false));
        if (!is_bought[arc / 2])
            add_purchase(upgrades, &goal, question, arc);
        is_bought[arc / 2] = true;
    }
    if (diagnostics->errors)
        return false;
    warn_of_lax_goal(&goal, question->goal);
    Cases beyond = {0};
    for (size_t i = 0; i < upgrades->purchases.count; i++)
        if (isnan(upgrades->purchases.items[i].rate))
            cases_add(&beyond, (Place){OPTION("rates")}, arc_label(network, upgrades->purchases.items[i].arc));
    cases_warn(diagnostics, &beyond, "no rate in the list is enough for some links");
    upgrades->beyond = beyond.count;
    return true;
}
