#include "support/support.h"

#include "tables/table.h"

static bool parse(Table *table, const char *text, const char *expected)
{
    return table_parse(table, test_arena(), text, "t.csv", expected, test_diagnostics());
}

static const double *column_of(const char *text, const char *choice)
{
    Table table;
    Dimension dimension;
    if (!parse(&table, text, NULL))
        return NULL;
    TableColumn column = table_choose(&table, choice);
    return column.found ? table_numbers(&table, column, &dimension) : NULL;
}

TEST(every_way_of_saving_a_table_gives_the_same_values)
{
    static const char *const forms[] = {
        "from,to,rate (Mbit/s)\nA,B,10.5\nB,C,1500\n",
        "from,to,rate (Mbit/s)\n,,-\nA,B,10.5\nB,C,1500\n",
        "From ; To ; RATE (MBIT/S)\nA ; B ; 10,5\nB;C;1.500",
        "from\tto\trate [Mbps]\nA\tB\t10,5\nB\tC\t1500\n",
        "Campus network,,\n\nExported,2024\nfrom,to,rate_mbps,\nA,B,10.5,\n,,\nB,C,\"1,500\",\n,,\n",
        "from;to;rate (Mbit/s)\nA;B;10,5\nB;C;1\u00a0500,0\n",
        "sep=|\nto|from|rate\nB|A|10.5 Mbit/s\nC|B|1.5Gbit/s\n",
        "# links\nends,,line\nfrom,to,rate\n,,Mbit/s\n\"A\",\"B\",\"1.05E+01\"\nB,C,1500.0\n",
        "```\n  from  to   rate (Mbit/s)\n  A  B  10.5 \n  B  C  1500\n```\n",
    };
    for (size_t i = 0; i < 2 * COUNT_OF(forms); i++) {
        Table table;
        Dimension dimension;
        assert_true(parse(&table, forms[i / 2], i % 2 ? "from to" : NULL));
        assert_int_equal(table.row_count, 2);
        assert_string_equal(table_cell(&table, 1, table_find(&table, "source from").index), "B");
        const double *rates = table_numbers(&table, table_find(&table, "rate"), &dimension);
        const char *messages = take_messages();
        if (!strstr(forms[i / 2], "Exported") && !strstr(forms[i / 2], "ends"))
            assert_string_equal(messages, "");
        assert_exactly(rates[0], 10.5e6);
        assert_exactly(rates[1], 1.5e9);
        assert_true(dimension_equal(dimension, DIMENSION_BIT_RATE));
    }
}

TEST(bare_numbers_keep_their_first_row)
{
    assert_exactly(column_of("   0.001340  1090 \n   0.001508   174 \n", "2")[0], 1090);
    assert_exactly(column_of("10 11 2012\n10 12 2012\n", "2")[0], 11);
    assert_exactly(column_of("1.5 20\n2.5 30\n", "2")[0], 20);
    assert_exactly(column_of("1s 2ms\n2s 3ms\n", "2")[0], 0.002);
    assert_exactly(column_of("7\n8\n", "1")[0], 7);
    assert_exactly(column_of("Levels of the Nile\n7\n8\n", "1")[0], 7);
    assert_exactly(column_of("2024-01-01,7\n2024-01-02,8\n", "2")[0], 7);
}

TEST(a_square_table_may_have_numbers_for_names)
{
    Table table;
    assert_true(parse(&table, "Traffic\nMbit/s,1,2\n1,0,5\n2,4,0\n", "from to"));
    assert_string_equal(table.header.cells[0], "Mbit/s");
    assert_int_equal(table.row_count, 2);
}

TEST(what_is_ambiguous_or_broken_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"a,b\n1,\"1,500\"\n", "t.csv:2: error: '1,500' may have decimals or thousands"},
        {"b\n1,5\n2,25\n3,5\n", "t.csv:2: error: the commas may be decimal"},
        {"a,b\n1,2\n3,4\n1,2,5\n3,4\n", "t.csv:4: error: this row has 3 cells"},
        {"a,b\n1,2\n1,n/a\n", "t.csv:3: error: 'n/a'"},
        {"a,b\n1,n/a\n1,2\n", "t.csv:2: error: 'n/a'"},
        {"a,b\n1,soon\n1,2\n", "t.csv:2: error: 'soon'"},
        {"b\nNaN\n2\n", "t.csv:2: error: 'NaN'"},
        {"a,b\n1,2\n1,NaN\n", "t.csv:3: error: 'NaN'"},
        {"a,b\n1,2s\n1,2B\n", "t.csv:3: error: '2B' is not a time"},
        {"a,b\n1,\"2\n", "t.csv:2: error: a quotation mark"},
        {"a,b (furlongs)\n1,2\n", "unknown unit 'furlongs'"},
        {"a,c\n1,2\n", "no column 'b'"},
        {"a,b\n", "no data"},
        {"\n", "empty"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(column_of(cases[i][0], "b"));
        assert_contains(take_messages(), cases[i][1]);
    }
}

TEST(written_text_is_no_formula_and_reads_back)
{
    static const char *const names[] = {"=1+1", "'=1", "'a", "-x", "@a", "+b", "say \"hi\", twice", "# 1", "plain"};
    FILE *stream = fopen("out.csv", "w");
    assert_non_null(stream);
    fputs("name,n\n", stream);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        csv_write_text(stream, names[i]);
        fputs(",1\n", stream);
    }
    fclose(stream);
    assert_contains(get_file("out.csv"), "\n\"'=1+1\",1\n");
    Table table;
    assert_true(table_read(&table, test_arena(), "out.csv", "name", (Place){0}, test_diagnostics()));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_string_equal(table_cell(&table, i, 0), names[i]);
}

TEST(a_sheet_may_start_in_a_later_column_and_use_a_typographic_minus)
{
    Table table;
    assert_true(table_read(&table, test_arena(), put_file("t", "Title;;;;\n;;;A;B\n;;A;0;\u22121,5\n;;B;2;0\n"), NULL,
                           (Place){0}, test_diagnostics()));
    assert_int_equal(table.column_count, 3);
    assert_string_equal(table_cell(&table, 1, 0), "B");
    Dimension dimension;
    assert_exactly(table_numbers(&table, table_choose(&table, "B"), &dimension)[0], -1.5);
}

TEST(full_width_brackets_hold_a_unit_too)
{
    Heading heading = heading_parse(test_arena(), "time\uff08ms\uff09");
    assert_string_equal(heading.name, "time");
    assert_string_equal(heading.unit, "ms");
}

typedef struct {
    const char *text, *column;
    size_t rows;
    double first, last;
    const char *message; /* part of it; "" if there must be none */
} TableCase;

static void check_cases(const TableCase *cases, size_t count)
{
    for (const TableCase *want = cases; want < cases + count; want++) {
        Table table;
        Dimension dimension;
        const double *values =
            parse(&table, want->text, NULL) ? table_series(&table, want->column, (UnitChoice){0}, &dimension) : NULL;
        const char *messages = take_messages();
        if (!values || table.row_count != want->rows || fabs(values[0] - want->first) > 1e-12 * fabs(want->first) ||
            fabs(values[want->rows - 1] - want->last) > 1e-12 * fabs(want->last) ||
            (*want->message ? !strstr(messages, want->message) : *messages != '\0'))
            fail_msg("%s\ngave %zu rows from %g, and: %s", want->text, table.row_count, values ? values[0] : 0,
                     messages);
    }
}

TEST(a_header_may_follow_a_hash_and_so_may_data)
{
    static const TableCase cases[] = {
        {"# time (ms),size (kB)\n100,1\n200,2\n", "size", 2, 1000, 2000, ""},
        {"# made by hand\n#time_ms size\n# in order\n100 1\n200 2\n", "time", 2, 0.1, 0.2, ""},
        {"# wait in ms\n5\n6\n", "1", 2, 0.005, 0.006, ""},
        {"# Levels of the Nile (622 to 1284)\n5\n6\n", "1", 2, 5, 6, ""},
        {"#Version: 1.0\n#Fields: date time sc-bytes\n2024-01-31 10:00:00 7\n", "sc-bytes", 1, 7, 7, ""},
        {"# from,to,rate\nA,B,1\nB,C,2\n", "rate", 2, 1, 2, ""},
        {"ticket,wait\n#101,1\n#102,2\nA103,3\n", "wait", 3, 1, 3, ""},
        {"channel,wait\n#red,1\n#blue,2\n", "wait", 2, 1, 2, ""},
        {"time,size\n1,1\n#2,2\n# 3,3\n4,4\n", "size", 2, 1, 4,
         "t.csv:3: warning: the row '#2' and 1 more were skipped"},
        {"time,size\n1,1\n# the link is down\n4,4\n", "size", 2, 1, 4, ""},
    };
    check_cases(cases, COUNT_OF(cases));
}

TEST(each_row_is_used_or_reported)
{
    static const TableCase cases[] = {
        {"page,n\nhome,1\ncart,2\nTotal,3\n", "n", 2, 1, 2, "t.csv:4: warning: the row 'Total' was skipped as a total"},
        {"page,n\nhome,1\nSubtotal:,1\ncart,2\nMean,1.5\nMax,2\n", "n", 2, 1, 2, "'Mean' and 1 more"},
        {"day,page,n\n1,home,1\n1,Total,1\n2,cart,2\nMay Total,,3\n", "n", 2, 1, 2,
         "and 1 more were skipped as a total"},
        {"scope,n\ntotal,1\ntotal,2\n", "n", 2, 1, 2, ""},
        {"a b c\n2024-01-31T10:00:00Z GET 1\n2024-01-31 11:00 +0100 PUT 2\n", "c", 2, 1, 2, ""},
        {"a b\n10:00:00 -1000\n10:00:01 -5\n", "b", 2, -1000, -5, ""},
        {"Name: run 5\nHost: x\ntime size\n1 2\n3 4\n", "size", 2, 2, 4, "'Name:' and 1 more were skipped"},
        {"rate,length\nMbit/s,km\n1,2\n3,4\n", "rate", 2, 1e6, 3e6, ""},
        {"call,n\nsum,1\nmax,2\nsort,3\nsum,4\n", "n", 4, 1, 4, ""},
        {"n\n1\n2\n3\n5\n11\n", "n", 5, 1, 11, "is the sum of the others"},
        {"a,n\n1,1\na,n\n2,2\n", "n", 2, 1, 2, "a repeat of the header"},
        {"a,n\n1,1\n2,2\n\nSource: the front desk\n", "n", 2, 1, 2, "as a note"},
        {"a,n\n1,1\n\nx,\n\n2,2\n", "n", 3, 1, 2, "t.csv:4: warning: 1 of the 3 values of column 'n' is missing"},
        {"a,n\n1,1\n2,NA\n3,-\n4,null\n5,2\n", "n", 5, 1, 2, "t.csv:3: warning: 3 of the 5 values"},
        {"a,n\n1,1\n2,2\n\nNEXT\nb,c,n\n1,1,7\n2,2,8\n3,3,9\n", "n", 2, 1, 2, "t.csv:6: warning: another table"},
        {"Exported,2024-01-31\ntime,size\n1,1\n2,2\n", "size", 2, 1, 2, "'Exported' was skipped"},
        {"note,n\n\"one\n# two\n\nthree\",1\n\"a;b\nc;d\",2\n", "n", 2, 1, 2, ""},
        {" a | n\n---+---\n 1 | 1\n 2 | 2\n", "n", 2, 1, 2, ""},
    };
    check_cases(cases, COUNT_OF(cases));
}

TEST(a_bad_first_cell_does_not_become_the_header)
{
    assert_null(column_of("latency (ms)\n<1\n200\n", "1"));
    assert_contains(take_messages(), "t.csv:2: error: '<1'");
    assert_null(column_of("page,latency (ms)\nhome,timeout\ncart,200\n", "latency"));
    assert_contains(take_messages(), "t.csv:2: error: 'timeout'");
    assert_null(column_of("a,b\n\"1,2\n3,4\n\"5,6\n7,8\n", "b"));
    assert_contains(take_messages(), "t.csv:2: error: a quotation mark");
}

TEST(a_later_table_can_be_chosen)
{
    Table table;
    put_file("t.csv", "a,n\n1,1\n2,2\n\nb,c,n\n1,1,7\n");
    assert_true(table_read(&table, test_arena(), "t.csv#table-2", NULL, (Place){0}, test_diagnostics()));
    assert_string_equal(table_cell(&table, 0, 2), "7");
    assert_string_equal(take_messages(), "");
    assert_false(table_read(&table, test_arena(), "t.csv#table-3", NULL, (Place){0}, test_diagnostics()));
    assert_contains(take_messages(), "the file holds 2");
}

TEST(units_are_known_by_their_usual_spellings)
{
    static const char *const headings[][3] = {
        {"durationMs", "duration", "ms"},
        {"waitTimeSeconds", "wait_time", "s"},
        {"stay (Hours)", "stay", "h"},
        {"rtt_usec", "rtt", "us"},
        {"Wait (in minutes)", "wait", "min"},
        {"rtt-ms", "rtt", "ms"},
        {"t/ms", "t", "ms"},
        {"sizeKB", "size", "KB"},
        {"size_kb", "size", "kB"},
        {"size_mbytes", "size", "MB"},
        {"rateMbps", "rate", "Mbit/s"},
        {"rate (kbit/sec)", "rate", "kbit/sec"},
        {"bytes_per_sec", "bytes", "bytes/sec"},
        {"load (calls/hour)", "load", "1/h"},
        {"arrivals per day", "arrivals", "1/d"},
        {"node B", "node_b", ""},
        {"arrival_hour", "arrival_hour", ""},
        {"talk (hh:mm:ss)", "talk", ""},
        {"LinkSpeedRaw", "linkspeedraw", ""},
    };
    for (size_t i = 0; i < COUNT_OF(headings); i++) {
        Heading heading = heading_parse(test_arena(), headings[i][0]);
        assert_string_equal(heading.name, headings[i][1]);
        assert_string_equal(heading.unit ? heading.unit : "", headings[i][2]);
    }
    static const TableCase cases[] = {
        {"id,size_kb\n1,1\n2,2\n", "size", 2, 1000, 2000, "'kb' in column 'size_kb' was taken for bytes"},
        {"wait_min,wait_max\n1,5\n2,6\n", "wait_min", 2, 1, 2, ""},
        {"size_kB,size_MB\n1,5\n2,6\n", "size_MB", 2, 5e6, 6e6, ""},
        {"wait\n100 ms\n2 s\n", "wait", 2, 0.1, 2, ""},
        {"id,stay\n1,2 hours\n2,30 mins\n", "stay", 2, 7200, 1800, ""},
        {"service time (ms)\n1\n2\n", "service time", 2, 0.001, 0.002, ""},
    };
    check_cases(cases, COUNT_OF(cases));
}

TEST(an_assumed_unit_and_an_unused_column_are_reported)
{
    Table table;
    Dimension dimension;
    assert_true(parse(&table, "wait,Packet Size,bytes,note\n1,2,3,x\n", NULL));
    table_values(&table, table_find(&table, "wait"), (UnitChoice){NULL, "s", "'unit'"}, &dimension);
    assert_contains(take_messages(), "column 'wait' states no unit, so s was assumed");
    assert_exactly(*table_values(&table, table_find(&table, "packetsize"), (UnitChoice){"kB", "B"}, &dimension), 2000);
    assert_exactly(*table_values(&table, table_find(&table, "bytes"), (UnitChoice){NULL, "B"}, &dimension), 3);
    assert_string_equal(take_messages(), "");
    table_warn_of_unused(&table, NULL);
    assert_string_equal(take_messages(), "t.csv:1: warning: the column 'note' is not used\n");
}

TEST(durations_and_differences_are_times)
{
    static const TableCase cases[] = {
        {"talk\n00:03:20\n26:00:00.5\n", "talk", 2, 200, 93600.5, ""},
        {"id,talk\n1,0 days 00:03:20\n2,\"1 day, 0:00:01\"\n", "talk", 2, 200, 86401, ""},
        {"id,talk\n1,PT3M20S\n2,1h 30m\n", "talk", 2, 200, 5400, ""},
        {"talk (mm:ss)\n03:20\n75:00\n", "talk", 2, 200, 4500, ""},
        {"talk (h:mm)\n03:20\n", "talk", 1, 12000, 12000, ""},
        {"in,out\n23:50,00:10\n9:00 AM,1:00 PM\n", "out - in", 2, 1200, 14400, "midnight"},
        {"check-in,check-out\n01/02/2024 10:00,13/02/2024 10:00\n", "check-out-check-in", 1, 12 * 86400, 12 * 86400,
         ""},
        {"a (ms),b (s)\n500,2\n", "b (s) - a (ms)", 1, 1.5, 1.5, ""},
        {"a,b\n1709283600000,1709283600250\n", "b - a", 1, 0.25, 0.25, "ms since 1970"},
        {"a,b\n45304.4166666667,45304.4194444444\n", "b - a", 1, 240, 240, "as a spreadsheet counts"},
        {"a,b\n5,7\n", "b - a", 1, 2, 2, ""},
    };
    check_cases(cases, COUNT_OF(cases));
    assert_null(column_of("talk\n03:20\n", "talk"));
    assert_contains(take_messages(), "may be minutes and seconds, or hours and minutes");
}
