/* Links blocks to their resources once all are set up, and gives each group that shares resources or jobs an arbiter.
 */
#ifndef RESOURCES_GROUPS_H
#define RESOURCES_GROUPS_H

#include "base/disjoint_sets.h"
#include "resources.h"

typedef enum { NOT_ENROLLED, ENROLLED_RESOURCE, ENROLLED_ACTIVITY, ENROLLED_RELEASE } Enrolment;

/* Any star of the model. */
typedef struct {
    SetLink set;
    Enrolment enrolment;
    void *star;       /* if it has enrolled */
    Arbiter *arbiter; /* of a leader */
    size_t mark;      /* of the latest search that reached it */
} GroupMember;

typedef struct {
    void *star;           /* owns the memory */
    GroupMember *members; /* by their stars' indices */
    size_t count, latest_mark;
    VECTOR(const OrrBlock *) reached; /* by that search */
} Groups;

/* In setup. */
void groups_enrol(void *star, Enrolment enrolment);

static inline GroupMember *member_of(const Groups *groups, const OrrBlock *star)
{
    return &groups->members[orr_block_index(star)];
}

/* Adds a star to the latest search, unless that has reached it before. */
static inline void groups_reach(Groups *groups, const OrrBlock *star)
{
    if (member_of(groups, star)->mark != groups->latest_mark)
        STAR_PUSH(groups->star, groups->reached, star);
    member_of(groups, star)->mark = groups->latest_mark;
}

#endif
