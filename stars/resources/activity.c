/* Activity and Acquire: where jobs wait for resources. This file describes them and checks their parameters. */
#include "arbiter.h"
#include "audit/audit.h"
#include "bids.h"
#include "deadlock.h"
#include "foresight.h"
#include "grants.h"
#include "groups.h"
#include "resource.h"

#include <math.h>

static bool names(const OrrResources *list, const OrrBlock *resource)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].resource == resource)
            return true;
    return false;
}

static void check_lists(ActivityStar *self)
{
    if (self->needs.count > MOST_NEEDS || self->keeps.count > MOST_NEEDS)
        orr_fail_as(self, "over-limit", self->needs.count > MOST_NEEDS ? "needs" : "keeps",
                    "a block may name up to %d resources", MOST_NEEDS);
    check_amounts(self, "needs", &self->needs);
    check_amounts(self, "keeps", &self->keeps);
    for (size_t i = 0; i < self->keeps.count; i++)
        if (!names(&self->needs, self->keeps.items[i].resource))
            orr_fail_as(self, "parameter-conflict", "keeps",
                        "'keeps' names %s, which is not among 'needs'; what a job holds already stays with it anyway",
                        orr_block_path(self->keeps.items[i].resource));
}

/* How many jobs can have this item of a list at once. */
static double most_holders(ActivityStar *self, const OrrResourceAmount *item)
{
    double least = least_units(self, &item->amount, 1);
    return least > 0 ? floor(resource_most_units(self, item->resource) / least) : INFINITY;
}

static void enrol_in_audit(ActivityStar *self)
{
    UnitLimits limits = {.most_at_once = INFINITY, .most_keepers = INFINITY};
    for (size_t i = 0; i < self->needs.count; i++) {
        const OrrResourceAmount *item = &self->needs.items[i];
        double most = most_holders(self, item);
        limits.most_at_once = fmin(limits.most_at_once, most);
        bool is_kept = is_acquire(self);
        for (size_t k = 0; k < self->keeps.count; k++)
            is_kept |= self->keeps.items[k].resource == item->resource && !self->keeps.items[k].amount.of;
        if (is_kept && most < limits.most_keepers) {
            limits.kept = item->resource;
            limits.most_keepers = most;
        }
    }
    audit_activity(self, limits);
    audit_classes(self, "time", &self->time);
    audit_classes(self, "patience", &self->patience);
}

static void prepare_cancelling(ActivityStar *self)
{
    self->cancels = orr_input_width(self, "cancel") > 0;
    if (self->cancels && !self->cancel_by.program)
        orr_keep_origins(self);
    if (!self->cancels && self->cancel_by.program)
        orr_fail_as(self, "no-effect", "cancel_by", "'cancel_by' has no effect unless something is wired to 'cancel'");
}

static void setup(void *star)
{
    ActivityStar *self = star;
    check_lists(self);
    groups_enrol(self, ENROLLED_ACTIVITY);
    if (keeps_units(self))
        grants_follow(self);
    enrol_in_audit(self);
    prepare_cancelling(self);
    ledger_open(&self->ledger, (LedgerOptions){.has_service = !is_acquire(self),
                                               .has_abandonment = self->patience.of != NULL,
                                               .target = self->target,
                                               .has_cancelling = self->cancels});
    if (!is_acquire(self))
        self->visits = visits_open(&self->ledger);
}

static void settle(void *star)
{
    const ActivityStar *self = star;
    if (self->visits)
        visits_settle(self->visits);
}

static void finish(void *star)
{
    ActivityStar *self = star;
    if (self->arbiter && self->arbiter->star == self)
        report_deadlock(self->arbiter);
}

/* clang-format off */
#define NEEDS_PARAM \
    {"needs", ORR_FIELD(ActivityStar, needs), .unit = "", .range = "[0, inf)", .per_particle = true, \
     .doc = "What a job takes, all at once, as in [bed: 1, nurse: 2]; an amount may be given by class, or as a formula"}

#define WAITING_PARAMS \
    {"buffer", ORR_FIELD(ActivityStar, buffer), .value = "inf", .range = "[0, inf]", .doc = "Waiting places"}, \
    {"patience", ORR_FIELD(ActivityStar, patience), .unit = "s", .range = "[0, inf]", .optional = true, \
     .doc = "How long a job waits before it gives up; may be given by class, or as a formula", .per_particle = true}, \
    {"target", ORR_FIELD(ActivityStar, target), .unit = "s", .range = "[0, inf)", .optional = true, \
     .doc = "The longest wait that counts towards `service_level`"}, \
    {"cancel_by", ORR_FIELD(ActivityStar, cancel_by), .optional = true, \
     .doc = "A formula, such as job.ticket: a cancel then takes the jobs for which it had the same value"}

#define WAITING_INPUTS \
    {"cancel", bid_receive_cancel, .doc = "Each job cancels itself and its copies that are here"}, \
    {"in", bid_receive, .doc = "Arriving jobs"}

#define LOSS_OUTPUTS \
    {"dropped", ORR_FIELD(ActivityStar, dropped), .delayed = true, .optional = true, \
     .doc = "Jobs that find no room to wait"}, \
    {"abandoned", ORR_FIELD(ActivityStar, abandoned), .delayed = true, .optional = true, .doc = "Jobs that renege"}, \
    {"cancelled", ORR_FIELD(ActivityStar, cancelled), .delayed = true, .optional = true, \
     .doc = "Jobs that were cancelled"}

#define WAITING_TIMERS {ORR_FIELD(ActivityStar, renege), bid_renege}, {ORR_FIELD(ActivityStar, arbitrate), arbitrate}

#define WAITING_ADDITIONS \
    {&census_abandonment_metrics, "*", "with `patience`"}, {&census_target_metrics, "*", "with `target`"}, \
    {&census_cancel_metrics, "*", "with `cancel` wired"}, {NULL, "*[CLASS]", "for each job class"}
/* clang-format on */

const OrrStarClass activity_star = {
    .name = "Activity",
    .doc = "A job waits until it can take all the resources that it needs, and holds them for a time.",
    .size = sizeof(ActivityStar),
    .params = ORR_PARAMS(NEEDS_PARAM,
                         {"time", ORR_FIELD(ActivityStar, time), .unit = "s", .range = "[0, inf]",
                          .doc = "How long it holds them; may be given by class, or as a formula",
                          .example = "exponential(0.8s)", .per_particle = true},
                         {"keeps", ORR_FIELD(ActivityStar, keeps), .unit = "", .range = "[0, inf)", .optional = true,
                          .doc = "What it takes along until a Release: [bed] for all it took, [bed: 1] for part",
                          .per_particle = true},
                         WAITING_PARAMS),
    .inputs = ORR_INPUTS(WAITING_INPUTS),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(ActivityStar, out), .delayed = true, .doc = "Finished jobs"}, LOSS_OUTPUTS),
    .timers = ORR_TIMERS({ORR_FIELD(ActivityStar, finish), bid_finish}, WAITING_TIMERS),
    .metrics =
        ORR_METRICS(LINE_METRICS,
                    {"busy", ORR_FIELD(ActivityStar, busy), .doc = "Jobs at work, averaged over time", .detail = true},
                    {"preemptions", ORR_FIELD(ActivityStar, displaced), .doc = "Jobs displaced", .detail = true}),
    .added_metrics = ORR_ADDITIONS({&census_system_metrics, "*"}, {&visit_metrics, "*"}, WAITING_ADDITIONS),
    .setup = setup,
    .settle = settle,
    .finish = finish,
    .symbol = "activity",
};

const OrrStarClass acquire_star = {
    .name = "Acquire",
    .doc = "A job waits until it can take all the resources that it needs, and takes them along until a Release.",
    .size = sizeof(ActivityStar),
    .params = ORR_PARAMS(NEEDS_PARAM, WAITING_PARAMS),
    .inputs = ORR_INPUTS(WAITING_INPUTS),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(ActivityStar, out), .delayed = true, .doc = "Jobs that have their units"},
                           LOSS_OUTPUTS),
    .timers = ORR_TIMERS(WAITING_TIMERS),
    .metrics = ORR_METRICS(LINE_METRICS),
    .added_metrics = ORR_ADDITIONS(WAITING_ADDITIONS),
    .setup = setup,
    .finish = finish,
    .symbol = "queue",
};
