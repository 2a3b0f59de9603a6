/* Probe: measures a stream as it passes: its gaps, its counting process (Below 5.4) and its Hurst parameter. */
#include "math/hurst.h"
#include <orrery/star.h>

#include <math.h>
#include <string.h>

enum { DIAGRAM_OCTAVES = 28, GAPS_TO_CHOOSE_WINDOW = 1000 };

typedef struct {
    OrrGauge point;
} DiagramPoint;

/* Window k holds the arrivals with (k - 1) * length < t <= k * length. */
typedef struct {
    OrrTime length, end; /* the end is ORR_NEVER until the length is chosen */
    double particles, bytes;
    bool partial; /* its start was not measured */
} ProbeWindow;

typedef struct {
    double window_seconds, least_scale;
    const char *file_name;
    OrrOutput out;
    OrrCount count, bits;
    OrrHistogram interval;
    OrrTime first_arrival, last_arrival;
    uint64_t arrivals; /* since time 0 */
    ProbeWindow window;
    OrrTally counts; /* particles in each window, with the squares about their mean: see OrrTally */
    double peak_bytes;
    Wavelets *wavelets;
    FILE *file;
    OrrGauge window_length, dispersion, peak_bit_rate, hurst, hurst_fit, first_octave, last_octave, intercept;
    DiagramPoint diagram[DIAGRAM_OCTAVES];
} Probe;

static const OrrMetrics diagram_metrics =
    ORR_METRICS({"log_scale", ORR_FIELD(DiagramPoint, point), .detail = true,
                 .doc = "Log-scale diagram: log2 of the wavelet energy at a scale of 2^octave windows"});

static void restart_counting(void *star)
{
    Probe *self = star;
    memset(self->wavelets, 0, wavelets_size());
    self->counts = (OrrTally){.squares = -0.0};
    self->peak_bytes = 0;
    self->window.partial = self->window.end - self->window.length != orr_now(star);
}

static void setup(void *star)
{
    Probe *self = star;
    self->wavelets = orr_alloc(star, 1, wavelets_size());
    self->counts.squares = -0.0;
    self->window.end = ORR_NEVER;
    if (orr_given(star, "window"))
        self->window.end = self->window.length = orr_ticks(star, self->window_seconds);
    else if (self->file_name)
        orr_fail_as(star, "missing-parameter", "file", "a 'file' needs a 'window' to count in, such as window=\"1s\"");
    if (self->window.end == 0)
        orr_fail_as(star, "out-of-range", "window", "the 'window' is shorter than one tick of the simulation's time");
    for (unsigned octave = 1; octave <= DIAGRAM_OCTAVES; octave++)
        orr_add_metrics(star, &diagram_metrics, &self->diagram[octave - 1], orr_format(star, "%u", octave));
}

static void start(void *star)
{
    Probe *self = star;
    self->file = self->file_name ? orr_create_file(star, "file", self->file_name) : NULL;
    if (self->file)
        (void)fputs("time (s),particles,size (B)\n", self->file);
}

static void write_window(Probe *self, OrrTime end, double particles, double bytes)
{
    (void)fprintf(self->file, "%.15g,%.0f,%.15g\n", orr_seconds(self, end), particles, bytes);
}

static void tally_zeros(OrrTally *tally, double count)
{
    if (tally->count > 0)
        tally->squares -= tally->sum * tally->sum / tally->count * count / (tally->count + count);
    tally->count += count;
}

/* Closes every window that ends at `time` or before, of which there is at least one. */
static void close_windows(Probe *self, OrrTime time)
{
    ProbeWindow *window = &self->window;
    OrrTime empty = (time - window->end) / window->length;
    if (self->file) {
        write_window(self, window->end, window->particles, window->bytes);
        for (OrrTime later = 1; later <= empty; later++)
            write_window(self, window->end + later * window->length, 0, 0);
    }
    if (!window->partial) {
        orr_tally(&self->counts, window->particles);
        self->peak_bytes = fmax(self->peak_bytes, window->bytes);
        /* Jobs need have no size, and are then counted instead. */
        wavelets_add(self->wavelets, window->bytes > 0 ? window->bytes : window->particles);
    }
    tally_zeros(&self->counts, (double)empty);
    wavelets_add_zeros(self->wavelets, (uint64_t)empty);
    *window = (ProbeWindow){.length = window->length,
                            .end = orr_time_add(window->end + empty * window->length, window->length)};
}

static void choose_window(Probe *self, OrrTime now)
{
    double mean_gap = orr_seconds(self, now - self->first_arrival) / (double)self->arrivals;
    OrrTime length = orr_ticks(self, counting_window(mean_gap));
    length = length > 0 ? length : 1;
    self->window = (ProbeWindow){.length = length, .end = orr_time_add(now - now % length, length), .partial = true};
}

static void receive(void *star, OrrParticle *particle)
{
    Probe *self = star;
    OrrTime now = orr_now(star);
    if (self->arrivals > 0)
        orr_observe(&self->interval, orr_seconds(star, now - self->last_arrival));
    else
        self->first_arrival = now;
    if (self->window.length == 0 && self->arrivals >= GAPS_TO_CHOOSE_WINDOW && now > self->first_arrival)
        choose_window(self, now);
    if (now > self->window.end)
        close_windows(self, now - 1);
    self->arrivals++;
    self->last_arrival = now;
    self->window.particles += 1;
    self->window.bytes += particle->size;
    orr_count(&self->count, 1);
    orr_count(&self->bits, 8 * particle->size);
    orr_send(&self->out, particle);
}

static void estimate_hurst(Probe *self, double window)
{
    HurstEstimate estimate = hurst_from_scale(self->wavelets, self->least_scale / window);
    bool found = !isnan(estimate.hurst);
    self->hurst = (OrrGauge){estimate.hurst, estimate.ci95, estimate.note};
    self->intercept.value = estimate.intercept;
    self->hurst_fit.value = estimate.fit;
    self->first_octave.value = found ? (double)estimate.first_octave : NAN;
    self->last_octave.value = found ? (double)estimate.last_octave : NAN;
    for (unsigned octave = 1; octave <= DIAGRAM_OCTAVES; octave++) {
        LogScalePoint point = log_scale_point(self->wavelets, octave);
        self->diagram[octave - 1].point = (OrrGauge){.value = point.value, .ci95 = point.ci95};
    }
}

static void settle(void *star)
{
    Probe *self = star;
    if (orr_now(star) >= self->window.end)
        close_windows(self, orr_now(star));
    double window = self->window.length > 0 ? orr_seconds(star, self->window.length) : NAN;
    if (isinf(window)) /* beyond the clock */
        window = self->window_seconds;
    const OrrTally *counts = &self->counts;
    self->window_length.value = window;
    self->dispersion.value = counts->sum > 0 ? fabs(counts->squares) / counts->sum : NAN;
    self->peak_bit_rate.value = counts->count > 0 ? 8 * self->peak_bytes / window : NAN;
    estimate_hurst(self, window);
}

#define INTERVAL_PERCENTILE(percent)                                     \
    {                                                                    \
        "interval_p" #percent, ORR_FIELD(Probe, interval), ORR_QUANTILE, \
            .quantile = (percent) / 100.0, .unit = "s", .detail = true,  \
            .doc = #percent "th percentile of the time between arrivals" \
    }

const OrrStarClass probe_star = {
    .name = "Probe",
    .doc = "Measures a stream as it passes: its rate, its gaps, its counts per window and its Hurst parameter.",
    .size = sizeof(Probe),
    .params = ORR_PARAMS(
        {"window", ORR_FIELD(Probe, window_seconds), .unit = "s", .range = "(0, inf)", .optional = true,
         .doc = "Time over which arrivals are counted; about the mean of the first 1000 gaps if left out"},
        {"least_scale", ORR_FIELD(Probe, least_scale), .unit = "s", .value = "0s", .range = "[0, inf)",
         .doc = "Time scale from about which the Hurst parameter is estimated"},
        {"file", ORR_FIELD(Probe, file_name), .optional = true, .doc = "CSV file for the counts, one row a window"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "The stream"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Probe, out), .optional = true, .doc = "The same, unchanged"}),
    .metrics = ORR_METRICS(
        {"count", ORR_FIELD(Probe, count), .detail = true, .doc = "Particles that passed"},
        {"rate", ORR_FIELD(Probe, count), ORR_RATE, .unit = "1/s", .doc = "Particles per second"},
        {"bit_rate", ORR_FIELD(Probe, bits), ORR_RATE, .unit = "bit/s", .detail = true, .doc = "Bits per second"},
        {"interval", ORR_FIELD(Probe, interval), .unit = "s", .doc = "Mean time between arrivals"},
        {"interval_cv", ORR_FIELD(Probe, interval), ORR_CV,
         .doc = "Its standard deviation over its mean; 1 for Poisson"},
        INTERVAL_PERCENTILE(50), INTERVAL_PERCENTILE(95), INTERVAL_PERCENTILE(99),
        {"interval_min", ORR_FIELD(Probe, interval), ORR_MIN, .unit = "s", .detail = true, .doc = "Shortest gap"},
        {"interval_max", ORR_FIELD(Probe, interval), ORR_MAX, .unit = "s", .detail = true, .doc = "Longest gap"},
        {"window", ORR_FIELD(Probe, window_length), .unit = "s", .detail = true, .doc = "The window in use"},
        {"dispersion", ORR_FIELD(Probe, dispersion), .detail = true,
         .doc = "Variance over mean of the particles in a window; 1 for Poisson"},
        {"peak_bit_rate", ORR_FIELD(Probe, peak_bit_rate), .unit = "bit/s", .detail = true,
         .doc = "Bits per second in the busiest window"},
        {"hurst", ORR_FIELD(Probe, hurst),
         .doc = "Hurst parameter of the bytes in each window; 0.5 without long memory"},
        {"log_scale", ORR_FIELD(Probe, intercept), .detail = true,
         .doc = "Where its line meets octave 0; log_scale[j] is the log-scale diagram's point at octave j"},
        {"hurst_fit", ORR_FIELD(Probe, hurst_fit), .detail = true, .doc = "p-value of its line; above 0.05 is a fit"},
        {"hurst_first_octave", ORR_FIELD(Probe, first_octave), .detail = true, .doc = "Finest octave of that line"},
        {"hurst_last_octave", ORR_FIELD(Probe, last_octave), .detail = true, .doc = "Coarsest octave of that line"}),
    .added_metrics = ORR_ADDITIONS({&diagram_metrics, "*[OCTAVE]"}),
    .setup = setup,
    .start = start,
    .settle = settle,
    .reset = restart_counting,
};
