/* Each edit changes the bytes that it must, and no others. */
#include "editing/editing.h"

#define ADD(class) "{`edit`: `add`, `class`: `" class "`, `x`: 10, `y`: 20}"
#define CONNECT(from, to) "{`edit`: `connect`, `from`: {`block`: `" from "`}, `to`: {`block`: `" to "`}}"
#define SET(block, name, value) "{`edit`: `set`, `block`: `" block "`, `name`: `" name "`, `value`: " value "}"
#define RENAME(block, name) "{`edit`: `rename`, `block`: `" block "`, `name`: `" name "`}"
#define REMOVE(block) "{`edit`: `remove`, `blocks`: [`" block "`]}"

static const char empty[] = "<universe stop=\"100000s\"/>\n";

static const char farm[] =
    "<universe stop='100s'>\n"
    "  <param name='n' value='2'/>\n"
    "  <star name='in' class='Source' interval='1s'/> <!-- steady -->\n"
    "  <star name='split' class='RoundRobin'/>\n"
    "  <star name='desk' class='station' count='n' service='1s'/>\n"
    "  <star name='done' class='Sink'/>\n"
    "  <connect from='in' to='split'/>\n"
    "  <connect from='split.out[*]' to='desk[*]'/>\n"
    "  <for var='i' from='0' to='n - 1'>\n"
    "    <connect from='desk[i].out' to='done'/>\n"
    "  </for>\n"
    "  <metric name='first' from='desk[0].wait'/>\n"
    "  <metric name='worst' value='max(desk[*].wait) &lt; 1s and &apos;desk.x&apos; != &apos;&apos;'/>\n"
    "</universe>\n";

TEST(three_blocks_and_two_wires_make_a_stable_queue)
{
    const char *text = EDITED(empty, ADD("Source"), ADD("station"), ADD("Sink"), CONNECT("source", "station"),
                              CONNECT("station", "sink"));
    assert_string_equal(text, "<universe stop=\"100000s\">\n"
                              "  <star name=\"source\" class=\"Source\" interval=\"exponential(1s)\"/>\n"
                              "  <star name=\"station\" class=\"station\" service=\"exponential(0.8s)\"/>\n"
                              "  <star name=\"sink\" class=\"Sink\"/>\n"
                              "  <connect from=\"source\" to=\"station\"/>\n"
                              "  <connect from=\"station\" to=\"sink\"/>\n"
                              "  <layout>\n"
                              "    <place block=\"source\" x=\"10\" y=\"20\"/>\n"
                              "    <place block=\"station\" x=\"10\" y=\"20\"/>\n"
                              "    <place block=\"sink\" x=\"10\" y=\"20\"/>\n"
                              "  </layout>\n"
                              "</universe>\n");
    assert_near(number(result_of_run(text, "`method`: `analytic`"), "metrics/station.utilization/value"), 0.8, 1e-12);
    assert_string_equal(string(EDIT_IN(text, NULL, ADD("station")), "result/added/0"), "station2");
}

TEST(every_class_that_is_offered_starts_with_valid_parameters)
{
    const json_t *classes = member(ask("outline"), "classes");
    for (size_t i = 0; i < json_array_size(classes); i++) {
        const json_t *class = json_array_get(classes, i);
        const char *text = EDITED(empty, format(ADD("%s"), string(class, "name")));
        const json_t *error = first_error_of(outline_answer(text, NULL));
        if (error && json_is_true(member(class, "is_offered")) &&
            word_index("missing-parameter wrong-type wrong-unit out-of-range bad-syntax unknown-name",
                       string(error, "code")) >= 0)
            fail_msg("%s%s", text, string(error, "text"));
    }
}

TEST(tabs_line_ends_quotes_and_a_byte_order_mark_survive)
{
    const char *text = "\xef\xbb\xbf<universe>\r\n\t<star name='a' class='Sink' /> <!-- é -->\r\n</universe>";
    assert_string_equal(EDITED(text, SET("a", "doc", "`it's <\\`x\\`> &\\n`"), ADD("Sink")),
                        "\xef\xbb\xbf<universe>\r\n"
                        "\t<star name='a' class='Sink' doc='it&apos;s &lt;\"x\"> &amp;&#10;' /> <!-- é -->\r\n"
                        "\t<star name=\"sink\" class=\"Sink\"/>\r\n"
                        "\t<layout>\r\n\t\t<place block=\"sink\" x=\"10\" y=\"20\"/>\r\n\t</layout>\r\n</universe>");
    assert_string_equal(EDITED(text, REMOVE("a")), "\xef\xbb\xbf<universe>\r\n\t<!-- é -->\r\n</universe>");
}

TEST(a_file_is_written_only_when_asked_and_in_its_own_encoding)
{
    static const char *const cases[][2] = {{"CP1252", "&#945;€"}, {"UTF-16", "α€"}, {"UTF-16BE", "α€"}};
    const char *edit = "--do '{\"edit\": \"set\", \"name\": \"doc\", \"value\": \"α€\"}'";
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put_file("before.txt", "<universe name='é'>\r\n</universe>");
        put_file("after.txt", format("<universe name='é' doc='%s'>\r\n</universe>", cases[i][1]));
        succeed("iconv -f UTF-8 -t %s before.txt | tee old.txt > m.xml; iconv -f UTF-8 -t %s after.txt > new.txt",
                cases[i][0], cases[i][0]);
        assert_contains(succeed("orrery edit m.xml %s && cmp m.xml old.txt", edit), "name='é' doc='α€'");
        succeed("orrery edit m.xml %s -o m.xml && cmp m.xml new.txt", edit);
    }
}

TEST(removing_an_attribute_takes_its_space_or_its_line)
{
    const char *text = "<universe><star name='a' x='1' class='Sink'\n  y='2'\n  z='3'/></universe>";
    assert_contains(EDITED(text, SET("a", "x", "null")), "'a' class='Sink'\n  y");
    assert_contains(EDITED(text, SET("a", "y", "null")), "'Sink'\n  z='3'/>");
    assert_contains(EDITED(text, SET("a", "z", "null")), "y='2'/>");
    assert_contains(REFUSED(text, SET("a", "class", "null")), "needs its 'class'");
}

TEST(renaming_reaches_wires_metrics_and_layout_but_no_text)
{
    const char *text =
        EDITED(farm, "{`edit`: `place`, `block`: `desk[1]`, `x`: 1, `y`: 2}",
               "{`edit`: `bend`, `wire`: `desk[1] -> done`, `bends`: [[3, 4]]}", RENAME("desk[1]", "till"));
    assert_contains(text, "max(till[*].wait) &lt; 1s and &apos;desk.x&apos;");
    assert_contains(text, "<connect from='till[i].out' to='done'/>");
    const json_t *answer = outline_answer(text, NULL);
    assert_null(first_error_of(answer));
    assert_exactly(number(named(member(answer, "result/sheet/blocks"), "till[1]"), "place/y"), 2);
    assert_exactly(number(named(member(answer, "result/sheet/wires"), "till[1] -> done"), "bends/0/1"), 4);
    assert_string_equal(EDITED(farm, RENAME("desk[0]", "till"), RENAME("till[0]", "desk")), farm);
    assert_contains(REFUSED(farm, RENAME("in", "done")), "is taken");
    assert_contains(REFUSED(farm, RENAME("in", "a b")), "cannot be a name");
}

TEST(a_block_takes_along_its_wires_exports_and_emptied_loops)
{
    const char *text = EDITED(farm, REMOVE("desk[0]"));
    assert_contains(text, "  <star name='split' class='RoundRobin'/>\n  <star name='done' class='Sink'/>\n"
                          "  <connect from='in' to='split'/>\n  <metric name='worst'");
}

TEST(the_wires_of_one_element_go_only_together)
{
    assert_contains(REFUSED(farm, "{`edit`: `remove`, `wires`: [`desk[0] -> done`]}"),
                    "select them all, or change line 10");
    assert_lacks(EDITED(farm, "{`edit`: `remove`, `wires`: [`desk[0] -> done`, `desk[1] -> done`]}"), "<for");
}

TEST(a_bus_gets_its_first_free_slot_and_a_stack_one_for_each)
{
    const char *text =
        EDITED(empty, ADD("Branch"), ADD("Sink"), ADD("Sink"), CONNECT("branch", "sink"), CONNECT("branch", "sink2"),
               "{`edit`: `remove`, `wires`: [`branch.out[0] -> sink`]}", CONNECT("branch", "sink2"));
    assert_string_equal(names_in(member(sheet_of(text, NULL), "wires")),
                        "branch.out[1] -> sink2, branch.out[0] -> sink2");
    text = EDITED(empty, ADD("Branch"), ADD("Sink"), SET("sink", "count", "`5`"), CONNECT("branch", "sink"));
    assert_contains(text, "from=\"branch.out[*]\" to=\"sink[*]\"");
    assert_contains(REFUSED(text, CONNECT("sink", "branch")), "sink has no output 'out'");
    assert_contains(REFUSED(farm, CONNECT("in", "split")), "already");
}

TEST(wires_follow_a_count_that_comes_and_goes)
{
    const char *one =
        EDITED(empty, ADD("Branch"), ADD("Delay"), ADD("Sink"), CONNECT("branch", "delay"), CONNECT("delay", "sink"));
    const char *many = EDITED(one, SET("delay", "count", "`4`"));
    assert_string_equal(names_in(member(sheet_of(many, NULL), "wires")), "branch.out[*] -> delay[*], delay[*] -> sink");
    assert_string_equal(EDITED(many, SET("delay", "count", "null")), one);
}

TEST(parameters_are_declared_changed_and_removed)
{
    const char *text = EDITED(farm, "{`edit`: `declare`, `name`: `gap`, `attributes`: {`value`: `1s`, `doc`: null}}",
                              "{`edit`: `declare`, `name`: `n`, `attributes`: {`value`: `3`}}");
    assert_contains(text, "  <param name='n' value='3'/>\n  <param name=\"gap\" value=\"1s\"/>\n  <star");
    assert_lacks(EDITED(text, "{`edit`: `declare`, `name`: `gap`, `attributes`: null}"), "gap");
    text = "<universe>\n  <params from='HttpClients' group='tcp'/>\n</universe>";
    assert_contains(EDITED(text, "{`edit`: `declare`, `name`: `mss`, `attributes`: {`value`: `500B`}}"),
                    "group='tcp'>\n    <default name=\"mss\" value=\"500B\"/>\n  </params>");
}

TEST(a_galaxy_in_another_file_is_edited_there_and_its_users_follow)
{
    put_file("shop.xml", "<galaxy name='shop'>\n <input name='in'/>\n <star name='end' class='Sink'/>\n"
                         " <connect from='in' to='end'/>\n</galaxy>\n");
    const char *text = "<universe stop='9s'><star name='a' class='Source' interval='1s'/><star name='b' class='shop'/>"
                       "<connect from='a' to='b'/><metric name='twice' value='2 * b.end.count'/></universe>";
    const json_t *answer = EDIT_IN(text, "b", RENAME("in", "door"), RENAME("end", "exit"));
    assert_contains(string(answer, "result/texts/shop.xml"), "<connect from='door' to='exit'/>");
    assert_contains(text_after(text, answer), "to='b.door'/><metric name='twice' value='2 * b.exit.count'/>");
    assert_lacks(text_after(text, EDIT_IN(text, "b", REMOVE("in"))), "<connect");
    assert_contains(refusal_in(EDIT_IN(text, "b", ADD("shop"))), "inside itself");
    put_file("m.xml", text);
    assert_contains(shell("orrery edit m.xml --block b --do '{\"edit\": \"add_port\", \"is_input\": false, \"x\": 0, "
                          "\"y\": 0}' -o m.xml")
                        .err,
                    "would replace m.xml");
    assert_string_equal(get_file("m.xml"), text);
}

TEST(a_built_in_galaxy_is_changed_in_a_copy)
{
    assert_contains(refusal_in(EDIT_IN(farm, "desk[0]", ADD("Sink"))), "'own'");
    const char *text = EDITED(farm, "{`edit`: `own`, `block`: `desk[0]`}");
    assert_contains(text, "class='my_station'");
    assert_exactly(number(result_of_run(text, ""), "metrics/done.count/value"),
                   number(result_of_run(farm, ""), "metrics/done.count/value"));
    assert_contains(text_after(text, EDIT_IN(text, "desk[0]", ADD("Sink"))), "\n    <star name=\"sink\"");
}

static const char *pasted(const char *text, const char *clipboard)
{
    Text escaped = {test_arena()};
    for (const char *at = clipboard; *at; at++)
        text_format(&escaped, strchr("\n\"`", *at) ? "\\u%04x" : "%c", *at);
    return EDITED(text, format("{`edit`: `paste`, `text`: `%s`, `dx`: 5, `dy`: 0}", text_string(&escaped)));
}

TEST(a_copy_brings_its_parameters_and_galaxies_and_takes_free_names)
{
    const char *text =
        EDITED(farm, "{`edit`: `own`, `block`: `desk[0]`}", "{`edit`: `place`, `block`: `done`, `x`: 1, `y`: 2}");
    const char *clipboard =
        string(EDIT_IN(text, NULL, "{`edit`: `copy`, `blocks`: [`desk[0]`, `done`]}"), "result/clipboard");
    const char *elsewhere = pasted(empty, clipboard), *beside = pasted(text, clipboard);
    assert_null(first_error_of(outline_answer(elsewhere, NULL)));
    assert_string_equal(names_in(member(sheet_of(elsewhere, NULL), "wires")), "desk[0] -> done, desk[1] -> done");
    const json_t *answer = outline_answer(beside, NULL);
    assert_null(first_error_of(answer));
    assert_string_equal(names_in(member(answer, "result/classes")), "my_station");
    assert_contains(names_in(member(answer, "result/sheet/wires")), "desk2[1] -> done2");
    assert_exactly(number(named(member(answer, "result/sheet/blocks"), "done2"), "place/x"), 6);
    const char *other = "<universe><galaxy name='my_station'/></universe>";
    assert_contains(pasted(other, clipboard), "class='my_station2'");
    assert_contains(REFUSED(empty, "{`edit`: `paste`, `text`: `hello`, `dx`: 0, `dy`: 0}"), "no blocks to paste");
}

/* The farm has no random numbers, so its figures must stay to the digit. */
TEST(any_blocks_can_be_grouped_and_the_figures_stay)
{
    static const char *const names[] = {"`in`", "`split`", "`desk[0]`", "`done`"};
    const char *options = "`set`: `n=3`";
    const json_t *before = result_of_run(farm, options);
    for (unsigned subset = 1; subset < 1U << COUNT_OF(names); subset++) {
        Text blocks = {test_arena()};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            if (subset >> i & 1)
                text_format(&blocks, "%s%s", blocks.count ? ", " : "", names[i]);
        const json_t *after =
            result_of_run(EDITED(farm, format("{`edit`: `group`, `blocks`: [%s]}", blocks.items)), options);
        assert_exactly(number(after, "run/events"), number(before, "run/events"));
        assert_exactly(number(after, "metrics/worst/value"), number(before, "metrics/worst/value"));
        assert_exactly(
            number(after, subset & 4 ? "metrics/group.utilization/value" : "metrics/desk[0].utilization/value"),
            number(before, "metrics/desk[0].utilization/value"));
    }
}

TEST(a_group_hands_on_texts_words_and_groups_of_parameters)
{
    const char *text = "<universe stop='9s'><params from='HttpClients' group='tcp'/><param name='order' value='lifo'/>"
                       "<param name='log' type='text' value='a b'/><param name='unused' value='1'/>"
                       "<star name='web' class='webservers' address='w' tcp_trace='{log}'><pass group='tcp'/></star>"
                       "<star name='desk' class='station' service='1s' discipline='order'/></universe>";
    text = EDITED(text, "{`edit`: `group`, `blocks`: [`web`, `desk`], `name`: `site`}",
                  "{`edit`: `declare`, `name`: `order`, `attributes`: {`value`: `ps`}}",
                  "{`edit`: `declare`, `name`: `mss`, `attributes`: {`value`: `500B`}}");
    const json_t *sheet = sheet_of(text, "site"), *blocks = member(sheet, "blocks");
    assert_lacks(names_in(member(sheet, "params")), "unused");
    assert_string_equal(string(named(member(named(blocks, "desk"), "settings"), "discipline"), "value"), "ps");
    assert_string_equal(string(named(member(named(blocks, "web"), "settings"), "tcp_trace"), "value"), "a b");
    assert_exactly(number(named(member(sheet_of(text, "site.web"), "params"), "mss"), "number"), 500);
}

TEST(a_group_that_would_break_the_model_is_refused)
{
    const char *text = "<universe stop='9s'><star name='done' class='Sink'/><star name='sum' class='total'/>"
                       "<galaxy name='total'><metric name='all' value='done.count'/></galaxy></universe>";
    assert_contains(REFUSED(text, "{`edit`: `group`, `blocks`: [`done`]}"), "would no longer work");
    text = "<universe><star name='a' class='Fork'/><star name='b' class='Sink'/>"
           "<connect from='a.out[*]' to='b[*]'/></universe>";
    assert_contains(REFUSED(text, "{`edit`: `group`, `blocks`: [`b`]}"), "cannot be led through a port");
}

TEST(one_faulty_edit_stops_them_all)
{
    static const char *const cases[][2] = {
        {REMOVE("dsk"), "there is no block 'dsk'"},
        {ADD("Sunk"), "did you mean 'Sink'"},
        {"[1]", "takes a JSON object"},
        {"{`edit`: `place`, `block`: `in`, `x`: 1}", "needs \"y\""},
        {"{`edit`: `place`, `block`: `in`, `x`: 1, `y`: 1e99}", "a number within"},
        {"{`edit`: `own`, `block`: `in`, `z`: 1}", "has no member \"z\""},
        {SET("in", "doc", "`\\u0001`"), "control characters"},
        {SET("in", "a='1' b", "`1`"), "cannot name a parameter"},
        {"{`edit`: `add_port`, `is_input`: true, `x`: 0, `y`: 0}", "only a galaxy has ports"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(REFUSED(farm, ADD("Sink"), cases[i][0]), cases[i][1]);
}

TEST(with_no_edits_the_text_is_given_in_utf8_however_faulty)
{
    put_file("old.xml", "<universe doc='K\xf6ln'>\r\n<star");
    assert_string_equal(string(ask("edit old.xml"), "texts/old.xml"), "<universe doc='Köln'>\r\n<star");
}

static const char failing[] =
    "<universe stop='9s'><galaxy name='hop'><star name='wire' class='Delay' time='1s'/></galaxy>"
    "<star name='line' class='routerPort' rate='1Mbit/s'/><star name='way' class='hop'/>"
    "<change at='1s' set='line.down=true'/><change at='2s' set='way.wire.time=2s'/></universe>";

TEST(a_change_follows_its_block_to_another_name_a_galaxy_or_an_array)
{
    assert_contains(EDITED(failing, "{`edit`: `rename`, `block`: `line`, `name`: `trunk`}"), "'trunk.down=true'");
    assert_contains(text_after(failing, EDIT_IN(failing, "way", "{`edit`: `rename`, `block`: `wire`, `name`: `air`}")),
                    "'way.air.time=2s'");
    assert_contains(EDITED(failing, "{`edit`: `group`, `blocks`: [`line`]}"), "'group.line.down=true'");
    assert_contains(EDITED(failing, SET("way", "count", "`2`")), "'way[*].wire.time=2s'");
    assert_contains(EDITED(failing, SET("way", "count", "`2`"), SET("way[0]", "count", "null")), "'way.wire.time=2s'");
}

TEST(a_change_goes_with_its_block)
{
    const char *text = EDITED(failing, REMOVE("line"));
    assert_lacks(text, "line.down");
    assert_contains(text, "way.wire.time");
    text = text_after(failing, EDIT_IN(failing, "way", REMOVE("wire")));
    assert_lacks(text, "way.wire.time");
    assert_contains(text, "line.down");
}
