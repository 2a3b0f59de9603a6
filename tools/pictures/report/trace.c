/* Records the start of a run for playback: the particles that are sent, and how full the queues are. */
#include "pictures/diagram/diagram.h"
#include "sections.h"

#include <math.h>

enum { MOST_STARS = 400, MOST_HOPS = 4000 };

typedef struct {
    const Report *report;
    json_t *hops;
    VECTOR(OrrTime) times; /* at which anything is sent or delivered */
    OrrTime end;
    atomic_bool is_full;
} Recorder;

static double seconds(const Report *report, OrrTime time)
{
    return (double)time / report->drawn->graph.ticks_per_second;
}

static void record(void *context, const TraceRecord *event)
{
    Recorder *recorder = context;
    const Report *report = recorder->report;
    bool is_send = event->kind == TRACE_SEND;
    if (event->kind == TRACE_RELEASE || (recorder->is_full && event->time > recorder->end))
        return;
    OrrTime arrival = is_send ? event->arrival : event->time;
    json_array_append_new(recorder->hops,
                          json_pack("[ffsIIi]", seconds(report, event->time), seconds(report, arrival),
                                    arena_format(report->arena, "%lx", (unsigned long)event->particle->id),
                                    (json_int_t)event->star->index,
                                    is_send ? (json_int_t)event->wire->to.block->index : -1,
                                    (int)event->particle->job_class));
    PUSH(report->arena, recorder->times, event->time);
    PUSH(report->arena, recorder->times, arrival);
    recorder->end = event->time;
    if (json_array_size(recorder->hops) >= MOST_HOPS)
        recorder->is_full = true;
}

static int by_time(const void *a, const void *b)
{
    OrrTime first = *(const OrrTime *)a, second = *(const OrrTime *)b;
    return (first > second) - (first < second);
}

typedef struct {
    size_t slot;
    double last;
    json_t *changes; /* the index of a time and the new value, in turn */
} Level;

typedef VECTOR(Level) Levels;

static Levels find_levels(const Report *report, const Run *run, const Catalog *catalog, json_t *list)
{
    Levels levels = {0};
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        Metric metric = catalog_metric(catalog, i);
        if (metric.label || metric.slot >= run_reading_count(run) ||
            word_index("queue_length utilization", metric.name) < 0)
            continue;
        Level level = {metric.slot, NAN, json_array()};
        json_array_append_new(list, json_pack("{s:o,s:s,s:o}", "path", json_of_text(metric.owner), "name", metric.name,
                                              "changes", level.changes));
        PUSH(report->arena, levels, level);
    }
    return levels;
}

/* A second run, alike but for stopping at each recorded time to read the levels. */
static void replay(Recorder *recorder, json_t *times, json_t *list, Diagnostics *diagnostics)
{
    const Report *report = recorder->report;
    Run *run = run_create(&report->drawn->graph, &(RunOptions){.seed = report->drawn->seed, .threads = 1}, diagnostics);
    if (!run)
        return;
    Catalog *catalog = catalog_create(report->drawn, run, diagnostics);
    Levels levels = catalog ? find_levels(report, run, catalog, list) : (Levels){0};
    double *readings = ARENA_NEW(report->arena, double, run_reading_count(run));
    sort(recorder->times.items, recorder->times.count, sizeof(OrrTime), by_time);
    for (size_t i = 0; i < recorder->times.count && recorder->times.items[i] <= recorder->end; i++) {
        OrrTime time = recorder->times.items[i];
        if (i && time == recorder->times.items[i - 1])
            continue;
        if (!run_until(run, time) || !run_read_instant(run, readings))
            break;
        for (Level *level = levels.items; level && level < levels.items + levels.count; level++) {
            if (isnan(readings[level->slot]) || readings[level->slot] == level->last)
                continue;
            level->last = readings[level->slot];
            json_array_append_new(level->changes, json_integer((json_int_t)json_array_size(times)));
            json_array_append_new(level->changes, json_of_number(level->last));
        }
        json_array_append_new(times, json_real(seconds(report, time)));
    }
    if (catalog)
        catalog_free(catalog);
    run_destroy(run);
}

json_t *report_trace(const Report *report)
{
    const Graph *graph = &report->drawn->graph;
    if (report->results->model->graph.method != ORR_SIMULATION || graph->stars.count > MOST_STARS ||
        block_is_network(graph->universe))
        return json_null();
    Recorder recorder = {report, json_array()};
    PUSH(report->arena, recorder.times, 0);
    RunOptions options = {.seed = report->drawn->seed,
                          .threads = 1,
                          .interrupt = &recorder.is_full,
                          .trace = record,
                          .trace_context = &recorder};
    /* The study has said whatever there is to say about this run. */
    SCRATCH_DIAGNOSTICS(ignored);
    Run *run = run_create(graph, &options, &ignored);
    if (run) {
        run_until(run, report->drawn->stop);
        run_destroy(run);
    }
    json_t *stars = json_array(), *times = json_array(), *levels = json_array();
    for (size_t i = 0; i < graph->stars.count; i++)
        json_array_append_new(stars, json_of_text(graph->stars.items[i]->path));
    replay(&recorder, times, levels, &ignored);
    return json_pack("{s:o,s:o,s:o,s:o}", "stars", stars, "hops", recorder.hops, "times", times, "levels", levels);
}
