/* TokenBucket: limits a flow's rate and burst. With waiting places it shapes; with none it polices. The bucket is kept
 * as the time at which it will be full again, as in the generic cell rate algorithm (ITU-T I.371). */
#include "base/containers.h"
#include "census.h"
#include "stars.h"

#include <orrery/formula.h>

#include <float.h>
#include <math.h>

/* A slow bucket may take longer to fill than the clock can count. */
__extension__ typedef __int128 LongTime;

typedef struct {
    Ledger ledger;

    double rate, burst, bit_rate, burst_size;
    int64_t buffer;
    OrrOutput out, dropped;
    OrrTimer refilled;

    /* A token is a job or a byte. */
    bool counts_bytes;
    double depth;
    OrrPace pace;
    LongTime full_at;
    ParticleList waiting;

    bool is_read; /* only then does each new token take an event */
    OrrLevel tokens;
    OrrTimer next_token;
} TokenBucket;

static const OrrMetrics level_metrics =
    ORR_METRICS({"tokens", ORR_FIELD(TokenBucket, tokens), .doc = "Whole tokens in the bucket, averaged over time"});

static double cost_of(const TokenBucket *self, const OrrParticle *job)
{
    return self->counts_bytes ? job->size : 1;
}

static LongTime long_ticks(double exact)
{
    double nearest = exact + 0.5;
    return exact < 0x1p62 ? (OrrTime)nearest : (LongTime)fmin(exact, 0x1p120);
}

/* How long until the bucket holds so many tokens. A job that is due to within rounding conforms: full_at is itself
 * rounded, and a flow at exactly the rate must not be punished for that. */
static OrrTime time_to_hold(const TokenBucket *self, double tokens)
{
    LongTime slack = long_ticks((self->depth - tokens) * self->pace.ticks_per_byte);
    LongTime early = self->full_at - orr_now(self) - slack, rounding = 1 + (slack >> (DBL_MANT_DIG - 2));
    return early <= rounding ? 0 : early < ORR_NEVER ? (OrrTime)early : ORR_NEVER;
}

static OrrTime time_to_conform(const TokenBucket *self, const OrrParticle *job)
{
    return time_to_hold(self, cost_of(self, job));
}

static void count_tokens(void *star, OrrTag tag)
{
    TokenBucket *self = star;
    OrrTime now = orr_now(self);
    double missing = self->full_at > now ? (double)(self->full_at - now) / self->pace.ticks_per_byte : 0;
    double tokens = floor(fmax(self->depth - missing, 0));
    if (tokens + 1 <= self->depth && time_to_hold(self, tokens + 1) == 0)
        tokens++;
    orr_level_set(&self->tokens, now, tokens);
    orr_cancel(&self->next_token);
    if (missing > 0 && tokens + 1 <= self->depth) {
        OrrTime delay = time_to_hold(self, tokens + 1);
        orr_wake_after(&self->next_token, delay > 0 ? delay : 1, tag);
    }
}

static void pass(TokenBucket *self, OrrParticle *job)
{
    OrrTime now = orr_now(self);
    if (self->full_at < now) {
        self->full_at = now;
        self->pace.carry = 0;
    }
    OrrTime refill = orr_pace_time(&self->pace, cost_of(self, job));
    self->full_at += refill == ORR_NEVER ? long_ticks(cost_of(self, job) * self->pace.ticks_per_byte) : refill;
    if (self->is_read)
        count_tokens(self, ORR_NO_TAG);
    ledger_pass(&self->ledger, job, now);
    orr_send(&self->out, job);
}

static void pass_waiting(void *star, OrrTag unused)
{
    (void)unused;
    TokenBucket *self = star;
    while (self->waiting.first) {
        OrrTime delay = time_to_conform(self, self->waiting.first);
        if (delay > 0) {
            orr_wake_after(&self->refilled, delay, ORR_NO_TAG);
            return;
        }
        OrrParticle *job = particle_list_take(&self->waiting);
        ledger_add_waiting(&self->ledger, job->job_class, orr_now(self), -1);
        pass(self, job);
    }
}

static void receive(void *star, OrrParticle *job)
{
    TokenBucket *self = star;
    OrrTime now = orr_now(self);
    job->entered = now;
    ledger_arrive(&self->ledger, job->job_class, now);
    bool fits = cost_of(self, job) <= self->depth;
    if (fits && !self->waiting.first && time_to_conform(self, job) == 0) {
        pass(self, job);
    } else if (fits && self->waiting.count < self->buffer) {
        particle_list_append(&self->waiting, job);
        ledger_add_waiting(&self->ledger, job->job_class, now, 1);
        if (self->waiting.count == 1)
            pass_waiting(self, ORR_NO_TAG);
    } else {
        ledger_lose(&self->ledger, job->job_class, now, NO_ROOM);
        orr_drop(self, &self->dropped, job);
    }
}

static void setup(void *star)
{
    TokenBucket *self = star;
    self->counts_bytes = orr_given(self, "bit_rate");
    if (orr_given(self, "rate") == self->counts_bytes || orr_given(self, "burst") == self->counts_bytes ||
        orr_given(self, "burst_size") != self->counts_bytes)
        orr_fail_as(self, "parameter-conflict", NULL,
                    "give either 'rate' and 'burst' (in jobs), or 'bit_rate' and 'burst_size' (in bytes)");
    self->depth = self->counts_bytes ? self->burst_size : self->burst;
    self->pace = orr_pace(self, self->counts_bytes ? self->bit_rate : 8 * self->rate);
    self->pace.ticks_per_byte = fmin(self->pace.ticks_per_byte, 0x1p72); /* no run can tell a slower one from it */
    ledger_open(&self->ledger, (LedgerOptions){.target = NAN});
    self->is_read = !self->counts_bytes && orr_block_is_read(orr_block(self), "tokens");
    if (self->is_read) {
        orr_add_metrics(self, &level_metrics, self, NULL);
        orr_level_set(&self->tokens, 0, floor(self->depth));
    }
}

const OrrStarClass token_bucket_star = {
    .name = "TokenBucket",
    .doc = "Passes jobs or bytes at a limited rate with limited bursts; the rest wait or are dropped.",
    .size = sizeof(TokenBucket),
    .params = ORR_PARAMS({"rate", ORR_FIELD(TokenBucket, rate), .unit = "1/s", .range = "(0, inf)", .optional = true,
                          .doc = "How fast tokens come; a job takes one", .example = "1.25/s"},
                         {"burst", ORR_FIELD(TokenBucket, burst), .range = "[1, inf)", .optional = true,
                          .doc = "How many tokens the bucket holds; it starts full", .example = "5"},
                         {"bit_rate", ORR_FIELD(TokenBucket, bit_rate), .unit = "bit/s", .range = "(0, inf)",
                          .optional = true, .doc = "In place of `rate`: a job takes tokens for its size"},
                         {"burst_size", ORR_FIELD(TokenBucket, burst_size), .unit = "B", .range = "(0, inf)",
                          .optional = true, .doc = "In place of `burst`; a larger job is dropped"},
                         {"buffer", ORR_FIELD(TokenBucket, buffer), .value = "inf", .range = "[0, inf]",
                          .doc = "Waiting places; 0 makes a policer"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Arriving jobs"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TokenBucket, out), .doc = "Jobs that conform"},
                           {"dropped", ORR_FIELD(TokenBucket, dropped), .optional = true,
                            .doc = "Jobs that neither conform nor can wait"}),
    .timers = ORR_TIMERS({ORR_FIELD(TokenBucket, refilled), pass_waiting},
                         {ORR_FIELD(TokenBucket, next_token), count_tokens}),
    .metrics = ORR_METRICS(LINE_METRICS),
    .added_metrics = ORR_ADDITIONS({&level_metrics, "*", "with `rate`, if a formula reads it"}),
    .setup = setup,
    .symbol = "queue",
};
