/* Keeps each job's list of grants, and takes its units back when it ends. */
#include "grants.h"

#include "resource.h"

#include <math.h>

static Stake *first_stake(OrrParticle *job)
{
    return (Stake *)(uintptr_t)*orr_job_claim(job); /* NOLINT(performance-no-int-to-ptr) */
}

static void set_stakes(OrrParticle *job, Stake *first)
{
    *orr_job_claim(job) = (uintptr_t)first;
}

/* Particles have a claim word only where some block lets jobs hold units. */
Stake *stakes_of(const Arbiter *arbiter, OrrParticle *job)
{
    return arbiter && arbiter->makes_grants ? first_stake(job) : NULL;
}

static Stake *stake_in(Grant *grant, Stake *next)
{
    Arbiter *arbiter = grant->resource->arbiter;
    Stake *stake = arbiter->spare_stakes ? arbiter->spare_stakes : orr_alloc(arbiter->star, 1, sizeof *stake);
    arbiter->spare_stakes = stake->next;
    *stake = (Stake){grant, next};
    grant->bearers++;
    return stake;
}

static void give_back(Grant *grant, double amount)
{
    grant->amount -= amount;
    if (grant->waiting_bearers > 0)
        grant->resource->stalled -= amount;
    resource_lend(grant->resource, -amount);
}

/* Gives the next. The last stake in a grant takes what is left of it back. */
static Stake *give_up(Stake *stake)
{
    Stake *next = stake->next;
    Grant *grant = stake->grant;
    Arbiter *arbiter = grant->resource->arbiter;
    stake->next = arbiter->spare_stakes;
    arbiter->spare_stakes = stake;
    if (--grant->bearers > 0)
        return next;
    if (grant->amount > 0) {
        orr_count(&grant->resource->reclaimed, grant->amount);
        give_back(grant, grant->amount);
    }
    grant->next_spare = arbiter->spare_grants;
    arbiter->spare_grants = grant;
    return next;
}

/* A grant that is empty was given back by another piece. */
static void share_with_piece(void *star, OrrParticle *piece)
{
    (void)star;
    Stake *shared = NULL, **end = &shared;
    for (const Stake *stake = first_stake(piece); stake; stake = stake->next) {
        if (stake->grant->amount > 0) {
            *end = stake_in(stake->grant, NULL);
            end = &(*end)->next;
        }
    }
    set_stakes(piece, shared);
}

static void reclaim(void *star, OrrParticle *job)
{
    (void)star;
    for (Stake *stake = first_stake(job); stake;)
        stake = give_up(stake);
    set_stakes(job, NULL);
}

void grants_follow(void *star)
{
    orr_follow_claims(star, share_with_piece, reclaim);
}

void grants_add(OrrParticle *job, ResourceStar *resource, double amount)
{
    for (Stake *stake = first_stake(job); stake; stake = stake->next) {
        if (stake->grant->resource == resource && stake->grant->bearers == 1) {
            stake->grant->amount += amount;
            return;
        }
    }
    Arbiter *arbiter = resource->arbiter;
    Grant *grant = arbiter->spare_grants ? arbiter->spare_grants : orr_alloc(arbiter->star, 1, sizeof *grant);
    arbiter->spare_grants = grant->next_spare;
    *grant = (Grant){resource, amount};
    set_stakes(job, stake_in(grant, first_stake(job)));
}

double grants_total(OrrParticle *job, const ResourceStar *resource)
{
    double total = 0;
    for (const Stake *stake = stakes_of(resource->arbiter, job); stake; stake = stake->next)
        total += stake->grant->resource == resource ? stake->grant->amount : 0;
    return total;
}

void grants_return(OrrParticle *job, const ResourceStar *resource, double amount)
{
    Stake *first = first_stake(job);
    for (Stake **link = &first; *link;) {
        Grant *grant = (*link)->grant;
        double part = !resource || grant->resource == resource ? fmin(amount, grant->amount) : 0;
        if (part > 0)
            give_back(grant, part);
        amount -= part;
        if (grant->amount == 0)
            *link = give_up(*link);
        else
            link = &(*link)->next;
    }
    set_stakes(job, first);
}

void grants_hand_over(OrrParticle *from, OrrParticle *to)
{
    for (Stake *stake; (stake = first_stake(from));) {
        set_stakes(from, stake->next);
        stake->next = first_stake(to);
        set_stakes(to, stake);
    }
}

void grants_note_waiting(const Arbiter *arbiter, OrrParticle *job, bool is_waiting)
{
    for (const Stake *stake = stakes_of(arbiter, job); stake; stake = stake->next) {
        Grant *grant = stake->grant;
        if (is_waiting ? grant->waiting_bearers++ == 0 : --grant->waiting_bearers == 0)
            grant->resource->stalled += is_waiting ? grant->amount : -grant->amount;
    }
}
