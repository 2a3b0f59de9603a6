#include "base/file.h"
#include "support/program.h"

/* Jobs arrive at 1, 2, 3 ... s and take 1.5 s, so every second one is lost. */
static void put_clockwork(void)
{
    put_file("c.xml", "<universe name='clock \"work\"' stop='4s'>"
                      "<star name='in' class='Source' interval='1s' job_class=\"'=a'\"/>"
                      "<star name='desk' class='station' service='1.5s' buffer='0'/><star name='done' class='Sink'/>"
                      "<connect from='in' to='desk'/><connect from='desk' to='done'/></universe>");
}

TEST(json_gives_base_units_fractions_and_null)
{
    put_clockwork();
    const json_t *json = ask("run c.xml --seed=7");
    assert_exactly(number(json, "format_version"), 1);
    assert_string_equal(string(json, "model"), "clock \"work\"");
    assert_exactly(number(json, "metrics/desk.loss/value"), 0.5);
    assert_string_equal(string(json, "metrics/desk.loss/unit"), "fraction");
    assert_exactly(number(json, "metrics/done.latency/value"), 1.5);
    assert_exactly(number(json, "run/seed"), 7);
    assert_int_equal(strlen(string(json, "run/fingerprint")), 16);
    assert_true(json_is_null(member(ask("run c.xml --stop 2s"), "metrics/done.latency/value")));
}

TEST(the_extension_picks_the_format_and_show_picks_the_metrics)
{
    put_clockwork();
    assert_string_equal(succeed("orrery run c.xml -o r.csv --show in.count --show '*.sojourn_max'"), "");
    assert_contains(get_file("r.csv"), "metric,value,ci95,unit,note\ndesk.sojourn_max,1.5,,s,\nin.count,4,");
    succeed("orrery run c.xml -o r.JSON --as-drawn");
    assert_null(json_object_get(member(parse_json(get_file("r.JSON")), "metrics"), "desk.queue.loss"));
    assert_exactly(number(ask("run c.xml --as-drawn --show desk.queue"), "metrics/desk.queue.loss/value"), 0.5);
    assert_contains(complaint(1, "run c.xml --show desk.los"), "did you mean 'desk.loss'?");
}

TEST(the_table_is_short_and_ranks_a_large_array_by_utilization)
{
    put_file("a.xml", "<universe name='a' stop='100s'><star name='in' class='Source' interval='1s' start='0s'/>"
                      "<star name='desk' class='station' count='50' service='(index + 1) * 10ms'/>"
                      "<star name='done' class='Sink'/><connect from='in' to='desk[*]'/>"
                      "<connect from='desk[*]' to='done'/></universe>");
    const char *table = succeed("orrery run a.xml | tr -s ' '");
    assert_contains(table, "\nbusiest 10 of 50 utilization");
    assert_contains(table, "\ndesk[49] 50% ");
    assert_true(strstr(table, "desk[49]") < strstr(table, "desk[40]"));
    assert_lacks(table, "desk[39]");
    assert_contains(table, "\ndone.count 5,000");
    assert_contains(succeed("orrery run a.xml --show 'desk[3].*' | tr -s ' '"), "\ndesk[3].sojourn_max 40 ms\n");
}

TEST(series_and_histograms_reach_every_format)
{
    put_clockwork();
    const char *options = "run c.xml --at 3s,0.5s:2.5s:1s --show desk.in_system --histogram done.latency";
    const json_t *json = ask(options);
    assert_true(json_equal(member(json, "series/desk.in_system/time"), parse_json("[0.5, 1.5, 2.5, 3]")));
    assert_true(json_equal(member(json, "series/desk.in_system/value"), parse_json("[0, 1, 0, 1]")));
    assert_exactly(number(json, "histograms/done.latency/low/0"), 1.5);
    const char *csv = succeed("orrery %s --format csv", options);
    assert_contains(csv, "metric,value,ci95,unit,note,time,low,high\n");
    assert_contains(csv, "\ndesk.in_system,1,,,,1.5,,\n");
    assert_contains(csv, "\ndone.latency,1,,s,count,,1.5,");
    const char *table = succeed("orrery %s | tr -s ' '", options);
    assert_contains(table, "\n 1.5 s 1\n");
    assert_contains(table, "from 1.5 s 100.00% ####");
}

TEST(an_answer_by_formula_has_a_note_and_no_interval)
{
    const json_t *json = ask("run m.xml --method analytic");
    assert_near(number(json, "metrics/desk.wait/value"), 1, 1e-9);
    assert_true(json_is_null(member(json, "metrics/desk.wait/ci95")));
    assert_true(starts_with(string(json, "metrics/desk.wait/note"), "exact"));
    assert_contains(succeed("orrery run m.xml --method analytic"), "\n[1] exact");
}

TEST(a_trace_is_filtered_keeps_text_as_text_and_changes_nothing)
{
    put_clockwork();
    assert_true(json_equal(ask("run c.xml --trace t.csv"), ask("run c.xml")));
    assert_string_equal(succeed("grep drop t.csv | cut -d, -f1,2,4,11"), "2,drop,desk,\"'=a\"\n4,drop,desk,\"'=a\"\n");
    succeed("orrery run c.xml --trace b.csv --trace-block done --trace-time :2.5s");
    assert_string_equal(
        succeed("cut -d, -f1,2,4- b.csv | cut -d, -f1-7"),
        "time,event,block,output,to,input,arrival\n1,send,desk,out,done,in,2.5\n2.5,release,done,,,,\n");
    succeed("orrery run c.xml --as-drawn --trace t.csv");
    succeed("orrery run c.xml --as-drawn --trace p.csv --trace-particle $(grep -m1 drop t.csv | cut -d, -f3)");
    assert_string_equal(succeed("cut -d, -f1,2,4 p.csv"), "time,event,block\n2,send,in\n2,drop,desk.queue\n");
    assert_contains(complaint(1, "run c.xml --trace t.csv --trace-block dnoe"), "did you mean 'done'?");
}

TEST(an_arrival_beyond_the_clock_is_traced_as_never)
{
    put_file("d.xml",
             "<universe stop='1s'><star name='in' class='Source' interval='1s'/><star name='done' class='Sink'/>"
             "<star name='way' class='Delay' time='200d'/><connect from='in' to='way'/>"
             "<connect from='way' to='done'/></universe>");
    assert_string_equal(
        succeed("orrery run d.xml --trace t.csv >/dev/null && grep send,.*,way,out t.csv | cut -d, -f8"), "inf\n");
}

TEST(stars_write_into_the_output_folder_from_the_first_replication)
{
    put_file("r.xml", "<universe name='r' stop='2s'><star name='in' class='Source' interval='1s'/>"
                      "<star name='tape' class='Recorder' file='tape.csv'/><connect from='in' to='tape'/></universe>");
    succeed("orrery check r.xml && orrery run r.xml --output-dir a/b --replications 3");
    assert_false(file_exists("tape.csv"));
    assert_string_equal(succeed("wc -l < a/b/tape.csv"), "3\n");
    succeed("orrery run r.xml && cmp tape.csv a/b/tape.csv");
}

TEST(the_log_holds_what_the_chosen_blocks_say)
{
    const char *model = format("%s --method analytic", source_path("universes/small_network.xml"));
    succeed("orrery run %s --log all.log --verbose 3", model);
    succeed("orrery run %s --log none.log --verbose 3 --verbose '*=0'", model);
    assert_true(strlen(get_file("all.log")) > 0);
    assert_string_equal(get_file("none.log"), "");
    assert_contains(shell("orrery run %s --verbose 3", model).err, get_file("all.log"));
    assert_contains(complaint(1, "run m.xml --verbose nobody=1"), "no block matches 'nobody'");
}

TEST(a_failure_leaves_earlier_files_alone)
{
    put_file("r.json", "precious");
    put_file("t.csv", "precious");
    complaint(1, "run m.xml --set load=oops -o r.json --trace t.csv");
    complaint(1, "run m.xml --show nothing -o r.json --trace t.csv");
    assert_contains(complaint(1, "run m.xml -o m.xml --format json"), "this is an input");
    assert_contains(complaint(1, "run m.xml --trace m.xml"), "this is an input");
    assert_string_equal(succeed("cat r.json t.csv; ls -A | wc -l"), "preciousprecious3\n");
}

TEST(a_place_that_cannot_be_written_is_noticed)
{
    assert_contains(complaint(1, "run m.xml --stop 1e12s -o nowhere/r.json"), "cannot write 'nowhere/r.json'");
    assert_contains(complaint(1, "run m.xml > /dev/full"), "cannot write to standard output");
    assert_contains(complaint(1, "run m.xml --trace /dev/full"), "/dev/full");
}

TEST(an_unreached_precision_gives_status_3_and_quiet_drops_other_warnings)
{
    assert_contains(complaint(3, "run m.xml --precision 0.1% --watch desk.wait --max-replications 9"),
                    "after 9 replications");
    assert_contains(complaint(0, "run m.xml --set load=2"), "desk never settles");
    assert_string_equal(complaint(0, "run m.xml --set load=2 --quiet"), "");
    assert_contains(string(ask("run m.xml --set load=2 --quiet"), "warnings/0"), "desk never settles");
}

TEST(ctrl_c_prints_partial_results_and_keeps_the_earlier_file)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    put_file("r.json", "precious");
    /* The first bytes of the trace show that the run is under way. */
    Outcome outcome = shell("mkfifo t; orrery run m.xml --stop 1e12s -o r.json --trace t & "
                            "{ head -c 100000; kill -INT $!; cat; } < t > /dev/null; wait $!");
    assert_int_equal(outcome.status, 130);
    assert_true(json_is_true(member(parse_json(outcome.out), "run/partial")));
    assert_contains(outcome.err, "the results are partial");
    assert_string_equal(get_file("r.json"), "precious");
}

TEST(a_piped_store_serves_a_model_that_reads_levels)
{
    put_file("m.xml", "<universe stop='5s'><star name='job' class='Source' interval='inf' start='0s'/>"
                      "<star name='desk' class='station' service='8s' speed='cfg.pace * self.in_system'/>"
                      "<star name='done' class='Sink'/><connect from='job' to='desk'/><connect from='desk' to='done'/>"
                      "</universe>");
    assert_contains(succeed("echo double pace 2 | orrery run m.xml --config /dev/stdin --show desk.sojourn"),
                    "desk.sojourn  4 s");
}

TEST(an_instant_that_is_named_twice_is_given_once)
{
    assert_int_equal(json_array_size(member(ask("run m.xml --at 0s:10s:5s,5s"), "series/desk.in_system/time")), 3);
}

TEST(formulas_leave_nothing_to_trace)
{
    assert_contains(complaint(2, "run m.xml --method analytic --trace t.csv"), "sends none");
}

TEST(the_log_has_rare_events_then_drops_then_every_particle)
{
    put_file("b.xml", "<universe name='b' stop='4s'><star name='in' class='Source' interval='1s' job_class='gold'/>"
                      "<star name='desk' class='station' service='0.25s' buffer='0' uptime='2.5s' repair='1s'/>"
                      "<star name='done' class='Sink'/><connect from='in' to='desk'/><connect from='desk' to='done'/>"
                      "</universe>");
    const char *plain = succeed("orrery run b.xml --format json --log 1.log");
    assert_string_equal(get_file("1.log"),
                        "2.5 desk.server: server 0 breaks down\n3.5 desk.server: server 0 is repaired\n");
    assert_string_equal(succeed("orrery run b.xml --log 2.log --verbose 2 >/dev/null; sed -E 's/[0-9]{9,}/N/' 2.log"),
                        "2.5 desk.server: server 0 breaks down\n3 desk.queue: drops particle N of class gold\n"
                        "3.5 desk.server: server 0 is repaired\n");
    assert_string_equal(succeed("orrery run b.xml --format json --log 3.log --verbose done=3"), plain);
    assert_string_equal(succeed("cut -d' ' -f1-3 3.log"), "1.25 done: ends\n2.25 done: ends\n");
    assert_contains(complaint(0, "run m.xml --log empty.log"), "nothing was logged");
}

TEST(a_misspelt_key_in_an_overlay_draws_a_warning)
{
    put_file("base.cfg", "double delay 1\n");
    put_file("typo.cfg", "int servers 2\ndouble dealy 2\n");
    assert_string_equal(complaint(0, "check m.xml --config base.cfg --config typo.cfg"),
                        "typo.cfg:2: warning: 'dealy' replaces no key of the model's store; did you mean 'delay'?\n");
}

TEST(a_slot_that_nothing_uses_draws_a_warning)
{
    assert_contains(complaint(0, "run m.xml --slot 1s"), "no effect");
    assert_lacks(complaint(0, "run m.xml --slot 1s --set desk.method=tfa"), "no effect");
}
