/* The arrivals are gone through twice, as the window depends on the mean gap. */
#include "arrival_analysis.h"

#include "base/limits.h"
#include "findings.h"

#include <math.h>

/* ---- Visitors. Their times count from the first arrival and never fall, and an unknown size is NaN. ---- */

typedef struct {
    double packets, sized, bytes, last_time;
    SeriesMoments gaps;
} Totals;

static void add_to_totals(void *context, double time, double bytes)
{
    Totals *totals = context;
    if (totals->packets > 0)
        moments_add(&totals->gaps, time - totals->last_time);
    totals->packets += 1;
    totals->sized += !isnan(bytes);
    totals->bytes += isnan(bytes) ? 0 : bytes;
    totals->last_time = time;
}

typedef struct {
    Wavelets *wavelets;
    double length;
    double index, packets, bytes; /* of the open window, which is left out at the end as it is not full */
    double peak_bytes;
    SeriesMoments counts;
} Windows;

static void add_to_windows(void *context, double time, double bytes)
{
    Windows *windows = context;
    /* A time written as a multiple of the window must not fall short of it by rounding. */
    double index = floor(time / windows->length * (1 + 1e-14));
    if (index > windows->index) {
        wavelets_add(windows->wavelets, windows->bytes > 0 ? windows->bytes : windows->packets);
        wavelets_add_zeros(windows->wavelets, (uint64_t)(index - windows->index - 1));
        windows->peak_bytes = fmax(windows->peak_bytes, windows->bytes);
        moments_add(&windows->counts, windows->packets);
        moments_add_zeros(&windows->counts, index - windows->index - 1);
        windows->index = index;
        windows->packets = windows->bytes = 0;
    }
    windows->packets += 1;
    windows->bytes += isnan(bytes) ? 0 : bytes;
}

/* ---- Going through the arrivals ---- */

/* A capture that is read as it comes, and so may be of any size. */
typedef struct {
    PacketVisitor *visit;
    void *context;
    double first, latest;
    size_t packets, early; /* the latter are stamped before an earlier one, and count as simultaneous with it */
    CaptureSummary summary;
} CaptureStream;

static void pass_on_in_order(void *context, double time, double bytes)
{
    CaptureStream *stream = context;
    if (stream->packets++ == 0)
        stream->first = stream->latest = time;
    stream->early += time < stream->latest;
    stream->latest = fmax(stream->latest, time);
    stream->visit(stream->context, stream->latest - stream->first, bytes);
}

static PacketFilter filter_of(const Question *question)
{
    return (PacketFilter){question->filter, {OPTION("filter")}};
}

static bool stream_capture(const Analysis *analysis, CaptureStream *stream)
{
    return capture_read(analysis->question.path, filter_of(&analysis->question), pass_on_in_order, stream,
                        &stream->summary, analysis->diagnostics);
}

static void visit_log(const ArrivalLog *log, PacketVisitor *visit, void *context)
{
    const OrrArrivals *arrivals = &log->arrivals;
    for (size_t i = 0; i < arrivals->count; i++)
        visit(context, arrivals->times[i] - arrivals->times[0], arrivals->sizes ? arrivals->sizes[i] : NAN);
}

/* ---- Findings ---- */

static void add_totals(Arena *arena, Findings *findings, const Totals *totals, double duration)
{
    double bytes = totals->sized > 0 ? totals->bytes : NAN;
    add_finding(arena, findings, "packets", totals->packets, NULL);
    add_finding(arena, findings, "bytes", bytes, "B");
    add_finding(arena, findings, "duration", duration, "s");
    add_finding(arena, findings, "mean", bytes / totals->sized, "B");
    add_finding(arena, findings, "rate", totals->packets / duration, "1/s");
    add_finding(arena, findings, "throughput", 8 * bytes / duration, "bit/s");
    add_finding(arena, findings, "interval", totals->packets > 1 ? totals->gaps.mean : NAN, "s");
    add_finding(arena, findings, "interval_cv", moments_cv(&totals->gaps), NULL);
}

/* Without a log, the capture is read once more. */
static bool add_whole(Analysis *analysis, const Totals *totals, const ArrivalLog *log)
{
    Place file = {analysis->question.path};
    double duration = totals->last_time;
    if (!(duration > 0 && isfinite(duration)))
        return report_error(analysis->diagnostics, CODE_BAD_TABLE, file,
                            "it takes packets at two different times, and there are %.0f%s", totals->packets,
                            totals->packets > 1 ? ", all at one" : "");
    double window = analysis->question.window > 0 ? analysis->question.window : counting_window(totals->gaps.mean);
    if (!(duration / window < 1e13))
        return report_error(analysis->diagnostics, CODE_BAD_OPTION, file,
                            "a window of %g s is too short for %g s of data", window, duration);
    Windows windows = {analysis->wavelets, analysis->window = window};
    if (log)
        visit_log(log, add_to_windows, &windows);
    else if (!stream_capture(analysis, &(CaptureStream){add_to_windows, &windows}))
        return false;
    Arena *arena = analysis->arena;
    Findings *findings = &analysis->findings;
    add_totals(arena, findings, totals, duration);
    add_finding(arena, findings, "window", window, "s");
    add_finding(arena, findings, "dispersion",
                windows.counts.mean > 0 ? windows.counts.squares / windows.index / windows.counts.mean : NAN, NULL);
    add_finding(arena, findings, "peak_bit_rate",
                windows.index > 0 && totals->sized > 0 ? 8 * windows.peak_bytes / window : NAN, "bit/s");
    add_hurst(analysis, analysis->question.least_scale / window);
    return true;
}

/* Each group's rates are over the time of the whole log, so they add up to its own. */
static void add_groups(Analysis *analysis, const ArrivalLog *log, double duration)
{
    Arena *arena = analysis->arena;
    const OrrArrivals *arrivals = &log->arrivals;
    Totals *totals = ARENA_NEW(arena, Totals, arrivals->class_count);
    for (size_t i = 0; i < arrivals->count; i++)
        add_to_totals(&totals[arrivals->classes[i]], arrivals->times[i], arrivals->sizes ? arrivals->sizes[i] : NAN);
    for (size_t i = 1; i < arrivals->class_count; i++) {
        DataGroup group = {arrivals->class_names[i]};
        add_totals(arena, &group.findings, &totals[i], duration);
        if (analysis->bins.count > 0)
            group.rates = bins_rates(&analysis->bins, arena, bins_count(&analysis->bins, arena, log, i));
        PUSH(arena, analysis->groups, group);
    }
}

static bool add_profile(Analysis *analysis, const ArrivalLog *log)
{
    const Question *question = &analysis->question;
    Place option = {OPTION("profile")};
    if (!bins_create(&analysis->bins, analysis->arena, log, question->bin, question->period, option,
                     analysis->diagnostics))
        return false;
    if (analysis->bins.count * log->arrivals.class_count > LIMIT_TIME_BINS)
        return report_error(analysis->diagnostics, CODE_OVER_LIMIT, option,
                            "the groups together would have more bins than the limit of %d", LIMIT_TIME_BINS);
    analysis->instant_kind = log->kind;
    analysis->counts = bins_count(&analysis->bins, analysis->arena, log, ALL_CLASSES);
    analysis->rates = bins_rates(&analysis->bins, analysis->arena, analysis->counts);
    return true;
}

static bool analyze_log(Analysis *analysis, const ArrivalLog *log)
{
    Totals totals = {0};
    visit_log(log, add_to_totals, &totals);
    if (!add_whole(analysis, &totals, log) || (analysis->question.bin > 0 && !add_profile(analysis, log)))
        return false;
    if (log->arrivals.classes)
        add_groups(analysis, log, totals.last_time);
    return true;
}

static LogRequest request_of(const Question *question)
{
    return (LogRequest){
        .time = {question->time_column, {question->time_unit, .option = OPTION("time-unit")}, OPTION("time")},
        .size = {question->size_column, {question->size_unit, .option = OPTION("size-unit")}, OPTION("size")},
        .class_column = question->by,
        .wants_sizes = true,
        .wants_clock = question->bin > 0,
        .missing = MISSING_IS_NAN,
        .if_unordered = "; if they are no instants, pick a series with " OPTION("column"),
        .if_unused =
            "each row counts as one arrival; " OPTION("column") ", " OPTION("size") " and " OPTION("by") " use others",
        .filter = filter_of(question)};
}

bool analyze_trace(Analysis *analysis, const Table *table)
{
    LogRequest request = request_of(&analysis->question);
    ArrivalLog log;
    return log_from_table(&log, analysis->arena, table, &request) && analyze_log(analysis, &log);
}

/* ---- Captures ---- */

static bool analyze_held_capture(Analysis *analysis)
{
    LogRequest request = request_of(&analysis->question);
    ArrivalLog log;
    return log_from_capture(&log, analysis->arena, analysis->question.path, &request, analysis->diagnostics) &&
           analyze_log(analysis, &log);
}

/* A pcapng of several interfaces is seldom in order. */
bool analyze_capture(Analysis *analysis)
{
    const Question *question = &analysis->question;
    Totals totals = {0};
    CaptureStream stream = {add_to_totals, &totals};
    if (!stream_capture(analysis, &stream))
        return false;
    bool fits_memory = stream.packets <= LIMIT_HELD_PACKETS;
    if (!fits_memory && question->bin > 0)
        return report_error(analysis->diagnostics, CODE_OVER_LIMIT, (Place){question->path},
                            "it has more packets than the limit of %d for " OPTION("profile"), LIMIT_HELD_PACKETS);
    if (!fits_memory && stream.early > 0)
        report_warning(
            analysis->diagnostics, CODE_BAD_CAPTURE, (Place){question->path},
            "%zu packets are stamped before an earlier one, and count as simultaneous with it; reordercap sorts a file",
            stream.early);
    bool is_held = fits_memory && (question->bin > 0 || stream.early > 0);
    if (question->filter)
        PUSH(analysis->arena, analysis->findings,
             (Finding){"matched", "%", (double)stream.summary.matched / (double)stream.summary.packets, NAN,
                       arena_format(analysis->arena, "%zu of %zu packets match the filter", stream.summary.matched,
                                    stream.summary.packets)});
    return is_held ? analyze_held_capture(analysis) : add_whole(analysis, &totals, NULL);
}
