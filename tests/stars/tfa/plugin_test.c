/* A plug-in's source and element under TFA, among built-in stars. */
#include "support/program.h"

#define GATEWAY "--plugin \"$ORRERY_BUILD\"/examples/gateway.so"
#define EXAMPLE "run \"$ORRERY_SOURCE\"/examples/gateway.xml --method tfa " GATEWAY

static double value(const json_t *run, const char *name)
{
    return number(run, format("metrics/%s/value", name));
}

/* Pollaczek and Khinchine. */
static double md1_wait(double rate, double service)
{
    return rate * service * service / (2 * (1 - rate * service));
}

/* A file is 10 packets of 1500 B, which take the gateway 8 ms + 12 ms, and the line 10 ms. */
TEST(a_plugins_files_wait_as_in_md1_at_its_own_element_and_at_a_built_in_one)
{
    const json_t *run = ask(EXAMPLE);
    assert_near(value(run, "gateway.utilization"), 0.8, 1e-12);
    assert_near(value(run, "gateway.throughput"), 40 * 15000 * 8, 1e-12);
    assert_near(value(run, "gateway.wait"), md1_wait(40, 0.02), 1e-6);
    assert_near(value(run, "line.wait"), md1_wait(40, 0.01), 1e-6);
    assert_near(value(run, "done.throughput"), 400, 1e-12);
    assert_string_equal(string(run, "metrics/gateway.wait/note"), "approximate: traffic-flow analysis");
}

TEST(a_plugins_element_carries_a_built_in_source)
{
    put_file("packets.xml",
             "<universe stop='1s'><star name='packets' class='Source' interval='exponential(4ms)' size='1500B'/>"
             "<star name='gateway' class='Gateway' packet_time='0.8ms' cipher_rate='10Mbit/s'/>"
             "<connect from='packets' to='gateway'/></universe>");
    assert_near(value(ask("run packets.xml --method tfa " GATEWAY), "gateway.wait"), md1_wait(250, 0.002), 1e-6);
}

TEST(a_plugins_overloaded_element_is_unstable)
{
    const json_t *run = ask(EXAMPLE " --set files.rate=100");
    assert_true(isnan(value(run, "gateway.wait")));
    assert_string_equal(string(run, "metrics/gateway.wait/note"), "unstable: traffic-flow analysis");
    assert_near(value(run, "gateway.throughput"), 50 * 15000 * 8, 1e-12);
}

TEST(an_element_that_is_described_in_part_is_refused)
{
    put_file("partial.c", "#include <orrery/plugin.h>\n#include <orrery/tfa.h>\n"
                          "static void setup(void *star) { orr_tfa_element(star, &(OrrTfaResource){.speed = 1}); }\n"
                          "static const OrrStarClass star = {\"Partial\", .setup = setup, .methods = ORR_TFA};\n"
                          "static void add(OrrRegistry *registry) { orr_register_star(registry, &star); }\n"
                          "ORR_PLUGIN(add);\n");
    succeed("cc -shared -fPIC -I'%s' partial.c -o partial.so", source_path("runtime/include"));
    put_file("partial.xml", "<universe stop='1s'><star name='a' class='Partial'/></universe>");
    assert_contains(complaint(1, "run partial.xml --method tfa --plugin partial.so"), "its OrrTfaResource needs");
}
