/* Not by strptime() and timegm(): they know no fractions of a second, and Emscripten's end in 2038 and take February 30
 * for a day in March, so the Studio would differ. */
#include "tables/dates.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

enum { LONGEST_FIELD = 9 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static size_t count_digits(const char *at)
{
    size_t count = 0;
    while (is_digit(at[count]))
        count++;
    return count;
}

static size_t count_letters(const char *at)
{
    size_t count = 0;
    while (isalpha((unsigned char)at[count]))
        count++;
    return count;
}

static int take_digits(const char **at, size_t count)
{
    int number = 0;
    while (count--)
        number = 10 * number + *(*at)++ - '0';
    return number;
}

static bool take(const char **at, const char *word)
{
    bool is_there = tolower((unsigned char)**at) == *word && strncasecmp(*at, word, strlen(word)) == 0;
    *at += is_there ? strlen(word) : 0;
    return is_there;
}

static void skip_spaces(const char **at)
{
    while (**at == ' ' || take(at, "\u202f") || take(at, "\u00a0"))
        *at += **at == ' ';
}

static double take_fraction(const char **at)
{
    if ((**at != '.' && **at != ',') || !is_digit((*at)[1]))
        return 0;
    double digits = 0, scale = 1;
    for (++*at; is_digit(**at); ++*at)
        if (scale < 1e15) {
            digits = 10 * digits + (**at - '0');
            scale *= 10;
        }
    return digits / scale;
}

/* ---- Clock times ---- */

static bool take_sixtieths(const char **at, int *number)
{
    if (**at != ':' || count_digits(*at + 1) != 2)
        return false;
    ++*at;
    *number = take_digits(at, 2);
    return true;
}

/* Hours may be any number, as in a duration. A leap second is 60. */
static bool take_clock(const char **at, ClockTime *clock)
{
    size_t length = count_digits(*at);
    int minutes = 0, seconds = 0;
    if (!length || length > LONGEST_FIELD)
        return false;
    double hours = take_digits(at, length);
    if (!take_sixtieths(at, &minutes))
        return false;
    bool is_short = !take_sixtieths(at, &seconds);
    const char *before = *at;
    double fraction = take_fraction(at);
    if (is_short && *at > before) /* only seconds have fractions */
        *clock = (ClockTime){60 * hours + minutes + fraction};
    else
        *clock = (ClockTime){3600 * hours + 60 * minutes + seconds + fraction, is_short};
    return minutes < 60 && seconds <= 60;
}

static bool take_half_of_day(const char **at, ClockTime *clock)
{
    const char *word = *at;
    skip_spaces(&word);
    bool is_afternoon = take(&word, "pm") || take(&word, "p.m.");
    if (!is_afternoon && !take(&word, "am") && !take(&word, "a.m."))
        return true;
    *at = word;
    bool is_sound = clock->seconds < 13 * 3600;
    *clock = (ClockTime){fmod(clock->seconds, 12 * 3600) + (is_afternoon ? 12 * 3600 : 0)};
    return is_sound;
}

/* "+01:00", "+0100" or "+1". */
static void take_offset(const char **at, Stamp *stamp)
{
    size_t length = **at == '+' || **at == '-' ? count_digits(*at + 1) : 0;
    if (length != 1 && length != 2 && length != 4)
        return;
    const char *end = *at + 1;
    int hours = take_digits(&end, length == 1 ? 1 : 2), minutes = length == 4 ? take_digits(&end, 2) : 0;
    take_sixtieths(&end, &minutes);
    if (hours > 14 || minutes > 59)
        return;
    stamp->zone = (**at == '-' ? -60 : 60) * (60 * hours + minutes);
    stamp->has_zone = true;
    *at = end;
}

/* America's names are those of RFC 2822, 4.3. An offset counts for more than a name, as in Go's "+0100 CET". */
static bool take_zone_name(const char **at, size_t length, Stamp *stamp)
{
    static const struct {
        const char *name;
        int hours;
    } zones[] = {{"Z", 0},    {"UTC", 0},   {"GMT", 0},   {"UT", 0},   {"WET", 0},  {"WEST", 1},
                 {"BST", 1},  {"CET", 1},   {"CEST", 2},  {"EET", 2},  {"EEST", 3}, {"MSK", 3},
                 {"JST", 9},  {"AEST", 10}, {"AEDT", 11}, {"EDT", -4}, {"EST", -5}, {"CDT", -5},
                 {"CST", -6}, {"MDT", -6},  {"MST", -7},  {"PDT", -7}, {"PST", -8}};
    for (size_t i = 0; i < COUNT_OF(zones); i++)
        if (strlen(zones[i].name) == length && strncasecmp(*at, zones[i].name, length) == 0) {
            stamp->zone = stamp->has_zone ? stamp->zone : 3600 * zones[i].hours;
            stamp->has_zone = true;
            *at += length;
            take_offset(at, stamp);
            return true;
        }
    return false;
}

/* ---- Stamps ---- */

typedef struct {
    const char *at;
    Stamp *stamp;
    int numbers[3], month; /* the month by its name, from 1 */
    size_t lengths[3], count;
    char marks[3]; /* what follows each number */
} StampReader;

/* The place, from 1, of the name that these three or more letters begin. */
static int place_of_name(const char *const *names, size_t count, const char *word, size_t length)
{
    for (size_t i = 0; length >= 3 && i < count; i++)
        if (*names[i] == tolower((unsigned char)*word) && strncasecmp(names[i], word, length) == 0)
            return (int)i + 1;
    return 0;
}

static bool read_word(StampReader *self, size_t length)
{
    static const char *const months[] = {"january", "february", "march",     "april",   "may",      "june",
                                         "july",    "august",   "september", "october", "november", "december"};
    static const char *const days[] = {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};
    if (self->stamp->has_clock)
        return take_zone_name(&self->at, length, self->stamp);
    const char *word = self->at;
    self->at += length;
    int month = self->month ? 0 : place_of_name(months, COUNT_OF(months), word, length);
    self->month += month;
    if (month || place_of_name(days, COUNT_OF(days), word, length))
        return true;
    return self->count &&
           (take(&word, "th") || take(&word, "t") || take(&word, "st") || take(&word, "nd") || take(&word, "rd") ||
            take(&word, "at")) &&
           word == self->at;
}

static bool read_field(StampReader *self, size_t length)
{
    if (self->count == COUNT_OF(self->numbers) || length > 4 || length == 3)
        return false;
    self->lengths[self->count] = length;
    self->numbers[self->count++] = take_digits(&self->at, length);
    self->marks[self->count - 1] = (char)(is_digit(*self->at) ? '-' : *self->at);
    self->at += *self->at == ':';
    return true;
}

static bool read_clock(StampReader *self, size_t length)
{
    Stamp *stamp = self->stamp;
    if (stamp->has_clock)
        return false;
    stamp->has_clock = true;
    if (self->at[length] != ':') { /* ISO 8601's basic form */
        int hours = take_digits(&self->at, 2), minutes = take_digits(&self->at, 2), seconds = take_digits(&self->at, 2);
        stamp->clock.seconds = 3600 * hours + 60 * minutes + seconds + take_fraction(&self->at);
        if (minutes > 59 || seconds > 60)
            return false;
    } else if (!take_clock(&self->at, &stamp->clock) || !take_half_of_day(&self->at, &stamp->clock)) {
        return false;
    }
    skip_spaces(&self->at);
    take_offset(&self->at, stamp);
    return true;
}

static bool read_number(StampReader *self, size_t length)
{
    if (!self->count && (length == 8 || length == 14))
        return read_field(self, 4) && read_field(self, 2) && read_field(self, 2);
    bool is_clock = self->at[length] == ':' ? length <= 2 || !self->count : length == 6 && self->count == 3;
    return is_clock ? read_clock(self, length) : read_field(self, length);
}

static bool arrange_date(const StampReader *self)
{
    Stamp *stamp = self->stamp;
    const int *numbers = self->numbers;
    size_t year = self->lengths[0] == 4 ? 0 : self->count - 1;
    if (self->count != (self->month ? 2 : 3) || self->lengths[year] == 1)
        return false;
    if (!self->month && (self->marks[0] != self->marks[1] || !strchr("-/.", self->marks[0]))) /* "1.5 20" is none */
        return false;
    stamp->has_date = true;
    stamp->has_dots = self->marks[0] == '.';
    stamp->has_short_year = self->lengths[year] == 2;
    stamp->order = self->month || year == 0 ? ORDER_YEAR_FIRST : ORDER_OPEN;
    stamp->parts[0] = numbers[self->month ? year : 0];
    stamp->parts[1] = self->month ? self->month : numbers[1];
    stamp->parts[2] = numbers[self->month ? 1 - year : 2];
    stamp->clock.is_short = false;
    return stamp->parts[1] >= 1 && stamp->parts[1] <= 31 && stamp->clock.seconds < SECONDS_IN_DAY + 1;
}

bool stamp_parse(const char *text, Stamp *stamp)
{
    *stamp = (Stamp){0};
    StampReader self = {text, stamp};
    if (*text == '-')
        return false;
    while (*self.at) {
        size_t digits = count_digits(self.at), letters = digits ? 0 : count_letters(self.at);
        if (digits    ? !read_number(&self, digits)
            : letters ? !read_word(&self, letters)
                      : !strchr("-/ .,_[]", *self.at++))
            return false;
    }
    return self.count || self.month ? arrange_date(&self) : stamp->has_clock;
}

DateOrder stamp_proven_order(const Stamp *stamp)
{
    if (stamp->order != ORDER_OPEN)
        return stamp->order;
    return stamp->parts[0] > 12 ? ORDER_DAY_FIRST : stamp->parts[1] > 12 ? ORDER_MONTH_FIRST : ORDER_OPEN;
}

/* In a year that starts in March the leap day comes last, and five months have 153 days. */
int days_since_1970(int year, int month, int day)
{
    year -= month < 3;
    return 365 * year + year / 4 - year / 100 + year / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day - 719469;
}

double stamp_day(const Stamp *stamp, DateOrder order)
{
    order = stamp->order == ORDER_OPEN ? order : stamp->order;
    int year = stamp->parts[order == ORDER_YEAR_FIRST ? 0 : 2], month = stamp->parts[order != ORDER_MONTH_FIRST];
    int day = stamp->parts[order == ORDER_YEAR_FIRST ? 2 : order == ORDER_MONTH_FIRST];
    if (stamp->has_short_year) /* as POSIX has it */
        year += year < 69 ? 2000 : 1900;
    if (year < 1 || month < 1 || month > 12 || day < 1)
        return NAN;
    int days = days_since_1970(year, month, day);
    return days < days_since_1970(year, month + 1, 1) ? (double)days : NAN;
}

/* ---- Durations ---- */

static bool take_number(const char **at, double *number)
{
    size_t length = count_digits(*at);
    if (!length || length > LONGEST_FIELD)
        return false;
    *number = take_digits(at, length);
    *number += take_fraction(at);
    return true;
}

/* A lone "5m" is not taken for minutes. ISO 8601's months and years have no fixed length. */
static bool parse_parts(const char *at, double *seconds)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"d", SECONDS_IN_DAY}, {"h", 3600}, {"ms", 1e-3}, {"min", 60}, {"m", 60}, {"sec", 1}, {"s", 1}};
    bool is_iso = take(&at, "p"), allows_minutes = !is_iso;
    size_t count = 0;
    for (*seconds = 0; *at; count++) {
        double number = 0;
        allows_minutes |= is_iso && take(&at, "t");
        if (!take_number(&at, &number))
            return false;
        skip_spaces(&at);
        size_t unit = 0;
        while (unit < COUNT_OF(units) && !take(&at, units[unit].name))
            unit++;
        if (unit == COUNT_OF(units) || (unit > 0 && !allows_minutes))
            return false;
        *seconds += number * units[unit].seconds;
        skip_spaces(&at);
    }
    return count > (allows_minutes && is_iso ? 0 : 1);
}

/* As pandas, Python, Slurm and .NET write them before a clock time. */
static double take_days(const char **at)
{
    const char *end = *at;
    size_t length = count_digits(end);
    int days = length <= LONGEST_FIELD ? take_digits(&end, length) : 0;
    if (end == *at || !(take(&end, " days") || take(&end, " day") || take(&end, "-") || take(&end, ".")))
        return 0;
    *at = end + strspn(end, ", ");
    return days;
}

bool duration_parse(const char *text, ClockTime *duration)
{
    *duration = (ClockTime){0};
    if (!strchr(text, ':'))
        return parse_parts(text, &duration->seconds);
    double sign = take(&text, "-") ? -1 : 1, days = take_days(&text);
    if (!take_clock(&text, duration) || *text || (days > 0 && sign < 0))
        return false;
    *duration = (ClockTime){sign * (days * SECONDS_IN_DAY + duration->seconds), duration->is_short && days == 0};
    return true;
}
