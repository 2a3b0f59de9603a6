/* Transfers: says what the TransferHosts send. */
#include "transfers.h"

#include <math.h>

static void refuse_if(Transfers *self, bool is_wrong, const char *code, const char *param, const char *problem)
{
    if (is_wrong)
        orr_fail_as(self, code, param, "%s", problem);
}

static void check_table(Transfers *self)
{
    bool has_pattern = orr_given(self, "size") || orr_given(self, "load") || orr_given(self, "fan_in") ||
                       self->pattern != PATTERN_UNIFORM || self->senders.count || self->receivers.count ||
                       self->start > 0 || isfinite(self->stop);
    refuse_if(self, has_pattern, "parameter-conflict", "file",
              "a table gives each transfer's hosts, size and times; put a pattern in a second Transfers star");
}

static void check_pattern(Transfers *self)
{
    refuse_if(self, !orr_given(self, "size"), "missing-parameter", NULL,
              "give it a table of transfers in 'file', or their 'size'");
    refuse_if(
        self, orr_given(self, "load") && !isfinite(orr_mean(&self->size)), "out-of-range", "size",
        "a load needs sizes with a finite mean; clamp them, or leave the load out for one transfer from each host");
    refuse_if(self, orr_given(self, "fan_in") && self->pattern != PATTERN_INCAST, "no-effect", "fan_in",
              "only pattern=incast has a fan_in; choose it, or leave that out");
    refuse_if(self, self->stop <= self->start, "out-of-range", "stop", "its stop must come after its start");
}

static void setup(void *star)
{
    Transfers *self = star;
    if (*self->file) {
        check_table(self);
        self->table = orr_transfer_table(self);
    } else {
        check_pattern(self);
    }
    TransferNetwork *network = transfer_network(self);
    STAR_PUSH(self, network->traffic, self);
}

const OrrStarClass transfers_star = {
    .name = "Transfers",
    .doc = "Has the model's TransferHosts send the transfers of a table, or random ones at a stated load.",
    .size = sizeof(Transfers),
    .params = ORR_PARAMS(
        {"file", ORR_FIELD(Transfers, file), .value = "",
         .doc = "A table with the columns from, to, start and size, and perhaps stop, tcp and class"},
        {"size", ORR_FIELD(Transfers, size), "B", NULL, "[0, inf]",
         "In place of a table: the size of a transfer, rounded to whole bytes and at least one", .optional = true,
         .example = "exponential(100kB)"},
        {"load", ORR_FIELD(Transfers, load), NULL, NULL, "[0, 10]",
         "The share of each sender's line, or under incast each receiver's, that the data of Poisson arrivals fills; "
         "without it, each sender starts one transfer",
         .optional = true},
        {"pattern", ORR_FIELD(Transfers, pattern), .value = "uniform", .choices = "uniform permutation incast",
         .doc = "A random receiver for each transfer; one for each sender; or many senders to a receiver at once"},
        {"fan_in", ORR_FIELD(Transfers, fan_in), NULL, NULL, "[1, 1e6]",
         "How many senders each receiver of an incast has; by default all", .optional = true},
        {"senders", ORR_FIELD(Transfers, senders), .value = "[]", .family = "address",
         .doc = "The hosts that send; by default all"},
        {"receivers", ORR_FIELD(Transfers, receivers), .value = "[]", .family = "address",
         .doc = "The hosts that receive; by default all, or under incast the first by name"},
        {"start", ORR_FIELD(Transfers, start), "s", "0s", "[0, inf)", "When the pattern begins"},
        {"stop", ORR_FIELD(Transfers, stop), "s", "inf", "(0, inf]",
         "When it starts no more transfers, and ends its endless ones"},
        {"job_class", ORR_FIELD(Transfers, job_class), .family = "job_class", .optional = true,
         .doc = "The traffic class of its transfers, unless their row gives one"}),
    .setup = setup,
    .symbol = "source",
    .role = ORR_ROLE_TRANSFER_TABLE,
};
