/* A job may end wherever it goes, and its units then come back. So a group has all the stars that such jobs can reach.
 */
#include "groups.h"

#include "audit/audit.h"
#include "foresight.h"

static void unite(const Groups *groups, const OrrBlock *a, const OrrBlock *b)
{
    set_join(&member_of(groups, b)->set, &member_of(groups, a)->set);
}

static Need *need_for(const Groups *groups, ActivityStar *activity, const OrrBlock *block)
{
    ResourceStar *resource = member_of(groups, block)->star;
    for (size_t i = 0; i < activity->wants.count; i++)
        if (activity->wants.items[i].resource == resource)
            return &activity->wants.items[i];
    unite(groups, block, orr_block(activity));
    resource->serves_activity |= !is_acquire(activity);
    activity->may_be_displaced |= resource->preemptive && !is_acquire(activity);
    STAR_PUSH(activity, activity->wants, (Need){resource});
    return &activity->wants.items[activity->wants.count - 1];
}

static void link_activity(Groups *groups, ActivityStar *activity)
{
    for (size_t i = 0; i < activity->needs.count; i++) {
        Need *need = need_for(groups, activity, activity->needs.items[i].resource);
        STAR_PUSH(activity, need->amounts, &activity->needs.items[i].amount);
    }
    for (size_t i = 0; i < activity->keeps.count; i++) {
        Need *need = need_for(groups, activity, activity->keeps.items[i].resource);
        STAR_PUSH(activity, need->kept, &activity->keeps.items[i].amount);
    }
    if (keeps_units(activity))
        groups_reach(groups, orr_block(activity));
}

static void link_release(const Groups *groups, ReleaseStar *release)
{
    release->resources = (ResourceStar **)orr_alloc(release, release->gives.count, sizeof(ResourceStar *));
    for (size_t i = 0; i < release->gives.count; i++) {
        release->resources[i] = member_of(groups, release->gives.items[i].resource)->star;
        unite(groups, release->gives.items[i].resource, orr_block(release));
    }
}

static void follow_holders(Groups *groups)
{
    for (size_t i = 0; i < groups->reached.count; i++) {
        const OrrBlock *star = groups->reached.items[i];
        for (size_t k = 0; k < orr_connection_count(star); k++) {
            unite(groups, star, orr_connection(star, k).to);
            groups_reach(groups, orr_connection(star, k).to);
        }
    }
}

static void give_arbiter(GroupMember *member)
{
    ActivityStar *activity = member->star;
    GroupMember *leader = set_leader(&member->set);
    if (!leader->arbiter) {
        leader->arbiter = orr_alloc(activity, 1, sizeof(Arbiter));
        leader->arbiter->star = activity;
    }
    activity->arbiter = leader->arbiter;
    activity->arbiter->makes_grants |= keeps_units(activity);
    STAR_PUSH(activity->arbiter->star, activity->arbiter->activities, activity);
}

static void doubt_preemption(const Groups *groups)
{
    for (const GroupMember *member = groups->members; member < groups->members + groups->count; member++) {
        ResourceStar *resource = member->star;
        if (member->enrolment == ENROLLED_RESOURCE && resource->arbiter && resource->preemptive &&
            !resource->serves_activity)
            orr_warn_as(resource, "no-effect", "preemptive",
                        "'preemptive' has no effect, as no Activity needs this resource, and units that were taken at "
                        "an Acquire are never pre-empted");
    }
}

static void join_arbiter(GroupMember *member, const OrrBlock *star)
{
    const GroupMember *leader = set_leader(&member->set);
    Arbiter *arbiter = leader->arbiter;
    if (!arbiter) {
        if (member->enrolment == ENROLLED_RESOURCE)
            orr_warn_as(member->star, "no-effect", NULL,
                        "no block needs this resource; name it in an Activity's 'needs'");
        return;
    }
    orr_keep_together(arbiter->star, star);
    if (!arbiter->call && arbiter->makes_grants)
        arbiter->call = audit_errands_at(arbiter->star, star);
    if (member->enrolment == ENROLLED_RELEASE)
        ((ReleaseStar *)member->star)->arbiter = arbiter;
    if (member->enrolment == ENROLLED_RESOURCE) {
        ((ResourceStar *)member->star)->arbiter = arbiter;
        STAR_PUSH(arbiter->star, arbiter->resources, member->star);
    }
}

static void complete(void *assembly)
{
    Groups *groups = assembly;
    GroupMember *end = groups->members + groups->count;
    groups->latest_mark++;
    for (GroupMember *member = groups->members; member < end; member++) {
        if (member->enrolment == ENROLLED_ACTIVITY)
            link_activity(groups, member->star);
        if (member->enrolment == ENROLLED_RELEASE)
            link_release(groups, member->star);
    }
    follow_holders(groups);
    for (GroupMember *member = groups->members; member < end; member++)
        if (member->enrolment == ENROLLED_ACTIVITY)
            give_arbiter(member);
    for (size_t i = 0; i < groups->count; i++)
        join_arbiter(&groups->members[i], orr_star_at(groups->star, i));
    doubt_preemption(groups);
    foresee_impossible_requests(groups);
}

void groups_enrol(void *star, Enrolment enrolment)
{
    Groups *groups = orr_assembly(star, "resources", sizeof *groups, complete);
    if (!groups->members)
        *groups = (Groups){star, orr_alloc(star, orr_star_count(star), sizeof(GroupMember)), orr_star_count(star)};
    *member_of(groups, orr_block(star)) = (GroupMember){.enrolment = enrolment, .star = star};
}
