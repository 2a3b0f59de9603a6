/* Expression: works out a value from the latest value at each of its inputs. */
#include "ticket.h"

#include <orrery/formula.h>

typedef struct {
    OrrFormula value;
    OrrList initial;
    OrrOutput out;
    double *inputs;
    OrrParticle *latest;

    /* To notice that it swallows jobs, rather than values that it has read. */
    bool gets_only_jobs, passes_jobs_on;
    uint64_t *last_rounds; /* for each input: the evaluation that its latest particle was for */
    uint64_t round, swallowed;
    OrrTime first_swallowed;
} ExpressionStar;

static void setup(void *star)
{
    ExpressionStar *self = star;
    size_t width = orr_input_width(star, "in");
    if (self->initial.count != 1 && self->initial.count != width)
        orr_fail_as(star, "parameter-conflict", "initial",
                    "there are %zu inputs but %zu 'initial' values; give one, or one for each", width,
                    self->initial.count);
    self->inputs = orr_alloc(star, width, sizeof(double));
    for (size_t slot = 0; slot < width; slot++)
        self->inputs[slot] = self->initial.items[self->initial.count > 1 ? slot : 0];
    orr_formula_inputs(&self->value, self->inputs, width);
    self->last_rounds = orr_alloc(star, width, sizeof *self->last_rounds);
    self->round = 1;
    audit_ask_about_jobs(star, &self->gets_only_jobs, &self->passes_jobs_on);
}

static void finish(void *star)
{
    ExpressionStar *self = star;
    if (self->swallowed > 0)
        orr_warn_as(star, "jobs-lost", NULL,
                    "it passes on only the last of simultaneous jobs, and so has swallowed %llu, the first at %s; "
                    "use an Assign to work out a value for each job",
                    (unsigned long long)self->swallowed, orr_time_text(star, orr_seconds(star, self->first_swallowed)));
}

static void receive(void *star, OrrParticle *particle)
{
    ExpressionStar *self = star;
    size_t slot = orr_input_slot(star);
    self->inputs[slot] = job_of(star, particle)->value;
    bool is_unread = self->last_rounds[slot] == self->round;
    self->last_rounds[slot] = self->round;
    bool swallows_job =
        is_unread ? self->gets_only_jobs || self->passes_jobs_on : self->gets_only_jobs && self->passes_jobs_on;
    if (self->latest && swallows_job && self->swallowed++ == 0)
        self->first_swallowed = orr_now(star);
    if (self->latest)
        orr_release(star, self->latest);
    self->latest = particle;
    orr_call_after_inputs(star);
}

static void send_value(void *star)
{
    ExpressionStar *self = star;
    orr_job(self->latest)->value = orr_evaluate(&self->value, self->latest);
    orr_send(&self->out, self->latest);
    self->latest = NULL;
    self->round++;
}

const OrrStarClass expression_star = {
    .name = "Expression",
    .doc = "Works out a value from the latest value at each input, whenever one of them changes.",
    .size = sizeof(ExpressionStar),
    .params = ORR_PARAMS({"value", ORR_FIELD(ExpressionStar, value), .unit = "", .doc = "As in input[0] - input[1]",
                          .example = "input[0]"},
                         {"initial", ORR_FIELD(ExpressionStar, initial), .value = "[0]",
                          .doc = "Each input's value before its first particle, or one for all"}),
    .inputs = ORR_INPUTS({"in", receive, .bus = true, .doc = "The value of a job at in[k] becomes input[k]"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(ExpressionStar, out), .doc = "The last of simultaneous inputs, with the new value"}),
    .setup = setup,
    .finish = finish,
    .after_inputs = send_value,
};
