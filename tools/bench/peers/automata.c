/* The machines of automata.xml as a plug-in's stars, with the same metrics. */
#include <orrery/plugin.h>
#include <orrery/star.h>

/* ---- Pure ALOHA's channel: states and timers ---- */

enum { IDLE, CLEAN, GARBLED, STATES };

typedef struct {
    OrrRandom frame;
    OrrOutput out;
    OrrTimer timer;
    int state;
    OrrLevel shares[STATES];
} Channel;

static void enter(Channel *self, int state)
{
    if (state == self->state)
        return;
    orr_level_set(&self->shares[self->state], orr_now(self), 0);
    orr_level_set(&self->shares[state], orr_now(self), 1);
    self->state = state;
}

static void start_idle(void *star)
{
    ((Channel *)star)->shares[IDLE].value = 1;
}

static void begin_frame(void *star, OrrParticle *frame)
{
    Channel *self = star;
    orr_release(star, frame);
    if (self->state != IDLE)
        orr_cancel(&self->timer);
    enter(self, self->state == IDLE ? CLEAN : GARBLED);
    orr_wake_after(&self->timer, orr_draw_time(&self->frame), ORR_NO_TAG);
}

static void end_frame(void *star, OrrTag tag)
{
    (void)tag;
    Channel *self = star;
    if (self->state == CLEAN)
        orr_send(&self->out, orr_particle(star));
    enter(self, IDLE);
}

static const OrrStarClass channel_star = {
    .name = "aloha_star",
    .doc = "Frames that overlap are lost.",
    .size = sizeof(Channel),
    .params = ORR_PARAMS({"frame", ORR_FIELD(Channel, frame), .unit = "s", .value = "1s"}),
    .inputs = ORR_INPUTS({"in", begin_frame}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Channel, out), .delayed = true}),
    .timers = ORR_TIMERS({ORR_FIELD(Channel, timer), end_frame}),
    .metrics = ORR_METRICS({"idle", ORR_FIELD(Channel, shares[IDLE])}, {"clean", ORR_FIELD(Channel, shares[CLEAN])},
                           {"garbled", ORR_FIELD(Channel, shares[GARBLED])}),
    .start = start_idle,
};

/* ---- Every third job: a condition and a variable ---- */

typedef struct {
    OrrOutput out;
    OrrLevel seen;
} Thinner;

static void count_job(void *star, OrrParticle *job)
{
    Thinner *self = star;
    if (self->seen.value == 2) {
        orr_level_set(&self->seen, orr_now(star), 0);
        orr_send(&self->out, job);
    } else {
        orr_level_add(&self->seen, orr_now(star), 1);
        orr_release(star, job);
    }
}

static const OrrStarClass thinner_star = {
    .name = "every_third_star",
    .doc = "Passes on every third job.",
    .size = sizeof(Thinner),
    .inputs = ORR_INPUTS({"in", count_job}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Thinner, out), .delayed = true}),
    .metrics = ORR_METRICS({"seen", ORR_FIELD(Thinner, seen)}),
};

/* ---- A token bucket's policing: arithmetic ---- */

typedef struct {
    OrrOutput out;
    OrrLevel tokens, counted_at;
} Policer;

static void police(void *star, OrrParticle *job)
{
    Policer *self = star;
    OrrTime now = orr_now(star);
    double seconds = orr_seconds(star, now), tokens = self->tokens.value + (seconds - self->counted_at.value) / 3;
    if (tokens < 1) {
        orr_drop(star, NULL, job);
        return;
    }
    orr_level_set(&self->tokens, now, (tokens < 5 ? tokens : 5) - 1);
    orr_level_set(&self->counted_at, now, seconds);
    orr_send(&self->out, job);
}

static const OrrStarClass policer_star = {
    .name = "policer_star",
    .doc = "Passes on a job in three seconds, in bursts of at most five.",
    .size = sizeof(Policer),
    .inputs = ORR_INPUTS({"in", police}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Policer, out), .delayed = true}),
    .metrics = ORR_METRICS({"tokens", ORR_FIELD(Policer, tokens)}, {"counted_at", ORR_FIELD(Policer, counted_at)}),
};

static void register_stars(OrrRegistry *registry)
{
    orr_register_star(registry, &channel_star);
    orr_register_star(registry, &thinner_star);
    orr_register_star(registry, &policer_star);
}

ORR_PLUGIN(register_stars);
