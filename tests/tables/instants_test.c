#include "support/support.h"

#include "tables/dates.h"
#include "tables/table.h"

#include <time.h>

enum { HOUR = 3600, DAY = 24 * HOUR };

/* No seconds after an error. */
static TableInstants instants_in(const char *path, const char *text)
{
    Table table;
    TableInstants instants = {0};
    if (table_parse(&table, test_arena(), text, path, NULL, test_diagnostics()))
        table_instants(&table, table_find_or(&table, TIME_HEADINGS, 1), (UnitChoice){0}, &instants);
    return instants;
}

static TableInstants instants_of(const char *text)
{
    return instants_in("t.csv", text);
}

/* 2024-01-31 was a Wednesday. */
TEST(every_spelling_of_a_date_gives_its_weekday_and_time_of_day)
{
    static const char *const spellings[] = {
        "2024-01-31 14:05:09",
        "2024-01-31T14:05:09Z",
        "2024-01-31T14:05:09.000+05:30",
        "2024/1/31 2:05:09 PM",
        "31.01.2024 14:05:09",
        "1/31/2024 2:05:09 p.m.",
        "1/31/24 14:05:09",
        "31-Jan-24 14:05:09",
        "Jan 31, 2024 14:05:09",
        "31st January 2024 at 14:05:09",
        "Wed, 31 Jan 2024 14:05:09 -0800",
        "Wed Jan 31 14:05:09 CET 2024",
        "[31/Jan/2024:14:05:09 +0100]",
        "Jan. 31, 2024, 2:05:09\u202fPM",
        "20240131T140509Z",
        "20240131140509",
        "2024-01-31 14:05:09 +0100 CET",
    };
    for (size_t i = 0; i < 2 * COUNT_OF(spellings); i++) {
        const char *cell = spellings[i / 2];
        TableInstants instants = instants_of(i % 2 ? format("time\n%s\n", cell) : format("time;n\n%s;1\n", cell));
        const char *messages = take_messages();
        if (*messages || instants.kind != INSTANTS_DATES || instants.as_written[0] != 2 * DAY + 14 * HOUR + 309)
            fail_msg("%s: %s", cell, messages);
    }
}

TEST(a_date_is_read_back_as_the_day_that_was_written)
{
    static const char *const formats[] = {"%F",    "%Y%m%d",   "%Y/%-m/%-d %R",  "%d.%m.%Y", "%-d/%-m/%y %r",
                                          "%c",    "%d-%b-%y", "%A, %B %-d, %Y", "%Y-%b-%d", "%d/%b/%Y:%T %z",
                                          "%d%b%Y"};
    for (time_t day = 0; day < 30000; day += 17)
        for (size_t i = 0; i < COUNT_OF(formats); i++) {
            char text[80];
            struct tm date;
            Stamp stamp;
            strftime(text, sizeof text, formats[i], gmtime_r(&(time_t){day * DAY}, &date));
            if (!stamp_parse(text, &stamp) || stamp_day(&stamp, ORDER_DAY_FIRST) != (double)day)
                fail_msg("%s", text);
        }
}

TEST(what_only_resembles_a_date_is_none)
{
    static const char *const texts[] = {"Jan 31 14:05:09", "31 Jan 14:05", "1.5 20", "1.2.3",    "10.0.0.1", "2024131",
                                        "1-2/2024",        "March 2024",   "12",     "13:00 PM", "1:2",      "-1:00"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (stamp_parse(texts[i], &(Stamp){0}))
            fail_msg("%s", texts[i]);
}

/* From the first row to the last; NaN after an error. */
static double span_of(TableInstants instants)
{
    return instants.seconds ? instants.seconds[instants.count - 1] - instants.seconds[0] : NAN;
}

static double last_as_written(TableInstants instants)
{
    return instants.as_written ? instants.as_written[instants.count - 1] : NAN;
}

TEST(zones_count_for_the_time_between_rows)
{
    TableInstants instants = instants_of("time\n2022-03-27T01:59:59.5+01:00\n2022-03-27T03:00:01+02:00\n");
    assert_exactly(span_of(instants), 1.5);
    assert_exactly(last_as_written(instants), 6 * DAY + 3 * HOUR + 1);
}

TEST(day_and_month_are_shown_or_stated_but_never_guessed)
{
    const char *text = "time,n\n01/02/2024,1\n02/02/2024,1\n";
    assert_null(instants_of(text).seconds);
    assert_contains(take_messages(), "t.csv:2: error: no date shows whether the day or the month comes first");
    const struct {
        TableInstants instants;
        int days;
    } settled[] = {
        {instants_in("t.csv#day-first", text), 1},
        {instants_in("t.csv#month-first", text), 31},
        {instants_of("time (MM/DD/YYYY),n\n01/02/2024,1\n02/02/2024,1\n"), 31},
        {instants_of(format("%s13/02/2024,1\n", text)), 12},
        {instants_of(format("%s02/13/2024,1\n", text)), 42},
    };
    assert_string_equal(take_messages(), "");
    for (size_t i = 0; i < COUNT_OF(settled); i++)
        assert_exactly(span_of(settled[i].instants), settled[i].days * DAY);
}

TEST(what_is_no_time_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"2023-02-28\n2023-02-29", "t.csv:3: error: '2023-02-29' in column 1 is no day"},
        {"13/01/2024\n01/13/2024", "t.csv:3: error: '01/13/2024' in column 1 is no date if the day"},
        {"2024-01-31 10:00Z\n2024-01-31 11:00", "has no zone"},
        {"2024-01-31 10:00\n11:00", "has no date"},
        {"2024-01-31 10:00\n2024-01-31 10:01\n2024-01-31 10:02\n2024-01-31 10:61", "is not a time"},
        {"10:00\n45:30", "minutes and seconds"},
        {"NA\nNA", "every value"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(instants_of(format("time\n%s\n", cases[i][0])).seconds);
        assert_contains(take_messages(), cases[i][1]);
    }
}

TEST(the_time_from_first_to_last_row_is_right_and_any_assumption_is_told)
{
    static const struct {
        const char *text, *message;
        double span;
    } cases[] = {
        {"time\n23:59:58\n00:00:01\n23:59:59\n00:00:03\n", "t.csv:3: warning: the times have no dates", 5},
        {"time\n00:20\n00:10\n23:50\n23:40\n", "midnight", -2400},
        {"time\n12:59:00 PM\nNA\n1:01:00 PM\n", "1 of the 3 values", 120},
        {"time\n16:00\n17:00\n08:00\n", "jump back", -8 * HOUR},
        {"date,time\n2024-01-30,17:00\n2024-01-31,08:00\n", "", 15 * HOUR},
        {"date time n\n2024-01-30 17:00 1\n2024-01-31 08:00 2\n", "", 15 * HOUR},
        {"2024-01-30 17:00 1\n2024-01-31 08:00 2\n", "", 15 * HOUR},
        {"time\n1709283600000\n1709283604000\n", "ms since 1970", 4},
        {"time (ns)\n1709283600000000001\n1709283600000001002\n", "", 1.001e-6},
        {"time (s)\n1709283600.000000001\n1709283600.000001002\n", "", 1.001e-6},
        {"time\n45322.3333333333\n45322.3340277778\n", "as a spreadsheet counts", 60},
        {"time (d)\n45322.25\n45323.5\n", "", 30 * HOUR},
        {"time\n45322.25\n45323.5\n", "so s (a spreadsheet's", 1.25},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        TableInstants instants = instants_of(cases[i].text);
        const char *messages = take_messages();
        if (!instants.seconds || (*cases[i].message ? !strstr(messages, cases[i].message) : *messages != '\0'))
            fail_msg("%s%s", cases[i].text, messages);
        else
            assert_within(span_of(instants), cases[i].span, 1e-10);
    }
    assert_exactly(last_as_written(instants_of("time (s)\n1706709909\n")), 2 * DAY + 14 * HOUR + 309);
    assert_exactly(last_as_written(instants_of("time (d)\n45322.5\n")), 2.5 * DAY);
}
