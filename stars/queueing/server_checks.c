/* What a Server's parameters and wires must be, and how they must fit its Queue's. */
#include "server.h"

#include <orrery/roles.h>

#include <math.h>

/* The Queue that `status` is wired to, or NULL. */
static const OrrBlock *find_queue(const Server *self)
{
    const OrrBlock *server = orr_block(self);
    for (size_t i = 0; i < orr_connection_count(server); i++) {
        OrrConnection wire = orr_connection(server, i);
        if (strcmp(wire.output, "status") == 0 && strcmp(wire.input, "status") == 0 &&
            orr_has_role(wire.to, ORR_ROLE_QUEUE))
            return wire.to;
    }
    return NULL;
}

static void check_server_speeds(const Server *self)
{
    size_t count = self->server_speeds.count;
    if (orr_given(self, "server_speeds") && count == 0)
        orr_fail_as(self, "out-of-range", "server_speeds", "'server_speeds' is empty; give a speed for each server");
    if (count > 0 && self->shared)
        orr_fail_as(self, "parameter-conflict", "server_speeds",
                    "'server_speeds' does not combine with processor sharing, where no job has a server of its own; "
                    "use a list as 'speed'");
    if ((double)count > roster_most(self))
        orr_fail_as(self, "parameter-conflict", "server_speeds",
                    "'server_speeds' lists %zu servers, but there are at most %.0f; raise '%s'", count,
                    roster_most(self), self->shifts.times.count ? "shift_servers" : "servers");
}

static void check_parameters(Server *self)
{
    if (orr_given(self, "service") == orr_given(self, "rate"))
        orr_fail_as(self, "parameter-conflict", self->service.of ? "rate" : NULL,
                    "give either 'service' (a time) or 'rate' (bit/s)");
    if (self->servers > MOST_SERVERS && self->servers != ENDLESS_SERVERS)
        orr_fail_as(self, "over-limit", "servers", "'servers' may be up to %d, or inf", MOST_SERVERS);
    roster_check(self);
    check_server_speeds(self);
    bool released = orr_input_width(self, "release") > 0;
    if (self->blocking && !released)
        orr_fail_as(self, "bad-wire", "blocking",
                    "a blocked server would never be freed; connect the next station's 'admitted' to 'release'");
    if (released && !self->blocking)
        orr_fail_as(self, "no-effect", "blocking", "'release' is wired, but has no effect unless blocking=\"true\"");
}

static bool same_numbers(OrrList a, OrrList b)
{
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++)
        same = a.items[i] == b.items[i] || (isnan(a.items[i]) && isnan(b.items[i])); /* a formula has no mean */
    return same;
}

static bool has_choice(const OrrBlock *queue, const char *param, const char *word)
{
    const char *chosen = orr_block_text(queue, param);
    return chosen && strcmp(chosen, word) == 0;
}

static void agree_on_sharing(Server *self, const OrrBlock *queue)
{
    self->weighs_classes = has_choice(queue, "discipline", "gps");
    self->is_weighted = self->weighs_classes || has_choice(queue, "discipline", "dps");
    if (self->shared != (self->is_weighted || has_choice(queue, "discipline", "ps")))
        orr_fail_as(self, "parameter-conflict", "shared",
                    "shared=\"true\" and the queue's discipline 'ps', 'dps' or 'gps' go together; set both or neither");
}

static void agree_with_queue(Server *self, const OrrBlock *queue)
{
    bool preemptive = orr_block_number(queue, "preemptive") > 0;
    bool shortest_first = has_choice(queue, "discipline", "sjf");
    OrrList their_means = orr_block_list(self, queue, "service");
    bool queue_draws = shortest_first && their_means.count > 0;
    bool same_law = self->service.of && same_numbers(orr_block_list(self, orr_block(self), "service"), their_means);

    agree_on_sharing(self, queue);
    if (queue_draws && !same_law)
        orr_fail_as(self, "parameter-conflict", "service",
                    "under 'sjf' the queue draws the service times; give it the same 'service'");
    self->gives_back |= preemptive;
    self->reads_stamps = preemptive || queue_draws;
    self->after_preemption = has_choice(queue, "after_preemption", "restart")    ? RESTART
                             : has_choice(queue, "after_preemption", "resample") ? RESAMPLE
                                                                                 : RESUME;
    self->tells_finish = self->blocking && (preemptive || self->takes_orders);
    self->tells_speeds = preemptive && shortest_first && (self->varies || self->uptime.sampler);
    self->varies |= self->tells_speeds;
    self->predictable = has_choice(queue, "discipline", "fifo") && same_law && !self->has_absences && !self->varies &&
                        !self->takes_orders;
}

/* Orders are trusted, so nothing else may pose as one. */
static void check_orders(const Server *self, const OrrBlock *queue)
{
    if (orr_input_width(self, "orders") != 1 || !queue || !is_wired_across(queue, "orders", orr_block(self)))
        orr_fail_as(self, "bad-wire", NULL,
                    "'orders' takes one wire, from the 'orders' of the Queue that this server's 'status' leads to");
}

void server_check(Server *self)
{
    self->is_signalled = orr_input_width(self, "set_servers") > 0;
    self->gives_back = self->takes_orders = orr_input_width(self, "orders") > 0;
    self->has_absences = has_roster(self) || self->blocking;
    self->varies = !self->shared && (orr_given(self, "speed") || self->server_speeds.count);
    check_parameters(self);
    const OrrBlock *queue = find_queue(self);
    if (self->takes_orders)
        check_orders(self, queue);
    if (queue)
        agree_with_queue(self, queue);
    else if (has_roster(self) || self->servers == ENDLESS_SERVERS)
        orr_fail_as(self, "bad-wire", NULL,
                    "with breakdowns, shifts, 'set_servers' or servers=\"inf\", connect 'status' to the Queue's "
                    "'status'");
    if (self->weights.of && !self->is_weighted)
        orr_fail_as(self, "no-effect", "weights", NEEDLESS_WEIGHTS);
}
