/* Breaking an invariant of the kernel stops the program. Only the sanitizer builds have assertions, and this test. */
#include "kernel/loop.h"
#include "kernel/parallel/outbox.h"
#include "support/simulate.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Breaks it in a child process, which must name the condition as it aborts. */
static void assert_stopped(void (*breach)(void), const char *condition)
{
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        if (freopen("errors.txt", "w", stderr))
            breach();
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    assert_contains(get_file("errors.txt"), condition);
}

static Region *region_at(OrrTime now)
{
    Region *region = arena_alloc_aligned(test_arena(), 1, sizeof *region, CACHE_LINE);
    region->now = now;
    tournament_init(&region->wires, test_arena());
    tournament_init(&region->timers, test_arena());
    return region;
}

static void advance_backward(void)
{
    region_advance(region_at(10), 9);
}

TEST(time_never_goes_back)
{
    assert_stopped(advance_backward, "limit >= region->now");
}

static void pop_the_loser(void)
{
    Tournament *tournament = &region_at(0)->wires;
    Agenda early = {0}, late = {0};
    agenda_push(tournament, &early, 1, 0, ORR_NO_TAG, NULL);
    agenda_push(tournament, &late, 2, 1, ORR_NO_TAG, NULL);
    agenda_pop(tournament, &late);
}

TEST(only_the_winner_of_the_tournament_is_taken)
{
    assert_stopped(pop_the_loser, "tournament_winner");
}

static void disorder_a_lane(void)
{
    Tournament *tournament = &region_at(0)->wires;
    Agenda lane = {0};
    agenda_push(tournament, &lane, 5, 0, ORR_NO_TAG, NULL);
    lane.latest = 0;
    agenda_push(tournament, &lane, 3, 1, ORR_NO_TAG, NULL);
    agenda_pop(tournament, &lane);
}

TEST(a_lane_is_in_order)
{
    assert_stopped(disorder_a_lane, "lane_step");
}

static void send_into_the_past(void)
{
    Wire wire = {.region = region_at(10)};
    receive_messages(&(Messages){&(Message){&wire, {.time = 10}}, 1});
}

TEST(a_message_never_lands_in_the_past_of_its_region)
{
    assert_stopped(send_into_the_past, "region->now");
}

static void send_and_release(void *star, OrrParticle *particle)
{
    orr_send(star, particle);
    orr_release(star, particle);
}

static const OrrStarClass greedy = {"Greedy", .size = sizeof(OrrOutput), .inputs = ORR_INPUTS({"in", send_and_release}),
                                    .outputs = ORR_OUTPUTS({"out", {0, ORR_TYPE_OUTPUT}})};

static void register_greedy(OrrRegistry *registry)
{
    orr_register_star(registry, &greedy);
}

static void let_go_twice(void)
{
    simulate(CHAIN("in Source interval='1s'", "both Greedy", "done Sink"), .register_more = register_greedy);
}

TEST(a_particle_has_one_holder)
{
    assert_stopped(let_go_twice, "particle->holder");
}
