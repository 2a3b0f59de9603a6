/* Input past the limits, and output that cannot be finished. */
#include "support/simulate.h"

#include <fcntl.h>
#include <unistd.h>

static const char *repeated(const char *piece, size_t times)
{
    Text text = {test_arena()};
    for (size_t i = 0; i < times; i++)
        text_add(&text, piece);
    return text_string(&text);
}

static const char *loop(const char *turns, const char *body)
{
    return format("<for var='i' from='1' to='%s'>%s</for>", turns, body);
}

TEST(loops_that_multiply_work_are_refused)
{
    assert_contains(refusal(loop("9999", loop("9999", loop("9999", "")))), "turns of <for>");
    const char *million = format("<param name='a' value='[%s1]'/><param name='b' value='[%sa]'/>", repeated("1,", 999),
                                 repeated("a,", 999));
    assert_contains(refusal(format("%s%s", million, loop("1e6", "<if test='[b] == none'/>"))),
                    "model.xml:2: error: loading takes more than the limit");
    assert_contains(refusal(loop("1e6", "<metric name='m{i}' value='1'/>")), "<metric> elements in one block");
    assert_contains(refusal(format("<star name='a' class='Source' interval='1s'/><star name='s' class='Sink' "
                                   "count='1000'/>%s",
                                   loop("1e4", "<connect from='a' to='s[*]'/>"))),
                    "more wires than the limit");
}

TEST(long_names_and_huge_crowds_are_refused)
{
    assert_contains(refusal(format("<star name='%s' class='Sink' count='4e5'/>", repeated("x", 1001))), "block's path");
    assert_contains(refusal(CHAIN("in Source interval='1s' batch='1e12'", "done Sink")), "'batch'");
    assert_contains(refusal("<star name='p' class='Population' users='5e6' think='1s' count='11'/>"),
                    "more users than");
    const char *network = source_path("universes/small_network.xml");
    assert_contains(refusal(network, .set = {"users=3e7"}), "more clients than the limit of 50000000");
    assert_contains(refusal(network, .set = {"near.bulk=2e6"}), "more bulk transfers than the limit");
}

/* The sanitizers cannot start in so little address space. */
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST(a_growing_queue_is_named_even_if_memory_runs_out_before_the_limit)
{
    put_file("m.xml", format("<universe stop='1e4s'>%s</universe>",
                             CHAIN("in Source interval='1us'", "far Delay time='9000s'", "done Sink")));
    Outcome outcome = shell("ulimit -v 300000; orrery run m.xml --threads 1");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "in 'far'");
}
#endif

static void put_recording_model(const char *file)
{
    put_file("m.xml", format("<universe stop='1e4s'>%s</universe>",
                             CHAIN("in Source interval='1s'", format("log Recorder file='%s'", file), "done Sink")));
}

TEST(a_kill_or_a_closed_pipe_or_a_full_disk_leaves_the_folder_as_it_was)
{
    static const char *const ends[] = {
        "orrery run m.xml --stop 1e12s -o r.json --trace t & { head -c 99999; kill -KILL $!; } <t >/dev/null; wait $!",
        "orrery run m.xml --stop 1e12s -o r.json --trace t & head -c 99999 <t >/dev/null; wait $!",
        "ulimit -f 8; orrery run m.xml -o r.json",
    };
    put_recording_model("log.csv");
    succeed("mkfifo t; echo precious | tee log.csv > r.json");
    /* Elsewhere, as on NFS, a temporary file may stay. */
    int nameless = open(".", O_TMPFILE | O_WRONLY, 0600);
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        assert_int_not_equal(shell("%s", ends[i]).status, 0);
        assert_string_equal(succeed("cat log.csv r.json"), "precious\nprecious\n");
        if (nameless >= 0)
            assert_string_equal(succeed("ls -A"), "log.csv\nm.xml\nr.json\nt\n");
    }
    if (nameless >= 0)
        close(nameless);
}

TEST(a_model_cannot_write_outside_the_output_folder)
{
    succeed("mkdir out away; ln -s ../away out/link; ln -s ../away/x out/dangling");
    const char *const names[] = {"../away/x", "a/../../away/x", "link/x", "dangling",
                                 format("%s/away/x", succeed("printf %%s \"$PWD\""))};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        put_recording_model(names[i]);
        assert_contains(shell("orrery run m.xml --output-dir out").err, "not a file under the output folder");
    }
    assert_string_equal(succeed("ls -A away"), "");
}
