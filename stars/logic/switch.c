/* Switch: routes each particle by its priority, its class or a formula. */
#include "common.h"

#include <orrery/formula.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { KEY_PRIORITY, KEY_JOB_CLASS } SwitchKey;

typedef struct {
    SwitchKey key;
    OrrFormula number;
    OrrBus out;
    OrrOutput other;
    size_t numbered;    /* outputs that have no label */
    OrrOutput **routes; /* by class; NULL where there is no output */
} Switch;

static OrrOutput *numbered_output(Switch *self, long long number)
{
    return number >= 0 && (size_t)number < self->numbered ? &self->out.slots[number] : NULL;
}

/* The class with no name reads as the number 0. */
static OrrOutput *class_output(Switch *self, const char *name)
{
    for (size_t slot = self->numbered; slot < self->out.count; slot++)
        if (strcmp(self->out.labels[slot], name) == 0)
            return &self->out.slots[slot];
    char *end = NULL;
    long long number = strtoll(name, &end, 10);
    return *end == '\0' ? numbered_output(self, number) : NULL;
}

static void tell_audit(Switch *self, size_t classes)
{
    size_t *slots = self->key == KEY_JOB_CLASS ? orr_alloc(self, classes, sizeof *slots) : NULL;
    for (size_t number = 0; slots && number < classes; number++)
        slots[number] = self->routes[number] ? (size_t)(self->routes[number] - self->out.slots) : SIZE_MAX;
    audit_switch(self, slots, self->numbered);
}

static void setup(void *star)
{
    Switch *self = star;
    require_outputs(star, &self->out);
    if (orr_given(star, "key") == orr_given(star, "number"))
        orr_fail_as(star, "parameter-conflict", "key",
                    "give either 'key' (priority or job_class) or 'number' (a formula)");
    if (self->number.program && orr_method(star) != ORR_SIMULATION)
        orr_fail_as(star, "wrong-method", "number", "a formula needs single particles; answer it by simulation");
    while (self->numbered < self->out.count && !(self->out.labels && self->out.labels[self->numbered]))
        self->numbered++;
    if (self->key == KEY_PRIORITY && self->numbered < self->out.count)
        orr_fail_as(star, "bad-wire", "key", "out[%s] has a name, but %s; did you mean key=\"job_class\"?",
                    self->out.labels[self->numbered],
                    self->number.program ? "a formula gives numbers" : "priorities are numbers");
    size_t classes = orr_symbol_count(star, "job_class");
    self->routes = (OrrOutput **)orr_alloc(star, classes, sizeof *self->routes);
    for (size_t number = 0; number < classes; number++)
        self->routes[number] = class_output(self, orr_symbol_name(star, "job_class", number));
    if (!self->number.program && orr_method(star) == ORR_SIMULATION)
        tell_audit(self, classes);
}

static OrrOutput *other_output(Switch *self, const OrrParticle *particle)
{
    if (orr_is_wired(&self->other))
        return &self->other;
    if (self->key == KEY_PRIORITY)
        orr_fail_as(self, "unexpected-job", "key", "there is no output for priority %d; wire 'other' to catch it",
                    particle->priority);
    const char *name = particle->job_class ? orr_symbol_name(self, "job_class", particle->job_class) : "0";
    orr_fail_as(self, "unexpected-job", "key",
                "there is no output for job class %s; wire out[%s], or 'other' to catch it", name, name);
}

static OrrOutput *computed_output(Switch *self, const OrrParticle *particle)
{
    double number = orr_evaluate(&self->number, particle);
    if (number != floor(number))
        orr_fail_as(self, "out-of-range", "number", "'number' came to %g, which is not whole; use floor() or round()",
                    number);
    if (number >= 0 && number < (double)self->numbered)
        return &self->out.slots[(size_t)number];
    if (!orr_is_wired(&self->other))
        orr_fail_as(self, "unexpected-job", "number", "there is no output number %g; wire 'other' to catch it", number);
    return &self->other;
}

static void receive(void *star, OrrParticle *particle)
{
    Switch *self = star;
    if (self->number.program) {
        orr_send(computed_output(self, particle), particle);
        return;
    }
    OrrOutput *output =
        self->key == KEY_PRIORITY ? numbered_output(self, particle->priority) : self->routes[particle->job_class];
    orr_send(output ? output : other_output(self, particle), particle);
}

const OrrStarClass switch_star = {
    .name = "Switch",
    .doc = "Sends each particle to the output that its priority, its class or a formula names.",
    .size = sizeof(Switch),
    .params = ORR_PARAMS(
        {"key", ORR_FIELD(Switch, key), .choices = "priority job_class", .optional = true, .doc = "What to route by"},
        {"number", ORR_FIELD(Switch, number), .unit = "", .optional = true,
         .doc = "In place of `key`: the number of the output"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to route"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Switch, out), .doc = "By number, or by name as in out[gold]"},
                           {"other", ORR_FIELD(Switch, other), .optional = true,
                            .doc = "Particles that no output is for; without this wire they are an error"}),
    .setup = setup,
    .methods = ORR_SIMULATION | ORR_TFA,
    .symbol = "switch",
};
