#include "kernel/agenda.h"
#include "math/random.h"
#include "support/support.h"

enum { AGENDAS = 37, STEPS = 40000 };

/* Even agendas get times that never decrease, and must stay lanes; odd ones get any. */
TEST(events_leave_in_order_of_time_and_within_a_lane_in_the_order_added)
{
    Stream stream = stream_create(1, 0, 0);
    Tournament tournament;
    tournament_init(&tournament, test_arena());
    Agenda agendas[AGENDAS] = {0};
    Event last[AGENDAS] = {0};
    OrrTime now = 0;
    uint64_t added = 0, sum = 0;
    for (size_t step = 0; step < STEPS || tournament_time(&tournament) != ORR_NEVER; step++) {
        size_t pick = stream_bits(&stream) % AGENDAS;
        if (step < STEPS && stream_uniform(&stream) < (step / 2000 % 2 ? 0.4 : 0.6)) {
            OrrTime delay = pick % 2 ? (OrrTime)(stream_bits(&stream) % 50) : (OrrTime)pick;
            agenda_push(&tournament, &agendas[pick], now + delay, ++added, (OrrTag){pick}, NULL);
            continue;
        }
        OrrTime time = tournament_time(&tournament);
        if (time == ORR_NEVER)
            continue;
        Agenda *due = tournament_winner(&tournament);
        Event event = *due->head, *before = &last[event.tag.number];
        agenda_pop(&tournament, due);
        assert_ptr_equal(due, &agendas[event.tag.number]);
        assert_true(event.time == time && event.time >= now);
        assert_true(due->is_heap || event.sequence > before->sequence);
        now = event.time;
        *before = event;
        sum += event.sequence;
    }
    assert_int_equal(sum, added * (added + 1) / 2);
    for (size_t i = 0; i < AGENDAS; i++) {
        assert_int_equal(agendas[i].is_heap, i % 2);
        agenda_free(&agendas[i], test_arena()->allocator);
    }
}
