#include "support/support.h"

#include "tables/table.h"

static bool parse(Table *table, const char *text, const char *expected)
{
    return table_parse(table, test_arena(), arena_string(test_arena(), text), "t.csv", expected, test_diagnostics());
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
        assert_string_equal(take_messages(), "");
        assert_exactly(rates[0], 10.5e6);
        assert_exactly(rates[1], 1.5e9);
        assert_true(dimension_equal(dimension, DIMENSION_BIT_RATE));
    }
}

TEST(bare_numbers_keep_their_first_row)
{
    assert_exactly(column_of("   0.001340  1090 \n   0.001508   174 \n", "2")[0], 1090);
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
