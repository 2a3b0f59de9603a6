/* Finds the options that have no effect under the method, or on the model. */
#include "idle_options.h"

static void warn(Invocation *invocation, const char *option, const char *reason)
{
    if (option_value(invocation, option))
        report_warning(invocation->diagnostics, CODE_NO_EFFECT,
                       (Place){arena_format(invocation->arena, OPTION("%s"), option)}, "this has no effect %s", reason);
}

/* A plug-in's stars may do anything, so they count as any class. */
static bool may_have(const Graph *graph, const char *implemented)
{
    if (!graph || graph->registry->plugins.count > 0)
        return true;
    for (size_t i = 0; i < graph->stars.count; i++) {
        const char *name = graph->stars.items[i]->star->implements;
        if (name && same(name, implemented))
            return true;
    }
    return false;
}

static bool may_have_tfa_hybrid(const Graph *graph)
{
    for (size_t i = 0; graph && i < graph->stars.count; i++)
        if (graph->stars.items[i]->star->methods == ORR_TFA)
            return true;
    return !graph;
}

/* TFA logs its routing units from level 2, and theory only the rounds of TCP traffic, at that level. */
static void warn_of_empty_log(Invocation *invocation, const Experiment *experiment, const Graph *graph)
{
    int level = 0;
    for (size_t i = 0; i < experiment->recording.verbosities.count; i++)
        if (experiment->recording.verbosities.items[i].level > level)
            level = experiment->recording.verbosities.items[i].level;
    const char *option = option_value(invocation, "verbose") ? "verbose" : "log";
    if (level == 0 || !graph || graph->registry->plugins.count > 0)
        return;
    if (experiment->load.method == ORR_ANALYTIC && !may_have(graph, "HttpClients"))
        warn(invocation, option, "on theory, which logs only how TCP traffic settles");
    else if (level == 1)
        warn(invocation, option, "under this method, which logs nothing below " OPTION("verbose") " 2");
}

void warn_of_idle_options(Invocation *invocation, const Experiment *experiment, const Graph *graph)
{
    OrrMethod method = experiment->load.method;
    if (method == ORR_ANALYTIC || (method == ORR_SIMULATION && !may_have_tfa_hybrid(graph)))
        warn(invocation, "slot", "without " OPTION("method") " tfa");
    if (method == ORR_SIMULATION)
        return;
    if (method == ORR_ANALYTIC || !may_have(graph, "Terminals"))
        warn(invocation, "seed", "under this method, which draws no random numbers for this model");
    warn(invocation, "threads", "under this method, which gives each answer on one thread");
    if (graph)
        warn(invocation, "jobs", "under this method, which needs only one run");
    warn(invocation, "as-drawn", "without simulation");
    if (experiment->load.warmup && same(experiment->load.warmup, "auto"))
        warn(invocation, "warmup", "as 'auto' under this method, whose counts then cover the whole run; give a time");
    warn_of_empty_log(invocation, experiment, graph);
}
