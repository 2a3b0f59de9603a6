/* Resource: units that any blocks may share. It only keeps count: see arbiter.c for who gets them. */
#include "resource.h"

#include "arbiter.h"
#include "audit/audit.h"
#include "groups.h"

#include <orrery/roles.h>

#include <math.h>

/* Below this, sums of units are exact. */
#define MOST_UNITS 1e15

void resource_lend(ResourceStar *self, double amount)
{
    OrrTime now = orr_now(self);
    double in_use = self->in_use.value + amount;
    orr_level_set(&self->in_use, now, in_use);
    bool is_endless_shift = isinf(self->capacity) && self->shifts.times.count;
    orr_level_set(&self->on_duty, now, in_use > self->capacity || is_endless_shift ? in_use : self->capacity);
    orr_level_set(&self->idle, now, in_use < self->capacity ? self->capacity - in_use : 0);
    arbiter_note_change(self);
}

/* ---- Shifts ---- */

double resource_least_capacity(const ResourceStar *self, double amount)
{
    double least = amount <= self->most ? self->most : NAN;
    for (size_t i = 0; i < self->shifts.servers.count; i++)
        if (self->shifts.servers.items[i] >= amount && self->shifts.servers.items[i] < least)
            least = self->shifts.servers.items[i];
    return least;
}

static double capacity_at(const ResourceStar *self, double seconds)
{
    const Shifts *shifts = &self->shifts;
    if (shifts->times.count == 0)
        return self->most;
    double phase = isnan(shifts->period) ? seconds : fmod(seconds, shifts->period);
    size_t begun = 0;
    while (begun < shifts->times.count && shifts->times.items[begun] <= phase)
        begun++;
    return shifts->servers.items[(begun ? begun : shifts->times.count) - 1];
}

/* After this time the shifts show nothing new. Infinite unless each period divides the longest. */
static double horizon_of(const Candidacy *candidacies, size_t count)
{
    double longest = 0, last_change = 0;
    for (size_t i = 0; i < count; i++) {
        const Shifts *shifts = &candidacies[i].resource->shifts;
        longest = fmax(longest, shifts->period);
        if (shifts->times.count && isnan(shifts->period))
            last_change = fmax(last_change, shifts->times.items[shifts->times.count - 1]);
    }
    for (size_t i = 0; i < count; i++)
        if (fmod(longest, candidacies[i].resource->shifts.period) > 0)
            return INFINITY;
    return last_change + longest;
}

static bool are_on_duty(const Candidacy *candidacies, size_t count, double seconds)
{
    for (size_t i = 0; i < count; i++)
        if (capacity_at(candidacies[i].resource, seconds) < candidacies[i].least_capacity)
            return false;
    return true;
}

/* It looks just after each start of a shift, so that rounding cannot put it before. */
bool shifts_ever_meet(const Candidacy *candidacies, size_t count)
{
    enum { MOST_LOOKS = 10000 };
    double horizon = horizon_of(candidacies, count);
    size_t looks = 0;
    bool do_meet = isinf(horizon) || are_on_duty(candidacies, count, 0);
    for (size_t i = 0; i < count; i++) {
        const Shifts *shifts = &candidacies[i].resource->shifts;
        for (size_t shift = 0; shifts->times.count && !do_meet; shift++) {
            size_t cycle = shift / shifts->times.count;
            double start =
                shifts->times.items[shift % shifts->times.count] + (cycle ? (double)cycle * shifts->period : 0);
            if (!(start <= horizon))
                break;
            do_meet = ++looks > MOST_LOOKS || are_on_duty(candidacies, count, start * (1 + 1e-12));
        }
    }
    return do_meet;
}

static void set_capacity(ResourceStar *self, double capacity)
{
    self->capacity = capacity;
    resource_lend(self, 0);
    arbiter_note_shift(self);
}

static void change_shift(void *star, OrrTag tag)
{
    ResourceStar *self = star;
    set_capacity(self, shifts_change(self, &self->shifts, &self->change_shift, tag));
    orr_log(self, 1, "a shift of %.0f begins", self->capacity);
}

/* ---- The star ---- */

static void setup(void *star)
{
    ResourceStar *self = star;
    shifts_check(self, &self->shifts, MOST_UNITS);
    if (self->shifts.times.count && self->units != 1)
        orr_fail_as(self, "parameter-conflict", "units",
                    "'shift_servers' gives the number of units; leave out 'units'");
    if (self->preemptive && self->discipline != BY_PRIORITY)
        orr_fail_as(self, "parameter-conflict", "preemptive", "'preemptive' needs the discipline 'priority'");
    self->most = resource_most_units(self, orr_block(self));
    self->reviews = 1;
    audit_enrol(self);
    groups_enrol(self, ENROLLED_RESOURCE);
}

static void start(void *star)
{
    ResourceStar *self = star;
    set_capacity(self, self->shifts.times.count ? shifts_start(self, &self->shifts, &self->change_shift) : self->most);
}

static double utilization_now(void *star)
{
    const ResourceStar *self = star;
    return self->on_duty.value > 0 ? self->in_use.value / self->on_duty.value : NAN;
}

double resource_most_units(void *star, const OrrBlock *resource)
{
    OrrList shifts = orr_block_list(star, resource, "shift_servers");
    double most = shifts.count ? 0 : orr_block_number(resource, "units");
    for (size_t i = 0; i < shifts.count; i++)
        most = fmax(most, shifts.items[i]);
    return most;
}

const OrrStarClass resource_star = {
    .name = "Resource",
    .doc = "Units that jobs take at any Activity or Acquire, such as beds or doctors. It is written as <resource>.",
    .size = sizeof(ResourceStar),
    .params = ORR_PARAMS(
        {"units", ORR_FIELD(ResourceStar, units), .value = "1", .range = "[0, inf]", .doc = "How many there are"},
        {"discipline", ORR_FIELD(ResourceStar, discipline), .value = "fifo", .choices = "fifo priority",
         .doc = "Who goes next, among the jobs that wait for it at all blocks"},
        {"preemptive", ORR_FIELD(ResourceStar, preemptive), .value = "false",
         .doc = "With priority: whether an urgent job displaces less urgent ones from their Activity; they resume"},
        SHIFT_PARAMS(ResourceStar, shifts, "units")),
    .timers = ORR_TIMERS({ORR_FIELD(ResourceStar, change_shift), change_shift}),
    .metrics = ORR_METRICS(
        {"utilization", ORR_FIELD(ResourceStar, in_use), ORR_RATIO, ORR_FIELD(ResourceStar, on_duty), .unit = "%",
         .doc = "Share of the units on duty that are in use", .instant = utilization_now},
        {"in_use", ORR_FIELD(ResourceStar, in_use), .doc = "Units that jobs hold, averaged over time"},
        {"queue_length", ORR_FIELD(ResourceStar, waiting),
         .doc = "Jobs that need it and are waiting, at any block, averaged over time"},
        {"on_duty", ORR_FIELD(ResourceStar, on_duty), .doc = "Units on duty, overtime included, averaged over time",
         .detail = true},
        {"idle", ORR_FIELD(ResourceStar, idle), .doc = "Units on duty that no job holds, averaged over time",
         .detail = true},
        {"in_use_max", ORR_FIELD(ResourceStar, in_use), ORR_MAX, .doc = "Most units held", .detail = true},
        {"queue_length_max", ORR_FIELD(ResourceStar, waiting), ORR_MAX, .doc = "Most jobs waiting", .detail = true},
        {"reclaimed", ORR_FIELD(ResourceStar, reclaimed), .doc = "Units that came back because their job ended",
         .detail = true}),
    .setup = setup,
    .start = start,
    .symbol = "resource",
    .role = ORR_ROLE_RESOURCE,
};
