/* Joins, Calls and Unbatches that wait for ever, and jobs that a block cannot take. */
#include "checks.h"

/* clang-format off */
#define JOBS STAR("jobs", "Source", "interval='1s'") STAR("done", "Sink", "")
/* It serves the jobs of 1, 3, 5, 7 and 9 s, and drops the other five. */
#define SLOW STAR("slow", "station", "service='1.5s' buffer='0'")
#define FORKED(join) JOBS SLOW STAR("fork", "Fork", "") STAR("join", "Join", join) WIRE("jobs", "fork") \
    WIRE("fork.out[0]", "join") WIRE("fork.out[1]", "slow") WIRE("slow", "join") WIRE("join", "done")

TEST(a_join_says_how_many_jobs_lack_a_piece)
{
    assert_contains(foreseen(FORKED("")), "join: jobs are lost at slow.dropped, which is not wired");
    assert_contains(said(FORKED("")), "pieces that were lost at slow.dropped (5 so far, the first since 2 s)");
    assert_no_finding(said(FORKED("") WIRE("slow.dropped", "join.failed")));
    assert_no_finding(said(FORKED("quorum='1'")));
}

TEST(a_branch_that_is_absorbed_or_a_quorum_out_of_reach_is_foreseen)
{
    assert_contains(foreseen(FORKED("") WIRE("slow.dropped", "join.failed") WIRE("fork.out[2]", "done")),
        "fork.out end at done");
    assert_contains(foreseen(FORKED("quorum='3'")), "fork makes only 2 pieces");
}

#define CALLED(call) JOBS SLOW STAR("call", "Call", call) WIRE("jobs", "call") WIRE("call.request", "slow") \
    WIRE("slow", "call.reply") WIRE("call", "done")

TEST(a_call_without_a_timeout_says_how_many_requests_are_gone)
{
    assert_contains(foreseen(CALLED("")), "call: jobs are lost at slow.dropped");
    assert_contains(said(CALLED("")), "requests that were lost at slow.dropped (5 so far, the first since 2 s)");
    assert_no_finding(said(CALLED("timeout='3s'")));
    assert_no_finding(said(CALLED("retries='9' backoff='4s'") WIRE("slow.dropped", "call.failed")));
}

TEST(users_whose_calls_wait_for_ever_are_lost)
{
    assert_contains(said(STAR("people", "Population", "users='3' think='1s'") SLOW STAR("call", "Call", "")
        WIRE("people", "call") WIRE("call.request", "slow") WIRE("slow", "call.reply") WIRE("call", "people")),
        "2 of its 3 users wait for ever");
}

TEST(an_unbatch_says_how_many_batches_are_gone)
{
#define BATCHED JOBS SLOW STAR("batch", "Batch", "jobs='1'") STAR("undo", "Unbatch", "") WIRE("jobs", "batch") \
    WIRE("batch", "slow") WIRE("slow", "undo") WIRE("batch.members", "undo.members") WIRE("undo", "done")
    assert_contains(said(BATCHED), "batches that were lost at slow.dropped (5 so far");
    assert_no_finding(said(BATCHED WIRE("slow.dropped", "undo.failed")));
}

TEST(a_balancer_that_does_not_hear_of_drops_is_foreseen)
{
#define BALANCED JOBS SLOW STAR("pick", "ShortestQueue", "") WIRE("jobs", "pick") WIRE("pick.out[0]", "slow") \
    WIRE("slow", "pick.done[0]")
    assert_contains(foreseen(BALANCED), "pick: jobs are lost at slow.dropped");
    assert_no_finding(said(BALANCED WIRE("slow.dropped", "pick.done[0]")));
}

#define GOLD_TO(class, attributes) STAR("jobs", "Source", "interval='1s' job_class='gold' priority='2'") \
    STAR("done", "Sink", "") STAR("other", "Assign", "job_class='tin'") WIRE("other", "done") \
    STAR("x", class, attributes) WIRE("jobs", "x")

TEST(a_class_that_a_time_leaves_out_is_foreseen_if_it_can_come)
{
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        assert_contains(foreseen(GOLD_TO("station", "service='[tin: 1s]'") WIRE("x", "done"), .as_drawn = as_drawn),
            "jobs of class gold can come, which 'service' does not list");
        assert_no_finding(said(GOLD_TO("station", "service='[gold: 1s]'") WIRE("x", "done"), .as_drawn = as_drawn));
    }
    assert_contains(foreseen(GOLD_TO("Delay", "time='[tin: 1s]'") WIRE("x", "done")), "'time' does not list");
}

TEST(jobs_that_would_end_the_run_are_foreseen)
{
    assert_contains(foreseen(GOLD_TO("Switch", "key='job_class'") WIRE("x.out[tin]", "done")), "class gold can come");
    assert_contains(foreseen(GOLD_TO("Switch", "key='priority'") WIRE("x.out[0]", "done")), "priority 2 can come");
    assert_no_finding(said(GOLD_TO("Switch", "key='priority'") WIRE("x.out[0]", "done") WIRE("x.other", "done")));
    assert_contains(foreseen(GOLD_TO("Join", "") WIRE("x", "done")), "no Fork has split");
    assert_contains(foreseen(CALLED("timeout='1s'") WIRE("jobs", "slow")), "no Call's requests");
    assert_contains(foreseen(GOLD_TO("Server", "service='exponential(1s)'") WIRE("x", "done")), "no server is free");
    assert_no_finding(said(GOLD_TO("Server", "service='uniform(0s, 0.9s)'") WIRE("x", "done")));
    assert_contains(foreseen(STAR("x", "Population", "users='1' think='1s'") JOBS WIRE("x", "x") WIRE("jobs", "x")),
        "not its own");
}
