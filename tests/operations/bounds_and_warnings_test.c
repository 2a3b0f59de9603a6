/* Bounds and warnings must reach the user of every command, in every format. */
#include "support/program.h"

#define ROOMY "m.xml --set buffer=60 --show desk.loss"

static double bound_for(double trials)
{
    return 1 - pow(0.05, 1 / trials);
}

TEST(run_and_compare_bound_a_loss_that_was_not_seen)
{
    const json_t *json = ask("run " ROOMY " --show in.count");
    double bound = number(json, "metrics/desk.loss/upper95");
    assert_near(bound, bound_for(number(json, "metrics/in.count/value")), 1e-9);
    assert_null(json_object_get(member(json, "metrics/in.count"), "upper95"));
    const char *text = format("0%%  <%.2g%%", 100 * bound);
    assert_contains(succeed("orrery run " ROOMY), text);
    assert_contains(succeed("orrery compare " ROOMY), text);
    assert_contains(succeed("orrery run " ROOMY " --format csv"), "note\ndesk.loss,0,0,fraction,upper95=0.001");
    assert_contains(succeed("orrery compare " ROOMY " --format csv"), ",upper95=0.001");
    assert_lacks(succeed("orrery run m.xml"), "<");
}

TEST(an_endless_queue_can_lose_nothing_and_needs_no_bound)
{
    put_file("q.xml", "<universe stop='1000s'><star name='in' class='Source' interval='exponential(2s)'/>"
                      "<star name='q' class='Queue'/><star name='s' class='Server' service='1s'/>"
                      "<star name='end' class='Sink'/><connect from='in' to='q'/><connect from='q' to='s'/>"
                      "<connect from='s' to='end'/><connect from='s.idle' to='q.demand'/></universe>");
    assert_null(json_object_get(member(ask("run q.xml"), "metrics/q.loss"), "upper95"));
    assert_near(number(ask("run q.xml --set q.capacity=60"), "metrics/q.loss/upper95"), bound_for(500), 0.15);
}

TEST(a_share_that_was_always_seen_is_bounded_from_below)
{
    const char *run = "run m.xml --set desk.target=1h --show desk.service_level";
    assert_near(1 - number(ask(run), "metrics/desk.service_level/lower95"), bound_for(0.5 * 3900), 0.1);
    assert_contains(succeed("orrery %s", run), "100%  >99.8");
}

TEST(a_sweep_gives_bounds_after_its_other_columns_and_through_its_journal)
{
    double bound = number(ask("run " ROOMY), "metrics/desk.loss/upper95");
    const char *sweep = "sweep m.xml --show desk.loss --show desk.wait --jobs 1 --vary buffer=1,60";
    assert_contains(succeed("orrery %s", sweep), "0%  <");
    const char *csv = succeed("orrery %s --format csv", sweep);
    assert_contains(csv, "buffer,desk.loss,desk.loss ci95,desk.wait,desk.wait ci95,desk.loss upper95\n");
    assert_contains(csv, ",\n60,0,0,");
    complaint(1, format("%s,0.5,2 -o r.json", sweep));
    assert_contains(complaint(0, format("%s -o r.json", sweep)), "2 of 2 points were taken");
    assert_exactly(number(parse_json(get_file("r.json")), "points/1/metrics/desk.loss/upper95"), bound);
}

TEST(size_bounds_the_losses_of_its_attempts)
{
    const char *size = "size m.xml --vary buffer=0:60 --goal 'desk.loss <= 10%'";
    const json_t *attempts = member(ask(size), "attempts");
    const json_t *last = json_array_get(attempts, json_array_size(attempts) - 1);
    assert_near(number(last, "goals/desk.loss <= 10%/upper95"), bound_for(8 * 0.5 * 3900), 0.05);
    assert_contains(succeed("orrery %s", size), "0%  <");
    assert_contains(succeed("orrery %s --format csv", size), "desk.loss ci95,desk.loss upper95\n");
}

TEST(size_finds_a_whole_number_where_only_a_stars_setup_refuses_a_fraction)
{
    static const char *const lists[] = {"[4, day]", "[4, max(day, 4)]"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        put_file("s.xml", format("<universe name='s' stop='200s'><param name='day' value='6'/>"
                                 "<star name='desk' class='station' service='1s' shift_times='[0s, 100s]' "
                                 "shift_servers='%s'/><star name='in' class='Source' interval='1s'/>"
                                 "<connect from='in' to='desk'/></universe>",
                                 lists[i]));
        assert_exactly(number(ask("size s.xml --vary day=3:10 --goal 'desk.on_duty >= 5.2'"), "answer/day"), 7);
    }
}

/* A router warns when it first gets a particle with no destination. One replication in fifty sends it one. */
static void put_rare_fault(void)
{
    put_file("r.xml", "<universe name='r' stop='10s'><param name='odds' value='0.002'/>\n"
                      "<star name='in' class='Source' interval='1s'/><star name='done' class='Sink'/>\n"
                      "<star name='fork' class='Branch' weights='[1 - odds, odds]'/>\n"
                      "<star name='hub' class='Router' address='hub'/>\n"
                      "<connect from='in' to='fork'/><connect from='fork.out[0]' to='done'/>"
                      "<connect from='fork.out[1]' to='hub'/></universe>");
}

static void assert_warned_once(const char *arguments)
{
    const char *messages = complaint(0, arguments);
    assert_contains(messages, "no destination");
    assert_lacks(strstr(messages, "no destination") + 1, "no destination");
    assert_contains(messages, "(in replication ");
}

TEST(a_warning_that_only_later_replications_meet_is_given_once)
{
    put_rare_fault();
    assert_lacks(complaint(0, "run r.xml"), "no destination");
    assert_warned_once("run r.xml --replications 500");
    assert_warned_once("sweep r.xml --vary odds=0,0.002 --replications 500");
}

TEST(size_passes_on_a_warning_from_a_value_that_is_not_its_answer)
{
    put_rare_fault();
    const char *messages = complaint(0, "size r.xml --vary odds=0:0.5 --goal 'done.count >= 10' --tolerance 50%");
    assert_contains(messages, "with odds=0.5: hub: particles with no destination");
}

TEST(a_late_points_warning_is_not_crowded_out_by_those_of_earlier_ones)
{
    put_rare_fault();
    const char *sweep = "sweep r.xml --vary odds=0,0.5 --vary 'in.interval=exponential(1s)' --vary in.limit=100:250:1 "
                        "--set 'in.start=8s' --stop 20s";
    const char *messages = complaint(0, sweep);
    assert_contains(messages, "too short");
    assert_contains(messages, "no destination");
}
