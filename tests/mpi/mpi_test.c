/* Three local ranks must give what one process gives. */
#include "support/requests.h"
#include "support/tools.h"

/* Open MPI keeps memory until the process ends, which the leak checker would report. */
static Outcome launch(const char *command)
{
    require_tool("Open MPI, and a build with it", "command -v mpirun && test -e \"$ORRERY_BUILD/orrery_mpi.so\"");
    put_file("m.xml", QUEUE_UNIVERSE);
    return shell("ASAN_OPTIONS=exitcode=99:detect_leaks=0 mpirun --allow-run-as-root --oversubscribe --bind-to none "
                 "--mca pml ob1 --mca btl self,vader --timeout 300 -n 3 %s",
                 command);
}

static Outcome share(const char *arguments)
{
    return launch(format("orrery %s", arguments));
}

/* Rank 2 is the odd one: for it the script has $odd set to 1, and for the others to 0. */
static void assert_refused(const char *script, const char *reason)
{
    put_file("each.sh", format("odd=$((OMPI_COMM_WORLD_RANK / 2))\n%s\n", script));
    Outcome outcome = launch("sh each.sh");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, reason);
    assert_string_equal(outcome.out, "");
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
    assert_same_as_alone(
        "optimize m.xml --stop 500s --vary buffer=0:9 --vary servers=1:3 --minimize '4 * servers + buffer' "
        "--goal 'desk.loss <= 5%' --max-replications 16");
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

TEST(a_rank_with_other_options_is_named)
{
    assert_refused("orrery run m.xml --replications 8 --set servers=$((1 + odd))",
                   "rank 2 has 'servers=2' where rank 0 has 'servers=1'");
    put_file("0.json", "{\"command\": \"commands\"}");
    put_file("1.json", "{\"command\": \"stars\"}");
    assert_refused("orrery request < $odd.json", "rank 2 has another request");
}

TEST(a_rank_with_other_files_is_named)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    succeed("mkdir 0 1 && cp m.xml 0");
    assert_refused("cd $odd; orrery run m.xml", "m.xml: error: rank 2 cannot read this file");
    succeed("sed s/exponential/constant/ m.xml > 1/m.xml");
    assert_refused("cd $odd; orrery sweep m.xml --vary load=0.1:0.9:0.1", "m.xml: error: rank 2 has another content");
}

/* The points take a while, or the leader could finish them all by itself. */
TEST(a_file_that_only_some_points_read_is_compared_too)
{
    put_file("t.xml", "<universe stop='9s'><param name='n' value='1'/><star name='in' class='TraceSource' "
                      "file='{n}.csv'/><star name='done' class='Sink'/><connect from='in' to='done'/>"
                      "<star name='busy' class='Source' interval='2us'/><connect from='busy' to='done'/></universe>");
    succeed("mkdir 0 && cp t.xml 0 && for n in 1 2 3 4 5 6 7 8; do printf 'time\\n1\\n' > 0/$n.csv; done && "
            "cp -r 0 1 && for n in 2 3 4 5 6 7; do echo 2 >> 1/$n.csv; done");
    assert_refused("cd $((OMPI_COMM_WORLD_RANK > 0)); orrery sweep t.xml --vary n=1:8:1", ".csv: error: rank ");
}

TEST(a_script_may_have_each_rank_run_its_own_command)
{
    put_file("each.sh", "ORRERY_MPI=0 orrery run m.xml --seed $OMPI_COMM_WORLD_RANK -o $OMPI_COMM_WORLD_RANK.csv");
    assert_int_equal(launch("sh each.sh").status, 0);
    assert_string_equal(get_file("2.csv"), succeed("orrery run m.xml --seed 2 --format csv"));
}

TEST(another_mpis_launcher_is_refused)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    Outcome outcome = shell("PMI_RANK=0 PMI_SIZE=4 orrery run m.xml");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "MPICH");
    succeed("PMI_RANK=0 PMI_SIZE=1 orrery check m.xml && PMI_RANK=3 PMI_SIZE=4 ORRERY_MPI=0 orrery check m.xml");
}
