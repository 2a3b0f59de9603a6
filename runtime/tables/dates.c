/* The spellings that we know, as formats for strptime(). It has none for fractions of a second or names of zones. */
#include "tables/dates.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

enum { LONGEST_STAMP = 80, NO_YEAR = -1900, EARLIEST_YEAR = 1000 - 1900 };

/* A spelling has a format for each order in which it can be meant. */
typedef struct {
    const char *year_first, *day_first, *month_first;
} DateFormats;

#define BETWEEN(M)                                                        \
    {"%Y" M "%m" M "%d"}, {NULL, "%d" M "%m" M "%Y", "%m" M "%d" M "%Y"}, \
    {                                                                     \
        "%y" M "%m" M "%d", "%d" M "%m" M "%y", "%m" M "%d" M "%y"        \
    }
#define NAMED(DAY, MONTH)                                           \
    {NULL, DAY " " MONTH " %Y"}, {NULL, NULL, MONTH " " DAY " %Y"}, \
    {                                                               \
        NULL, DAY " " MONTH " %y"                                   \
    }

static const DateFormats in_figures[] = {BETWEEN("-"), BETWEEN("/"), BETWEEN("."), {"%Y%m%d"}};
/* For a text whose punctuation has become spaces. In the last, the year follows the clock. */
static const DateFormats with_names[] = {NAMED("%d", "%b"),   NAMED("%d", "%bt"),   NAMED("%dth", "%b"),
                                         NAMED("%dst", "%b"), NAMED("%dnd", "%b"),  NAMED("%drd", "%b"),
                                         {"%Y %b %d"},        {NULL, NULL, "%b %d"}};

/* NULL unless the format fits whole numbers of the text. */
static const char *scan(const char *text, const char *format, struct tm *parts)
{
    *parts = (struct tm){.tm_year = NO_YEAR};
    const char *end = format ? strptime(text, format, parts) : NULL;
    return end && !isdigit((unsigned char)*end) ? end : NULL;
}

/* Moves past what fits. */
static bool take(const char **at, const char *format, struct tm *parts)
{
    const char *end = scan(*at, format, parts);
    *at = end ? end : *at;
    return end != NULL;
}

static double day_of(struct tm date)
{
    struct tm found = date;
    time_t seconds = timegm(&found);
    gmtime_r(&seconds, &found);
    return found.tm_mday == date.tm_mday && found.tm_year == date.tm_year ? (double)seconds / SECONDS_IN_DAY : NAN;
}

/* ---- Dates ---- */

/* `year` is for a spelling that has none. Gives the date's length, or 0. */
static size_t read_spelling(const char *text, DateFormats spelling, int year, Stamp *stamp)
{
    const char *formats[] = {[ORDER_YEAR_FIRST] = spelling.year_first,
                             [ORDER_DAY_FIRST] = spelling.day_first,
                             [ORDER_MONTH_FIRST] = spelling.month_first};
    size_t length = 0;
    for (DateOrder order = ORDER_DAY_FIRST; order <= ORDER_YEAR_FIRST; order++) {
        struct tm date;
        const char *end = formats[order] ? scan(text, formats[order], &date) : NULL;
        if (!end)
            continue;
        date.tm_year = date.tm_year == NO_YEAR && !strstr(formats[order], "%Y") ? year : date.tm_year;
        stamp->has_short_year = strstr(formats[order], "%y") != NULL;
        /* Formats also take too few digits, and would find a year in the hour of "31 Jan 14:05". */
        const char *digits = order == ORDER_YEAR_FIRST ? text : end - 2;
        if (date.tm_year < EARLIEST_YEAR ||
            (stamp->has_short_year && (strspn(digits, "0123456789") < 2 || *end == ':')))
            continue;
        stamp->days[order] = day_of(date);
        stamp->order = spelling.day_first && spelling.month_first ? ORDER_OPEN : order;
        length = (size_t)(end - text);
    }
    return length;
}

static size_t read_figures(const char *text, Stamp *stamp)
{
    size_t length = 0, digits = strspn(text, "0123456789");
    char basic[] = "YYYYMMDD"; /* a clock may follow it at once */
    if (digits == 8 || digits == 14)
        text = memcpy(basic, text, 8);
    else if (!digits || digits > 4)
        return 0;
    for (size_t i = 0; i < COUNT_OF(in_figures) - (text != basic) && !length; i++)
        length = read_spelling(text, in_figures[i], NO_YEAR, stamp);
    stamp->has_dots = text != basic && text[digits] == '.';
    return length;
}

static size_t read_names(const char *text, int year, Stamp *stamp)
{
    char spaced[LONGEST_STAMP + 1];
    for (char *at = strcpy(spaced, text); (at = strpbrk(at, "-/.,_"));) // NOLINT(*insecureAPI*): its length is known
        *at = ' ';
    struct tm month;
    const char *name = spaced + strspn(spaced, "0123456789");
    if (!strptime(name, " %b", &month) && !(name > spaced && strlen(name) > 2 && strptime(name + 2, " %b", &month)))
        return 0;
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(with_names) && !length; i++)
        length = read_spelling(spaced, with_names[i], year, stamp);
    return length;
}

/* ---- Clock times ---- */

static void skip_gap(const char **at, const char *punctuation)
{
    for (size_t length = 1; length; *at += length)
        length = isascii(**at)                ? strspn(*at, punctuation)
                 : starts_with(*at, "\u202f") ? 3
                                              : 2 * (size_t)starts_with(*at, "\u00a0");
}

static bool take_word(const char **at, const char *word)
{
    bool is_there = tolower((unsigned char)**at) == tolower(*word) && strncasecmp(*at, word, strlen(word)) == 0 &&
                    !isalpha((unsigned char)(*at)[strlen(word)]);
    *at += is_there ? strlen(word) : 0;
    return is_there;
}

static int seconds_of(const struct tm *time)
{
    return 3600 * time->tm_hour + 60 * time->tm_min + time->tm_sec;
}

static bool take_time_of_day(const char **at, bool follows_date, ClockTime *clock)
{
    struct tm time;
    const char *start = *at;
    if (follows_date && starts_with(*at, "24:") && (take(at, "24:00:00", &time) || take(at, "24:00", &time)))
        return clock->seconds = SECONDS_IN_DAY, true;
    bool has_seconds =
        take(at, "%H:%M:%S", &time) || (follows_date && strspn(*at, "0123456789") == 6 && take(at, "%H%M%S", &time));
    if ((!has_seconds && !take(at, "%H:%M", &time)) || *at - start < (has_seconds ? 6 : 4))
        return false;
    *clock = (ClockTime){seconds_of(&time) + (has_seconds ? take_fraction(at) : 0), !has_seconds && !follows_date};
    skip_gap(at, " ");
    bool is_afternoon = take_word(at, "pm") || take_word(at, "p.m.");
    if (!is_afternoon && !take_word(at, "am") && !take_word(at, "a.m."))
        return true;
    *clock = (ClockTime){fmod(clock->seconds, 12 * 3600) + (is_afternoon ? 12 * 3600 : 0)};
    return time.tm_hour <= 12;
}

/* "+01:00", "+0100" or "+1". */
static void take_offset(const char **at, Stamp *stamp)
{
    struct tm offset;
    const char *end = *at + 1;
    if ((**at != '+' && **at != '-') ||
        !(strspn(end, "0123456789") == 4 ? take(&end, "%H%M", &offset)
                                         : take(&end, "%H:%M", &offset) || take(&end, "%H", &offset)) ||
        offset.tm_hour > 14)
        return;
    stamp->zone = **at == '-' ? -seconds_of(&offset) : seconds_of(&offset);
    stamp->has_zone = true;
    *at = end;
}

/* America's names are those of RFC 2822, 4.3. An offset counts for more than a name, as in Go's "+0100 CET". */
static void take_zone(const char **at, Stamp *stamp)
{
    static const struct {
        const char *name;
        int hours;
    } zones[] = {{"Z", 0},    {"UTC", 0},   {"GMT", 0},   {"UT", 0},   {"WET", 0},  {"WEST", 1},
                 {"BST", 1},  {"CET", 1},   {"CEST", 2},  {"EET", 2},  {"EEST", 3}, {"MSK", 3},
                 {"JST", 9},  {"AEST", 10}, {"AEDT", 11}, {"EDT", -4}, {"EST", -5}, {"CDT", -5},
                 {"CST", -6}, {"MDT", -6},  {"MST", -7},  {"PDT", -7}, {"PST", -8}};
    skip_gap(at, " ");
    take_offset(at, stamp);
    skip_gap(at, " ");
    for (size_t i = 0; i < COUNT_OF(zones) && isalpha((unsigned char)**at); i++)
        if (take_word(at, zones[i].name)) {
            stamp->zone = stamp->has_zone ? stamp->zone : 3600 * zones[i].hours;
            stamp->has_zone = true;
            take_offset(at, stamp);
            return;
        }
}

/* ---- Stamps ---- */

/* Gives where the text ends, or the year that asctime() puts after the clock. */
static const char *take_date(const char **at, Stamp *stamp)
{
    struct tm last;
    skip_gap(at, " [");
    if (isalpha((unsigned char)**at) && take(at, "%a", &last))
        skip_gap(at, " ,.");
    const char *word = isalpha((unsigned char)**at) ? strrchr(*at, ' ') : NULL;
    const char *end =
        word && word > strchrnul(*at, ':') && isdigit((unsigned char)word[1]) ? scan(word, " %Y", &last) : NULL;
    bool ends_in_year = end && !*end && last.tm_year >= EARLIEST_YEAR;
    size_t length = read_figures(*at, stamp);
    length = length ? length : read_names(*at, ends_in_year ? last.tm_year : NO_YEAR, stamp);
    stamp->has_date = length > 0;
    *at += length;
    return ends_in_year && length ? word : strchr(*at, '\0');
}

static bool read_clock(const char *at, const char *end, Stamp *stamp)
{
    skip_gap(&at, stamp->has_date ? " ,.:_-T" : "T");
    if (stamp->has_date && isalpha((unsigned char)*at) && (take_word(&at, "at") || take_word(&at, "t")))
        skip_gap(&at, " ");
    stamp->has_clock = isdigit((unsigned char)*at);
    if (stamp->has_clock && !take_time_of_day(&at, stamp->has_date, &stamp->clock))
        return false;
    if (stamp->has_clock)
        take_zone(&at, stamp);
    skip_gap(&at, " ]");
    return (at == end || at == end + 1) && (stamp->has_date || stamp->has_clock);
}

bool stamp_parse(const char *text, Stamp *stamp)
{
    *stamp = (Stamp){.days = {NAN, NAN, NAN, NAN}};
    if (strlen(text) > LONGEST_STAMP || !strpbrk(text, "0123456789"))
        return false;
    const char *at = text, *end = take_date(&at, stamp);
    stamp->date_length = stamp->has_date && !*end && !isdigit((unsigned char)*at) ? (size_t)(at - text) : 0;
    if (read_clock(at, end, stamp))
        return true;
    /* A stopwatch passes 24 hours. */
    *stamp = (Stamp){.has_clock = true};
    return text[strspn(text, "0123456789")] == ':' && duration_parse(text, &stamp->clock);
}

bool stamp_parse_after(const char *text, const char *before, Stamp *stamp)
{
    if (!stamp->date_length || strncmp(text, before, stamp->date_length + 1) != 0)
        return stamp_parse(text, stamp);
    stamp->clock = (ClockTime){0};
    stamp->has_zone = false;
    stamp->zone = 0;
    return read_clock(text + stamp->date_length, strchr(text, '\0'), stamp);
}

DateOrder stamp_proven_order(const Stamp *stamp)
{
    bool fits_day = !isnan(stamp->days[ORDER_DAY_FIRST]), fits_month = !isnan(stamp->days[ORDER_MONTH_FIRST]);
    if (stamp->order != ORDER_OPEN || fits_day == fits_month)
        return stamp->order;
    return fits_day ? ORDER_DAY_FIRST : ORDER_MONTH_FIRST;
}

double stamp_day(const Stamp *stamp, DateOrder order)
{
    return stamp->days[stamp->order == ORDER_OPEN ? order : stamp->order];
}
