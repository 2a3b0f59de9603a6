/* Transition: reads its modes, and gives the net its timers. */
#include "net.h"

#include <string.h>

enum { MOST_MODES = 1000 };

/* clang-format off */
#define FIRING_METRICS ORR_METRICS( \
    {"count", ORR_FIELD(Firings, count), .detail = true, .doc = "Firings"}, \
    {"throughput", ORR_FIELD(Firings, count), ORR_RATE, .unit = "1/s", .doc = "Firings per second"}, \
    {"busy", ORR_FIELD(Firings, busy), .detail = true, \
     .doc = "Mean number of its clocks that run; with one server, the share of the time that it is enabled"})
/* clang-format on */

static const OrrMetrics mode_metrics = FIRING_METRICS;

/* NULL if the mode has none. */
static const OrrNested *single_value(const PetriMode *mode, const char *param, const OrrNested *value)
{
    const OrrNested *own = value_for_mode(mode, param, value);
    if (own && own->is_list && own->count == 1 && own->items[0].label && strcmp(own->items[0].label, "default") == 0)
        own = &own->items[0];
    if (own && own->is_list)
        orr_fail_as(mode->transition, "wrong-type", param,
                    "'%s' must be one value, or one for each of its 'modes'; to treat classes apart, give each a mode "
                    "that takes it",
                    param);
    if (own && own->formula && orr_formula_reads_job(own->formula))
        orr_fail_as(mode->transition, "wrong-type", param,
                    "'%s' cannot read a job, as a Transition has none until it fires; let a station or a Delay hold "
                    "the job, or sort jobs by an If before the Place",
                    param);
    return own;
}

/* One that is worked out again whenever a level that it reads changes. */
static OrrFormula *watched_formula(PetriMode *mode, const char *param, const OrrNested *value)
{
    const OrrNested *own = single_value(mode, param, value);
    if (own && orr_formula_drifts(own->formula))
        orr_fail_as(mode->transition, "wrong-type", param,
                    "'%s' cannot draw at random or read 'now', as it is worked out only when a level changes; leave "
                    "chance to 'weight', and time to a timed Transition",
                    param);
    mode->is_watching |= own && orr_watch(own->formula, &mode->transition->watch);
    return own ? own->formula : NULL;
}

static int64_t whole_value(const PetriMode *mode, const char *param, const OrrNested *value, int64_t otherwise)
{
    const OrrNested *own = single_value(mode, param, value);
    return own ? whole_number_of(mode->transition, param, own) : otherwise;
}

static void read_time(PetriMode *mode)
{
    PetriTransition *self = mode->transition;
    const OrrNested *time = single_value(mode, "time", &self->time);
    if (!time)
        orr_fail_as(self, "missing-parameter", "time",
                    "'time' leaves out the mode '%s'; give it one, or 0s to make it immediate", mode->name);
    mode->time = time->number == 0 ? NULL : time->formula;
    mode->follows_levels = mode->time && orr_watch(mode->time, &self->watch);
    mode->is_watching |= mode->follows_levels;
    bool is_own = self->mode_count == 1 || (time->label && strcmp(time->label, mode->name) == 0);
    if (mode->follows_levels &&
        (mode->servers > 1 || self->memory == MEMORY_AGE || orr_given(self, "speed") || !is_own))
        orr_fail_as(self, "parameter-conflict", "time",
                    "'time' can read levels only for one mode with one server, no 'speed' and no age memory; put the "
                    "dependence in 'speed', which has no such limits");
}

static void read_mode(PetriMode *mode)
{
    PetriTransition *self = mode->transition;
    mode->servers = whole_value(mode, "servers", &self->servers, 1);
    read_time(mode);
    mode->speed = mode->time ? watched_formula(mode, "speed", &self->speed) : NULL;
    mode->guard = watched_formula(mode, "guard", &self->guard);
    mode->weight = watched_formula(mode, "weight", &self->weight);
    mode->priority = whole_value(mode, "priority", &self->priority, 0);
    mode->due = ORR_NEVER;
}

static void name_modes(PetriTransition *self)
{
    if (self->mode_names.count > MOST_MODES)
        orr_fail_as(self, "over-limit", "modes", "it has more 'modes' than the limit of %d", MOST_MODES);
    for (size_t i = 0; i < self->mode_names.count; i++) {
        const char *name = self->modes[i].name = orr_symbol_name(self, "mode", self->mode_names.items[i].number);
        for (size_t k = 0; k < i; k++)
            if (self->modes[k].name == name)
                orr_fail_as(self, "duplicate-name", "modes", "'modes' has '%s' twice", name);
        orr_add_metrics(self, &mode_metrics, &self->modes[i].firings, name);
    }
}

static void setup(void *star)
{
    PetriTransition *self = star;
    self->net = net_join(star, (PetriNode){.transition = self});
    self->choice = orr_stream(star, "choice");
    self->mode_count = self->mode_names.count > 0 ? self->mode_names.count : 1;
    self->modes = orr_alloc(star, self->mode_count, sizeof *self->modes);
    name_modes(self);
    bool is_timed = false;
    for (PetriMode *mode = self->modes; mode < self->modes + self->mode_count; mode++) {
        mode->transition = self;
        read_mode(mode);
        is_timed |= mode->time != NULL;
    }
    if (!is_timed && orr_given(star, "speed"))
        orr_fail_as(star, "parameter-conflict", "speed",
                    "'speed' needs a 'time', such as exponential(1s); without one it fires at once");
}

static void start(void *star)
{
    PetriTransition *self = star;
    net_wake(self->net);
}

static void receive(void *star, OrrParticle *token)
{
    (void)token; /* the net has its address */
    PetriNet *net = ((PetriTransition *)star)->net;
    if (--net->tokens_under_way == 0)
        firing_end(net->firing);
}

static void step(void *star, OrrTag tag)
{
    (void)tag;
    net_step(((PetriTransition *)star)->net);
}

static void look_again(void *star, OrrTag tag)
{
    (void)tag;
    PetriTransition *self = star;
    for (size_t i = 0; i < self->mode_count; i++)
        if (self->modes[i].is_watching)
            net_make_stale(&self->modes[i]);
    net_wake(self->net);
}

static void finish(void *star)
{
    const PetriTransition *self = star;
    if (self->net && self->net->owner == self)
        warn_of_dead_markings(self->net);
}

const OrrStarClass transition_star = {
    .name = "Transition",
    .doc = "A transition of a Petri net: takes tokens from Places and gives tokens to any blocks, at once or after a "
           "time.",
    .size = sizeof(PetriTransition),
    .params = ORR_PARAMS(
        {"time", ORR_FIELD(PetriTransition, time), .unit = "s", .value = "0s", .range = "[0, inf]",
         .per_particle = true, .doc = "How long it must be enabled to fire; 0s makes it immediate"},
        {"servers", ORR_FIELD(PetriTransition, servers), .value = "1", .range = "[1, inf]",
         .doc = "The most clocks that run at once, one for each firing that the marking allows"},
        {"takes", ORR_FIELD(PetriTransition, takes), .value = "1", .range = "[0, 1e6]",
         .doc = "Tokens taken by each arc at `in`: 2, by place as in [pool: 2], or by class as in [pool: [red: 2]]"},
        {"gives", ORR_FIELD(PetriTransition, gives), .value = "1", .range = "[0, 1e6]",
         .doc = "Tokens given by each arc from `out`, in the same forms"},
        {"inhibit_at", ORR_FIELD(PetriTransition, inhibit_at), .value = "1", .range = "[0, inf]",
         .doc = "Tokens at which each arc at `inhibit` disables it, in the same forms; 0 is never"},
        {"priority", ORR_FIELD(PetriTransition, priority), .value = "0", .range = "[-1e9, 1e9]",
         .doc = "Of those ready in one instant, immediate ones fire first, and then the highest"},
        {"weight", ORR_FIELD(PetriTransition, weight), .unit = "", .value = "1", .range = "[0, 1e300]",
         .per_particle = true, .doc = "Its relative chance among those of its priority; may read levels"},
        {"guard", ORR_FIELD(PetriTransition, guard), .unit = "", .optional = true, .per_particle = true,
         .doc = "A condition on levels, such as desk.in_system < 5, without which it is not enabled"},
        {"speed", ORR_FIELD(PetriTransition, speed), .unit = "", .range = "[0, inf)", .optional = true,
         .per_particle = true, .doc = "How fast its clocks run, such as sqrt(queue.tokens); a change applies at once"},
        {"memory", ORR_FIELD(PetriTransition, memory), .value = "enabling", .choices = "enabling age",
         .doc = "Whether a clock that is disabled is forgotten, or later goes on from where it stopped"},
        {"modes", ORR_FIELD(PetriTransition, mode_names), .family = "mode", .optional = true,
         .doc = "Names for several ways to fire. Each parameter but `memory` may then go by mode, as in "
                "[small: 1s, large: 3s]"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Arcs from the Places that it takes tokens from"},
                         {"inhibit", orr_release, .doc = "Arcs from the Places whose tokens disable it"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(PetriTransition, out), .optional = true, .doc = "Arcs to Places or any other blocks"}),
    .timers = ORR_TIMERS({ORR_FIELD(PetriTransition, step), step}, {ORR_FIELD(PetriTransition, watch), look_again}),
    .metrics = FIRING_METRICS,
    .added_metrics = ORR_ADDITIONS({NULL, "*[MODE]", "for each of its `modes`"}),
    .setup = setup,
    .start = start,
    .finish = finish,
    .symbol = "transition",
};
