/* One shift of a crew. Each thread runs its regions through a window, waits for the others, and reads its post. */
#include "kernel/crew.h"

#include "base/host.h"

#include <sched.h>
#include <stdlib.h>

enum { SPINS_BEFORE_YIELDING = 100000, STEPS_PER_WINDOW = 4, SURVEYED_WINDOWS = 1000, WINDOWS_PER_CLOCK_READING = 16 };
/* Interrupts are heard and particles gathered only between windows. These keep both soon, however long the wires. */
enum { MOST_EVENTS_PER_WINDOW = 1 << 16, MOST_WINDOWS_AHEAD = 32 };

typedef struct {
    OrrTime start, length;
} Window;

void outbox_grow(Outbox *outbox)
{
    size_t capacity = 2 * outbox->filling.capacity + 64;
    Letter *letters = realloc(outbox->filling.items, (capacity + LETTERS_AHEAD) * sizeof *letters);
    if (!letters)
        escape(ESCAPE_OUT_OF_MEMORY);
    outbox->filling.items = letters;
    outbox->filling.capacity = capacity;
}

static Bulletin run_regions(const Hand *hand, OrrTime end)
{
    Bulletin bulletin = {ORR_NEVER};
    for (size_t i = 0; i < hand->region_count; i++) {
        Region *region = hand->regions[i];
        uint64_t before = region->events;
        if (region_next_time(region) <= end)
            region_advance(region, end);
        bulletin.events += region->events - before;
        bulletin.busiest = region->events - before > bulletin.busiest ? region->events - before : bulletin.busiest;
    }
    return bulletin;
}

static void publish(Hand *hand, uint64_t number, Bulletin bulletin)
{
    const Crew *crew = hand->crew;
    for (size_t i = 0; i < hand->region_count; i++)
        bulletin.next = earlier(bulletin.next, region_next_time(hand->regions[i]));
    for (Outbox *outbox = hand->outboxes; crew->threads > 1 && outbox < hand->outboxes + crew->threads; outbox++) {
        Letters spare = outbox->posted[number % 2];
        outbox->posted[number % 2] = outbox->filling;
        outbox->filling = (Letters){spare.items, 0, spare.capacity};
        for (size_t i = 0; i < LETTERS_AHEAD && spare.items; i++)
            prefetch_for_writing(&spare.items[i]);
        bulletin.next = earlier(bulletin.next, outbox->earliest);
        outbox->earliest = ORR_NEVER;
    }
    if (hand == crew->hands && number)
        bulletin.wants_pause = atomic_load_explicit(&crew->run->stock.is_low, memory_order_relaxed) ||
                               is_interrupted(crew->run) ||
                               (number % WINDOWS_PER_CLOCK_READING == 0 && wall_seconds() > crew->deadline);
    hand->bulletins[number % 2] = bulletin;
    atomic_store_explicit(&hand->windows_done, number + 1, memory_order_release);
}

/* A region that only long wires enter cannot be affected for some windows to come. Its work fills the time that its
 * thread would spend waiting, and is then not due when that thread is the late one. */
static bool work_ahead(const Hand *hand, Window window)
{
    OrrTime reach = earlier(window.length, ORR_NEVER / MOST_WINDOWS_AHEAD) * MOST_WINDOWS_AHEAD;
    for (size_t i = 0; i < hand->region_count; i++) {
        Region *region = hand->regions[i];
        OrrTime safe = earlier(orr_time_add(window.start, earlier(region->horizon, reach) - 1), hand->crew->limit);
        OrrTime next = region_next_time(region);
        if (next <= safe) {
            region_advance(region, earlier(orr_time_add(next, window.length / STEPS_PER_WINDOW), safe));
            return true;
        }
    }
    return false;
}

static bool has_done(const Hand *hand, uint64_t window_number)
{
    return atomic_load_explicit(&hand->windows_done, memory_order_acquire) > window_number;
}

/* Windows last microseconds, too short to sleep through; but a thread that waits for long gives up its core. */
static bool wait_for(Hand *hand, const Hand *other, uint64_t number, Window window, bool may_work)
{
    while (!has_done(other, number) && may_work)
        may_work = work_ahead(hand, window);
    if (has_done(other, number))
        return true;
    hand->shift_seconds += wall_seconds();
    for (unsigned spins = 0; !has_done(other, number);) {
        if (++spins < SPINS_BEFORE_YIELDING)
            continue;
        if (hand->crew->has_failed)
            return false;
        sched_yield();
    }
    hand->shift_seconds -= wall_seconds();
    return true;
}

/* Asking for all the letters at once, and then for both cache lines of each particle, overlaps their long ways from
 * another core. */
void read_post(const Letters *letters)
{
    for (size_t i = 0; i < letters->count; i++)
        __builtin_prefetch(&letters->items[i]);
    for (size_t i = 0; i < letters->count; i++) {
        const Letter *letter = &letters->items[i];
        prefetch_for_writing(letter->entry.tag.pointer);
        prefetch_for_writing((const char *)letter->entry.tag.pointer + CACHE_LINE);
        agenda_push(&letter->wire->region->wires, &letter->wire->lane, letter->entry.time, letter->entry.sequence,
                    letter->entry.tag, letter->entry.onward);
    }
}

static void merge(Bulletin *all, const Bulletin *one)
{
    *all = (Bulletin){earlier(all->next, one->next), all->busiest > one->busiest ? all->busiest : one->busiest,
                      all->events + one->events, all->wants_pause || one->wants_pause};
}

static OrrTime next_length(OrrTime length, uint64_t events, OrrTime lookahead)
{
    if (events > MOST_EVENTS_PER_WINDOW)
        return length - length / 2;
    return events > MOST_EVENTS_PER_WINDOW / 4 ? length : earlier(orr_time_add(length, length), lookahead);
}

/* Every thread draws the same conclusions from the same bulletins. Window 0 is empty, and only finds the first event.
 * Nobody works ahead during the survey, so that its figure does not depend on timing. */
static void work(void *context)
{
    Hand *hand = context;
    Crew *crew = hand->crew;
    Window window = {0, crew->window_length};
    OrrTime end = crew->reached, limit = crew->limit;
    Survey survey = crew->survey;
    hand->shift_seconds = -wall_seconds();
    for (uint64_t number = 0;; number++) {
        bool is_surveying = survey.windows < SURVEYED_WINDOWS;
        publish(hand, number, run_regions(hand, end));
        Bulletin all = {ORR_NEVER};
        for (const Hand *other = crew->hands; other < crew->hands + crew->threads; other++) {
            if (!wait_for(hand, other, number, window, number && !is_surveying))
                return;
            merge(&all, &other->bulletins[number % 2]);
            if (other != hand)
                read_post(&other->outboxes[hand - crew->hands].posted[number % 2]);
        }
        if (number)
            window.length = next_length(window.length, all.events, crew->lookahead);
        if (number && is_surveying)
            survey = (Survey){survey.windows + 1, survey.events + all.events, survey.critical_events + all.busiest};
        if (all.next > limit || all.wants_pause) {
            hand->reached = all.next > limit ? limit : end;
            hand->survey = survey;
            hand->shift_seconds += wall_seconds();
            hand->window_length = window.length;
            return;
        }
        window.start = all.next;
        end = earlier(orr_time_add(window.start, window.length - 1), limit);
    }
}

static void work_until_failure(void *context)
{
    Hand *hand = context;
    Escape ending = guard(work, hand);
    if (ending == ESCAPE_OUT_OF_MEMORY)
        hand->crew->is_out_of_memory = true;
    if (ending != ESCAPE_NONE)
        hand->crew->has_failed = true;
}

static bool start_hand(Hand *hand)
{
    hand->thread = (Thread){work_until_failure, hand};
    return thread_start(&hand->thread);
}

bool run_windows(Crew *crew)
{
    for (unsigned i = 0; i < crew->threads; i++)
        crew->hands[i].windows_done = 0;
    unsigned started = 1;
    while (started < crew->threads && start_hand(&crew->hands[started]))
        started++;
    bool has_all = started == crew->threads;
    if (has_all)
        work_until_failure(&crew->hands[0]);
    else
        crew->has_failed = true; /* releases those that wait at window 0 */
    while (started > 1)
        thread_join(&crew->hands[--started].thread);
    if (!has_all)
        crew->has_failed = false;
    return has_all;
}
