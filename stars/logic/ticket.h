/* Tickets, by which a block knows the jobs that it sent out, and a ledger of the tickets that are still open. */
#ifndef LOGIC_TICKET_H
#define LOGIC_TICKET_H

#include "common.h"

#include <orrery/job.h>

/* A ticket holds its issuer, its kind, a count of pieces and a serial number, so no two open ones are equal. */
typedef enum { TICKET_NONE, TICKET_FORK, TICKET_BATCH, TICKET_CALL } TicketKind;
enum { TICKET_MOST_PIECES = 1000 };

/* What a star needs to issue and read tickets of one kind. */
typedef struct {
    const void *star;
    const OrrTicketRoom *room;
    uint64_t stem;
    uint32_t serial;
} TicketBook;

/* `pieces` is the number of particles that bear each of its tickets at first, or 0 if it only reads them. */
TicketBook ticket_book(void *star, TicketKind kind, size_t pieces);
uint64_t ticket_issue(TicketBook *book);
size_t ticket_pieces(uint64_t ticket);
bool ticket_is_from(const TicketBook *book, uint64_t ticket);

/* A particle's payload. A packet is an error. */
OrrJob *job_of(const void *star, OrrParticle *particle);
void ticket_push(const TicketBook *book, OrrParticle *particle, uint64_t ticket);
void ticket_replace_all(const TicketBook *book, OrrParticle *particle, uint64_t ticket);
/* Takes off the newest ticket. One of another kind is an error. */
uint64_t ticket_pop(const TicketBook *book, OrrParticle *particle);

typedef struct {
    uint64_t ticket;
    ParticleList held;
    OrrTime since;
    int64_t good, bad;
} OpenTicket;

/* A hash table; a zeroed one is empty. Adding or removing an entry moves the others. */
typedef struct {
    OpenTicket *entries;
    size_t count, capacity;
} TicketLedger;

/* NULL if the ticket is not open. */
OpenTicket *ticket_ledger_find(const TicketLedger *ledger, uint64_t ticket);
/* The ticket's entry, made now if it has none. */
OpenTicket *ticket_ledger_enter(void *star, TicketLedger *ledger, uint64_t ticket);
void ticket_ledger_close(TicketLedger *ledger, OpenTicket *entry);
/* The open entry after `entry`, or the first if that is NULL; NULL after the last. */
OpenTicket *ticket_ledger_next(const TicketLedger *ledger, const OpenTicket *entry);

/* In `finish`: warns of the entries that `is_forsaken`, which wait for particles that are gone. `bearers` counts
 * those that still have the entry's ticket, and `what` names them. */
void ticket_ledger_audit(const TicketLedger *ledger, const RoundTrip *trip,
                         bool (*is_forsaken)(void *star, const OpenTicket *entry, size_t bearers), const char *what,
                         const char *remedy);

#endif
