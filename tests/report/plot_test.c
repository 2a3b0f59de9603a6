/* Plots. A stand-in for gnuplot that echoes its input shows what a command asks it to draw. */
#include "models.h"
#include "pictures/report/plots.h"
#include "support/tools.h"

#include <stdlib.h>

static const char *script_of(const char *arguments)
{
    put_file("gnuplot", "#!/bin/sh\nexec cat\n");
    succeed("chmod +x gnuplot; PATH=$PWD:$PATH orrery %s -o script.svg", arguments);
    return get_file("script.svg");
}

typedef VECTOR(Sample) Samples;

static Samples curve_in(const char *script, int number)
{
    const char *start = format("$curve%d << END\n", number);
    assert_contains(script, start);
    Samples samples = {0};
    for (char *rest = strstr(script, start) + strlen(start); !starts_with(rest + strspn(rest, "\n"), "END");) {
        double x = strtod(rest, &rest), y = strtod(rest, &rest), low = strtod(rest, &rest), high = strtod(rest, &rest);
        PUSH(test_arena(), samples, (Sample){x, y, (high - low) / 2});
    }
    return samples;
}

TEST(a_sweep_has_error_bars_and_a_smooth_analytic_curve)
{
    const char *script = script_of(format("sweep %s --vary load=0.2:0.8:0.3 --show desk.wait", single_queue()));
    assert_contains(script, "set ylabel \"wait (s)\"");
    Samples measured = curve_in(script, 0), theory = curve_in(script, 1);
    assert_int_equal(measured.count, 3);
    assert_within(measured.items[1].y, 1, 2 * measured.items[1].spread);
    assert_true(theory.count > 30);
    for (size_t i = 0; i < theory.count; i++)
        assert_near(theory.items[i].y, theory.items[i].x / (1 - theory.items[i].x), 1e-5);
}

TEST(a_second_axis_gives_a_curve_for_each_of_its_values)
{
    const char *script = script_of(format("sweep %s --method analytic --vary desk.servers=1,2 --vary load=0.2,0.4,0.6 "
                                          "--show desk.utilization",
                                          single_queue()));
    assert_contains(script, "\"desk, servers = 2\"");
    assert_near(curve_in(script, 0).items[2].y, 60, 1e-6);
    assert_near(curve_in(script, 1).items[2].y, 30, 1e-6);
}

TEST(a_transient_has_its_band)
{
    const char *script = script_of(
        format("run %s --stop 20s --warmup 0s --at 0s:20s:2s --replications 50 --show desk.in_system", single_queue()));
    assert_contains(script, "filledcurves");
    Samples samples = curve_in(script, 0);
    assert_int_equal(samples.count, 11);
    assert_exactly(samples.items[0].y, 0);
    assert_true(samples.items[10].spread > 0);
}

TEST(a_histogram_of_sojourns_is_exponential)
{
    Samples bars =
        curve_in(script_of(format("run %s --stop 2e5s --set load=0.2 --histogram desk.sojourn", single_queue())), 0);
    double width = bars.items[1].x - bars.items[0].x, jobs = 4e4;
    for (size_t i = 0; i < bars.count; i++) {
        double share = exp(-0.8 * width * (double)i) * (1 - exp(-0.8 * width));
        assert_within(bars.items[i].y / 100, share, 5 * sqrt(share / jobs));
    }
}

TEST(a_network_plots_its_flows_against_their_targets)
{
    const char *script = script_of(format("run %s --method analytic", triangle()));
    assert_contains(script, "set xlabel \"target (Mbit/s)\"");
    assert_near(curve_in(script, 1).items[0].x, 6, 1e-6);
}

TEST(a_tcp_trace_gives_the_window_and_its_losses)
{
    put_file("trace.csv", "time,event,cwnd,ssthresh,rtt\n0,send,1000,9e9,\n1,send,2000,9e9,0.1\n2,send,4000,9e9,0.1\n"
                          "3,retransmit,2000,2000,0.1\n4,send,3000,2000,0.1\n");
    const char *script = script_of("plot trace.csv --from 1s");
    assert_contains(script, "congestion window (B)");
    assert_int_equal(curve_in(script, 0).count, 4);
    assert_exactly(curve_in(script, 1).items[0].x, 3);
    assert_exactly(curve_in(script, 2).items[0].y, 4000);
    assert_contains(script_of("plot trace.csv --y rtt"), "rtt (ms)");
}

TEST(the_bars_of_one_block_go_by_their_labels)
{
    const char *script = script_of(
        format("run '%s' --method tfa --show 'trunk.load_probability*'", source_path("universes/course/tfa.xml")));
    assert_contains(script, "set xlabel \"trunk\"");
    assert_contains(script, "\"100\"");
    assert_lacks(script, "trunk [");
}

TEST(thinning_a_long_table_keeps_its_peak)
{
    succeed("awk 'BEGIN { print \"t,v\"; for (i = 0; i < 20000; i++) print i \",\" (i == 12345 ? 99 : i %% 7) }' > "
            "long.csv");
    Samples samples = curve_in(script_of("plot long.csv"), 0);
    double peak = 0;
    for (size_t i = 0; i < samples.count; i++)
        peak = fmax(peak, samples.items[i].y);
    assert_exactly(peak, 99);
    assert_true(samples.count < 5000);
}

TEST(the_line_of_a_log_scale_diagram_has_the_slope_of_its_hurst_parameter)
{
    LogScale diagram = {"data", .window = 0.5, .hurst = 0.8, .first_octave = 2, .last_octave = 6};
    for (int octave = 1; octave <= MOST_OCTAVES; octave++) {
        diagram.values[octave] = octave <= 8 ? 3 + 0.6 * octave : NAN;
        diagram.ci95[octave] = 0.1 * octave;
    }
    Figure figure = {test_arena()};
    plot_log_scale(&figure, &diagram);
    Samples line = curve_in(figure_script(&figure, PICTURE_SVG), 1);
    assert_exactly(line.items[0].x, 2);
    assert_near(line.items[0].y, 4.2, 1e-6);
    assert_near(line.items[1].y, 6.6, 1e-6);
}

TEST(gnuplot_writes_each_format)
{
    succeed("seq 1 600 | awk '{ print ($1 * $1 * 7919) %% 1009 }' > series.txt");
    succeed("for kind in svg png pdf; do orrery analyze series.txt -o plot.$kind || exit; done");
    assert_contains(get_file("plot.svg"), "wavelet energy");
    succeed("head -c 4 plot.png | grep -aq PNG && head -c 4 plot.pdf | grep -aq PDF");
}

TEST(users_text_stays_text)
{
    put_file("table.csv", "x,\"`touch made` @x\"\n1,2\n2,3\n");
    put_file("title", "a_b^c \"; system('touch made') # \\ `touch made` <b>&#x41;");
    succeed("orrery plot table.csv --title \"$(cat title)\" -o plot.svg");
    assert_contains(get_file("plot.svg"), "a_b^c \"; system('touch made') # \\ `touch made` &lt;b>&amp;");
    assert_int_equal(shell("test -e made").status, 1);
}

TEST(without_gnuplot_the_message_says_what_to_install)
{
    Outcome outcome = shell("program=$(command -v orrery); PATH=/nowhere $program run %s -o plot.png", single_queue());
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "gnuplot-nox");
}

TEST(a_failing_gnuplot_leaves_the_earlier_plot_alone)
{
    put_file("gnuplot", "#!/bin/sh\necho half; echo 'unknown terminal' >&2; exit 1\n");
    put_file("plot.png", "earlier");
    Outcome outcome = shell("chmod +x gnuplot; PATH=$PWD:$PATH orrery run %s -o plot.png", single_queue());
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "gnuplot failed: unknown terminal");
    assert_string_equal(get_file("plot.png"), "earlier");
}

TEST(options_that_do_not_fit_are_refused)
{
    assert_int_equal(shell("orrery run %s --title x", single_queue()).status, 2);
    assert_int_equal(shell("orrery run queue.xml -o plot.svg --format json").status, 2);
    assert_int_equal(shell("orrery run queue.xml -o plot.svg --log-axis z").status, 2);
    assert_contains(shell("orrery plot %s -o plot.svg", put_file("t.csv", "a,b\n1,2\n2,x\n")).err, "t.csv:3: error:");
}

TEST(a_block_has_one_colour_in_all_panels)
{
    Figure figure = {test_arena()};
    static const char *const labels[][3] = {{"a", "b", "c"}, {"c", "d", "a"}};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        Panel *panel = figure_add_panel(&figure, (PlotAxis){"x"}, (PlotAxis){"y"});
        for (size_t k = 0; k < 3; k++)
            figure_add_curve(&figure, panel, labels[i][k], CURVE_LINE, k);
    }
    figure_match_colours(&figure);
    static const size_t wanted[] = {2, 3, 0};
    for (size_t k = 0; k < 3; k++) {
        assert_int_equal(figure.panels.items[0]->curves.items[k]->colour, k);
        assert_int_equal(figure.panels.items[1]->curves.items[k]->colour, wanted[k]);
    }
}

TEST(an_error_bar_takes_no_bite_out_of_its_bar)
{
    require_tool("gnuplot", "command -v gnuplot");
    succeed("orrery run %s --show desk.utilization -o bars.svg", single_queue());
    /* Some versions blank a disc behind each error bar. */
    for (const char *mark = get_file("bars.svg"); (mark = strstr(mark, "<use xlink:href='#gpPt6' transform")); mark++)
        assert_near(strtod(strstr(mark, "scale(") + strlen("scale("), NULL), 0, 0.01);
}

TEST(a_short_logarithmic_axis_has_numbers)
{
    assert_contains(
        script_of(format("sweep %s --method analytic --vary load=0.3,0.5 --show desk.utilization --log-axis y",
                         single_queue())),
        "set ytics (0.2, 0.5, 1)");
}
