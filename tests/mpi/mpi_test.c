/* Three local ranks must give what one process gives. */
#include "support/requests.h"
#include "support/tools.h"

/* Open MPI keeps memory until the process ends, which the leak checker would report. */
static Outcome share(const char *arguments)
{
    require_tool("Open MPI, and a build with it", "command -v mpirun && test -e \"$ORRERY_BUILD/orrery_mpi.so\"");
    put_file("m.xml", QUEUE_UNIVERSE);
    return shell("ASAN_OPTIONS=exitcode=99:detect_leaks=0 mpirun --allow-run-as-root --oversubscribe --bind-to none "
                 "--mca pml ob1 --mca btl self,vader --timeout 300 -n 3 orrery %s",
                 arguments);
}

static void assert_same_as_alone(const char *arguments)
{
    Outcome shared = share(format("%s --format json", arguments));
    assert_int_equal(shared.status, 0);
    assert_true(json_equal(parse_json(shared.out), ask(arguments)));
}

TEST(ranks_share_replications)
{
    assert_same_as_alone("run m.xml --stop 500s --precision 10% --watch desk.wait --at 200s --histogram done.latency");
}

TEST(ranks_share_the_points_of_a_sweep_and_pass_their_warnings_on)
{
    assert_same_as_alone("sweep m.xml --vary load=0.2:2:0.2");
}

TEST(ranks_share_a_search)
{
    assert_same_as_alone("size m.xml --stop 500s --vary buffer=0:9 --goal 'desk.loss <= 5%'");
}

TEST(ranks_share_a_request_with_the_files_that_it_brings)
{
    static const char sketch[] = "{`command`: `sweep`, `arguments`: [`own.xml`], `files`: {`own.xml`: MODEL}, "
                                 "`options`: {`vary`: `load=0.1:0.9:0.1`, `stop`: `40000s`}}";
    Outcome shared = share(format("request < %s", put_file("request.json", request_text(sketch))));
    assert_int_equal(shared.status, 0);
    assert_true(json_equal(parse_json(shared.out), answer_to(0, sketch)));
}

TEST(a_sweep_that_failed_on_one_rank_is_reported_once_and_resumes)
{
    Outcome failed = share("sweep m.xml --vary servers=1,2,0.5,3 -o r.csv");
    assert_int_equal(failed.status, 1);
    const char *message = strstr(failed.err, "error: with servers=0.5:");
    assert_true(message && !strstr(message + 1, "error: with servers=0.5:"));
    Outcome resumed = share("sweep m.xml --vary servers=1:4:1 -o r.csv");
    assert_contains(resumed.err, "of 4 points were taken");
    assert_string_equal(get_file("r.csv"), succeed("orrery sweep m.xml --vary servers=1:4:1 --format csv"));
}

TEST(a_program_started_by_itself_does_not_load_mpi)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    const char *loaded = shell("LD_DEBUG=files orrery run m.xml --replications 2").err;
    assert_contains(loaded, "libm.so");
    assert_lacks(loaded, "libmpi");
}

TEST(a_copy_without_the_module_says_how_to_get_it)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    Outcome outcome = shell("cp \"$ORRERY_BUILD/orrery\" . && OMPI_COMM_WORLD_SIZE=2 ./orrery run m.xml");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "install libopenmpi-dev and openmpi-bin, then run tools/quickstart");
}

TEST(ranks_fit_a_network_as_one_process_does)
{
    static const char fit[] = "fit %s/network.xml --set 'off_time=exponential(4s)' --rounds 2";
    put_file("links.csv", "from,to,rate,delay\nA,B,10Mbit/s,1ms\n");
    succeed(
        "orrery generate links.csv --gravity 2Mbit/s --set 'off_time=exponential(2s)' --stop 20s --warmup 2s -o one "
        "&& cp -r one many");
    const char *before = get_file("one/network.cfg");
    assert_string_equal(share(format(fit, "many")).out, shell("orrery %s", format(fit, "one")).out);
    assert_string_equal(get_file("many/network.cfg"), get_file("one/network.cfg"));
    assert_string_equal(get_file("many/network.cfg.bak"), before);
}
