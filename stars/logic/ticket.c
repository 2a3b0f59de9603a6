/* Issues and reads tickets, and keeps the open ones in a table with linear probing. */
#include "ticket.h"

#include <orrery/wiring.h>

/* From the top: 20 bits of issuer, 2 of kind, 10 of pieces and 32 of serial number. */
enum { ISSUER_SHIFT = 44, KIND_SHIFT = 42, PIECES_SHIFT = 32, PIECES_MASK = 1023 };

/* A request carries only its own Call's ticket, so all Calls need one word between them. */
static bool needs_word(void *star, TicketKind kind, size_t pieces)
{
    if (kind != TICKET_CALL)
        return pieces > 0;
    size_t *calls = orr_assembly(star, "calls", sizeof *calls, NULL);
    return ++*calls == 1;
}

TicketBook ticket_book(void *star, TicketKind kind, size_t pieces)
{
    uint64_t issuer = orr_block_index(orr_block(star));
    uint64_t stem = issuer << ISSUER_SHIFT | (uint64_t)kind << KIND_SHIFT | (uint64_t)pieces << PIECES_SHIFT;
    return (TicketBook){.star = star, .room = orr_ticket_room(star, needs_word(star, kind, pieces)), .stem = stem};
}

uint64_t ticket_issue(TicketBook *book)
{
    return book->stem | book->serial++;
}

static TicketKind ticket_kind(uint64_t ticket)
{
    return (TicketKind)(ticket >> KIND_SHIFT & 3);
}

size_t ticket_pieces(uint64_t ticket)
{
    return ticket >> PIECES_SHIFT & PIECES_MASK;
}

bool ticket_is_from(const TicketBook *book, uint64_t ticket)
{
    return ticket >> PIECES_SHIFT == book->stem >> PIECES_SHIFT;
}

OrrJob *job_of(const void *star, OrrParticle *particle)
{
    if (particle->kind != ORR_JOB)
        orr_fail_as(star, "unexpected-job", NULL, "this block works on jobs, but it received a packet");
    return orr_job(particle);
}

static uint64_t *stack_of(const TicketBook *book, OrrParticle *particle)
{
    job_of(book->star, particle);
    return (uint64_t *)(void *)orr_job_field(particle, book->room->first);
}

void ticket_push(const TicketBook *book, OrrParticle *particle, uint64_t ticket)
{
    uint64_t *tickets = stack_of(book, particle);
    for (size_t i = 0, room = book->room->count; ticket && i < room; i++) {
        uint64_t older = tickets[i];
        tickets[i] = ticket;
        ticket = older;
    }
    if (ticket)
        orr_fail_as(book->star, "over-limit", NULL,
                    "a job can be inside only %zu forks, batches and calls at once; join it before this block",
                    book->room->count);
}

void ticket_replace_all(const TicketBook *book, OrrParticle *particle, uint64_t ticket)
{
    uint64_t *tickets = stack_of(book, particle);
    for (size_t i = 1, room = book->room->count; i < room && tickets[i]; i++)
        tickets[i] = 0;
    tickets[0] = ticket;
}

uint64_t ticket_pop(const TicketBook *book, OrrParticle *particle)
{
    static const char *const makers[] = {"", "a Fork", "a Batch whose 'members' output is wired",
                                         "a Call or a web server"};
    uint64_t *tickets = stack_of(book, particle);
    uint64_t ticket = book->room->count ? tickets[0] : 0;
    TicketKind wanted = ticket_kind(book->stem);
    TicketKind found = ticket_kind(ticket);
    if (found == TICKET_NONE)
        orr_fail_as(book->star, "unexpected-job", NULL, "it received a job that did not come from %s", makers[wanted]);
    if (found != wanted)
        orr_fail_as(book->star, "unexpected-job", NULL,
                    "it wants jobs from %s, but received one from %s, which must be ended first", makers[wanted],
                    makers[found]);
    size_t last = 0;
    for (size_t room = book->room->count; last + 1 < room && tickets[last + 1]; last++)
        tickets[last] = tickets[last + 1];
    tickets[last] = 0;
    return ticket;
}

static size_t home_of(const TicketLedger *ledger, uint64_t ticket)
{
    return (size_t)((ticket ^ ticket >> ISSUER_SHIFT << 12) * UINT64_C(0x9e3779b97f4a7c15) >> 32) &
           (ledger->capacity - 1);
}

/* The ticket's entry, or the empty place where it would go. */
static OpenTicket *place_of(const TicketLedger *ledger, uint64_t ticket)
{
    size_t place = home_of(ledger, ticket);
    while (ledger->entries[place].ticket != 0 && ledger->entries[place].ticket != ticket)
        place = (place + 1) & (ledger->capacity - 1);
    return &ledger->entries[place];
}

OpenTicket *ticket_ledger_find(const TicketLedger *ledger, uint64_t ticket)
{
    OpenTicket *entry = ledger->count > 0 ? place_of(ledger, ticket) : NULL;
    return entry && entry->ticket != 0 ? entry : NULL;
}

static void grow(void *star, TicketLedger *ledger)
{
    enum { MOST_OPEN = 1 << 22 };
    if (ledger->count >= MOST_OPEN)
        orr_fail_as(star, "over-limit", NULL,
                    "over %d jobs are waiting here for something that has not come; wire what is dropped back "
                    "to this block",
                    MOST_OPEN);
    TicketLedger old = *ledger;
    ledger->capacity = old.capacity ? 2 * old.capacity : 16;
    ledger->entries = orr_alloc(star, ledger->capacity, sizeof(OpenTicket));
    for (size_t place = 0; place < old.capacity; place++)
        if (old.entries[place].ticket != 0)
            *place_of(ledger, old.entries[place].ticket) = old.entries[place];
}

OpenTicket *ticket_ledger_enter(void *star, TicketLedger *ledger, uint64_t ticket)
{
    if (2 * ledger->count >= ledger->capacity)
        grow(star, ledger);
    OpenTicket *entry = place_of(ledger, ticket);
    if (entry->ticket == 0) {
        *entry = (OpenTicket){.ticket = ticket, .since = orr_now(star)};
        ledger->count++;
    }
    return entry;
}

/* Later entries move back into the hole, so that none is cut off from its home (Knuth's algorithm R). */
void ticket_ledger_close(TicketLedger *ledger, OpenTicket *entry)
{
    size_t mask = ledger->capacity - 1;
    size_t hole = (size_t)(entry - ledger->entries);
    for (size_t next = (hole + 1) & mask; ledger->entries[next].ticket != 0; next = (next + 1) & mask) {
        size_t home = home_of(ledger, ledger->entries[next].ticket);
        if (((next - home) & mask) >= ((next - hole) & mask)) {
            ledger->entries[hole] = ledger->entries[next];
            hole = next;
        }
    }
    ledger->entries[hole].ticket = 0;
    ledger->count--;
}

OpenTicket *ticket_ledger_next(const TicketLedger *ledger, const OpenTicket *entry)
{
    for (size_t place = entry ? (size_t)(entry - ledger->entries) + 1 : 0; place < ledger->capacity; place++)
        if (ledger->entries[place].ticket != 0)
            return &ledger->entries[place];
    return NULL;
}

void ticket_ledger_audit(const TicketLedger *ledger, const RoundTrip *trip,
                         bool (*is_forsaken)(void *star, const OpenTicket *entry, size_t bearers), const char *what,
                         const char *remedy)
{
    if (ledger->count == 0 || !trip || trip->hides_tickets || trip->leaks.count == 0 || !audit_take_stock(trip))
        return;
    size_t count = 0;
    OrrTime first = ORR_NEVER;
    for (const OpenTicket *entry = NULL; (entry = ticket_ledger_next(ledger, entry));) {
        if (is_forsaken(trip->star, entry, audit_ticket_bearers(trip, entry->ticket))) {
            count++;
            first = entry->since < first ? entry->since : first;
        }
    }
    if (count > 0)
        orr_warn_as(trip->star, "waits-for-ever", NULL,
                    "it will wait for ever for %s that were lost%s (%zu so far, the first since %s); %s", what,
                    trip_leak_places(trip), count, orr_time_text(trip->star, orr_seconds(trip->star, first)), remedy);
}
