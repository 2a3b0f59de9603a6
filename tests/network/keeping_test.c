/* `generate` and `fit` lose nobody's work. */
#include "fixtures.h"

#define SHORT_RUNS "--set 'off_time=exponential(2s)' --stop 40s --warmup 2s"
/* Half the load is missing, so a second round follows the first. */
#define FIT "orrery fit net/network.xml --set 'off_time=exponential(4s)' --jobs 1"

static Outcome generate_rate(int rate)
{
    return generate_from("A,B,100,1\n", format("A,B,%d\nB,A,9\n", rate), SHORT_RUNS);
}

/* The fit stands still after its first round while the action is carried out, with its process number in $fit. */
static Outcome during_a_fit(const char *action)
{
    return shell("mkfifo rounds; " FIT " --replications 12 > rounds & fit=$!; "
                 "{ read header; read first; kill -STOP $fit; %s; kill -CONT $fit; cat; } < rounds; wait $fit",
                 action);
}

TEST(an_untouched_network_is_replaced_without_a_copy)
{
    generate_rate(10);
    assert_string_equal(generate_rate(20).err, "");
    assert_string_equal(succeed("ls net"), "network.cfg\nnetwork.xml\n");
}

TEST(each_edited_network_gets_a_copy_of_its_own_that_runs)
{
    generate_rate(10);
    succeed("echo '<!-- mine -->' >> net/network.xml && cp -r net first");
    assert_contains(generate_rate(20).err, "a copy of it is in net/earlier-1");
    succeed("sed -i 's/^int down 0/int down 1/' net/network.cfg");
    assert_contains(generate_rate(30).err, "a copy of it is in net/earlier-2");
    succeed("diff -r first net/earlier-1 && orrery check net/earlier-1/network.xml");
    assert_contains(get_file("net/earlier-2/network.cfg"), "int down 1");
}

TEST(a_network_without_checksums_gets_a_copy_only_if_it_differs)
{
    generate_rate(10);
    succeed("sed -i '$d' net/network.*");
    assert_string_equal(generate_rate(10).err, "");
    succeed("sed -i '$d' net/network.*");
    assert_contains(generate_rate(20).err, "net/earlier-1");
}

TEST(when_one_file_cannot_be_written_the_other_stays)
{
    generate_rate(10);
    const char *before = get_file("net/network.cfg");
    succeed("ln -sf /dev/full net/network.xml");
    assert_int_equal(generate_rate(20).status, 1);
    assert_string_equal(get_file("net/network.cfg"), before);
}

TEST(a_network_that_check_would_refuse_is_not_written)
{
    put_file("links.csv", "from,to,rate,delay,buffer\nA,B,1Mbit/s,1ms,1e30\n");
    Outcome outcome = shell("orrery generate links.csv --gravity 1Mbit/s -o net");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "'buffer' must be a whole number");
    succeed("test ! -e net");
}

TEST(too_many_clients_come_with_the_link_that_they_overload)
{
    assert_contains(generate_from("A,B,1e7,1\nB,C,1e4,1\n", "A,C,1e6\n", "").err, "would make link[B:C] 100");
}

TEST(a_fit_keeps_other_writers_away_and_its_network_gets_a_copy_afterwards)
{
    generate_rate(10);
    Outcome outcome = during_a_fit(FIT " 2> second; orrery generate links.csv --gravity 1Mbit/s -o net 2> third");
    assert_contains(get_file("second"), "at work on this network");
    assert_contains(get_file("third"), "at work on this network");
    assert_contains(outcome.out, "clients are now in network.cfg");
    assert_string_equal(succeed("ls net"), "network.cfg\nnetwork.cfg.bak\nnetwork.xml\n");
    assert_contains(generate_rate(10).err, "net/earlier-1");
}

TEST(a_killed_fit_locks_nothing)
{
    generate_rate(10);
    during_a_fit("kill -KILL $fit");
    assert_int_equal(generate_rate(20).status, 0);
}

TEST(an_edit_during_a_fit_stays_and_so_does_the_fit)
{
    generate_rate(10);
    const char *before = get_file("net/network.cfg");
    Outcome outcome = during_a_fit("echo '# mine' >> net/network.cfg");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "edited during the fit");
    assert_string_equal(get_file("net/network.cfg"), format("%s# mine\n", before));
    succeed("orrery check net/fitted-1/network.xml");
}

TEST(a_fit_that_could_not_be_saved_does_not_start)
{
    generate_rate(10);
    Outcome outcome = shell("mkdir net/network.cfg.bak; " FIT);
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "cannot write 'net/network.cfg.bak'");
    assert_string_equal(outcome.out, "");
}

TEST(ctrl_c_keeps_the_best_round)
{
    generate_rate(10);
    const char *before = get_file("net/network.cfg");
    Outcome outcome = during_a_fit("kill -CONT $fit; read second; kill -INT $fit");
    assert_int_equal(outcome.status, 130);
    assert_contains(outcome.err, "the best round so far is kept");
    assert_string_not_equal(get_file("net/network.cfg"), before);
    assert_string_equal(get_file("net/network.cfg.bak"), before);
}
