/* Reading DOT from several threads, and when memory runs out. */
#include "import/import.h"
#include "support/support.h"

enum { RING_LINKS = 300 };

static void put_ring(void)
{
    Text text = {test_arena()};
    for (int i = 0; i < RING_LINKS; i++)
        text_format(&text, "n%d -- n%d [rate=\"1Mbit/s\"];\n", i, (i + 1) % RING_LINKS);
    put_file("ring.dot", format("graph {\n%s}", text_string(&text)));
}

typedef struct {
    size_t memory_limit, links;
} RingReading;

static void read_ring(void *context)
{
    RingReading *reading = context;
    SCRATCH_ARENA(arena);
    SCRATCH_DIAGNOSTICS(diagnostics);
    arena.limit = reading->memory_limit;
    Import import = {&arena, &diagnostics, "ring.dot", .rate = {.dimension = DIMENSION_BIT_RATE}};
    if (import_topology(&import))
        reading->links += import.links.count;
}

enum { READERS = 4, READINGS = 20 };

static void read_ring_often(void *context)
{
    for (int i = 0; i < READINGS; i++)
        read_ring(context);
}

TEST(threads_read_graphs_at_the_same_time)
{
    put_ring();
    Thread threads[READERS];
    RingReading readings[READERS] = {0};
    for (int i = 0; i < READERS; i++) {
        threads[i] = (Thread){read_ring_often, &readings[i]};
        assert_true(thread_start(&threads[i]));
    }
    for (int i = 0; i < READERS; i++)
        thread_join(&threads[i]);
    for (int i = 0; i < READERS; i++)
        assert_int_equal(readings[i].links, READINGS * RING_LINKS);
}

TEST(graphviz_can_be_used_again_after_memory_has_run_out)
{
    put_ring();
    RingReading reading = {.memory_limit = 1000};
    assert_int_equal(guard(read_ring, &reading), ESCAPE_OUT_OF_MEMORY);
    while (guard(read_ring, &reading) == ESCAPE_OUT_OF_MEMORY)
        reading.memory_limit += reading.memory_limit / 4;
    assert_int_equal(reading.links, RING_LINKS);
}
