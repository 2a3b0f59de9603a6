#include "kernel/parallel/epoch.h"

#include "kernel/checkup.h"
#include "kernel/loop.h"
#include "kernel/run_state.h"

enum {
    SPINS_BEFORE_YIELDING = 100000,
    STEPS_PER_WINDOW = 4,
    CRITICAL_PATH_WINDOWS = 1000,
    WINDOWS_PER_CLOCK_READING = 16
};
/* Interrupts are heard and particles gathered only between windows. These keep both soon, however long the wires. */
enum { MOST_EVENTS_PER_WINDOW = 1 << 16, MOST_WINDOWS_AHEAD = 32 };

typedef struct {
    OrrTime start, length;
} TimeWindow;

static WindowReport run_regions(const Worker *worker, OrrTime end)
{
    WindowReport report = {ORR_NEVER};
    for (size_t i = 0; i < worker->region_count; i++) {
        Region *region = worker->regions[i];
        uint64_t before = region->events;
        if (region_next_time(region) <= end)
            region_advance(region, end);
        report.events += region->events - before;
        report.busiest = region->events - before > report.busiest ? region->events - before : report.busiest;
    }
    return report;
}

static void publish(Worker *worker, uint64_t number, WindowReport report)
{
    const Epoch *epoch = worker->epoch;
    for (size_t i = 0; i < worker->region_count; i++)
        report.next = earlier(report.next, region_next_time(worker->regions[i]));
    for (unsigned to = 0; epoch->threads > 1 && to < epoch->threads; to++)
        report.next = earlier(report.next, outbox_send(&worker->outboxes[to], number % 2));
    if (worker == epoch->workers && number)
        report.wants_pause = atomic_load_explicit(&epoch->run->particles.is_low, memory_order_relaxed) ||
                             is_interrupted(epoch->run) ||
                             (number % WINDOWS_PER_CLOCK_READING == 0 && wall_seconds() > epoch->deadline);
    worker->reports[number % 2] = report;
    atomic_store_explicit(&worker->windows_done, number + 1, memory_order_release);
}

/* A region that only long wires enter cannot be affected for some windows to come. Its work fills the time that its
 * thread would spend waiting, and is then not due when that thread is the late one. */
static bool work_ahead(const Worker *worker, TimeWindow window)
{
    OrrTime reach = earlier(window.length, ORR_NEVER / MOST_WINDOWS_AHEAD) * MOST_WINDOWS_AHEAD;
    for (size_t i = 0; i < worker->region_count; i++) {
        Region *region = worker->regions[i];
        OrrTime safe = earlier(orr_time_add(window.start, earlier(region->horizon, reach) - 1), worker->epoch->limit);
        OrrTime next = region_next_time(region);
        if (next <= safe) {
            region_advance(region, earlier(orr_time_add(next, window.length / STEPS_PER_WINDOW), safe));
            return true;
        }
    }
    return false;
}

static bool has_done(const Worker *worker, uint64_t window_number)
{
    return atomic_load_explicit(&worker->windows_done, memory_order_acquire) > window_number;
}

/* Windows last microseconds, too short to sleep through; but a thread that waits for long gives up its core. */
static bool wait_for(Worker *worker, const Worker *other, uint64_t number, TimeWindow window, bool may_work)
{
    while (!has_done(other, number) && may_work)
        may_work = work_ahead(worker, window);
    if (has_done(other, number))
        return true;
    worker->epoch_seconds += wall_seconds();
    for (unsigned spins = 0; !has_done(other, number);) {
        if (++spins < SPINS_BEFORE_YIELDING)
            continue;
        if (worker->epoch->has_failed)
            return false;
        host()->machine->pause(0);
    }
    worker->epoch_seconds -= wall_seconds();
    return true;
}

static void merge(WindowReport *all, const WindowReport *one)
{
    *all = (WindowReport){earlier(all->next, one->next), all->busiest > one->busiest ? all->busiest : one->busiest,
                          all->events + one->events, all->wants_pause || one->wants_pause};
}

static OrrTime next_length(OrrTime length, uint64_t events, OrrTime lookahead)
{
    if (events > MOST_EVENTS_PER_WINDOW)
        return length - length / 2;
    return events > MOST_EVENTS_PER_WINDOW / 4 ? length : earlier(orr_time_add(length, length), lookahead);
}

/* Every worker draws the same conclusions from the same reports. Window 0 is empty, and only finds the first event.
 * Nobody works ahead while the critical path is measured, so that its figure does not depend on timing. */
static void work(void *context)
{
    Worker *worker = context;
    Epoch *epoch = worker->epoch;
    TimeWindow window = {0, epoch->window_length};
    OrrTime end = epoch->reached, limit = epoch->limit;
    CriticalPath path = epoch->critical_path;
    worker->epoch_seconds = -wall_seconds();
    for (uint64_t number = 0;; number++) {
        bool is_measuring = path.windows < CRITICAL_PATH_WINDOWS;
        publish(worker, number, run_regions(worker, end));
        WindowReport all = {ORR_NEVER};
        for (const Worker *other = epoch->workers; other < epoch->workers + epoch->threads; other++) {
            if (!wait_for(worker, other, number, window, number && !is_measuring))
                return;
            merge(&all, &other->reports[number % 2]);
            if (other != worker)
                receive_messages(&other->outboxes[worker - epoch->workers].sent[number % 2]);
        }
        if (number)
            window.length = next_length(window.length, all.events, epoch->lookahead);
        if (number && is_measuring)
            path = (CriticalPath){path.windows + 1, path.events + all.events, path.critical_events + all.busiest};
        if (all.next > limit || all.wants_pause) {
            worker->reached = all.next > limit ? limit : end;
            worker->critical_path = path;
            worker->epoch_seconds += wall_seconds();
            worker->window_length = window.length;
            return;
        }
        ASSERT(all.next > end);
        window.start = all.next;
        end = earlier(orr_time_add(window.start, window.length - 1), limit);
        ASSERT(end >= window.start && end - window.start < epoch->lookahead);
    }
}

static void work_until_failure(void *context)
{
    Worker *worker = context;
    Escape ending = guard(work, worker);
    if (ending == ESCAPE_OUT_OF_MEMORY)
        worker->epoch->is_out_of_memory = true;
    if (ending != ESCAPE_NONE)
        worker->epoch->has_failed = true;
}

static bool start_worker(Worker *worker)
{
    worker->thread = (Thread){work_until_failure, worker};
    return thread_start(&worker->thread);
}

static bool run_workers(Epoch *epoch)
{
    for (unsigned i = 0; i < epoch->threads; i++)
        epoch->workers[i].windows_done = 0;
    unsigned started = 1;
    while (started < epoch->threads && start_worker(&epoch->workers[started]))
        started++;
    bool has_all = started == epoch->threads;
    if (has_all)
        work_until_failure(&epoch->workers[0]);
    else
        epoch->has_failed = true; /* releases those that wait at window 0 */
    while (started > 1)
        thread_join(&epoch->workers[--started].thread);
    if (!has_all)
        epoch->has_failed = false;
    return has_all;
}

bool epoch_run(Epoch *epoch)
{
    ASSERT(epoch->reached < epoch->limit && !epoch->has_failed);
    ASSERT(epoch->window_length > 0 && epoch->window_length <= epoch->lookahead);
    if (!run_workers(epoch))
        return false;
    if (epoch->has_failed)
        escape(epoch->is_out_of_memory ? ESCAPE_OUT_OF_MEMORY : ESCAPE_REPORTED);
    /* What was sent while working ahead in the last window is still in the outboxes. */
    for (unsigned from = 0; from < epoch->threads; from++)
        for (unsigned to = 0; to < epoch->threads; to++)
            outbox_flush(&epoch->workers[from].outboxes[to]);
    epoch->reached = epoch->workers[0].reached;
    epoch->window_length = epoch->workers[0].window_length;
    epoch->critical_path = epoch->workers[0].critical_path;
    return true;
}
