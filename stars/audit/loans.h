/* What a star has lent to the jobs that are out on its round trip: units of a Pool, or the users of a Population. A job
 * is known again by its id, and a copy of it by the time of its creation, which copies keep. */
#ifndef AUDIT_LOANS_H
#define AUDIT_LOANS_H

#include "audit.h"

typedef enum { BY_ID, BY_CREATION, LOAN_KEYS } LoanKey;

typedef struct Loan {
    double amount;
    OrrTime since;
    Whereabouts borrower; /* see loans_trace() */

    uint64_t keys[LOAN_KEYS];
    uint16_t job_class;
    size_t position;
    struct Loan *next[LOAN_KEYS], **link[LOAN_KEYS]; /* in its two chains */
} Loan;

/* Two chained hash tables. A zeroed one with its trip is empty. */
typedef struct {
    const RoundTrip *trip;
    VECTOR(Loan *) open;
    Loan **chains[LOAN_KEYS];
    size_t chain_count; /* a power of two */
    Loan *spare;
    double total;
    bool has_met_stranger; /* a job that had no loan has come back, so the rest may be anybody's */
} Loans;

void loans_add(Loans *loans, const OrrParticle *job, double amount);
/* Ends the job's loan and gives its amount; NaN if it has none. */
double loans_take(Loans *loans, const OrrParticle *job);
/* After a stranger: forgets loans until they come to no more than this. */
void loans_trim(Loans *loans, double total);

/* Once, in `finish`: sets each open loan's `borrower`. False if that cannot be told. */
bool loans_trace(Loans *loans);
/* After that: how much is with jobs that are gone. */
double loans_lost(const Loans *loans);

#endif
