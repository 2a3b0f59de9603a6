/* Keeps loans, and finds their borrowers when the run has ended. */
#include "loans.h"

#include "map.h"

#include <math.h>

static uint64_t key_of(const OrrParticle *job, LoanKey key)
{
    return key == BY_ID ? job->id : (uint64_t)job->created;
}

static Loan **chain_of(const Loans *loans, LoanKey key, uint64_t value)
{
    size_t hash = (size_t)((value ^ value >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 32);
    return &loans->chains[key][hash & (loans->chain_count - 1)];
}

static void link_loan(Loans *loans, Loan *loan)
{
    for (LoanKey key = 0; key < LOAN_KEYS; key++) {
        Loan **chain = chain_of(loans, key, loan->keys[key]);
        loan->next[key] = *chain;
        loan->link[key] = chain;
        if (*chain)
            (*chain)->link[key] = &loan->next[key];
        *chain = loan;
    }
}

static void unlink_loan(Loan *loan)
{
    for (LoanKey key = 0; key < LOAN_KEYS; key++) {
        *loan->link[key] = loan->next[key];
        if (loan->next[key])
            loan->next[key]->link[key] = loan->link[key];
    }
}

static void grow(Loans *loans)
{
    loans->chain_count = loans->chain_count ? 2 * loans->chain_count : 16;
    for (LoanKey key = 0; key < LOAN_KEYS; key++) {
        loans->chains[key] =
            (Loan **)orr_resize(loans->trip->star, (void *)loans->chains[key], loans->chain_count, sizeof(Loan *));
        memset((void *)loans->chains[key], 0, loans->chain_count * sizeof(Loan *));
    }
    for (size_t i = 0; i < loans->open.count; i++)
        link_loan(loans, loans->open.items[i]);
}

void loans_add(Loans *loans, const OrrParticle *job, double amount)
{
    void *star = loans->trip->star;
    if (loans->open.count == loans->chain_count)
        grow(loans);
    Loan *loan = loans->spare ? loans->spare : orr_alloc(star, 1, sizeof *loan);
    loans->spare = loan->next[BY_ID];
    *loan = (Loan){amount, orr_now(star), .keys = {key_of(job, BY_ID), key_of(job, BY_CREATION)}, job->job_class,
                   .position = loans->open.count};
    STAR_PUSH(star, loans->open, loan);
    link_loan(loans, loan);
    loans->total += amount;
}

static void close_loan(Loans *loans, Loan *loan)
{
    Loan *last = loans->open.items[--loans->open.count];
    loans->open.items[loan->position] = last;
    last->position = loan->position;
    unlink_loan(loan);
    loans->total -= loan->amount;
    loan->next[BY_ID] = loans->spare;
    loans->spare = loan;
}

/* Of several, one that was lent to the class that the job has now, if that is among the latest. */
static Loan *find(const Loans *loans, LoanKey key, uint64_t value, const OrrParticle *job)
{
    enum { MOST_COMPARED = 64 };
    Loan *found = NULL;
    int compared = 0;
    for (Loan *loan = *chain_of(loans, key, value); loan && compared < MOST_COMPARED; loan = loan->next[key]) {
        if (loan->keys[key] != value)
            continue;
        if (loan->job_class == job->job_class)
            return loan;
        found = compared++ ? found : loan;
    }
    return found;
}

double loans_take(Loans *loans, const OrrParticle *job)
{
    Loan *loan = loans->open.count ? find(loans, BY_ID, job->id, job) : NULL;
    if (!loan && loans->open.count && (loans->trip->has_copies || loans->trip->is_obscure))
        loan = find(loans, BY_CREATION, key_of(job, BY_CREATION), job);
    if (!loan) {
        loans->has_met_stranger = true;
        return NAN;
    }
    close_loan(loans, loan);
    return loan->amount;
}

void loans_trim(Loans *loans, double total)
{
    while (loans->open.count > 0 && loans->total > total)
        close_loan(loans, loans->open.items[loans->open.count - 1]);
}

/* ---- At the end ---- */

/* A job may have borrowed more than once. Each loan that has found its borrower leaves the chains. */
static void claim(Loans *loans, LoanKey key, const OrrParticle *job, const OrrBlock *star)
{
    for (Loan *loan = find(loans, key, key_of(job, key), job); loan;
         loan = find(loans, BY_ID, loan->keys[BY_ID], job)) {
        unlink_loan(loan);
        loan->borrower = audit_follow(loans->trip, job, star);
    }
}

static void claim_along_route(Loans *loans, LoanKey key, bool at_waiting_places)
{
    const RoundTrip *trip = loans->trip;
    for (size_t i = 0; i < trip->route.count; i++) {
        const Site *site = trip->route.items[i];
        for (size_t k = 0; is_waiting_place(site->block) == at_waiting_places && k < site->particles.count; k++)
            claim(loans, key, site->particles.items[k], site->block);
    }
}

/* In doubt, a loan is with a job that is on the move. */
bool loans_trace(Loans *loans)
{
    const RoundTrip *trip = loans->trip;
    if (loans->open.count == 0 || loans->has_met_stranger || !trip_is_traceable(trip) || !audit_take_stock(trip))
        return false;
    for (LoanKey key = 0; key < (trip->has_copies ? LOAN_KEYS : BY_CREATION); key++) {
        claim_along_route(loans, key, false);
        claim_along_route(loans, key, true);
    }
    return true;
}

double loans_lost(const Loans *loans)
{
    double lost = 0;
    for (size_t i = 0; i < loans->open.count; i++)
        lost += loans->open.items[i]->borrower.particle ? 0 : loans->open.items[i]->amount;
    return lost;
}
