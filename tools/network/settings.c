#include "network/settings.h"

#include "base/file.h"
#include "study/owned.h"

#include <orrery/packet.h>

/* doc/networks.md gives the source of each figure. */
static const char *const modern_preset[] = {
    "tcp=cubic",
    "sack=true",
    "delayed_ack=true",
    "limited_transmit=true",
    "initial_window=10",
    "window=6MiB",
    "objects=geometric(71)",
    "object_size=clamp(tpt(37kB, 1.5, 20), 10B, 100MB)",
    "client_rate=100Mbit/s",
    "server_rate=1Gbit/s",
};

/* On top of those. */
static const char *const linux_preset[] = {
    "byte_counting=true", "hystart=true", "prr=true", "rack=true", "pacing=true", "buffer=none",
};

static const char linux_parameters[] =
    "<network>"
    "<param name='buffer_time' value='100ms' type='number' unit='s' range='[0, inf)'"
    " doc='Unless buffer is given, each port holds the packets of 1500 B that its line sends in this time'/>"
    "</network>";

#define LEAST_BUFFER_SECONDS 0.005
#define MOST_BUFFER_SECONDS 0.25
#define MOST_JITTER_SECONDS 0.002

/* A file that a value names was found from the working directory, but network.xml looks beside itself. */
static const char *with_absolute_paths(Arena *arena, const char *value)
{
    const char *call = find_file_function(value), *quote = call ? strpbrk(call, "'\"") : NULL;
    const char *end = quote ? strchr(quote + 1, *quote) : NULL;
    const char *path = end ? path_resolved(arena, arena_substring(arena, quote + 1, (size_t)(end - quote - 1))) : NULL;
    if (!path)
        return value;
    return arena_format(arena, "%.*s%s%c%s", (int)(quote + 1 - value), value, path, *end,
                        with_absolute_paths(arena, end + 1));
}

static bool apply(const Parameters *parameters, const char *assignment, Diagnostics *diagnostics)
{
    Arena *arena = parameters->arena;
    Place place = {arena_format(arena, OPTION("set") " %s", assignment)};
    size_t length = strcspn(assignment, "=");
    const char *name = trimmed(arena, assignment, length);
    Parameter *parameter = parameters_find(parameters, name);
    if (parameter && assignment[length]) {
        const char *value = assignment + length + 1;
        value = trimmed(arena, value, strlen(value));
        const char *file = *value && same(name, "delivery_trace") ? path_resolved(arena, value) : NULL;
        parameter->value = file ? file : with_absolute_paths(arena, value);
        return true;
    }
    if (parameter)
        return report_error(diagnostics, CODE_USAGE, place, "write it as NAME=VALUE");
    if (strpbrk(name, ".["))
        return report_error(diagnostics, CODE_BAD_OPTION, place,
                            "generate stores only the network's own parameters; set one block's when you run it");
    Suggestion suggestion = {name};
    for (size_t i = 0; i < parameters->list.count; i++)
        suggestion_offer(&suggestion, parameters->list.items[i].name);
    return report_error(diagnostics, CODE_UNKNOWN_PARAMETER, place, "a network has no parameter '%s'%s", name,
                        suggestion_text(arena, &suggestion));
}

bool settings_apply(Parameters *parameters, const char *preset, const LoadOptions *load, Diagnostics *diagnostics)
{
    if (preset && word_index("thesis modern linux", preset) < 0)
        return report_error(diagnostics, CODE_BAD_OPTION, (Place){OPTION("preset")},
                            "there is no preset '%s'; choose thesis, modern or linux", preset);
    bool applied = true, is_linux = preset && same(preset, "linux");
    if (is_linux)
        parameters_declare(parameters, linux_parameters);
    for (size_t i = 0; is_linux && i < COUNT_OF(linux_preset); i++)
        applied &= apply(parameters, linux_preset[i], diagnostics);
    for (size_t i = 0; preset && !same(preset, "thesis") && i < COUNT_OF(modern_preset); i++)
        applied &= apply(parameters, modern_preset[i], diagnostics);
    for (size_t i = 0; i < load->sets.count; i++)
        applied &= apply(parameters, load->sets.items[i], diagnostics);
    parameters->stop = load->stop ? load->stop : parameters->stop;
    parameters->warmup = load->warmup ? load->warmup : parameters->warmup;
    parameters->seed = load->seed ? load->seed : parameters->seed;
    return applied;
}

static double longest_round_trip(const Network *network, const Routes *routes)
{
    double *delays = ARENA_NEW(network->arena, double, network->arc_count), longest = 0;
    for (size_t i = 0; i < network->arc_count; i++)
        delays[i] = network->arcs[i].delay;
    const double *one_way = routes_sum(routes, delays);
    for (size_t from = 0; from < network->node_count; from++)
        for (size_t to = 0; to < from; to++)
            if (routes_return(routes, from, to))
                longest =
                    fmax(longest, one_way[flow_index(network, from, to)] + one_way[flow_index(network, to, from)]);
    return longest;
}

/* Gives whether it did, as the user has not set it. */
static bool choose_time(const Parameters *parameters, const char *name, double seconds)
{
    Parameter *parameter = parameters_find(parameters, name);
    if (!parameter || parameter->value != parameter->usual)
        return false;
    parameter->value = seconds < 1e-4 ? arena_format(parameters->arena, "%.3gus", seconds * 1e6)
                                      : arena_format(parameters->arena, "%.3gms", seconds * 1e3);
    return true;
}

void settings_follow_links(const Parameters *parameters, const Network *network, const Routes *routes,
                           Workload *workload)
{
    if (!parameters_find(parameters, "buffer_time"))
        return;
    double round_trip = longest_round_trip(network, routes), slowest = INFINITY;
    choose_time(parameters, "buffer_time", fmax(LEAST_BUFFER_SECONDS, fmin(round_trip, MOST_BUFFER_SECONDS)));
    for (size_t i = 0; i < network->arc_count; i++)
        if (!network->arcs[i].is_absent)
            slowest = fmin(slowest, network->arcs[i].rate);
    double jitter = fmin(8 * (workload->page.mss + ORR_TCP_HEADER_BYTES) / slowest, MOST_JITTER_SECONDS);
    if (choose_time(parameters, "jitter", jitter))
        workload->page.jitter = jitter;
}

/* The specimen is no file that the user could open, so what is said about its lines goes to --set. */
static void pass_on_messages(const Diagnostics *found, const char *specimen, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < found->list.count; i++) {
        Diagnostic message = found->list.items[i];
        if (message.place.file && same(message.place.file, specimen))
            message.place = (Place){OPTION("set")};
        diagnostics_add(diagnostics, message);
    }
}

static bool check_storable(const Block *universe, Diagnostics *diagnostics)
{
    if (setting_mean(universe, "growth", 1) != 1)
        return report_error(
            diagnostics, CODE_BAD_OPTION, (Place){OPTION("set")},
            "growth is for runs of a finished network; use " OPTION("scale") ", which also sizes the hosts");
    if (setting_choice(universe, "routing", "shortest adaptive") == 1)
        return report_error(diagnostics, CODE_BAD_OPTION, (Place){OPTION("set")},
                            "routing=adaptive carries only calls, not packets; choose shortest or ecmp");
    return true;
}

static void release_run(void *run)
{
    if (run)
        run_destroy(run);
}

bool settings_evaluate(const Parameters *parameters, const LoadOptions *load, Workload *workload,
                       Diagnostics *diagnostics)
{
    LoadOptions options = {"network.xml",
                           emit_specimen(parameters),
                           load->registry,
                           .library = load->library,
                           .stop = parameters->stop,
                           .warmup = parameters->warmup,
                           .seed = parameters->seed};
    for (size_t i = 0; i < parameters->list.count; i++) {
        const Parameter *parameter = &parameters->list.items[i];
        if (parameter->value != parameter->usual)
            PUSH(parameters->arena, options.sets,
                 arena_format(parameters->arena, "%s=%s", parameter->name, parameter->value));
    }
    SCRATCH_DIAGNOSTICS(found);
    SCRATCH_ARENA(scratch);
    Model *model = model_load_into(&scratch, &options, &found);
    Run *run = model ? run_create(&model->graph, &(RunOptions){0}, &found) : NULL;
    DEFER(release_run, run);
    bool sound = run && check_storable(model->graph.universe, diagnostics);
    if (run)
        *workload = workload_read(model->graph.universe);
    pass_on_messages(&found, options.path, diagnostics);
    if (sound && !isfinite(workload->volume.bytes_down + workload->volume.bytes_up + workload->off_time))
        return report_error(diagnostics, CODE_BAD_OPTION, (Place){OPTION("set")},
                            "objects, object_size, request_size and off_time need finite means; clamp them");
    return sound;
}

void settings_shorten_reading(const Parameters *parameters, double from, double to)
{
    Parameter *times[] = {parameters_find(parameters, "off_time"), parameters_find(parameters, "first_off_time")};
    for (size_t i = 0; i < COUNT_OF(times); i++)
        if (times[i] && !same(times[i]->value, "none"))
            times[i]->value = arena_format(parameters->arena, "(%s) * %.5g", times[i]->value, to / from);
}
