/* orrery upgrade: the links that miss a goal at their peak, and the least rate that would do. */
#include "operations/what_if.h"

#include "import/import.h"

static const Option upgrade_options[] = {
    {"--goal", "CONDITION", "what each link must meet, in utilization, peak and rate: 'utilization <= 70%'"},
    {"--rates", "R,R,...", "the rates to choose from: 622Mbit/s,OC-48,10GE"},
    {0},
};

/* One direction of a link, as a goal sees it. */
typedef struct {
    const Peak *peak;
    double rate;
} Candidate;

static const char *const goal_names[] = {"utilization", "peak", "rate"};

static Lookup look_up(const Scope *scope, const char *name, Value *value)
{
    const Candidate *link = scope->context;
    Value values[] = {value_number(link->peak->line / link->rate, DIMENSION_NONE),
                      value_number(link->peak->ip, DIMENSION_BIT_RATE), value_number(link->rate, DIMENSION_BIT_RATE)};
    for (size_t i = 0; i < COUNT_OF(goal_names); i++)
        if (same(name, goal_names[i])) {
            *value = values[i];
            return LOOKUP_FOUND;
        }
    report_error(scope->diagnostics, CODE_UNKNOWN_NAME, (Place){"--goal"},
                 "unknown name '%s'; upgrade goes by offered load, so a goal may use utilization, peak and rate", name);
    return LOOKUP_FAILED;
}

/* An error counts as met, and shows in the diagnostics. */
static bool meets(Invocation *invocation, const Expression *goal, Candidate link)
{
    Scope scope = {invocation->arena, invocation->diagnostics, .context = &link, .name = look_up};
    Value value;
    if (!expression_evaluate(goal, &scope, &value))
        return true;
    if (value.kind != VALUE_BOOLEAN)
        return !report_error(invocation->diagnostics, CODE_BAD_GOAL, (Place){"--goal"},
                             "a goal is a comparison, such as 'utilization <= 70%%'");
    return value.number != 0;
}

/* Catches 'utilization <= 70', which means 7000%. */
static void warn_of_lax_goal(Invocation *invocation, const Expression *goal)
{
    const double rate = 1e9, load = 5 * rate;
    if (strstr(option_value(invocation, "--goal"), "utilization") &&
        meets(invocation, goal, (Candidate){&(Peak){.ip = load, .line = load}, rate}) &&
        !invocation->diagnostics->errors)
        report_warning(invocation->diagnostics, CODE_DOUBTFUL_ANSWER, (Place){"--goal"},
                       "even a link that is offered five times its rate meets this; a share is written 70%% or 0.7");
}

typedef VECTOR(double) Rates;

static Status read_rates(Invocation *invocation, Rates *rates)
{
    if (!option_value(invocation, "--goal") || !option_value(invocation, "--rates"))
        return usage_error(invocation, "upgrade needs --goal and --rates");
    Strings labels = split_list(invocation->arena, option_value(invocation, "--rates"), ',');
    for (size_t i = 0; i < labels.count; i++) {
        double rate = speed_of_label(labels.items[i]);
        if (!(rate > 0))
            return usage_error(invocation, "--rates takes rates such as 622Mbit/s or 10GE, not '%s'", labels.items[i]);
        PUSH(invocation->arena, *rates, rate);
    }
    return STATUS_DONE;
}

static Status run(Invocation *invocation)
{
    Rates rates = {0};
    Scenario scenario;
    Status status = read_rates(invocation, &rates);
    if (status == STATUS_DONE)
        status = scenario_read(invocation, &scenario);
    if (status != STATUS_DONE)
        return status;
    const Expression *goal = expression_parse(invocation->arena, option_value(invocation, "--goal"), (Place){"--goal"},
                                              invocation->diagnostics);
    static const ListingColumn columns[] = {PEAK_COLUMNS, {"new_rate", "bit/s"}, {"new_utilization", "%"}};
    Listing listing = {invocation->arena, "upgrades", columns, COUNT_OF(columns)};
    const Network *network = &scenario.loaded.network;
    Cases beyond = {0};
    for (size_t k = 0; goal && k < network->arc_count; k++) {
        size_t arc = scenario.order[k];
        const Peak *peak = &scenario.peaks[arc];
        if (meets(invocation, goal, (Candidate){peak, network->arcs[arc].rate}))
            continue;
        double least = NAN;
        for (size_t i = 0; i < rates.count; i++)
            if (meets(invocation, goal, (Candidate){peak, rates.items[i]}))
                least = fmin(least, rates.items[i]);
        if (isnan(least))
            cases_add(&beyond, (Place){"--rates"}, arc_label(network, arc));
        list_peak(&listing, &scenario, arc);
        listing_number(&listing, least);
        listing_number(&listing, peak->line / least);
    }
    if (invocation->diagnostics->errors)
        return STATUS_FAILED;
    warn_of_lax_goal(invocation, goal);
    cases_warn(network->diagnostics, &beyond, "no rate in the list is enough for some links");
    return listing_write(invocation, &scenario.destination, &listing, "Every link meets the goal.",
                         beyond.count ? STATUS_NOT_REACHED : STATUS_DONE);
}

const Command upgrade_command = {
    .name = "upgrade",
    .operands = "MODEL [MATRIX...]",
    .summary = "list the links that miss a goal, with the least sufficient rate",
    .details = "It goes by offered load, because TCP backs off: an overloaded link never measures more than 100%.",
    .example = "orrery upgrade bwin/network.xml --goal 'utilization <= 70%' --rates STM-1,STM-4,STM-16 --failures",
    .option_groups = (const Option *const[]){upgrade_options, scenario_options, destination_options, NULL},
    .run = run,
};
