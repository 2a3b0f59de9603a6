/* The expression language, in a scope with a few parameters, metrics and keys. */
#include "base/file.h"
#include "expr/expression.h"
#include "model/store.h"
#include "support/support.h"

static const Place place = {"models/m.xml", 7};

static const char *const parameters[][2] = {
    {"load", "0.8"},
    {"i", "2"},
    {"h", "4"},
    {"discipline", "lifo"},
    {"name", "'Kiel'"},
    {"patience", "none"},
    {"times", "[gold: 1s, default: 2s]"},
    {"grid", "[[1, 2], [3, 4]]"},
};

static const char *const metrics[][2] = {
    {"cost", "12"},
    {"desk[1].wait", "3s"},
    {"wait[gold]", "1s"},
    {"link[A:B].loss", "0.1"},
    {"idle.wait", "0/0 * 1s"},
    {"flow[*].got", "[9, 0/0, 26]"},
    {"flow[*].want", "[10, 5, 20]"},
    {"gone[*].got", "[]"},
};

static Lookup find_metric(const Scope *scope, const char *path, Value *value);

static Lookup find_in(const char *const (*table)[2], size_t count, const char *name, Value *value)
{
    Scope inner = {test_arena(), test_diagnostics(), .metric = find_metric, .words = true};
    for (size_t i = 0; i < count; i++) {
        if (same(table[i][0], name)) {
            assert_true(expression_evaluate(expression_parse(test_arena(), table[i][1], place, NULL), &inner, value));
            return LOOKUP_FOUND;
        }
    }
    return LOOKUP_UNKNOWN;
}

static Lookup find_name(const Scope *scope, const char *name, Value *value)
{
    (void)scope;
    return same(name, "broken") ? LOOKUP_FAILED : find_in(parameters, COUNT_OF(parameters), name, value);
}

static Lookup find_metric(const Scope *scope, const char *path, Value *value)
{
    (void)scope;
    return find_in(metrics, COUNT_OF(metrics), path, value);
}

static void suggest(const Scope *scope, Suggestion *suggestion)
{
    for (size_t i = 0; i < COUNT_OF(parameters); i++)
        suggestion_offer(suggestion, parameters[i][0]);
    for (size_t i = 0; scope->metric && i < COUNT_OF(metrics); i++)
        suggestion_offer(suggestion, metrics[i][0]);
}

typedef struct {
    const char *text;
    bool words, metrics;
    const Expression *(*parse)(Arena *arena, const char *text, Place place, Diagnostics *diagnostics);
} Attempt;

static bool attempt(Attempt how, Value *value)
{
    Store *store = store_create(test_arena());
    assert_true(store_parse(store, "int lanes 3\nint one 5 6 7\nint m.0 1 2\nint m.2 3\nint m.2.2 4\nstring node A B\n",
                            "a.cfg", false, NULL));
    Scope scope = {test_arena(), test_diagnostics(), store, NULL, find_name, how.metrics ? find_metric : NULL,
                   suggest,      how.words};
    const Expression *expression =
        (how.parse ? how.parse : expression_parse)(test_arena(), how.text, place, test_diagnostics());
    return expression && expression_evaluate(expression, &scope, value);
}

static Value value_of(Attempt how)
{
    Value value = {VALUE_NONE};
    if (!attempt(how, &value))
        fail_msg("%s: %s", how.text, take_messages());
    return value;
}

static const char *error_of(Attempt how)
{
    if (attempt(how, &(Value){VALUE_NONE}))
        fail_msg("%.100s was accepted", how.text);
    return take_messages();
}

#define VALUE(...) value_of((Attempt){__VA_ARGS__})
#define GIVES(wanted, ...) assert_string_equal(value_string(test_arena(), (Value[]){VALUE(__VA_ARGS__)}), wanted)
#define FAILS(message, ...) assert_contains(error_of((Attempt){__VA_ARGS__}), message)

TEST(operators_bind_as_in_mathematics)
{
    GIVES("7", "1 + 2 * 3");
    GIVES("-4", "1 - 2 - 3");
    GIVES("-4", "-2^2");
    GIVES("512", "2^3^2");
    GIVES("1.5", "2^-1 * 3");
    GIVES("4", "mod(i - 3, 5)");
    GIVES("2", "1 + 7 mod 3");
    GIVES("true", "not 1 > 2 and (false or i == 2)");
    GIVES("3", "i < 1 ? 1 : i < 2 ? 2 : 3");
    GIVES("12", "floor(2.7) + ceil(2.1) + round(2.5) + abs(-1) + sqrt(4) + exp(0) + log(1)");
}

TEST(units_follow_the_arithmetic)
{
    GIVES("1.25 s", "1s / load");
    GIVES("1.2 ms", "1500B / 10Mbit/s");
    GIVES("1.2 ms", "1500B/10 Mbit/s");
    GIVES("12 Mbit/s", "1500B / 1ms");
    GIVES("12 kbit/s", "1500B * 1/s");
    GIVES("125 kB", "100Mbps * 10ms");
    GIVES("8 Mbit/s", "86.4GB/d");
    GIVES("8 Mbit/s", "sqrt((1MB/s)^2)");
    GIVES("0.5/s", "30/min");
    GIVES("4 s", "2 / 30/min");
    GIVES("120 s", "min(2 min, 3 * min)");
    GIVES("0.6", "60%");
    GIVES("true", "1KiB > 1kB and 1KB == 1000B and 1Mb/s == 1Mbit/s");
}

TEST(a_parameter_hides_a_unit_except_directly_after_a_number)
{
    GIVES("7200 s", "2h");
    GIVES("8", "2 * h");
    GIVES("0.5", "2/h");
    GIVES("2", "16/2/h");
    GIVES("1", "2^2/h");
}

TEST(a_bare_zero_or_infinity_fits_any_dimension)
{
    GIVES("1 s", "max(0, 1s)");
    GIVES("true", "1s < inf and 0 != 5B");
    GIVES("uniform(0 s, 2 s)", "uniform(0, 2s)");
    FAILS("m.xml:7: error: '+' cannot mix a time (1 s) with a plain number (2); give the number a unit", "1s + 2");
    FAILS("cannot mix", "0s < 1B");
    FAILS("cannot mix", "max(0s, 1B)");
    FAILS("cannot mix", "sum([1s, 0, 1B])");
    FAILS("plain number", "log(1s)");
    FAILS("not a whole number", "sqrt(1s)");
}

TEST(logic_skips_what_it_does_not_need)
{
    GIVES("false", "has(cfg.absent) and cfg.absent > 1");
    GIVES("true", "patience == none or patience > 1s");
    GIVES("1", "true ? 1 : 0/0");
}

TEST(words_compare_with_text_and_are_no_numbers)
{
    GIVES("true", "discipline == 'lifo' and discipline == lifo and discipline != ps and name == \"Kiel\"");
    GIVES("true", "grid != none and exponential(1s) != none and none == none");
    GIVES("B", "B", .words = true);
    GIVES("3 B", "3 * B", .words = true);
    GIVES("red(weight: 0.002, limit: 5 kB)", "red(weight: 0.2%, limit: 5kB)", .words = true);
    GIVES("['it''s']", "['it''s']");
    FAILS("unknown name 'laod'; did you mean 'load'?", "laod");
    FAILS("unknown name 'laod'; did you mean 'load'?", "2 * laod", .words = true);
    FAILS("unknown name 'laod'", "laod == 1");
    FAILS("unknown name 'disciplin'", "disciplin == lifo");
    FAILS("unknown name 'disciplin'", "disciplin == 'lifo'");
    FAILS("unknown name 'patiense'", "patiense != none");
    FAILS("did you mean 'cfg.lanes'?", "lanes");
}

TEST(operators_and_functions_spread_over_lists)
{
    GIVES("[[2, 4], [6, 8]]", "grid * 2");
    GIVES("[gold: 2 s, default: 4 s]", "times + [1s, 2s]");
    GIVES("[1, 0, 3]", "[true, false, true] and true ? abs([-1, 2, -3]) : 0");
    GIVES("[exponential(1 s), exponential(2 s)]", "exponential([1s, 2s])");
    GIVES("[10, 2.5, 1, 4, 2, 2]", "[sum(grid), mean(grid), min(grid), max(grid), length(grid), sum(grid > 2)]");
    GIVES("b", "pick(['a', 'b', 'c'], [1, 3, 3])");
    FAILS("lists of one length", "[1, 2] + [1]");
    FAILS("same labels", "[a: 1, c: 2] + [c: 1, a: 2]");
    FAILS("empty list", "max([])");
}

TEST(lists_are_subscripted_by_number_or_label)
{
    GIVES("3", "grid[i - 1][0]");
    GIVES("[1 s, 1 s, 2 s, 2 s]", "[times[gold], times['gold'], times[silver], times[1]]");
    GIVES("7", "[1: 7, 0: 8][1]");
    FAILS("no item 2", "grid[2]");
    FAILS("whole number from 0", "grid[-1]");
    FAILS("did you mean 'gold'?", "[gold: 1][golf]");
    FAILS("only a list", "load[0]");
    FAILS("used twice", "[a: 1, a: 2]");
    FAILS("every item or none", "[a: 1, 2]");
    FAILS("every item or none", "[1, a: 2]");
}

TEST(the_store_is_read_by_cell_row_or_key)
{
    GIVES("[3, 3, 3, 1]", "[cfg.lanes, cfg.lanes[0], cfg.lanes[0][0], length(cfg.lanes)]");
    GIVES("[[5, 6, 7], 7, 7, 3, 1]", "[cfg.one, cfg.one[i], cfg.one[0][i], length(cfg.one[0]), rows(cfg.one)]");
    GIVES("[[1, 2], 4, 3, 0]", "[cfg.m[0], cfg.m[2][2], rows(cfg.m), length(cfg.m[1])]");
    GIVES("[[3], [], []]", "[row(cfg.lanes, 0), row(cfg.m, 1), row(cfg.m, 99)]");
    GIVES("[true, false, false, true]", "[has(cfg.m), has(cfg.m[1]), has(cfg.m[2][1]), has(cfg.m[2][2])]");
    FAILS("no key 'lane'; did you mean 'lanes'?", "cfg.lane");
    FAILS("no row 3", "cfg.m[3]");
    FAILS("no column 3", "cfg.one[3]");
    FAILS("is a gap", "cfg.m[2][1]");
    FAILS("needs a key", "rows(grid)");
}

TEST(metrics_are_found_by_path)
{
    GIVES("16.1", "cost + (desk[i - 1].wait + wait[gold]) / 1s + link[A:B].loss", .metrics = true);
    GIVES("0.3", "pick(flow[*].got - flow[*].want, abs(flow[*].got - flow[*].want)) / 20", .metrics = true);
    FAILS("unknown metric 'desk[1].wiat'; did you mean 'desk[1].wait'?", "desk[1].wiat", .metrics = true);
    FAILS("metrics cannot be read here", "desk[1].wait");
}

TEST(undefined_metrics_spread_but_lists_skip_them)
{
    GIVES("[35, 17.5, 9, 0]", "[sum(flow[*].got), mean(flow[*].got), min(flow[*].got), sum(gone[*].got)]",
          .metrics = true);
    const char *texts[] = {"idle.wait + 1s", "max(idle.wait, 1s)", "sum([idle.wait])", "idle.wait > 1s ? 1s : 2s",
                           "pick([1s], [0/0])"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Value value = VALUE(texts[i], .metrics = true);
        assert_true(isnan(value.number) && dimension_equal(value.dimension, DIMENSION_TIME));
    }
    GIVES("[false, false]", "[defined(idle.wait), idle.wait > 1s and false]", .metrics = true);
    FAILS("undefined", "0/0");
    FAILS("undefined", "sqrt(-1)");
    FAILS("undefined", "inf - inf");
}

TEST(distributions_take_their_arguments_in_the_documented_order)
{
    const struct {
        const char *text;
        double mean, variance;
    } cases[] = {
        {"exponential(2s)", 2, 4},
        {"uniform(1s, 4s)", 2.5, 0.75},
        {"erlang(4, 2s)", 2, 1},
        {"gamma(0.5, 2s)", 2, 8},
        {"weibull(0.5, 3s)", 6, 180},
        {"normal(5s, 2s)", 5, 4},
        {"lognormal(5s, 2s)", 5, 4},
        {"pareto(3, 3s)", 3, 3},
        {"tpt(1s, 1, 2)", 1, 1.25},
        {"geometric(6) * 1s", 6, 30},
        {"1s * poisson(3)", 3, 3},
        {"hyperexp([3, 1], [1s, 5s])", 2, 10},
        {"discrete([0, 4s], [3, 1])", 1, 3},
        {"residual(6s)", 3, 3},
        {"clamp(uniform(0, 4s), 1s, 3s)", 2, 2 / 3.0},
        {"9s - 2 * (1s + exponential(1s))", 5, 4},
        {"exponential(1000B) / 8kbit/s", 1, 1},
        {"-uniform(1s, 4s)", -2.5, 0.75},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_near(VALUE(format("mean(%s) / 1s + 1", cases[i].text)).number, cases[i].mean + 1, 1e-12);
        assert_near(VALUE(format("variance(%s) / 1s^2 + 1", cases[i].text)).number, cases[i].variance + 1, 1e-12);
        Value value = VALUE(cases[i].text), back = VALUE(value_string(test_arena(), &value));
        assert_true(value_equal(&value, &back));
    }
}

TEST(impossible_distributions_are_refused)
{
    FAILS("the mean of 'exponential' must be 0 or more, not -1 s", "exponential(-1s)");
    FAILS("write erlang(k, mean)", "erlang(1s)");
    FAILS("whole number", "erlang(2.5, 1s)");
    FAILS("plain number", "gamma(1s, 2)");
    FAILS("swap them", "uniform(2, 1)");
    FAILS("above 1", "pareto(1, 1s)");
    FAILS("counts from 1", "geometric(0.5)");
    FAILS("from 0.05", "weibull(0.01, 1)");
    FAILS("must be finite", "uniform(-1e308, 1e308)");
    FAILS("2 values but 1 weights", "discrete([1, 2], [1])");
    FAILS("a weight above 0", "discrete([], [])");
    FAILS("swap the lists", "hyperexp([1s, 2s], [0.5, 0.5])");
    FAILS("can be negative", "residual(normal(1, 1))");
    FAILS("two distributions", "poisson(1) + poisson(1)");
    FAILS("not a distribution", "1 / poisson(1)");
    FAILS("did you mean 'exponential'?", "exponental(1s)", .words = true);
    FAILS("without labels", "exponential(mean: 1s)", .words = true);
    FAILS("at most 6", "residual(residual(residual(residual(residual(residual(residual(uniform(0, 1))))))))");
}

TEST(bounded_and_phased_distributions_have_their_means_and_units)
{
    GIVES("[3 s, 3 s, 0.4]", "[mean(triangular(1s, 2s, 6s)), mean(beta(1, 3, 2s, 6s)), mean(beta(2, 3))]");
    GIVES("[2 s, 1.5 s]", "[mean(coxian([1s, 4s], [0.25])), mean(phase_type([1, 0], [[-1/s, 1/s], [0, -2/s]]))]");
    GIVES("[4 s, 4.5]", "[mean(truncate(uniform(0s, 5s), 3s, inf)), mean(zipf(8, 0))]");
    FAILS("must lie between the ends", "triangular(1s, 6s, 2s)");
    FAILS("both ends or none", "beta(2, 3, 1s)");
    FAILS("a whole number", "zipf(0.9, 1000)");
    FAILS("but the last: 1, not 2", "coxian([1s, 4s], [0.5, 0.5])");
    FAILS("add up to 1, not 0.5", "phase_type([0.5, 0], [[-1, 1], [0, -2]])");
    FAILS("row 1 of 'phase_type' must hold", "phase_type([1, 0], [[-1, 2], [0, -2]])");
    FAILS("must end from every phase", "phase_type([1, 0], [[-1, 1], [2, -2]])");
    FAILS("nothing to keep", "truncate(uniform(0s, 1s), 2s, 3s)");
    FAILS("nothing to keep", "truncate(poisson(3), 1.2, 1.8)");
}

TEST(a_table_of_cumulative_shares_is_read_in_its_usual_forms)
{
    const char *tables[] = {"0 0\n1000 50\n10000 90\n100000 100\n", "size,cdf\n0,0\n1000,0.5\n10000,0.9\n100000,1\n",
                            "0 1 0\n1000 1 0.5\n10000 1 0.9\n100000 1 1\n",
                            "CDF;Size\n0%;0\n50%;1000\n90%;10000\n100%;100000\n"};
    assert_true(make_folders("models", NULL));
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        put_file("models/sizes.txt", tables[i]);
        GIVES("7.95 kB", "round(1e6 * mean(cdf('sizes.txt', 'B'))) / 1e6");
    }
    const char *faults[][2] = {{"1 0.2\n2 0.7\n3 0.1\n", "sizes.txt:3"},
                               {"1 0.2\n2 0.7\n", "they end at 0.7"},
                               {"2 0.5\n1 1\n", "the value falls from 2 to 1"},
                               {"1\n2\n", "use empirical()"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        put_file("models/sizes.txt", faults[i][0]);
        FAILS(faults[i][1], "cdf('sizes.txt')");
    }
}

TEST(an_empirical_distribution_is_read_from_beside_the_model)
{
    assert_true(make_folders("models", NULL));
    put_file("models/plain.txt", "1\n2\n2\n7\n");
    put_file("models/log.csv", "id,wait (ms),size\n1,10,1\n2,30,2\n");
    GIVES("[3, 5.5]", "[mean(empirical('plain.txt')), variance(empirical('plain.txt'))]");
    GIVES("20 ms", "mean(empirical('log.csv', 'wait'))");
    GIVES("1.5 kB", "mean(empirical('log.csv', 'size', 'kB'))");
    FAILS("3 columns; name one", "empirical('log.csv')");
    FAILS("says ms, but the third argument says s", "empirical('log.csv', 'wait', 's')");
    FAILS("m.xml:7", "empirical('absent.txt')");
}

static Lookup find_file(const Scope *scope, const char *name, Value *value)
{
    (void)name;
    *value = value_text(scope->context);
    return LOOKUP_FOUND;
}

TEST(stars_that_share_an_attribute_share_its_empirical_distribution)
{
    put_file("a.txt", "1\n3\n");
    put_file("b.txt", "5\n7\n");
    const Expression *expression = expression_parse(test_arena(), "empirical(file)", (Place){0}, NULL);
    char files[][6] = {"a.txt", "a.txt", "b.txt"};
    Value values[COUNT_OF(files)];
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_true(
            expression_evaluate(expression, &(Scope){test_arena(), .context = files[i], find_file}, &values[i]));
    assert_ptr_equal(values[0].distribution, values[1].distribution);
    assert_exactly(values[2].distribution->mean, 6);
}

TEST(templates_fill_in_their_braces)
{
    GIVES("Kiel-3 {x} it's.pcap", "{name}-{i + 1} {{x}} it's{patience}.pcap", .parse = template_parse);
    GIVES("}", "{'}'}", .parse = template_parse);
    FAILS("never closed", "a{i", .parse = template_parse);
    FAILS("closes nothing", "a}", .parse = template_parse);
    FAILS("unknown name 'j'", "{j}", .parse = template_parse, .words = true);
}

TEST(a_subscript_is_a_value_if_it_can_be_and_otherwise_a_label)
{
    const char *cases[][2] = {{" i - 1 ", "1"},   {"name", "Kiel"},         {"cfg.node[1]", "B"},
                              {"B", "B"},         {"R1:R2", "R1:R2"},       {"{name}:{i}", "Kiel:2"},
                              {"web-1", "web-1"}, {"10.0.0.1", "10.0.0.1"}, {"cost", "cost"},
                              {"*", "*"},         {"O'Hare", "O'Hare"},     {"'i'", "i"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        GIVES(cases[i][1], cases[i][0], .parse = subscript_parse, .metrics = true);
    assert_string_equal(take_messages(), "");
    FAILS("no column 9", "cfg.node[9]", .parse = subscript_parse);
    assert_false(attempt((Attempt){"broken", .parse = subscript_parse}, &(Value){VALUE_NONE}));
}

TEST(bare_numbers_take_the_wanted_dimension)
{
    Value list = VALUE("[a: 1, b: [2s, exponential(3)]]"), wanted = VALUE("[a: 1s, b: [2s, exponential(3s)]]");
    Value before = list;
    assert_true(value_convert(test_arena(), &list, DIMENSION_TIME));
    assert_true(value_equal(&list, &wanted));
    assert_false(value_equal(&before, &wanted));
    assert_false(value_convert(test_arena(), &list, DIMENSION_SIZE));
    assert_false(value_convert(test_arena(), (Value[]){VALUE("[1, 'a']")}, DIMENSION_NONE));
}

TEST(mistakes_of_syntax_come_with_a_fix)
{
    FAILS("m.xml:7: error: in \"1 +\": expected a value at the end", "1 +");
    FAILS("expected ')'", "(1");
    FAILS("did you mean 'Mbps'?", "10mbps");
    FAILS("* to multiply", "2 load");
    FAILS("write 'and'", "true && false");
    FAILS("compare with ==", "i = 2");
    FAILS("decimals follow a point", "1,5s");
    FAILS("mod(a, b)", "7 % 2");
    FAILS("ambiguous", "5s^2");
    FAILS("do not chain", "1 < i < 3");
    FAILS("closing quote", "'open");
    FAILS("too large", "1e999");
    FAILS("expected a value", "");
}

TEST(no_shape_of_nesting_overflows_the_stack)
{
    const char *shapes[][2] = {{"(", ")"},    {"[", "]"},     {"-", ""},       {"+", ""},       {"not ", ""},
                               {"abs(", ")"}, {"1+", ""},     {"2^", ""},      {"i?1:", ""},    {"", "[0]"},
                               {"", ".a"},    {"grid[", "]"}, {"cfg.m[", "]"}, {"grid[{", "}]"}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        Text text = {test_arena()};
        for (int k = 0; k <= 10000; k++)
            text_add(&text, k < 5000 ? shapes[i][0] : k == 5000 ? "i" : shapes[i][1]);
        FAILS("nested more than 200 deep", text_string(&text));
    }
}

TEST(any_run_of_tokens_gives_a_value_or_an_error)
{
    static const char *const tokens[] = {
        "1",          "0",     "2s",     "inf",         "i",    "grid",  "times",   "B",      "none",
        "'",          "(",     ")",      "[",           "]",    ",",     ":",       "?",      "+",
        "-",          "*",     "/",      "^",           "==",   "<",     " and ",   "not ",   ".",
        "{",          "}",     "cfg.m",  "cfg.one",     "min(", "mean(", "length(", "clamp(", "residual(",
        "poisson(2)", "pick(", "red(a:", "flow[*].got", "true", "%",     " ",
    };
    Stream stream = stream_create(1, 0, 0);
    int accepted = 0;
    for (int i = 0; i < 20000; i++) {
        Text text = {test_arena()};
        for (int k = 0; k <= i % 7; k++)
            text_add(&text, tokens[stream_bits(&stream) % COUNT_OF(tokens)]);
        Value value;
        bool worked = attempt((Attempt){text_string(&text), i % 2 == 0, i % 3 == 0}, &value);
        if (worked != !*take_messages())
            fail_msg("%s gave both or neither", text_string(&text));
        accepted += worked && value_string(test_arena(), &value);
    }
    assert_true(accepted > 1000);
}

TEST(only_a_call_is_taken_for_a_function_that_reads_a_file)
{
    const char *text = "replay_rate * my_cdf('cdf(') + cdf ('sizes.txt')";
    assert_string_equal(find_file_function(text), "cdf ('sizes.txt')");
    assert_null(find_file_function("empirical + replays(2)"));
}
