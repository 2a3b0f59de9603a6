/* Every variant and option, over paths that lose, reorder, duplicate and mark at random. */
#include "math/random.h"
#include "tcp/path.h"

#define RUNS_PER_SETTING 25

/* The switches of a setting, a bit each. Those from BYTE_COUNTING on get two runs each, as they are many. */
enum { SACK = 1, ECN = 2, DELAYED_ACK = 4, LIMITED_TRANSMIT = 8, BYTE_COUNTING = 16, HYSTART = 32, PRR = 64 };
enum { RACK = 128, PACING = 256, SETTINGS = 512 };

typedef struct {
    Stream stream;
    double loss, reordering, duplication, marking;
} Weather;

static bool happens(Weather *weather, double probability)
{
    return stream_uniform(&weather->stream) < probability;
}

static uint32_t up_to(Weather *weather, double most)
{
    return 1 + (uint32_t)(stream_uniform(&weather->stream) * most);
}

static void suffer(Path *path, Crossing *crossing)
{
    Weather *weather = path->context;
    crossing->lost = happens(weather, weather->loss);
    crossing->marked = crossing->ecn_capable && happens(weather, weather->marking);
    if (happens(weather, weather->reordering))
        crossing->arrives += up_to(weather, 400);
    if (happens(weather, weather->duplication))
        crossing->copy_arrives = crossing->sent + up_to(weather, 1500);
    assert_true(!crossing->header.length || crossing->window >= MSS);
}

/* run_path() checks that bytes are delivered in order, once, and only after they have arrived. */
static void check_transfer(Path path, Weather *weather)
{
    weather->loss = happens(weather, 0.8) ? 0.15 * stream_uniform(&weather->stream) : 0;
    weather->reordering = happens(weather, 0.6) ? 0.3 * stream_uniform(&weather->stream) : 0;
    weather->duplication = happens(weather, 0.6) ? 0.2 * stream_uniform(&weather->stream) : 0;
    weather->marking = 0.1 * stream_uniform(&weather->stream);
    path.request = up_to(weather, 6 * MSS);
    path.answer = up_to(weather, happens(weather, 0.3) ? 3 * MSS : 120 * MSS);
    path.window = MSS - 1 + up_to(weather, 80 * MSS);
    path.initial_window = up_to(weather, 12);
    path.fate = suffer;
    path.context = weather;

    const Path *done = run_path(path);
    assert_int_equal(tcp_received(&done->ends[CLIENT]), path.answer);
    assert_int_equal(tcp_received(&done->ends[SERVER]), path.request);
    for (int end = CLIENT; end <= SERVER; end++) {
        assert_true(tcp_finished(&done->ends[end]) && !done->ends[end].failed);
        assert_int_equal(done->ends[end].reassembly.count, 0);
        if (weather->loss + weather->reordering + weather->duplication == 0)
            assert_int_equal(done->retransmissions[end], 0);
    }
}

static void check_variant(const OrrModuleClass *variant)
{
    Weather weather = {.stream = stream_create(1, 0, (unsigned char)variant->name[0])};
    for (unsigned options = 0; options < SETTINGS; options++) {
        Path path = {.variant = variant,
                     .sack = options & SACK,
                     .ecn = options & ECN,
                     .delayed_ack = options & DELAYED_ACK,
                     .limited_transmit = options & LIMITED_TRANSMIT,
                     .byte_counting = options & BYTE_COUNTING,
                     .hystart = options & HYSTART,
                     .prr = options & PRR,
                     .rack = options & RACK,
                     .pacing = options & PACING};
        if (variant == &tahoe_variant && (options & (SACK | PRR | RACK)))
            continue;
        for (int run = 0; run < (options < BYTE_COUNTING ? RUNS_PER_SETTING : 2); run++) {
            path.client_variant =
                run % 2 && variant != &tahoe_variant && happens(&weather, 0.5) ? &newreno_variant : NULL;
            check_transfer(path, &weather);
        }
    }
}

TEST(tahoe_delivers_every_byte_and_closes)
{
    check_variant(&tahoe_variant);
}

TEST(reno_delivers_every_byte_and_closes)
{
    check_variant(&reno_variant);
}

TEST(newreno_delivers_every_byte_and_closes)
{
    check_variant(&newreno_variant);
}

TEST(cubic_delivers_every_byte_and_closes)
{
    check_variant(&cubic_variant);
}

TEST(dctcp_delivers_every_byte_and_closes)
{
    check_variant(&dctcp_variant);
}

TEST(bbr_delivers_every_byte_and_closes)
{
    check_variant(&bbr_variant);
}
