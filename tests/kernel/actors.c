#include "kernel/actors.h"

#include <orrery/star.h>

#include <stdlib.h>

typedef struct {
    OrrList times, sizes;
    double delay;
    enum { EARLY, LATE, UNDECLARED, NEGATIVE, ESCAPING } fault;
    OrrOutput out;
    OrrTimer timer;
} Actor;

static void set_timers(void *star)
{
    Actor *self = star;
    for (size_t i = 0; i < self->times.count; i++)
        orr_wake_after(&self->timer, orr_ticks(self, self->times.items[i]), (OrrTag){i});
}

static void emit(void *star, OrrTag tag)
{
    Actor *self = star;
    OrrParticle *particle = orr_particle(self);
    particle->size = self->sizes.items[tag.number % self->sizes.count];
    if (particle->size == 0)
        orr_cancel(&self->timer);
    orr_send_after(&self->out, particle, orr_ticks(self, self->delay));
}

static void relay(void *star, OrrParticle *particle)
{
    Actor *self = star;
    orr_send_after(&self->out, particle, orr_ticks(self, self->delay));
}

static void note(void *star, const char *port, OrrParticle *particle)
{
    orr_log(star, 1, "%s:%g", port, particle->size);
    orr_call_after_inputs(star);
    orr_release(star, particle);
}

static void note_first(void *star, OrrParticle *particle)
{
    note(star, "first", particle);
}

static void note_in(void *star, OrrParticle *particle)
{
    note(star, "in", particle);
}

static void note_end(void *star)
{
    orr_log(star, 1, "|");
    orr_log(star, 2, "too verbose");
}

static void promise(void *star)
{
    Actor *self = star;
    if (self->fault == EARLY)
        orr_promise_delay(&self->out, 10);
}

static void misbehave(void *star)
{
    Actor *self = star;
    if (self->fault == ESCAPING)
        orr_create_file(self, NULL, "../outside.txt");
    if (self->fault == NEGATIVE)
        orr_wake_after(&self->timer, -1, ORR_NO_TAG);
    if (self->fault == LATE)
        orr_promise_delay(&self->out, 10);
    orr_send_after(&self->out, orr_particle(self), self->fault == UNDECLARED);
}

static const OrrStarClass actors[] = {
    {"Emit", .size = sizeof(Actor),
     .params = ORR_PARAMS({"times", ORR_FIELD(Actor, times), "s"}, {"sizes", ORR_FIELD(Actor, sizes), .value = "1"},
                          {"delay", ORR_FIELD(Actor, delay), "s", "0"}),
     .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Actor, out), .delayed = true}),
     .timers = ORR_TIMERS({ORR_FIELD(Actor, timer), emit}), .start = set_timers},
    {"Relay", .size = sizeof(Actor), .params = ORR_PARAMS({"delay", ORR_FIELD(Actor, delay), "s", "0"}),
     .inputs = ORR_INPUTS({"in", relay}), .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Actor, out), .delayed = true})},
    {"Pass", .size = sizeof(Actor), .inputs = ORR_INPUTS({"in", relay}),
     .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Actor, out)})},
    {"Witness", .inputs = ORR_INPUTS({"first", note_first}, {"in", note_in}), .after_inputs = note_end},
    {"Faulty", .size = sizeof(Actor),
     .params = ORR_PARAMS({"fault", ORR_FIELD(Actor, fault), .choices = "early late undeclared negative escaping"}),
     .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Actor, out), .optional = true}),
     .timers = ORR_TIMERS({ORR_FIELD(Actor, timer), emit}), .setup = promise, .start = misbehave},
};

void register_actors(OrrRegistry *registry)
{
    for (size_t i = 0; i < COUNT_OF(actors); i++)
        orr_register_star(registry, &actors[i]);
}

const char ring_of_ports[] =
    "<param name='n' value='6'/><for var='i' from='0' to='n - 1'>"
    "<star name='in[{i}]' class='Source' interval='discrete([1ms, 2ms], [1, 1])' size='discrete([125B, 250B], [1, "
    "1])'/>"
    "<star name='port[{i}]' class='routerPort' rate='2Mbit/s' delay='(20 + i) * 1ms' buffer='3'/>"
    "<star name='split[{i}]' class='Branch' weights='[2, 1]'/><star name='done[{i}]' class='Sink'/>"
    "<connect from='in[i]' to='port[i]'/><connect from='port[i]' to='split[mod(i + 1, n)]'/>"
    "<connect from='split[i].out[0]' to='port[i]'/><connect from='split[i].out[1]' to='done[i]'/></for>";

static int quiet_verbosity(void *context, const Block *star)
{
    (void)context, (void)star;
    return 1;
}

const char *witnessed(const char *model)
{
    FILE *log = fopen("log.txt", "w");
    assert_non_null(log);
    simulate(model, .register_more = register_actors, .study.run = {.log = log, .verbosity = quiet_verbosity});
    fclose(log);
    Text words = {test_arena()};
    for (const char *line = get_file("log.txt"); (line = strstr(line, ": ")); line += strcspn(line, "\n"))
        text_format(&words, "%s%.*s", words.count ? " " : "", (int)strcspn(line + 2, "\n"), line + 2);
    return text_string(&words);
}
