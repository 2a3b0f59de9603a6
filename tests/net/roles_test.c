/* A plug-in's blocks take part by their roles, through the public headers alone. */
#include "stars/net/mesh.h"
#include "support/program.h"

static void compile_plugin(void)
{
    succeed("cc -shared -fPIC -I'%s' '%s' -o own.so", source_path("runtime/include"),
            source_path("tests/net/data/own_blocks.c"));
}

static const json_t *run_with_plugin(const char *body, const char *stop)
{
    put_file("own.xml", format("<universe stop='%s' warmup='0s'>%s</universe>", stop, body));
    return ask("run own.xml --plugin own.so --show '*'");
}

static double value(const json_t *results, const char *name)
{
    return number(results, format("metrics/%s/value", name));
}

/* From A to B, 3 ms go straight, or the way leads through the plug-in's router and wire. */
static bool takes_detour(const char *router, const char *wire)
{
    const json_t *results =
        run_with_plugin(format("%s<star name='relay' class='%s' address='R'/><star name='wire' %s/>"
                               "<connect from='node[A].out[R]' to='relay'/><connect from='relay.out[B]' to='wire'/>"
                               "<connect from='wire' to='node[B]'/>",
                               with_udp(MESH("AB", "shortest", "AB delay='3ms'"), 'A', 'B'), router, wire),
                        "1s");
    assert_within(value(results, "sink[B].count"), 1000, 4 * sqrt(1000));
    return value(results, "link[A:B].packets") == 0;
}

TEST(a_plugins_router_and_wire_are_part_of_the_routes)
{
    compile_plugin();
    assert_true(takes_detour("Relay", "class='Fibre' time='2ms'"));
    assert_false(takes_detour("Relay", "class='Fibre' time='4ms'"));
}

TEST(blocks_with_no_role_are_known_by_their_parameters)
{
    compile_plugin();
    assert_true(takes_detour("RolelessRelay", "class='RolelessFibre' delay='2ms'"));
    assert_false(takes_detour("RolelessRelay", "class='RolelessFibre' delay='4ms'"));
}

TEST(a_queue_counts_the_service_of_a_plugins_server)
{
    compile_plugin();
    const json_t *results = run_with_plugin(
        format("%s<connect from='clerk.idle' to='queue.demand'/><connect from='clerk.status' to='queue.status'/>",
               CHAIN("jobs Source interval='1s'", "queue Queue", "clerk Clerk time='0.25s'", "done Sink")),
        "10s");
    assert_near(value(results, "queue.sojourn"), 0.25, 1e-12);
}

TEST(a_block_that_lacks_what_its_role_promises_is_refused)
{
    const char *model = "<galaxy name='poser' role='web_clients'><input name='in'/><star name='end' class='Sink'/>"
                        "<connect from='in' to='end'/><alternative method='simulation' class='Sink'/></galaxy>"
                        "<star name='odd' class='poser'/><star name='servers' class='HttpServers' address='A'/>"
                        "<connect from='servers' to='odd'/>";
    assert_contains(refusal(model), "'odd' has the role 'web_clients', so it needs 'address'");
}
