#include "model/timing.h"

#include "graph/tick.h"
#include "model/attribute.h"
#include "model/conform.h"
#include "model/frame.h"

#include <math.h>

/* One of the universe's attributes, or the option that overrides it. NaN if it is absent or faulty. */
typedef struct {
    double value;
    Place place;
    bool is_given, is_auto;
} Timing;

static Timing read_timing(Loader *loader, const ScopeFrame *frame, const XmlElement *universe, const OrrParam *param,
                          const char *option)
{
    PlacedAttribute source = attribute_of(universe, param->name);
    XmlAttribute given = {param->name, option};
    if (option)
        source = (PlacedAttribute){&given, {arena_format(loader->arena, OPTION("%s") " %.200s", param->name, option)}};
    Timing timing = {NAN, source.place, source.attribute != NULL};
    timing.is_auto = timing.is_given && same(param->name, "warmup") && same(source.attribute->value, "auto");
    Value value;
    if (timing.is_given && !timing.is_auto && evaluate_as(loader, param, source, &frame->scope, &value)) {
        timing.is_given = value.kind != VALUE_NONE;
        timing.value = timing.is_given ? value.number : NAN;
    }
    return timing;
}

static void choose_tick(Loader *loader, Timing stop, Timing resolution)
{
    Graph *graph = &loader->model->graph;
    graph->ticks_per_second = USUAL_TICKS_PER_SECOND;
    graph->has_resolution = !isnan(resolution.value);
    if (graph->has_resolution) {
        double exact = 1 / resolution.value;
        graph->ticks_per_second = fabs(exact - round(exact)) < 1e-9 * exact ? round(exact) : exact;
        if (stop.value * graph->ticks_per_second > MOST_TICKS_IN_A_RUN)
            report_error(loader->diagnostics, CODE_OUT_OF_RANGE, resolution.place,
                         "a resolution of %g s cannot count up to a stop of %s; make it coarser, or leave it out",
                         resolution.value, graph_time_text(graph, stop.value).text);
    }
    while (!graph->has_resolution && stop.value * graph->ticks_per_second > MOST_TICKS_IN_A_RUN)
        graph->ticks_per_second /= 10;
}

static void read_time_unit(Loader *loader, const XmlElement *universe)
{
    const XmlAttribute *unit = xml_attribute(universe, "time_unit");
    if (unit && word_index(time_unit_names, unit->value) >= 0)
        loader->model->graph.time_unit = unit->value;
    else if (unit)
        report_error(loader->diagnostics, CODE_UNKNOWN_UNIT, unit->place, "'time_unit' is one of: %s; not '%s'",
                     time_unit_names, unit->value);
}

void read_times(Loader *loader, const Instance *instance, const XmlElement *universe)
{
    const LoadOptions *options = loader->options;
    Model *model = loader->model;
    const OrrField number = {.type = ORR_TYPE_NUMBER};
    read_time_unit(loader, universe);
    ScopeFrame frame;
    frame_init(&frame, loader, instance);
    Timing stop =
        read_timing(loader, &frame, universe, &(OrrParam){"stop", number, "s", .range = "(0, 1e18]"}, options->stop);
    Timing warmup =
        read_timing(loader, &frame, universe, &(OrrParam){"warmup", number, "s", .range = "[0, inf)"}, options->warmup);
    Timing slot =
        read_timing(loader, &frame, universe, &(OrrParam){"slot", number, "s", .range = "(0, inf)"}, options->slot);
    Timing seed = read_timing(loader, &frame, universe,
                              &(OrrParam){"seed", {.type = ORR_TYPE_INTEGER}, .range = "[0, inf)"}, options->seed);
    choose_tick(
        loader, stop,
        read_timing(loader, &frame, universe, &(OrrParam){"resolution", number, "s", .range = "[1e-18, inf)"}, NULL));
    model->graph.slot = slot.value;
    model->seed = isnan(seed.value) ? 1 : (uint64_t)seed.value;
    model->stop = graph_ticks(&model->graph, isnan(stop.value) ? 1 : stop.value);
    model->warmup = isnan(warmup.value) ? 0 : graph_ticks(&model->graph, warmup.value);
    model->auto_warmup = warmup.is_auto;
    model->graph.measured_seconds = (double)(model->stop - model->warmup) / model->graph.ticks_per_second;
    model->graph.stop_seconds = stop.value;
    if (!stop.is_given && model->graph.method == ORR_SIMULATION)
        report_error(loader->diagnostics, CODE_MISSING_ATTRIBUTE, universe->place,
                     "the universe needs a time to stop: add stop=\"1000s\", or give " OPTION("stop"));
    else if (model->warmup >= model->stop && (isnan(warmup.value) ? 0 : warmup.value) < stop.value)
        report_error(loader->diagnostics, CODE_OUT_OF_RANGE, stop.place,
                     "the clock's tick of %g s leaves nothing to measure before the stop at %g s; "
                     "give the universe a finer 'resolution'",
                     1 / model->graph.ticks_per_second, stop.value);
    else if (!isnan(stop.value) && model->warmup >= model->stop)
        report_error(
            loader->diagnostics, CODE_OUT_OF_RANGE, options->stop ? stop.place : warmup.place,
            "the warm-up of %s leaves nothing to measure before the stop at %s; shorten it with " OPTION("warmup"),
            graph_time_text(&model->graph, isnan(warmup.value) ? 0 : warmup.value).text,
            graph_time_text(&model->graph, stop.value).text);
}
