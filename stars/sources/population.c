/* Population: a closed set of users. Each thinks, sends one job, and thinks again when it comes back. */
#include "audit/loans.h"
#include "audit/systems.h"
#include "emitter.h"

#include <orrery/redrawing.h>
#include <orrery/roles.h>

#include <math.h>

enum { MOST_USERS_IN_ALL = 50000000 };

typedef struct {
    int64_t users;
    OrrRandom think;
    JobTemplate job;
    OrrOutput out;
    OrrTimer timer;
    OrrHistogram response;
    OrrCount done, failed;
    OrrLevel thinking, waiting;
    Loans loans; /* the users who wait, kept only if their jobs can be lost */
    bool keeps_loans;
} Population;

static const void *count_users(void *star)
{
    double *total = orr_alloc(star, 1, sizeof *total);
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *block = orr_star_at(star, i);
        if (orr_has_role(block, ORR_ROLE_POPULATION) && orr_block_number(block, "users") > 0)
            *total += orr_block_number(block, "users");
    }
    return total;
}

static OrrTime redraw_thinking(void *star, OrrTag tag, OrrTime left)
{
    (void)tag;
    return orr_draw_rest(&((Population *)star)->think, ORR_UNKNOWN_AGE, left);
}

static void setup(void *star)
{
    Population *self = star;
    orr_allow_redrawing(&self->timer, redraw_thinking);
    if (*(const double *)orr_shared(star, "population users", count_users) > MOST_USERS_IN_ALL)
        orr_fail_as(star, "over-limit", "users", "the model would have more users than the limit of %d",
                    MOST_USERS_IN_ALL);
    job_template_setup(&self->job);
    system_add_origin(self, &self->done, self->job.job_class.number);
    system_add_origin(self, &self->failed, self->job.job_class.number);
    if (orr_input_width(star, "in") + orr_input_width(star, "failed") == 0)
        orr_warn_as(star, "waits-for-ever", NULL,
                    "nothing is wired to 'in', so each user sends one job and waits for ever");
    else
        self->loans.trip = audit_round_trip(star, TRIP_POPULATION);
}

static void after_setup(void *star)
{
    Population *self = star;
    const RoundTrip *trip = self->loans.trip;
    self->keeps_loans = trip_is_traceable(trip) && !trip->has_rivals && trip->leaks.count > 0;
}

static void finish(void *star)
{
    Population *self = star;
    double lost = loans_trace(&self->loans) ? loans_lost(&self->loans) : 0;
    if (lost > 0)
        orr_warn_as(star, "jobs-lost", NULL,
                    "%.0f of its %lld users wait for ever, as their jobs were lost%s, so the results are those of a "
                    "smaller population; lead those jobs to 'in' or 'failed'",
                    lost, (long long)self->users, trip_leak_places(self->loans.trip));
}

static void start(void *star)
{
    Population *self = star;
    orr_level_set(&self->thinking, 0, (double)self->users);
    for (int64_t user = 0; user < self->users; user++)
        orr_wake_after(&self->timer, orr_draw_time(&self->think), ORR_NO_TAG);
}

static void submit(void *star, OrrTag tag)
{
    (void)tag;
    Population *self = star;
    OrrTime now = orr_now(star);
    orr_level_add(&self->thinking, now, -1);
    orr_level_add(&self->waiting, now, 1);
    OrrParticle *job = job_create(star, &self->job);
    if (self->keeps_loans)
        loans_add(&self->loans, job, 1);
    orr_send(&self->out, job);
}

static void think_again(Population *self, OrrParticle *particle)
{
    if (self->waiting.value == 0)
        orr_fail_as(self, "unexpected-job", NULL,
                    "more jobs came back than were sent; let only one copy of each of its own jobs return");
    OrrTime now = orr_now(self);
    orr_level_add(&self->waiting, now, -1);
    orr_level_add(&self->thinking, now, 1);
    if (self->keeps_loans && isnan(loans_take(&self->loans, particle)))
        loans_trim(&self->loans, self->waiting.value);
    orr_release(self, particle);
    orr_wake_after(&self->timer, orr_draw_time(&self->think), ORR_NO_TAG);
}

static void receive(void *star, OrrParticle *particle)
{
    Population *self = star;
    orr_count(&self->done, 1);
    orr_observe(&self->response, orr_seconds(star, orr_now(star) - particle->created));
    think_again(self, particle);
}

static void receive_failed(void *star, OrrParticle *particle)
{
    Population *self = star;
    orr_count(&self->failed, 1);
    think_again(self, particle);
}

#define RESPONSE_PERCENTILE(percent)                                               \
    {                                                                              \
        "response_p" #percent, ORR_FIELD(Population, response), ORR_QUANTILE,      \
            .quantile = (percent) / 100.0, .unit = "s", .detail = (percent) != 95, \
            .doc = #percent "th percentile of the response time"                   \
    }

const OrrStarClass population_star = {
    .name = "Population",
    .doc = "A closed set of users: each thinks, sends a job, and waits for it to come back.",
    .size = sizeof(Population),
    .params = ORR_PARAMS({"users", ORR_FIELD(Population, users), .range = "[0, 5000000]", .doc = "How many there are"},
                         {"think", ORR_FIELD(Population, think), .unit = "s", .range = "[0, inf]",
                          .doc = "Time before a user's first job, and from each return to the next job",
                          .example = "exponential(10s)"},
                         JOB_PARAMS(Population, job)),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Jobs that are done"},
                         {"failed", receive_failed, .doc = "Jobs that were lost; their users think again too"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Population, out), .delayed = true, .doc = "New jobs"}),
    .timers = ORR_TIMERS({ORR_FIELD(Population, timer), submit}),
    .metrics = ORR_METRICS(
        {"count", ORR_FIELD(Population, done), .doc = "Jobs that came back done"},
        {"throughput", ORR_FIELD(Population, done), ORR_RATE, .unit = "1/s", .doc = "Jobs done per second"},
        {"response", ORR_FIELD(Population, response), .unit = "s", .doc = "Mean time from sending a job to its return"},
        RESPONSE_PERCENTILE(50), RESPONSE_PERCENTILE(95), RESPONSE_PERCENTILE(99),
        {"failed", ORR_FIELD(Population, failed), .detail = true, .doc = "Jobs that came back lost"},
        {"thinking", ORR_FIELD(Population, thinking), .doc = "Mean number of users who are thinking"},
        {"waiting", ORR_FIELD(Population, waiting), .doc = "Mean number of users who wait for their job"}),
    .setup = setup,
    .after_setup = after_setup,
    .start = start,
    .finish = finish,
    .symbol = "source",
    .role = ORR_ROLE_POPULATION,
};
