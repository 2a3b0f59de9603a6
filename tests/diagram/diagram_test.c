/* orrery dot. */
#include "pictures/diagram/load_scale.h"
#include "pictures/scene/placement.h"
#include "report/models.h"

#include <stdlib.h>

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

/* Graphviz's own account of the layout. */
static const char *laid_out(const char *arguments)
{
    return succeed("orrery dot %s > model.dot && dot -Tplain model.dot | tr -d '\"'", arguments);
}

static Spot spot_of(const char *layout, const char *name)
{
    const char *start = format("node %s ", name);
    assert_contains(layout, start);
    char *rest = strstr(layout, start) + strlen(start);
    double x = strtod(rest, &rest);
    return (Spot){x, strtod(rest, NULL)};
}

TEST(blocks_run_from_left_to_right_with_their_key_parameters)
{
    const char *layout = laid_out(single_queue());
    assert_true(spot_of(layout, "arrivals").x < spot_of(layout, "desk").x);
    assert_true(spot_of(layout, "desk").x < spot_of(layout, "done").x);
    assert_contains(layout, "service = exponential(1 s)");
    assert_lacks(layout, "buffer");
    assert_contains(get_file("model.dot"), "buffer = inf");
}

TEST(an_opened_galaxy_is_a_frame_that_wires_pass_into)
{
    const char *layout = laid_out(format("%s --depth 2", single_queue()));
    assert_true(fabs(spot_of(layout, "desk").x - spot_of(layout, "desk.queue").x) < 2);
    assert_contains(layout, "edge arrivals desk.queue ");
    assert_contains(layout, "edge desk.server done ");
    assert_contains(layout, "idle\\ndemand");
    assert_true(spot_of(layout, "desk.queue").x < spot_of(layout, "desk.server").x);
}

TEST(an_exported_utilization_is_painted_on_the_block_that_it_comes_from)
{
    put_file(
        "shop.xml",
        "<universe name='shop' stop='100s'><galaxy name='line'><input name='in'/><output name='out'/>"
        "<star name='till' class='station' service='0.25s'/><star name='packer' class='station' service='0.5s'/>"
        "<star name='web' class='Server' service='1s'/><connect from='in' to='till'/>"
        "<connect from='till' to='packer'/><connect from='packer' to='out'/>"
        "<metric name='utilization' from='till.utilization'/></galaxy>"
        "<star name='jobs' class='Source' interval='1s'/><star name='it' class='line'/><star name='done' class='Sink'/>"
        "<connect from='jobs' to='it'/><connect from='it' to='done'/></universe>");
    put_file("loads.json", "{\"model\": \"shop\", \"metrics\": {\"it.utilization\": {\"value\": 0.25}}}");
    const char *dot = succeed("orrery dot shop.xml --depth 2 --results loads.json");
    assert_contains(dot, "label=\"25%\\nstation\\ntill");
    assert_int_equal(count_of(dot, "label=\"25%"), 2); /* and on the frame */
    assert_contains(succeed("orrery dot shop.xml --depth 3 --results loads.json"),
                    "label=\"25%\\nServer\\nserver\\nservice = 250 ms");

    Outcome own = shell("orrery dot shop.xml --block it.packer --results loads.json");
    assert_int_equal(own.status, 0);
    assert_contains(own.err, "so it shows none");
    assert_lacks(own.err, "another model");
}

TEST(an_array_of_a_thousand_is_one_block)
{
    put_file("farm.xml", "<universe name='farm' stop='1s'><star name='in' class='Source' interval='1s'/>"
                         "<star name='split' class='Branch'/><star name='done' class='Sink'/>"
                         "<star name='desk' class='station' count='1000' service='1s' buffer='index'/>"
                         "<connect from='in' to='split'/><connect from='split.out[*]' to='desk[*]'/>"
                         "<connect from='desk[*]' to='done'/></universe>");
    const char *layout = laid_out("farm.xml --depth 2");
    assert_int_equal(count_of(layout, "\nnode "), 4);
    assert_int_equal(count_of(layout, "\nedge "), 3);
    assert_contains(layout, "desk × 1000");
    assert_contains(layout, "buffer varies");
}

TEST(every_library_galaxy_is_drawn_by_name_with_its_own_expressions)
{
    assert_contains(succeed("orrery dot routerPort"), "time = delay");
    succeed("for file in %s/*.xml; do orrery dot $(basename $file .xml) > /dev/null || exit; done",
            source_path("galaxies"));
    assert_contains(succeed("orrery dot %s --set preemptive=true", source_path("galaxies/station.xml")), "preempted");
}

TEST(a_network_stands_where_its_coordinates_say)
{
    const char *layout = laid_out(triangle());
    Spot a = spot_of(layout, "node[A]"), b = spot_of(layout, "node[B]"), c = spot_of(layout, "node[C]");
    assert_true(a.x < c.x && c.x < b.x && c.y > a.y);
    assert_within(a.y, b.y, 0.01);
    assert_int_equal(count_of(layout, "\nedge "), 3);
    assert_contains(get_file("model.dot"), "20 Mbit/s");
    assert_contains(laid_out("net/network.xml --block 'node[A]'"), "node node[A].router ");
}

TEST(each_direction_of_a_link_carries_its_own_load)
{
    put_file("loads.json", "{\"metrics\": {\"link[A:B].utilization\": {\"value\": 0.93},"
                           "\"link[B:A].utilization\": {\"value\": 0}, \"link[A:C].utilization\": {\"value\": null}}}");
    const char *layout = laid_out(format("%s --results loads.json", triangle()));
    assert_int_equal(count_of(layout, "\nedge "), 6);
    assert_contains(layout, " 93% ");
    assert_contains(layout, " 0% ");
    const char *svg = succeed("orrery dot net/network.xml --results loads.json -o map.svg && cat map.svg");
    assert_int_equal(count_of(svg, format("stroke=\"%s\"", load_bands[LOAD_BANDS - 1].colour)), 1);
    assert_contains(get_file("model.dot"), "Utilization");
}

/* WCAG's relative luminance. */
static double luminance(const char *colour)
{
    long rgb = strtol(colour + 1, NULL, 16);
    const double weights[] = {0.0722, 0.7152, 0.2126};
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += weights[i] * pow(((double)(rgb >> (8 * i) & 255) / 255 + 0.055) / 1.055, 2.4);
    return sum;
}

TEST(a_higher_load_is_darker_in_grey_and_wider)
{
    for (size_t i = 1; i < LOAD_BANDS; i++) {
        assert_true((luminance(load_bands[i - 1].colour) + 0.05) / (luminance(load_bands[i].colour) + 0.05) > 1.35);
        assert_true(load_bands[i].width > load_bands[i - 1].width);
        assert_ptr_equal(load_band(load_bands[i].from), &load_bands[i]);
        assert_ptr_equal(load_band(load_bands[i].from - 0.01), &load_bands[i - 1]);
    }
}

TEST(nodes_at_one_place_or_at_none_end_up_apart)
{
    Spot spots[] = {{0, 0}, {0, 0}, {0, 0}, {1, 0}, {NAN, NAN}};
    const Span spans[] = {{0, 4}, {4, 3}};
    placement_fit(&(Placement){spots, COUNT_OF(spots), spans, COUNT_OF(spans)}, 1000, 50, test_arena());
    for (size_t i = 0; i < COUNT_OF(spots); i++)
        for (size_t j = 0; j < i; j++)
            assert_true(hypot(spots[i].x - spots[j].x, spots[i].y - spots[j].y) > 49);
    assert_within(spots[4].x, 500, 1);
}

TEST(a_twisted_ring_is_untangled)
{
    Spot spots[] = {{0, 0}, {1, 1}, {1, 0}, {0, 1}};
    const Span spans[] = {{0, 1}, {1, 2}, {2, 3}, {3, 0}};
    placement_untangle(&(Placement){spots, 4, spans, 4}, test_arena());
    /* The two halves of a twisted ring have areas of opposite sign; a square of side 1 or more has at least 1. */
    double area = 0;
    for (size_t i = 0; i < 4; i++)
        area += (spots[i].x * spots[(i + 1) % 4].y - spots[i].y * spots[(i + 1) % 4].x) / 2;
    assert_true(fabs(area) > 0.9);
}

TEST(names_and_docs_stay_text)
{
    put_file("odd.csv", "from,to,rate,delay\n\"<b>&amp;\\N\"\"\",B,1Mbit/s,1ms\n");
    succeed("orrery generate odd.csv --gravity 1Mbit/s -o odd && orrery dot odd/network.xml | dot -Tsvg > /dev/null");
    succeed("orrery dot odd/network.xml -o odd.svg");
    assert_contains(get_file("odd.svg"), ">&lt;b&gt;&amp;amp;\\N&quot;</text>");
    assert_contains(get_file("odd.svg"), "title=\"node[&lt;b&gt;&amp;amp;\\N&quot;]");
}

TEST(the_extension_chooses_the_format)
{
    succeed("for kind in png pdf gv; do orrery dot %s -o model.$kind || exit; done", single_queue());
    succeed("head -c 4 model.png | grep -aq PNG && head -c 4 model.pdf | grep -aq PDF && grep -q digraph model.gv");
    assert_int_equal(shell("orrery dot queue.xml -o model.jpg").status, 2);
}

TEST(mistakes_are_explained)
{
    assert_contains(shell("orrery dot routerPrt").err, "did you mean 'routerPort'?");
    assert_contains(shell("orrery dot %s --block dsk", single_queue()).err, "did you mean 'desk'?");
    assert_contains(shell("orrery dot queue.xml --block done").err, "is a star");
    assert_contains(shell("orrery dot queue.xml --results %s", put_file("bad.json", "{\n,")).err, "bad.json:2: error:");
    Outcome outcome = shell("orrery dot queue.xml --results %s", put_file("other.json", "{\"metrics\": {}}"));
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "another model");
}

/* Runs orrery with every plug-in of Graphviz but neato. */
static Outcome without_neato(const char *arguments)
{
    succeed("rm -rf plugins && mkdir plugins && cd plugins && from=$(pkg-config --variable=libdir libgvc)/graphviz && "
            "ln -s \"$from\"/*.so.* . && rm -f ./*neato* && for list in \"$from\"/config*; do "
            "sed '/^libgvplugin_neato/,/^}/d' \"$list\" > \"${list##*/}\"; done");
    return shell("GVBINDIR=$PWD/plugins orrery %s", arguments);
}

TEST(only_png_and_pdf_need_the_neato_plug_in_and_name_its_package)
{
    assert_int_equal(without_neato(format("dot %s -o map.svg", triangle())).status, 0);
    assert_string_equal(without_neato("dot net/network.xml").err, "");
    Outcome outcome = without_neato("dot net/network.xml -o map.png");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "libgvplugin-neato-layout8");
}

TEST(a_machine_is_drawn_as_its_states_from_the_start_on)
{
    const char *layout = laid_out(source_path("universes/machines/channel.xml"));

    assert_true(spot_of(layout, "channel state idle").x < spot_of(layout, "channel state clean").x);
    assert_int_equal(count_of(layout, "\nedge "), 5);
    assert_contains(get_file("model.dot"), "collisions := collisions + 1");
}

TEST(an_opened_machine_has_its_wires_and_shares)
{
    put_file("m.xml", "<universe stop='10s'><machine name='m' start='a'><input name='in'/><output name='out'/>"
                      "<state name='a'><on after='4s' if='now &lt; 5s' goto='b'/></state>"
                      "<state name='b'><on input='in' send='out'/></state><state name='unreached'/></machine>"
                      "<star name='jobs' class='Source' interval='1s'/><star name='it' class='m'/>"
                      "<star name='done' class='Sink'/><connect from='jobs' to='it'/><connect from='it' to='done'/>"
                      "</universe>");
    succeed("orrery run m.xml -o m.json");
    const char *layout = laid_out("m.xml --depth 2 --results m.json");
    assert_true(spot_of(layout, "jobs").x < spot_of(layout, "it state a").x);
    assert_true(spot_of(layout, "it state b").x < spot_of(layout, "done").x);
    assert_contains(layout, "edge it done ");
    assert_contains(get_file("model.dot"), "after 4s [now < 5s]");
    assert_contains(layout, "60%");
    assert_contains(laid_out("m.xml --block it"), "it state unreached");
    assert_contains(succeed("orrery report m.xml -o m.html > /dev/null && cat m.html"), ">unreached<");
}
