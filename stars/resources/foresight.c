/* Only what holds for every job of a class is refused here. The run checks the rest, job by job. */
#include "foresight.h"

#include "audit/audit.h"
#include "bids.h"
#include "lines.h"

#include <math.h>

static size_t class_count(const void *star)
{
    return orr_symbol_count(star, "job_class");
}

void check_amounts(void *star, const char *param, const OrrResources *list)
{
    for (const OrrResourceAmount *item = list->items; item && item < list->items + list->count; item++) {
        for (size_t i = 0; item->amount.of && i < class_count(star); i++) {
            double mean = orr_mean(&item->amount.of[i]);
            if (orr_variance(&item->amount.of[i]) == 0 && fabs(mean - round(mean)) > 1e-9)
                orr_fail_as(star, "out-of-range", param, "'%s' takes whole numbers of units, not %g", param, mean);
        }
        audit_classes(star, param, &item->amount);
    }
}

/* 0 for a class that is left out. */
static double least_of_class(const OrrClassRandom *amount, size_t job_class, double otherwise)
{
    return amount->of ? ceil(fmax(orr_least(&amount->of[job_class]), 0) - 1e-9) : otherwise;
}

double least_units(const void *star, const OrrClassRandom *amount, double otherwise)
{
    double least = amount->of ? INFINITY : otherwise;
    for (size_t i = 0; amount->of && i < class_count(star); i++)
        if (!isnan(orr_least(&amount->of[i])))
            least = fmin(least, least_of_class(amount, i, otherwise));
    return least;
}

/* ---- One block ---- */

static bool is_constant(const OrrClassRandom *amount, size_t job_class)
{
    return !amount->of || (orr_variance(&amount->of[job_class]) == 0 && !isnan(orr_mean(&amount->of[job_class])));
}

static void check_kept(const ActivityStar *self, const Need *need, size_t job_class, double taken)
{
    double kept = 0;
    for (size_t i = 0; i < need->kept.count; i++)
        kept += least_of_class(need->kept.items[i], job_class, 0);
    for (size_t i = 0; i < need->amounts.count; i++)
        if (!is_constant(need->amounts.items[i], job_class))
            return;
    if (taken > 0 && kept > taken)
        refuse_keeping(self, need->resource, kept, taken);
}

static void check_each_class(ActivityStar *self)
{
    Portion *portions = orr_alloc(self, self->wants.count, sizeof *portions);
    for (size_t job_class = 0; job_class < class_count(self); job_class++) {
        for (size_t i = 0; i < self->wants.count; i++) {
            const Need *need = &self->wants.items[i];
            portions[i].amount = 0;
            for (size_t k = 0; k < need->amounts.count; k++)
                portions[i].amount += least_of_class(need->amounts.items[k], job_class, 1);
            check_kept(self, need, job_class, portions[i].amount);
        }
        line_for(self, portions, NULL);
    }
    orr_resize(self, portions, 0, 0);
}

/* ---- What a job holds already ---- */

static double least_needed(const ActivityStar *activity, const Need *need)
{
    double least = 0;
    for (size_t i = 0; i < need->amounts.count; i++)
        least += least_units(activity, need->amounts.items[i], 1);
    return least;
}

static double least_kept(const ActivityStar *activity, const Need *need)
{
    double needed = least_needed(activity, need), least = is_acquire(activity) ? needed : 0;
    for (size_t i = 0; i < need->kept.count; i++)
        least += least_units(activity, need->kept.items[i], needed);
    return fmin(least, needed);
}

static const Need *need_of(const ActivityStar *activity, const ResourceStar *resource)
{
    for (size_t i = 0; i < activity->wants.count; i++)
        if (activity->wants.items[i].resource == resource)
            return &activity->wants.items[i];
    return NULL;
}

static bool gives_back(const ReleaseStar *release, const ResourceStar *resource)
{
    for (size_t i = 0; i < release->gives.count; i++)
        if (release->resources[i] == resource)
            return true;
    return release->gives_all;
}

/* Follows a job for as long as it has no choice of way. */
static void check_onward_requests(const Groups *groups, const ActivityStar *first, const Need *kept)
{
    enum { FAR_ENOUGH = 100 };
    double held = least_kept(first, kept);
    const OrrBlock *star = orr_block(first);
    for (int step = 0; held > 0 && step < FAR_ENOUGH && (star = audit_next_stop(groups->star, star)); step++) {
        const GroupMember *member = member_of(groups, star);
        if (member->enrolment == ENROLLED_RELEASE && gives_back(member->star, kept->resource))
            return;
        const Need *need = member->enrolment == ENROLLED_ACTIVITY ? need_of(member->star, kept->resource) : NULL;
        double amount = need ? least_needed(member->star, need) : 0;
        if (amount + held > kept->resource->most)
            refuse_request(member->star, kept->resource, amount, held);
        held += need ? least_kept(member->star, need) : 0;
    }
}

/* ---- What a job cannot hold ---- */

typedef struct {
    VECTOR(const OrrBlock *) keepers, releases;
} Dealers;

/* It gives up, with no verdict, when `steps` run out. */
static void check_releases(Groups *groups, const ResourceStar *resource, const Dealers *dealers, int64_t *steps)
{
    size_t wanted = ++groups->latest_mark, missing = 0;
    for (size_t i = 0; i < dealers->releases.count; i++) {
        missing += member_of(groups, dealers->releases.items[i])->mark != wanted;
        member_of(groups, dealers->releases.items[i])->mark = wanted;
    }
    groups->latest_mark++;
    groups->reached.count = 0;
    for (size_t i = 0; i < dealers->keepers.count; i++)
        groups_reach(groups, dealers->keepers.items[i]);
    for (size_t i = 0; i < groups->reached.count && missing > 0 && *steps > 0; i++) {
        for (size_t k = 0; k < orr_connection_count(groups->reached.items[i]); k++, --*steps) {
            const OrrBlock *next = orr_connection(groups->reached.items[i], k).to;
            missing -= member_of(groups, next)->mark == wanted;
            groups_reach(groups, next);
        }
    }
    for (size_t i = 0; i<dealers->releases.count && * steps> 0; i++) {
        const GroupMember *release = member_of(groups, dealers->releases.items[i]);
        if (release->mark == wanted)
            orr_fail_as(release->star, "unexpected-job", "gives",
                        "no job that comes here can hold %s; take it at an Acquire before, or name it in an Activity's "
                        "'keeps'",
                        orr_path(resource));
    }
}

static void list_dealer(const Groups *groups, Dealers *dealers, const GroupMember *member)
{
    const ActivityStar *activity = member->enrolment == ENROLLED_ACTIVITY ? member->star : NULL;
    for (size_t i = 0; activity && i < activity->wants.count; i++) {
        Dealers *own = &dealers[orr_block_index(orr_block(activity->wants.items[i].resource))];
        if (is_acquire(activity) || activity->wants.items[i].kept.count > 0)
            STAR_PUSH(groups->star, own->keepers, orr_block(activity));
    }
    const ReleaseStar *release = member->enrolment == ENROLLED_RELEASE ? member->star : NULL;
    for (size_t i = 0; release && i < release->gives.count; i++) {
        const OrrResourceAmount *item = &release->gives.items[i];
        if (least_units(release, &item->amount, 1) > 0 && orr_input_width(release, "in") > 0)
            STAR_PUSH(groups->star, dealers[orr_block_index(item->resource)].releases, orr_block(release));
    }
}

void foresee_impossible_requests(Groups *groups)
{
    Dealers *dealers = orr_alloc(groups->star, groups->count, sizeof *dealers);
    for (const GroupMember *member = groups->members; member < groups->members + groups->count; member++) {
        list_dealer(groups, dealers, member);
        if (member->enrolment == ENROLLED_ACTIVITY)
            check_each_class(member->star);
    }
    int64_t steps = 20000000;
    for (size_t i = 0; i < groups->count; i++) {
        const ResourceStar *resource = groups->members[i].star;
        for (size_t k = 0; k < dealers[i].keepers.count; k++) {
            const ActivityStar *keeper = member_of(groups, dealers[i].keepers.items[k])->star;
            check_onward_requests(groups, keeper, need_of(keeper, resource));
        }
        check_releases(groups, resource, &dealers[i], &steps);
    }
    orr_resize(groups->star, dealers, 0, 0);
}
