/* Records the start of a run for playback: the particles that are sent, and how full the queues are. */
#include "pictures/diagram/diagram.h"
#include "pictures/film/recorder.h"
#include "sections.h"

#include <math.h>

enum { MOST_STARS = 400, MOST_HOPS = 4000 };

typedef struct {
    const Report *report;
    json_t *hops;
    VECTOR(OrrTime) times; /* at which anything is sent or delivered */
    OrrTime end;
    bool is_full;
    Recorder *recorder;
} Playback;

static double seconds(const Report *report, OrrTime time)
{
    return (double)time / report->drawn->graph.ticks_per_second;
}

static void record(void *context, const News *news)
{
    Playback *playback = context;
    const Report *report = playback->report;
    const TraceRecord *event = news->record;
    bool is_send = news->kind == NEWS_SENT;
    if (!event || news->kind == NEWS_TRANSITION || (playback->is_full && event->time > playback->end))
        return;
    OrrTime arrival = is_send ? event->arrival : event->time;
    if (arrival == ORR_NEVER) /* its delay is beyond the clock, so there is no hop to draw */
        return;
    tree_add(playback->hops, NULL,
             json_pack("[ffsIIi]", seconds(report, event->time), seconds(report, arrival),
                       arena_format(report->arena, "%llx", (unsigned long long)event->particle->id),
                       (json_int_t)event->star->index, is_send ? (json_int_t)event->wire->to.block->index : -1,
                       (int)event->particle->job_class));
    PUSH(report->arena, playback->times, event->time);
    PUSH(report->arena, playback->times, arrival);
    playback->end = event->time;
    if (json_array_size(playback->hops) >= MOST_HOPS) {
        playback->is_full = true;
        recorder_stop(playback->recorder);
    }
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
        json_t *entry = tree_add(list, NULL, json_object());
        tree_add_text(entry, "path", metric.owner);
        tree_add_text(entry, "name", metric.name);
        Level level = {metric.slot, NAN, tree_add(entry, "changes", json_array())};
        PUSH(report->arena, levels, level);
    }
    return levels;
}

/* A second run, alike but for stopping at each recorded time to read the levels. */
static void replay(Playback *playback, json_t *times, json_t *list, Diagnostics *diagnostics)
{
    const Report *report = playback->report;
    SCRATCH_ARENA(scratch);
    Run *run = run_create_in(&scratch, report->drawn, (RunOptions){0}, diagnostics);
    if (!run)
        return;
    const Catalog *catalog = catalog_create_in(&scratch, report->drawn, run, diagnostics);
    Levels levels = catalog ? find_levels(report, run, catalog, list) : (Levels){0};
    double *readings = ARENA_NEW(report->arena, double, run_reading_count(run));
    sort(playback->times.items, playback->times.count, sizeof(OrrTime), by_time);
    for (size_t i = 0; i < playback->times.count && playback->times.items[i] <= playback->end; i++) {
        OrrTime time = playback->times.items[i];
        if (i && time == playback->times.items[i - 1])
            continue;
        if (!run_until(run, time) || !run_read_instant(run, readings))
            break;
        for (Level *level = levels.items; level && level < levels.items + levels.count; level++) {
            if (isnan(readings[level->slot]) || readings[level->slot] == level->last)
                continue;
            level->last = readings[level->slot];
            tree_add_number(level->changes, NULL, (double)json_array_size(times));
            tree_add_number(level->changes, NULL, level->last);
        }
        tree_add(times, NULL, json_real(seconds(report, time)));
    }
}

static void record_hops(Playback *playback, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    const Model *model = playback->report->drawn;
    playback->recorder = recorder_create(&scratch, model, record, playback, diagnostics);
    if (playback->recorder)
        recorder_advance(playback->recorder, model->stop, INFINITY);
}

const json_t *report_trace(const Report *report)
{
    const Graph *graph = &report->drawn->graph;
    if (report->results->model->graph.method != ORR_SIMULATION || graph->stars.count > MOST_STARS ||
        block_is_network(graph->universe))
        return json_null();
    json_t *trace = tree_create(report->arena), *stars = tree_add(trace, "stars", json_array());
    for (size_t i = 0; i < graph->stars.count; i++)
        tree_add_text(stars, NULL, graph->stars.items[i]->path);
    Playback playback = {report, tree_add(trace, "hops", json_array())};
    PUSH(report->arena, playback.times, 0);
    /* The study has said whatever there is to say about this run. */
    SCRATCH_DIAGNOSTICS(ignored);
    record_hops(&playback, &ignored);
    json_t *times = tree_add(trace, "times", json_array());
    replay(&playback, times, tree_add(trace, "levels", json_array()), &ignored);
    escape_if_out_of_memory(&ignored);
    return trace;
}
