/* Which of a pool's standing clients are on, as its shifts go by. A flow's first clients are the ones that are on. */
#include "clients.h"

#include "directory.h"

#include <math.h>

enum { LOADING = -1 };

void attendance_setup(HttpClients *pool)
{
    shifts_check_times(pool, &pool->shifts, "shift_load");
    if (!pool->shifts.times.count)
        return;
    double peak = peak_load(pool->shifts.servers), standing = 0;
    size_t numbered = 0;
    pool->attendance = orr_alloc(pool, pool->peers.count, sizeof(Attendance));
    for (size_t i = 0; i < pool->peers.count; i++) {
        const PeerFlow *flow = &pool->flows[i];
        pool->attendance[i] = (Attendance){(uint32_t)numbered, (uint32_t)ceil(peak * flow->clients)};
        numbered += pool->attendance[i].most + (size_t)flow->bulk;
        standing += flow->clients;
    }
    if (standing == 0 && pool->takes_jobs)
        orr_fail_as(pool, "no-effect", "shift_load",
                    "shifts multiply 'clients', which is 0; to vary the jobs at 'fetch', vary their source");
    pool->reads_until = orr_alloc(pool, numbered, sizeof(OrrTime));
}

/* One who is still loading from an earlier shift just carries on. */
static void set_attendance(HttpClients *pool, size_t flow, uint32_t on)
{
    Attendance *attendance = &pool->attendance[flow];
    for (uint32_t client = attendance->first + attendance->on; client < attendance->first + on; client++)
        if (pool->reads_until[client] != LOADING)
            browsing_start_client(pool, &pool->flows[flow], client);
    orr_level_add(&pool->active, orr_now(pool), (double)on - attendance->on);
    attendance->on = on;
}

/* The running sum is rounded, so that many small flows still come to the right total. */
static void apply_load(HttpClients *pool, double load)
{
    double standing = 0;
    for (size_t i = 0; i < pool->peers.count; i++) {
        double before = round(load * standing);
        standing += pool->flows[i].clients;
        set_attendance(pool, i, (uint32_t)fmin(round(load * standing) - before, pool->attendance[i].most));
    }
}

void attendance_start(HttpClients *pool)
{
    apply_load(pool, shifts_start(pool, &pool->shifts, &pool->shift_change));
}

void attendance_change(void *star, OrrTag shift)
{
    HttpClients *pool = star;
    apply_load(pool, shifts_change(pool, &pool->shifts, &pool->shift_change, shift));
}

bool attendance_goes_on(HttpClients *pool, const PeerFlow *flow, uint32_t client)
{
    const Attendance *attendance = &pool->attendance[flow - pool->flows];
    bool goes_on = pool->reads_until[client] == orr_now(pool) && client - attendance->first < attendance->on;
    if (goes_on)
        pool->reads_until[client] = LOADING;
    return goes_on;
}
