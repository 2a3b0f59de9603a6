/* Reading the matrix store. */
#include "math/random.h"
#include "model/store_change.h"
#include "support/simulate.h"

static Store *parsed(const char *text)
{
    Store *store = store_create(test_arena());
    if (!store_parse(store, text, "a.cfg", false, test_diagnostics()))
        fail_msg("%s", take_messages());
    return store;
}

static const char *shown(const Store *store, const char *key)
{
    assert_non_null(store_matrix(store, key));
    return value_string(test_arena(), store_matrix(store, key));
}

static const char *refused(const char *text)
{
    assert_false(store_parse(store_create(test_arena()), text, "a.cfg", false, test_diagnostics()));
    return take_messages();
}

TEST(the_forms_of_belows_figure_are_read)
{
    Store *store = parsed("# generated\nstring configScript bwinconfig.pl\nint MSS 1460 # bytes\n\n"
                          "double rate.00 0.0 7.2\n\tdouble\trate.01  5.8\r\nstring address.0 1.2.0.1 1.2.0.2");
    assert_string_equal(shown(store, "configScript"), "[['bwinconfig.pl']]");
    assert_string_equal(shown(store, "MSS"), "[[1460]]");
    assert_string_equal(shown(store, "rate"), "[[0, 7.2], [5.8]]");
    assert_string_equal(shown(store, "address"), "[['1.2.0.1', '1.2.0.2']]");
    assert_null(store_matrix(store, "mss"));
}

TEST(cells_come_in_any_order_and_leave_gaps)
{
    Store *store = parsed("int a.2.3 7 8\nint a.2 010\nint a.0.0 inf\nint a.3\nint b.08 1\n");
    assert_string_equal(shown(store, "a"), "[[inf], [], [10, none, none, 7, 8], []]");
    assert_int_equal(store_matrix(store, "b")->count, 9);
}

TEST(an_overlay_replaces_whole_keys_and_another_file_may_not)
{
    Store *store = parsed("int format_version 1\nint a.0 1 2\nint a.1 3\nint b 4\n");
    assert_true(store_parse(store, "int format_version 1\nint c 6\n", "b.cfg", false, test_diagnostics()));
    assert_false(store_parse(store, "\nint b 5\n", "b.cfg", false, test_diagnostics()));
    assert_contains(take_messages(), "b.cfg:2: error: 'b' is already defined at a.cfg:4");
    assert_true(store_load(store, "double a 0.5\n", "over.cfg", true, test_diagnostics()));
    assert_string_equal(shown(store, "a"), "[[0.5]]");
    assert_string_equal(shown(store, "b"), "[[4]]");
}

TEST(any_text_survives_quoting)
{
    static const char alphabet[] = "ab \t\n\"\\#'n";
    Stream stream = stream_create(1, 0, 0);
    for (int i = 0; i < 1000; i++) {
        char text[6] = "";
        for (int k = 0; k < i % 6; k++)
            text[k] = alphabet[stream_bits(&stream) % (sizeof alphabet - 1)];
        const Value *row = store_matrix(parsed(format("string s %s end", store_quote(test_arena(), text))), "s")->items;
        assert_int_equal(row->count, 2);
        assert_string_equal(row->items[0].text, text);
    }
}

TEST(mistakes_are_named_with_their_line)
{
    const char *cases[][2] = {
        {"doubel a 1", "did you mean 'double'?"},
        {"3 4", "a row's values stand on one line"},
        {"int", "a key must follow"},
        {"int a-b 1", "cannot be a key"},
        {"int a.-1 1", "key.row.column"},
        {"int a.1.2.3 1", "key.row.column"},
        {"int a.2000000000.2000000000 1", "too large"},
        {"int a.0.999999 1 2", "at most"},
        {"int a 1.5", "not a whole number"},
        {"int a 9007199254740993", "too large to hold exactly"},
        {"double a 1,5", "decimal point"},
        {"double a 5ms", "cells have no units"},
        {"double a nan", "not a number"},
        {"double a 1e999", "too large"},
        {"string a \"open", "closing quote is missing"},
        {"string a \"C:\\temp\"", "write a backslash"},
        {"string a \"x\"y", "a space must follow"},
        {"double first.1 2", "a key has one type"},
        {"int first.0.0 2", "first.0.0 is given twice"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = refused(format("int first 1\n%s\n", cases[i][0]));
        assert_contains(message, "a.cfg:2: error: ");
        assert_contains(message, cases[i][1]);
    }
}

TEST(every_bad_line_is_reported)
{
    const char *message = refused("int a x\nint b 1\nint c y\n");
    assert_contains(message, "a.cfg:1:");
    assert_contains(message, "a.cfg:3:");
}

TEST(a_later_format_is_refused_before_its_lines_are_misjudged)
{
    const char *message = refused("int format_version 2\ncomplex z 1+2i\n");
    assert_contains(message, "a.cfg:1: error: this file has format version 2");
    assert_lacks(message, "complex");
}

TEST(gaps_cannot_exhaust_memory)
{
    Text text = {test_arena()};
    for (int i = 0; i < 1000; i++)
        text_format(&text, "int a.%d.999999 1\n", i);
    assert_contains(refused(text_string(&text)), "counting gaps");
}

TEST(a_large_matrix_is_read_cell_by_cell_from_the_end)
{
    enum { SIDE = 300 };
    Text text = {test_arena()};
    for (int i = SIDE * SIDE - 1; i >= 0; i--)
        text_format(&text, "int a.%d.%d %d\n", i / SIDE, i % SIDE, i);
    const Value *matrix = store_matrix(parsed(text_string(&text)), "a");
    for (int i = 0; i < SIDE * SIDE; i++)
        assert_exactly(matrix->items[i / SIDE].items[i % SIDE].number, i);
}

TEST(a_store_may_come_from_a_spreadsheet_with_semicolons_and_decimal_commas)
{
    static const char *const forms[] = {"Double;x.0;0,5;2,125;;\n;;;\nDOUBLE ; x.1 ; 1,5\nString;s;\"a;b\";c",
                                        "double x.0 0,5 2,125\ndouble x.1 1,5\nstring s a;b c"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_string_equal(shown(parsed(forms[i]), "x"), "[[0.5, 2.125], [1.5]]");
        assert_string_equal(shown(parsed(forms[i]), "s"), "[['a;b', 'c']]");
    }
    assert_contains(refused("int n 1\ndouble x 1,000 2,500"), "a.cfg:2: error: a comma here may be");
    assert_contains(refused("double x 1, 2"), "use spaces between values");
    assert_contains(refused("double;x;1;;3"), "a cell is empty");
}

/* ---- Tables, and changes ---- */

static const char sites[] =
    "Our sites\r\n\r\nSite;Users;Think time (min);delay_ms\r\nKiel;3;1,5;\r\nBad Ems;40;2;8\r\n";

static Store *loaded(const char *text)
{
    Store *store = store_create(test_arena());
    return store_load(store, text, "a.csv", false, test_diagnostics()) ? store : NULL;
}

static const char *changed(const char *target, const char *value, const char *key)
{
    Store *store = loaded(sites);
    return store_change(store, target, value, (Place){"set"}, test_diagnostics()) ? shown(store, key) : take_messages();
}

TEST(each_column_of_a_table_is_a_key_in_the_unit_of_its_heading)
{
    Store *store = loaded(sites);
    assert_string_equal(shown(store, "site"), "[['Kiel', 'Bad Ems']]");
    assert_string_equal(shown(store, "users"), "[[3, 40]]");
    assert_string_equal(shown(store, "think_time"), "[[90 s, 120 s]]");
    assert_string_equal(shown(store, "delay"), "[[none, 8 ms]]");
    assert_ptr_equal(store_matrix(store, "delay_ms"), store_matrix(store, "delay"));
}

TEST(a_store_is_told_from_a_table_by_its_lines)
{
    assert_string_equal(shown(loaded("String;node;A;B\ndouble;gap;0,5;2,25\n"), "gap"), "[[0.5, 2.25]]");
    assert_string_equal(shown(loaded("Room;Beds\ndouble;2\n"), "beds"), "[[2]]");
    assert_null(loaded("int lanes 3\ndoubel gap 4\n"));
    assert_contains(take_messages(), "did you mean 'double'?");
}

TEST(a_doubtful_table_draws_a_message)
{
    static const char *const cases[][2] = {
        {"Site,Users\nKiel,3\nUlm,4O\n", "a.csv:3: warning: '4O' is not a number"},
        {"Site,Users\nKiel,\"1,200\"\n", "a.csv:2: error"},
        {"Site,Think\nKiel,1s\nUlm,2\n", "a.csv:3: error: '2' is a plain number"},
        {"Site,Users (peak)\nKiel,1\n", "'peak' is no unit"},
        {"Site,Users\nKiel,NA\nUlm,2\n", "a.csv:2: warning: cfg.users[0] has no number"},
        {"Site,2nd\nKiel,1\n", "column 2 is left out"},
        {"users,Users\n1,2\n", "both cfg.users"},
        {"1,2,3\n4,5,6\n", "needs a row of headings"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        loaded(cases[i][0]);
        assert_contains(take_messages(), cases[i][1]);
    }
}

TEST(a_change_reaches_a_key_a_row_or_a_cell)
{
    assert_string_equal(changed("cfg.users[1]", "7", "users"), "[[3, 7]]");
    assert_string_equal(changed("cfg.users", "2 * cfg.users", "users"), "[[6, 80]]");
    assert_string_equal(changed("cfg.users", "[[1], [2, 3]]", "users"), "[[1], [2, 3]]");
    assert_string_equal(changed("cfg.site[0]", "St. Ives", "site"), "[['St. Ives', 'Bad Ems']]");
    assert_string_equal(changed("cfg.delay_ms[0]", "2ms", "delay"), "[[2 ms, 8 ms]]");
    Store *store = parsed("int a.0 1 2\nint a.1 3 4\n");
    assert_true(store_change(store, "cfg.a[1]", "[5]", (Place){0}, NULL) &&
                store_change(store, "cfg.a[0][1]", "6", (Place){0}, NULL));
    assert_string_equal(shown(store, "a"), "[[1, 6], [5]]");
    assert_false(store_change(store, "cfg.a[0][0]", "0.5", (Place){0}, NULL));
}

TEST(a_change_that_does_not_fit_is_refused)
{
    assert_contains(changed("cfg.user[0]", "1", "users"), "did you mean 'users'?");
    assert_contains(changed("cfg.users[2]", "1", "users"), "no column 2");
    assert_contains(changed("cfg.users[0]", "1s", "users"), "leave the unit out");
    assert_contains(changed("cfg.think_time[0]", "5", "users"), "give it its unit");
}

TEST(set_means_the_store_unless_a_block_is_called_cfg)
{
    put_file("a.csv", "limit\n3\n");
    for (int is_cfg = 0; is_cfg < 2; is_cfg++) {
        const char *name = is_cfg ? "cfg" : "in";
        const char *model = format("<config src='a.csv'/><metric name='key' value='cfg.limit'/>%s",
                                   CHAIN(format("%s Source interval='1s' limit='cfg.limit'", name), "done Sink"));
        const Results *results = simulate(model, .set = {"cfg.limit=5"});
        assert_true(metric(results, "done.count") == 5 && metric(results, "key") == (is_cfg ? 3 : 5));
    }
}
