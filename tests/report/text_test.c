/* What a user writes stays text in every kind of output. */
#include "model/store.h"
#include "pictures/report/figure.h"
#include "support/program.h"
#include "support/tools.h"

/* Each piece means something to gnuplot, Graphviz, XML, HTML, CSV or printf. */
#define ODD_NAME \
    "50% %s%n `touch made` @a \\n \\N x_1^2 ~{/Symbol a} \"' <b>&lt; ]]> --> <50 é, ünd sö wéitér, ünd wéitér"
#define NO_CHARACTERS "\x01\xff\xef\xbf\xbf"

/* The text of a file that must be well-formed XML. */
static const char *text_in(const char *picture)
{
    require_tool("Python", "command -v python3");
    return succeed("python3 -X utf8 -c 'import sys, xml.etree.ElementTree as tree; "
                   "print(*tree.parse(sys.argv[1]).getroot().itertext())' %s",
                   picture);
}

static void put_model(void)
{
    put_file("names.cfg", format("string name.0 %s\n", store_quote(test_arena(), ODD_NAME)));
    put_file("m.xml", "<universe stop='300s' doc=']]&gt;'><config src='names.cfg'/>"
                      "<star name='in' class='Source' interval='exponential(2s)'/>"
                      "<star name='q[{cfg.name[0][0]}]' class='station' service='1s'/><star name='done' class='Sink'/>"
                      "<connect from='in' to='q[*]'/><connect from='q[*]' to='done'/></universe>");
}

TEST(a_title_is_text_and_what_is_no_character_is_left_out)
{
    put_model();
    put_file("title", ODD_NAME "\nline two" NO_CHARACTERS);
    succeed("orrery run m.xml --title \"$(cat title)\" -o plot.svg && test ! -e made");
    assert_contains(text_in("plot.svg"), ODD_NAME " line two");
}

TEST(the_names_of_bars_are_text)
{
    put_model();
    succeed("orrery run m.xml --show 'q*.wait' -o plot.svg && test ! -e made");
    assert_contains(text_in("plot.svg"), ODD_NAME);
}

TEST(axes_and_keys_are_text)
{
    put_model();
    succeed("orrery run m.xml --every 50s --show 'q*.wait' --show done.latency -o plot.svg && test ! -e made");
    assert_contains(text_in("plot.svg"), ODD_NAME);
    Figure figure = {test_arena()};
    Panel *panel = figure_add_panel(&figure, (PlotAxis){"x " ODD_NAME}, (PlotAxis){"y " ODD_NAME});
    figure_add_sample(&figure, figure_add_curve(&figure, panel, NULL, CURVE_POINTS, 0), 1, 2, 0);
    Text picture = {test_arena()};
    assert_true(figure_render(&figure, PICTURE_SVG, &picture, test_diagnostics()));
    const char *text = text_in(put_file("axes.svg", text_string(&picture)));
    assert_contains(text, "x " ODD_NAME);
    assert_contains(text, "y " ODD_NAME);
}

TEST(names_in_a_diagram_are_text)
{
    put_model();
    succeed("orrery dot m.xml -o diagram.svg");
    assert_contains(text_in("diagram.svg"), "50% %s%n");
    put_file("names.cfg", "string name.0 \"a]]>\xef\xbf\xbf\"\n");
    succeed("orrery dot m.xml -o diagram.svg");
    assert_contains(text_in("diagram.svg"), "a]]>");
}

TEST(names_in_a_report_are_text)
{
    put_model();
    succeed("orrery report m.xml -o report.html && test ! -e made");
    assert_lacks(get_file("report.html"), "<b>&lt;");
}

TEST(names_in_csv_come_back_as_they_were)
{
    put_model();
    require_tool("Python", "command -v python3");
    succeed("orrery run m.xml -o results.csv --trace trace.csv");
    static const char cells[] = "python3 -X utf8 -c 'import csv, sys; "
                                "[print(*row, sep=\"\\n\") for row in csv.reader(open(sys.argv[1]))]' %s";
    assert_contains(succeed(cells, "results.csv"), "\nq[" ODD_NAME "].wait\n");
    assert_contains(succeed(cells, "trace.csv"), "\nq[" ODD_NAME "]");
}
