/* Call: holds a job while a copy of it goes out as a request, and tries again when no reply comes in time. A request
 * that is given up is not called back, so it goes on using the servers. */
#include "ticket.h"

#include <math.h>

/* In the ledger, an entry holds the job, `since` is when the call began, `bad` counts the failed attempts, and
 * `good` is 1 while a request is out. */
typedef struct {
    OrrRandom timeout, backoff;
    int64_t retries;
    double backoff_factor, backoff_max;
    OrrOutput request, out, dropped;
    OrrTimer deadline, pause;
    TicketBook tickets;
    TicketLedger open;
    RoundTrip *trip; /* only without a timeout */
    OrrCount arrived, done, lost, ended, attempts, timeouts, rejections, late;
    OrrHistogram response;
    OrrLevel inside;
} CallStar;

static void list_errands(void *star)
{
    CallStar *self = star;
    for (const OpenTicket *entry = NULL; (entry = ticket_ledger_next(&self->open, entry));)
        if (entry->good)
            audit_note_errand(self->trip, entry->held.first, entry->ticket);
}

static bool is_forsaken(void *star, const OpenTicket *entry, size_t requests)
{
    (void)star;
    return entry->good && requests == 0;
}

static void finish(void *star)
{
    CallStar *self = star;
    ticket_ledger_audit(&self->open, self->trip, is_forsaken, "requests", "lead them to 'failed', or set a 'timeout'");
}

static void setup(void *star)
{
    CallStar *self = star;
    if (orr_input_width(star, "reply") == 0)
        orr_fail_as(star, "bad-wire", NULL,
                    "nothing is wired to 'reply'; connect the end of the path that 'request' starts");
    self->tickets = ticket_book(star, TICKET_CALL, 1);
    audit_replies(star);
    if (isinf(orr_least(&self->timeout))) {
        self->trip = audit_round_trip(star, TRIP_CALL);
        self->trip->list_errands = list_errands;
    }
}

/* A request carries no ticket but its own, so calls nest to any depth. */
static void send_request(CallStar *self, OpenTicket *entry)
{
    entry->good = 1;
    OrrParticle *request = orr_copy(self, entry->held.first);
    ticket_replace_all(&self->tickets, request, entry->ticket);
    orr_count(&self->attempts, 1);
    orr_send(&self->request, request);
    OrrTime timeout = orr_draw_time(&self->timeout);
    if (timeout != ORR_NEVER)
        orr_wake_after(&self->deadline, timeout, (OrrTag){entry->ticket});
}

static void receive(void *star, OrrParticle *particle)
{
    CallStar *self = star;
    OpenTicket *entry = ticket_ledger_enter(star, &self->open, ticket_issue(&self->tickets));
    particle_list_append(&entry->held, particle);
    orr_count(&self->arrived, 1);
    orr_level_add(&self->inside, entry->since, 1);
    send_request(self, entry);
}

static void end_call(CallStar *self, OrrCount *outcome)
{
    orr_count(outcome, 1);
    orr_count(&self->ended, 1);
    orr_level_add(&self->inside, orr_now(self), -1);
}

/* The next attempt has a new ticket, so whatever comes of the last one finds no entry. */
static void fail_attempt(CallStar *self, OpenTicket *entry)
{
    OpenTicket call = *entry;
    ticket_ledger_close(&self->open, entry);
    if (call.bad >= self->retries) {
        orr_log(self, 1, "gives up on particle %llu", (unsigned long long)call.held.first->id);
        end_call(self, &self->lost);
        orr_drop(self, &self->dropped, call.held.first);
        return;
    }
    double pause = orr_draw(&self->backoff);
    if (pause > 0)
        pause = fmin(pause * pow(self->backoff_factor, (double)call.bad), self->backoff_max);
    call.bad++;
    call.good = 0;
    call.ticket = ticket_issue(&self->tickets);
    *ticket_ledger_enter(self, &self->open, call.ticket) = call;
    orr_wake_after(&self->pause, orr_ticks(self, pause), (OrrTag){call.ticket});
}

static void retry(void *star, OrrTag tag)
{
    CallStar *self = star;
    send_request(self, ticket_ledger_find(&self->open, tag.number));
}

static void time_out(void *star, OrrTag tag)
{
    CallStar *self = star;
    OpenTicket *entry = ticket_ledger_find(&self->open, tag.number);
    if (!entry)
        return;
    orr_count(&self->timeouts, 1);
    orr_log(self, 1, "attempt %lld for particle %llu times out", (long long)entry->bad + 1,
            (unsigned long long)entry->held.first->id);
    fail_attempt(self, entry);
}

static void receive_reply(void *star, OrrParticle *reply)
{
    CallStar *self = star;
    uint64_t ticket = ticket_pop(&self->tickets, reply);
    OpenTicket *entry = ticket_ledger_find(&self->open, ticket);
    if (!entry) {
        orr_count(&self->late, ticket_is_from(&self->tickets, ticket));
        orr_release(star, reply);
        return;
    }
    OrrParticle *job = entry->held.first;
    orr_job(job)->value = orr_job(reply)->value;
    for (size_t word = 0; word < self->tickets.room->first; word++)
        *orr_job_field(job, word) = orr_job_field_read(reply, word);
    orr_release(star, reply);
    orr_observe(&self->response, orr_seconds(star, orr_now(star) - entry->since));
    ticket_ledger_close(&self->open, entry);
    end_call(self, &self->done);
    orr_send(&self->out, job);
}

static void receive_failed(void *star, OrrParticle *request)
{
    CallStar *self = star;
    OpenTicket *entry = ticket_ledger_find(&self->open, ticket_pop(&self->tickets, request));
    orr_release(star, request);
    if (!entry)
        return;
    orr_count(&self->rejections, 1);
    fail_attempt(self, entry);
}

#define RESPONSE_PERCENTILE(percent)                                                 \
    {                                                                                \
        "response_p" #percent, ORR_FIELD(CallStar, response), ORR_QUANTILE,          \
            .quantile = (percent) / 100.0, .unit = "s", .detail = (percent) != 99,   \
            .doc = #percent "th percentile of the time that a successful call takes" \
    }

const OrrStarClass call_star = {
    .name = "Call",
    .doc = "Sends a request for each job and waits for the reply, with a timeout, retries and back-off.",
    .size = sizeof(CallStar),
    .params = ORR_PARAMS(
        {"timeout", ORR_FIELD(CallStar, timeout), .unit = "s", .value = "inf", .range = "[0, inf]",
         .doc = "How long each attempt waits for its reply"},
        {"retries", ORR_FIELD(CallStar, retries), .value = "0", .range = "[0, inf]", .doc = "Attempts after the first"},
        {"backoff", ORR_FIELD(CallStar, backoff), .unit = "s", .value = "0s", .range = "[0, inf)",
         .doc = "Pause before the first retry; a distribution gives jitter"},
        {"backoff_factor", ORR_FIELD(CallStar, backoff_factor), .value = "2", .range = "(0, inf)",
         .doc = "Growth of the pause with each further retry"},
        {"backoff_max", ORR_FIELD(CallStar, backoff_max), .unit = "s", .value = "inf", .range = "[0, inf]",
         .doc = "Longest pause"}),
    .inputs = ORR_INPUTS({"reply", receive_reply, .doc = "Requests that were served; other Calls' are ignored"},
                         {"failed", receive_failed, .doc = "Requests that were refused, which fail at once"},
                         {"in", receive, .doc = "Jobs that make a call"}),
    .outputs = ORR_OUTPUTS(
        {"request", ORR_FIELD(CallStar, request), .delayed = true, .doc = "A copy of the job for each attempt"},
        {"out", ORR_FIELD(CallStar, out), .delayed = true,
         .doc = "Jobs that got a reply, with its value and own fields"},
        {"dropped", ORR_FIELD(CallStar, dropped), .delayed = true, .optional = true,
         .doc = "Jobs whose last attempt failed"}),
    .timers = ORR_TIMERS({ORR_FIELD(CallStar, deadline), time_out}, {ORR_FIELD(CallStar, pause), retry}),
    .metrics = ORR_METRICS(
        {"throughput", ORR_FIELD(CallStar, done), ORR_RATE, .unit = "1/s", .doc = "Successful calls per second"},
        {"loss", ORR_FIELD(CallStar, lost), ORR_RATIO, ORR_FIELD(CallStar, ended), .unit = "%",
         .doc = "Share of the ended calls that failed"},
        {"attempts", ORR_FIELD(CallStar, attempts), ORR_RATIO, ORR_FIELD(CallStar, arrived),
         .doc = "Requests sent for each job"},
        {"response", ORR_FIELD(CallStar, response), .unit = "s", .doc = "Mean time that a successful call takes"},
        RESPONSE_PERCENTILE(50), RESPONSE_PERCENTILE(95), RESPONSE_PERCENTILE(99),
        {"in_system", ORR_FIELD(CallStar, inside), .doc = "Mean number of calls under way"},
        {"timeouts", ORR_FIELD(CallStar, timeouts), .detail = true, .doc = "Attempts that ran out of time"},
        {"rejections", ORR_FIELD(CallStar, rejections), .detail = true, .doc = "Attempts that were refused"},
        {"late", ORR_FIELD(CallStar, late), .detail = true,
         .doc = "Replies that came after their timeout: wasted work"},
        {"arrived", ORR_FIELD(CallStar, arrived), .detail = true, .doc = "Jobs that came in"},
        {"done", ORR_FIELD(CallStar, done), .detail = true, .doc = "Calls that succeeded"},
        {"lost", ORR_FIELD(CallStar, lost), .detail = true, .doc = "Calls that failed"},
        {"inside", ORR_FIELD(CallStar, inside), ORR_FINAL, .detail = true, .doc = "Calls under way at the end"}),
    .setup = setup,
    .finish = finish,
};
