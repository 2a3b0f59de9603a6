/* <layout>, and what `outline` shows of sound and of faulty models. */
#include "base/units.h"
#include "editing/editing.h"

#define SOURCE "<star name='in' class='Source' interval='1s'/>"
#define SINK "<star name='done' class='Sink'/>"

static const char *universe(const char *body)
{
    return format("<universe stop='10s'>\n%s\n</universe>\n", body);
}

static const char *blocks_of(const char *text, const char *block)
{
    return names_in(member(sheet_of(text, block), "blocks"));
}

static const char *wires_of(const char *text, const char *block)
{
    return names_in(member(sheet_of(text, block), "wires"));
}

TEST(a_layout_is_read_and_changes_no_result)
{
    const char *body = SOURCE SINK "<connect from='in.out' to='done'/>";
    const char *text = universe(format("%s<layout><place block='in' x='-1.5' y='40'/><place block='gone' x='0' y='0'/>"
                                       "<bends from='in' to='done' at=' 1,2  3,4'/></layout>",
                                       body));
    assert_string_equal(string(result_of_run(text, ""), "run/fingerprint"),
                        string(result_of_run(universe(body), ""), "run/fingerprint"));
    const json_t *sheet = sheet_of(text, NULL);
    assert_exactly(number(named(member(sheet, "blocks"), "in"), "place/x"), -1.5);
    assert_true(json_is_null(member(named(member(sheet, "blocks"), "done"), "place")));
    assert_exactly(number(sheet, "wires/0/bends/1/0"), 3);
}

TEST(a_malformed_layout_is_explained)
{
    static const char *const cases[][2] = {
        {"<place block='a' x='1px' y='0'/>", "'x' of <place> must be a plain number"},
        {"<place block='a' x='0' y='nan'/>", "'y' of <place> must be a plain number"},
        {"<place block='a' x='0'/>", "<place> needs the attribute 'y'"},
        {"<bends from='a' to='b' at='1,2 3'/>", "must list corners"},
        {SINK, "<star> cannot stand inside <layout>"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const json_t *answer = outline_answer(universe(format(SINK "<layout>%s</layout>", cases[i][0])), NULL);
        assert_contains(string(first_error_of(answer), "message"), cases[i][1]);
        assert_string_equal(names_in(member(answer, "result/sheet/blocks")), "done");
    }
}

TEST(a_generated_network_with_a_layout_is_still_a_network)
{
    put_file("links.csv", "from,to,rate,delay\nA,B,10Mbit/s,1ms\nB,C,10Mbit/s,1ms\nC,D,10Mbit/s,1ms\n");
    succeed("orrery generate links.csv --gravity 1Mbit/s --stop 20s --warmup 2s -o net && orrery edit net/network.xml "
            "--do '{\"edit\": \"place\", \"block\": \"node\", \"x\": 1, \"y\": 2}' -o net/network.xml");
    assert_between(shell("orrery fit net/network.xml --rounds 1 --replications 1").status % 3, 0, 0);
    succeed("orrery failures net/network.xml --method analytic");
    const json_t *sheet = member(ask("outline net/network.xml"), "sheet");
    assert_true(json_is_true(member(sheet, "is_network")));
    assert_string_equal(names_in(member(sheet, "blocks")), "link, node, traffic");
    assert_int_equal(json_array_size(member(sheet, "wires")), 2);
    assert_exactly(number(named(member(sheet, "blocks"), "node"), "place/y"), 2);
}

TEST(a_faulty_model_shows_its_blocks_and_wires)
{
    static const struct {
        const char *middle, *code, *block;
    } cases[] = {
        {"<star name='a' class='Sunk'/>", "unknown-class", "a"},
        {"<star name='a' class='station'/>", "missing-parameter", "a"},
        {"<star name='a' class='Delay' time='3kB'/>", "wrong-unit", "a"},
        {"<star name='a' class='Delay' time='1s' count='n'/>", "unknown-name"},
        {"<star name='a' class='Sink'/>", "unknown-port", "a"},
        {"<star name='a' class='Probe'/><connect from='a' to='a'/>", "zero-delay-loop", "a"},
        {"<star name='a' class='Batch'/>", NULL, "a"},
        {"<star name='a' class='Probe'>1s</star>", "bad-xml"},
        {"<star name='a' class='Probe'/><star name='a' class='Sink'/>", "duplicate-name", "a"},
        {"<star name='a' class='Blue'/><plugin src='blue.so'/>", "plugins-not-allowed"},
        {"<star name='a' class='Probe'/><config src='absent.cfg'/>", "cannot-read"},
        {"<galaxy name='g' format_version='9'/><star name='a' class='g'/>", "format-version"},
        {"<if test='what'><star name='a' class='Probe'/></if>", "unknown-name"},
        {"<for var='i' from='0' to='what'><star name='a' class='Probe'/></for>", "unknown-name"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const json_t *answer = outline_answer(
            universe(format(SOURCE SINK "<connect from='in' to='a'/><connect from='a' to='done'/>%s", cases[i].middle)),
            NULL);
        assert_exactly(number(answer, "status"), 1);
        if (cases[i].code)
            assert_string_equal(string(first_error_of(answer), "code"), cases[i].code);
        if (cases[i].block)
            assert_string_equal(string(first_error_of(answer), "block"), cases[i].block);
        assert_string_equal(names_in(member(answer, "result/sheet/blocks")), "a, done, in");
        assert_contains(names_in(member(answer, "result/sheet/wires")), "in -> a, a -> done");
    }
    assert_string_equal(blocks_of("<universe/>", NULL), "");
    assert_true(json_is_null(member(outline_answer("<universe>", NULL), "result")));
}

TEST(settings_have_their_text_value_and_place)
{
    const char *text = "<universe>\r\n <star doc='é' name='a' class='station' service='1s + 1s'\r\n"
                       "  servers='0 &lt; 1s' server='2'/></universe>";
    const json_t *block = member(sheet_of(text, NULL), "blocks/0"), *settings = member(block, "settings");
    assert_string_equal(names_in(settings), "doc, service, servers, server");
    assert_string_equal(string(named(settings, "service"), "value"), "2 s");
    assert_exactly(number(named(settings, "service"), "source/from/1"), 41);
    assert_string_equal(string(named(settings, "servers"), "text"), "0 < 1s");
    assert_true(json_is_null(member(named(settings, "servers"), "value")));
    assert_true(json_is_null(member(named(settings, "server"), "value")));
    assert_true(json_equal(member(block, "source/to"), parse_json("[3, 35]")));
    assert_true(json_equal(member(block, "captions"), parse_json("[\"service = 2 s\"]")));
}

static const char *farm(int count)
{
    return universe(format(SOURCE SINK "<star name='split' class='Branch'/><connect from='in' to='split'/>"
                                       "<star name='desk' class='Delay' count='%d' time='1s * index'/>"
                                       "<connect from='split.out[*]' to='desk[*]'/>"
                                       "<for var='i' from='0' to='%d'><connect from='desk[i]' to='done'/></for>",
                           count, count - 1));
}

TEST(long_arrays_are_stacks_and_short_ones_single_blocks)
{
    assert_string_equal(blocks_of(farm(2), NULL), "desk[0], desk[1], done, in, split");
    assert_string_equal(
        wires_of(farm(2), NULL),
        "in -> split, split.out[0] -> desk[0], split.out[1] -> desk[1], desk[0] -> done, desk[1] -> done");
    assert_true(json_is_true(member(sheet_of(farm(2), NULL), "wires/1/is_shared")));
    assert_string_equal(wires_of(farm(4), NULL), "in -> split, split.out[*] -> desk[*], desk[*] -> done");
    const json_t *stack = member(sheet_of(farm(4), NULL), "blocks/0");
    assert_string_equal(string(stack, "paths/3"), "desk[3]");
    assert_string_equal(string(stack, "made_by"), "count");
    assert_string_equal(string(stack, "captions/0"), "time varies");
    assert_string_equal(string(named(member(stack, "settings"), "time"), "value"), "varies");
    assert_string_equal(blocks_of(farm(0), NULL), "desk, done, in, split");
}

TEST(a_galaxy_can_be_entered_though_it_has_a_twin_or_a_fault)
{
    const char *text = universe("<galaxy name='shop'><input name='in'/><wrong/><star name='desk' class='station'/>"
                                "<connect from='in' to='desk'/></galaxy><star name='a[x.y]' class='shop'/>" SINK);
    assert_string_equal(wires_of(text, "a[x.y]"), "in -> desk");
    assert_contains(blocks_of(text, "a[x.y].desk"), "queue, server");
    assert_contains(string(sheet_of(text, "a[x.y].desk"), "built_in_text"), "<galaxy name=\"station\"");
    assert_string_equal(names_in(member(outline_answer(text, NULL), "result/classes")), "shop");
    static const char *const paths[] = {"b", "done", "a[x.y].till"};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        assert_string_equal(string(first_error_of(outline_answer(text, paths[i])), "option"), "block");
}

TEST(a_file_of_one_galaxy_has_an_outline_and_no_error_for_its_parameters)
{
    const json_t *answer = outline_answer(get_file(source_path("galaxies/station.xml")), NULL);
    assert_null(first_error_of(answer));
    assert_string_equal(string(answer, "result/sheet/kind"), "galaxy");
    assert_contains(names_in(member(answer, "result/sheet/wires")), "server.idle -> queue.demand");
}

TEST(parameters_come_in_base_units)
{
    const json_t *param =
        member(sheet_of(universe("<param name='gap' value='2' unit='ms' range='(0, inf)'/>"), NULL), "params/0");
    assert_exactly(number(param, "number"), 0.002);
    assert_exactly(number(param, "low"), 0);
    assert_true(isnan(number(param, "high")));
}

TEST(the_vocabulary_tells_what_to_offer)
{
    const json_t *vocabulary = ask("outline"), *classes = member(vocabulary, "classes");
    assert_string_equal(string(named(classes, "routerPort"), "family"), "net");
    assert_true(json_is_false(member(named(classes, "AnalyticStation"), "is_offered")));
    const json_t *params = member(named(classes, "station"), "params");
    assert_true(json_is_true(member(named(params, "service"), "takes_classes")));
    assert_true(json_is_false(member(named(params, "balk"), "takes_distribution")));
    assert_string_equal(string(named(member(vocabulary, "functions"), "erlang"), "signature"), "erlang(k, mean)");
    assert_string_equal(string(named(member(vocabulary, "elements"), "place"), "parents/0"), "layout");
    for (size_t i = 0; i < json_array_size(member(vocabulary, "units")); i++) {
        const char *unit = string(vocabulary, format("units/%zu", i));
        assert_true(quantity_parse(format("1%s", unit), &(Quantity){0}));
    }
}
