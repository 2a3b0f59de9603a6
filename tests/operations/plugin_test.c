/* Plug-ins: how they are loaded or refused, and the examples on a generated network. */
#include "support/program.h"

#define BLUE "--plugin \"$ORRERY_BUILD\"/examples/blue.so"
#define AIMD "--plugin \"$ORRERY_BUILD\"/examples/aimd.so"
#define EDF "--plugin \"$ORRERY_BUILD\"/examples/edf.so"

/* Loading it leaves the file "ran". */
static void compile(const char *name, const char *code)
{
    put_file("plugin.c",
             format("#include <orrery/plugin.h>\n"
                    "__attribute__((constructor)) static void mark(void) { fclose(fopen(\"ran\", \"w\")); }\n%s",
                    code));
    succeed("cc -shared -fPIC -I'%s' plugin.c -o %s", source_path("runtime/include"), name);
}

static const char *star_named(const char *name)
{
    return format("static const OrrStarClass star = {\"%s\"};\n"
                  "static void add(OrrRegistry *registry) { orr_register_star(registry, &star); }\n"
                  "ORR_PLUGIN(add);\n",
                  name);
}

TEST(a_model_loads_code_only_when_allowed)
{
    succeed("mkdir own");
    compile("own/idle.so", star_named("Idle"));
    put_file("own/m.xml", "<universe stop='1s'>\n<plugin src='idle.so'/><param name='x' value='1'/>"
                          "<star name='a' class='Idle'/><metric name='y' value='x'/></universe>");
    static const char *const commands[] = {"check", "run", "dot", "sweep --vary x=1:4:1 --jobs 2"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *message = complaint(1, format("%s own/m.xml", commands[i]));
        assert_contains(message, "own/m.xml:2: error:");
        assert_contains(message, "--allow-plugins");
    }
    succeed("orrery schema own/m.xml && test ! -e ran");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        succeed("orrery %s own/m.xml --allow-plugins && rm ran", commands[i]);
    succeed("cd own && orrery run m.xml --allow-plugins --plugin idle.so --plugin ../own/idle.so");
}

TEST(a_plugin_for_another_api_is_refused_by_name)
{
    compile("major.so", "const OrrPlugin orr_plugin = {ORR_API_MAJOR + 1, 0};");
    assert_contains(complaint(1, "run m.xml --plugin major.so"), "the plug-in major.so was built for API 2.0");
    compile("minor.so", "void orr_yet_to_come(void); static void add(OrrRegistry *r) { orr_yet_to_come(); }\n"
                        "const OrrPlugin orr_plugin = {ORR_API_MAJOR, 999, add};");
    assert_contains(complaint(1, "run m.xml --plugin minor.so"), "the plug-in minor.so was built for API 1.999");
}

TEST(what_is_no_sound_plugin_is_refused_with_the_cause)
{
    assert_contains(complaint(1, "stars --plugin absent.so"), "cannot open the plug-in absent.so");
    assert_contains(complaint(1, "stars --plugin ."), "not a file");
    assert_contains(complaint(1, "stars --plugin m.xml"), "cannot load the plug-in m.xml");
    compile("plain.so", "");
    assert_contains(complaint(1, "stars --plugin plain.so"), "lacks ORR_PLUGIN");
    compile("typo.so", "void orr_sned(void); static void add(OrrRegistry *r) { orr_sned(); } ORR_PLUGIN(add);");
    assert_contains(complaint(1, "stars --plugin typo.so"), "orr_sned");
    compile("twin.so", star_named("Sink"));
    assert_contains(complaint(1, "stars --plugin twin.so"), "in the plug-in twin.so, a star needs a name of its own");
}

TEST(every_command_that_takes_a_model_takes_plugins)
{
    assert_string_equal(succeed("for command in $(orrery --help | awk '/^  [a-z]+  / { print $1 }'); do\n"
                                "  orrery $command --help > help; grep -q '^Usage.* MODEL' help || continue\n"
                                "  grep -c -e '^ *--plugin' -e '^ *--allow-plugins' help\n"
                                "done | sort -u"),
                        "2\n");
    assert_contains(succeed("orrery stars blue " BLUE), "increment");
}

/* Ten endless transfers through one link, whose buffer holds 0.24 s. */
static void generate(const char *options)
{
    put_file("links.csv", "from,to,rate,delay\nA,B,10Mbit/s,20ms\n");
    put_file("bulk.csv", "from,to,connections\nA,B,10\n");
    succeed("orrery generate links.csv --bulk bulk.csv --set buffer=200 --stop 80s --warmup 20s -o net %s", options);
}

static const json_t *run(const char *options)
{
    return ask(format("run net/network.xml " BLUE " " AIMD " %s", options));
}

static double value(const json_t *results, const char *name)
{
    return number(results, format("metrics/%s/value", name));
}

TEST(a_queue_discipline_works_on_every_port_with_its_parameters_and_metrics)
{
    generate(BLUE " --set 'queue=blue(limit: 20)'");
    const json_t *blue = run(""), *droptail = run("--set queue=droptail");
    assert_true(value(blue, "link[A:B].wait") < value(droptail, "link[A:B].wait") / 2);
    double signals = value(blue, "link[A:B].signals"), arrivals = value(blue, "link[A:B].packets") + signals;
    double expected = arrivals * value(blue, "link[A:B].probability");
    assert_true(expected > 100);
    assert_within(signals, expected, 4 * sqrt(expected));
    assert_exactly(value(blue, "link[B:A].signals"), 0);
    const json_t *idle = run("--set 'queue=blue(increment: 0)'");
    assert_exactly(value(idle, "link[A:B].packets"), value(droptail, "link[A:B].packets"));
    assert_near(value(idle, "link[A:B].wait"), value(droptail, "link[A:B].wait"), 1e-10); /* summed in another order */
    assert_contains(complaint(1, "run net/network.xml"), "blue");
}

/* While both queues are long, packets leave in order of their deadlines: all are equally late. */
TEST(a_scheduler_works_on_one_port_through_the_store_with_its_parameters_and_metrics)
{
    put_file("links.csv", "from,to,rate,delay\nA,B,10Mbit/s,1ms\n");
    put_file("flows.csv", "from,to,start,size,class\nA,B,0,inf,near\nA,B,0,inf,far\n");
    put_file("edf.cfg", "string scheduler.0 \"edf(deadlines: [near: 10ms, far: 30ms])\"\n");
    succeed("orrery generate links.csv --flows flows.csv --stop 4s --warmup 2s -o net");
    const json_t *results = run(EDF " --config edf.cfg --show 'link[A:B].wait_p99[*]' --show '*'");
    double packet_time = 1500 * 8 / 10e6;
    assert_within(value(results, "link[A:B].wait[far]") - value(results, "link[A:B].wait[near]"), 0.02,
                  2 * packet_time);
    assert_true(value(results, "link[A:B].wait_p99[near]") >= value(results, "link[A:B].wait[near]"));
    assert_exactly(value(results, "link[A:B].late"), 1);
}

TEST(a_congestion_control_works_in_every_host_with_its_parameters_and_metrics)
{
    generate("");
    const json_t *newreno = run(""), *aimd = run("--set tcp=aimd");
    assert_true(value(newreno, "link[A:B].loss") > 0);
    assert_exactly(value(aimd, "link[A:B].loss"), value(newreno, "link[A:B].loss"));
    assert_exactly(value(aimd, "link[A:B].wait"), value(newreno, "link[A:B].wait"));

    const json_t *gentle = run("--set 'tcp=aimd(decrease: 10%)' --show 'link[A:B].wait' --show '*.reductions'"
                               " --show '*.peak_flight'");
    assert_true(value(gentle, "link[A:B].wait") > value(newreno, "link[A:B].wait"));
    assert_true(value(gentle, "node[A].web.pool.reductions") > 10);
    /* The buffer and 40 ms of the line hold 233 packets, which ten senders share when it overflows. */
    assert_near(value(gentle, "node[A].web.pool.peak_flight"), 233 * 1460 / 10.0, 0.25);
}
