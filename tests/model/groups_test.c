/* Groups of parameters, declared by reference and passed on at once. */
#include "support/simulate.h"

#define INNER                                                                                                   \
    "<galaxy name='inner'><param name='a' value='1s' range='[0, 10]' group='g'/><param name='b' value='2 * a' " \
    "group='g'/>"                                                                                               \
    "<param name='c' value='5'/></galaxy>"
#define GROUP "<params from='inner' group='g'/>"
#define PASSED(attributes) "<star name='x' class='inner' " attributes "><pass group='g'/></star>"

static double setting(const Model *model, const char *name)
{
    return block_setting(block_child(model->graph.universe, "x"), name)->value.number;
}

TEST(a_group_brings_its_members_alone_with_their_defaults_units_and_ranges)
{
    const Model *model = load(GROUP PASSED("") INNER, .set = {"a=500ms"});
    assert_int_equal(model->graph.universe->setting_count, 2);
    assert_exactly(setting(model, "a"), 0.5);
    assert_exactly(setting(model, "b"), 1);
    assert_contains(refusal(GROUP INNER, .set = {"a=11s"}), "'a' must be at least 0 and at most 10");
    assert_contains(refusal(GROUP INNER, .set = {"a=1B"}), "'a' must be a time");
}

TEST(a_default_element_changes_one_members_default)
{
    const char *model = "<params from='inner' group='g'><default name='a' value='3s'/></params>" PASSED("") INNER;
    assert_exactly(setting(load(model), "a"), 3);
    assert_exactly(setting(load(model, .set = {"a=4s"}), "a"), 4);
}

TEST(an_attribute_or_a_setting_of_the_block_goes_before_what_is_passed)
{
    assert_exactly(setting(load(GROUP PASSED("a='7s'") INNER), "a"), 7);
    assert_exactly(setting(load(GROUP PASSED("a='7s'") INNER), "b"), 2);
    assert_exactly(setting(load(GROUP PASSED("") INNER, .set = {"x.a=8s"}), "a"), 8);
}

TEST(a_group_that_is_not_passed_stays_where_it_is)
{
    assert_exactly(setting(load(GROUP "<star name='x' class='inner'/>" INNER, .set = {"a=4s"}), "a"), 1);
}

TEST(a_loops_variable_does_not_hide_a_member)
{
    assert_exactly(setting(load(GROUP "<for var='a' from='9' to='9'>" PASSED("") "</for>" INNER), "a"), 1);
}

TEST(the_words_for_groups_can_still_name_parameters)
{
    const Model *model =
        load("<galaxy name='old'><param name='pass'/><param name='group'/><param name='params'/></galaxy>"
             "<star name='x' class='old' pass='1' group='2' params='3'/>");
    assert_exactly(setting(model, "pass") + setting(model, "group") + setting(model, "params"), 6);
}

TEST(tcps_parameters_reach_both_pools_of_a_node)
{
    const Model *model = load("<params from='HttpClients' group='tcp'/>"
                              "<star name='x' class='clientServerNode' address='A'><pass group='tcp'/></star>",
                              .set = {"mss=536B"});
    const Block *node = block_child(model->graph.universe, "x");
    assert_exactly(block_setting(block_child(node, "browsers"), "mss")->value.number, 536);
    assert_exactly(block_setting(block_child(block_child(node, "web"), "pool"), "mss")->value.number, 536);
}

TEST(mistakes_with_groups_are_named)
{
    const char *cases[][2] = {
        {"<params from='iner' group='g'/>" INNER, "unknown class 'iner'; did you mean 'inner'?"},
        {"<params from='HttpClients' group='tpc'/>", "HttpClients has no group of parameters 'tpc'"},
        {GROUP "<param name='a'/>" INNER, "'a' is declared twice"},
        {"<params from='inner' group='g'><default name='c' value='1'/></params>" INNER, "has no parameter 'c'"},
        {"<params from='inner' group='g'><default name='a' value='1'/><default name='a' value='2'/></params>" INNER,
         "two defaults"},
        {PASSED("") INNER, "there is no group of parameters 'g' to pass on"},
        {GROUP "<star name='x' class='Sink'><pass group='g'/></star>" INNER, "unknown parameter 'a'; Sink takes none"},
        {"<pass group='g'/>", "<pass> cannot stand inside <universe>"},
        {"<star name='x' class='Sink'><param name='a'/></star>", "<star> holds nothing"},
        {"<galaxy name='p'><params from='q' group='g'/></galaxy><galaxy name='q'><params from='p' group='g'/></galaxy>",
         "come from itself"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(cases[i][0]), cases[i][1]);
}

TEST(files_that_take_groups_from_each_other_are_refused)
{
    put_file("p.xml", "<galaxy name='p'><params from='q' group='g'/></galaxy>");
    put_file("q.xml", "<galaxy name='q'><params from='p' group='g'/></galaxy>");
    assert_contains(refusal("<star name='x' class='p'/>"), "q.xml:1: error: the parameters of p come from itself");
}

#define TCP_GROUP "<params from='HttpClients' group='tcp'/>"
#define OLD_MEMBERS                                                                                        \
    "<param name='tcp'/><param name='mss'/><param name='window'/>"                                         \
    "<param name='initial_window'/><param name='rto_initial'/><param name='rto_min'/><param name='sack'/>" \
    "<param name='delayed_ack'/><param name='ack_delay'/><param name='limited_transmit'/>"

TEST(a_later_member_of_a_group_yields_its_name_to_a_models_own)
{
    const Model *model =
        load(TCP_GROUP "<param name='jitter' value='3s'/><param name='rack' value='7'/>"
                       "<star name='x' class='clientServerNode' address='A'><pass group='tcp'/></star>");
    assert_exactly(setting(model, "jitter") + setting(model, "rack"), 0);
    assert_contains(refusal(TCP_GROUP "<param name='mss' value='1'/>"), "declared twice");
}

TEST(a_class_that_lists_the_earlier_members_takes_the_group_while_the_later_ones_are_off)
{
    const char *model = TCP_GROUP "<galaxy name='old'>" OLD_MEMBERS "<param name='jitter' value='3s'/></galaxy>"
                                  "<star name='x' class='old'><pass group='tcp'/></star>";
    assert_exactly(setting(load(model), "jitter"), 3);
    assert_contains(refusal(model, .set = {"prr=true"}), "'prr' is set, but old does not have it");
    assert_contains(refusal(model, .set = {"jitter=1ms"}), "'jitter' is set");
}

TEST(a_node_may_bear_the_name_of_a_member)
{
    const Model *model =
        load(TCP_GROUP "<star name='x' class='clientServerNode' address='rack' peers='[jitter, prr]'/>");
    assert_string_equal(block_setting(block_child(model->graph.universe, "x"), "address")->value.text, "rack");
}
