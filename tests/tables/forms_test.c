/* Access logs, gzip, workbooks, standard input and large files. */
#include "support/support.h"

#include "tables/table.h"

#include <minizip/zip.h>

static bool read_path(Table *table, const char *path)
{
    return table_read(table, test_arena(), path, NULL, (Place){0}, test_diagnostics());
}

static const char *cell(const Table *table, size_t row, const char *column)
{
    return table_cell(table, row, table_choose(table, column).index);
}

TEST(an_access_log_is_a_table_of_requests)
{
    Table table;
    put_file(
        "a.log",
        "192.0.2.1 - ann [03/Feb/2021:08:00:05 +0100] \"GET /a,b c HTTP/1.1\" 200 10 \"-\" \"x \\\"y\\\"; z\" 0.25\n"
        "the server was restarted\n"
        "site:80 ::1 - - [03/Feb/2021:08:00:06 +0100] \"-\" 408 -\n");
    assert_true(read_path(&table, "a.log"));
    assert_contains(take_messages(), "a.log:2: warning: the row 'the server was restarted' was skipped");
    assert_int_equal(table.row_count, 2);
    static const char *const first[][2] = {{"host", "192.0.2.1"},
                                           {"user", "ann"},
                                           {"time", "03/Feb/2021:08:00:05 +0100"},
                                           {"method", "GET"},
                                           {"path", "/a,b c"},
                                           {"status", "200"},
                                           {"size", "10"},
                                           {"agent", "x \\\"y\\\"; z"},
                                           {"extra1", "0.25"}};
    for (size_t i = 0; i < COUNT_OF(first); i++)
        assert_string_equal(cell(&table, 0, first[i][0]), first[i][1]);
    assert_string_equal(cell(&table, 1, "size"), "0");
    assert_int_equal(table_place(&table, 1).line, 3);
}

TEST(gzip_may_have_several_members_but_no_damage)
{
    Table table;
    succeed("printf 'n\\n1\\n' | gzip > t.gz; printf '2\\n' | gzip >> t.gz; head -c -5 t.gz > cut.gz");
    assert_true(read_path(&table, "t.gz"));
    assert_string_equal(cell(&table, 1, "n"), "2");
    assert_false(read_path(&table, "cut.gz"));
    assert_contains(take_messages(), "cut short");
}

TEST(standard_input_and_pipes_are_read_as_files_are)
{
    assert_contains(succeed("printf 'wait (ms)\\n100\\n300\\n' | gzip | orrery analyze -"), "200 ms");
    assert_contains(succeed("printf 'wait (ms)\\n100\\n300\\n' | orrery analyze /dev/stdin"), "200 ms");
}

/* Each row takes two lines, so some of them straddle the blocks in which the file is read. */
TEST(a_large_file_is_read_in_blocks_and_only_its_used_columns_are_kept)
{
    enum { ROWS = 20000 };
    Text text = {test_arena()};
    text_add(&text, "n,note,place\r\n");
    for (int row = 0; row < ROWS; row++)
        text_format(&text, "%d,\"%0*d\r\n%0100d\",K\xf6ln\r\n", row, row % 150, 0, 0);
    put_file("t.csv", text_string(&text));
    SCRATCH_ARENA(arena);
    Table table;
    Dimension dimension;
    assert_true(table_read(&table, &arena, "t.csv", NULL, (Place){0}, test_diagnostics()));
    const double *numbers = table_numbers(&table, table_find(&table, "n"), &dimension);
    assert_int_equal(table.row_count, ROWS);
    for (size_t row = 0; row < ROWS; row++)
        assert_true(numbers[row] == (double)row && table_place(&table, row).line == 2 + 2 * row);
    assert_true(arena.size < text.count / 8);
    assert_string_equal(cell(&table, ROWS - 1, "place"), "K\u00f6ln");
}

/* ---- Workbooks ---- */

static void add_part(zipFile archive, const char *name, const char *text)
{
    assert_int_equal(zipOpenNewFileInZip(archive, name, NULL, NULL, 0, NULL, 0, NULL, Z_DEFLATED, 1), ZIP_OK);
    zipWriteInFileInZip(archive, text, (unsigned)strlen(text));
    zipCloseFileInZip(archive);
}

/* Its styles are a number, a date, a duration, a percentage, and a number with a word. */
static void put_workbook(const char *properties, const char *rows)
{
    zipFile archive = zipOpen("b.xlsx", APPEND_STATUS_CREATE);
    add_part(archive, "_rels/.rels", "<R><Relationship Type='r/officeDocument' Target='xl/workbook.xml'/></R>");
    add_part(archive, "xl/_rels/workbook.xml.rels",
             "<R><Relationship Id='a' Type='r/worksheet' Target='a.xml'/><Relationship Id='b' Type='r/worksheet' "
             "Target='/xl/b.xml'/><Relationship Type='r/sharedStrings' Target='texts.xml'/>"
             "<Relationship Type='r/styles' Target='styles.xml'/></R>");
    add_part(archive, "xl/workbook.xml",
             format("<workbook><workbookPr %s/><sheet name='Calls' r:id='a'/><sheet name='Staff' r:id='b'/></workbook>",
                    properties));
    add_part(archive, "xl/texts.xml", "<sst><si><r><t>ti</t></r><r><t>me</t></r><rPh><t>x</t></rPh></si></sst>");
    add_part(archive, "xl/styles.xml",
             "<s><numFmt numFmtId='164' formatCode='[h]:mm'/><numFmt numFmtId='165' formatCode='[Red]0 \"days\"'/>"
             "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/>"
             "<xf numFmtId='164'/><xf numFmtId='9'/><xf numFmtId='165'/></cellXfs></s>");
    add_part(archive, "xl/a.xml", format("<x:worksheet>%s</x:worksheet>", rows));
    add_part(archive, "xl/b.xml", "<worksheet><row><c><v>7</v></c></row></worksheet>");
    zipClose(archive, NULL);
}

static const char calls[] =
    "<row r='3'><c r='B3' t='s'><v>0</v></c><c t='inlineStr'><is><t>a \"b\"\nc</t></is></c></row>"
    "<row r='5'><c r='B5' s='1'><v>45351.75</v></c><c s='2'><f>1+1</f><v>1.5</v></c></row>"
    "<row><c r='B6' s='3'><v>0.25</v></c><c s='4'><v>1.234</v></c></row>";

TEST(a_workbook_gives_its_cells_as_their_styles_mean_them)
{
    Table table;
    put_workbook("", calls);
    assert_true(read_path(&table, "b.xlsx#calls"));
    assert_string_equal(take_messages(), "");
    assert_string_equal(table.header.cells[1], "a \"b\" c");
    assert_string_equal(cell(&table, 0, "time"), "2024-02-29 18:00:00");
    assert_string_equal(cell(&table, 0, "2"), "36:00:00");
    assert_string_equal(cell(&table, 1, "1"), "25%");
    assert_string_equal(cell(&table, 1, "2"), "1.2340");
    assert_int_equal(table_place(&table, 1).line, 6);
    put_workbook("date1904='1'", calls);
    assert_true(read_path(&table, "b.xlsx#1"));
    assert_string_equal(cell(&table, 0, "time"), "2028-03-01 18:00:00");
}

TEST(a_sheet_is_chosen_or_the_others_are_named)
{
    Table table;
    put_workbook("", "");
    assert_true(read_path(&table, "b.xlsx"));
    assert_string_equal(table_cell(&table, 0, 0), "7");
    assert_contains(take_messages(), "the sheet 'Staff' was read, and not 'Calls'");
    assert_false(read_path(&table, "b.xlsx#Cals"));
    assert_contains(take_messages(), "there is no sheet 'Cals'; the workbook has 'Calls', 'Staff'");
}

TEST(a_damaged_workbook_is_refused)
{
    static const char *const rows[] = {"<row>", "<row><c t='s'><v>1</v></c></row>",
                                       "<row r='9999999'><c><v>1</v></c></row>",
                                       "<row><c r='B1'><v>1</v></c><c r='A1'><v>1</v></c></row>"};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        put_workbook("", rows[i]);
        assert_false(read_path(&(Table){0}, "b.xlsx"));
        assert_contains(take_messages(), "the workbook is damaged");
    }
}
