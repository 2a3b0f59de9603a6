#include "profile.h"

#include "expr/value.h"
#include "model/xml.h"

#include <math.h>

typedef struct {
    const char *name;
    double seconds;
} TimeUnit;

static const TimeUnit time_units[] = {{"d", SECONDS_IN_DAY}, {"h", 3600}, {"min", 60}, {"s", 1}};

/* The longest of which the time is a whole number, or else the second. */
static TimeUnit unit_of_time(double seconds)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(time_units) && fmod(seconds, time_units[i].seconds) != 0)
        i++;
    return time_units[i];
}

static const char *text_in_unit(Arena *arena, double seconds, TimeUnit unit)
{
    return arena_format(arena, "%.12g%s", seconds / unit.seconds, unit.name);
}

static const char *rate_text(Arena *arena, const TimeBins *bins, double rate)
{
    TimeUnit unit = unit_of_time(bins->length);
    return arena_format(arena, "%.6g/%s", rate * unit.seconds, unit.name);
}

/* As a clock shows it, if the log has one and the period fits it. */
static const char *start_of_bin(Arena *arena, const Analysis *analysis, size_t index)
{
    static const char *const weekdays[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    const TimeBins *bins = &analysis->bins;
    double offset = (double)index * bins->length, clock = bins->origin + offset;
    bool has_weekdays = analysis->instant_kind == INSTANTS_DATES && fmod(bins->period, SECONDS_IN_WEEK) == 0;
    bool has_clock = has_weekdays || (analysis->instant_kind != INSTANTS_ELAPSED && bins->period == SECONDS_IN_DAY);
    if (!has_clock || fmod(bins->length, 60) != 0)
        return text_in_unit(arena, offset, unit_of_time(bins->length));
    int minute = (int)(fmod(clock, SECONDS_IN_WEEK) / 60);
    const char *time = arena_format(arena, "%02d:%02d", minute / 60 % 24, minute % 60);
    return has_weekdays ? arena_format(arena, "%s %s", weekdays[minute / (24 * 60)], time) : time;
}

void add_profile_findings(Arena *arena, Findings *findings, const Analysis *analysis)
{
    for (size_t i = 0; i < analysis->bins.count; i++) {
        const char *start = start_of_bin(arena, analysis, i);
        PUSH(arena, *findings,
             (Finding){arena_format(arena, "profile[%zu]", i), "1/s", analysis->rates[i], NAN, start});
        for (size_t k = 0; k < analysis->groups.count; k++) {
            const DataGroup *group = &analysis->groups.items[k];
            PUSH(arena, *findings,
                 (Finding){arena_format(arena, "profile[%s:%zu]", group->name, i), "1/s", group->rates[i], NAN, start});
        }
    }
}

/* Bins of one rate are joined. Without a period, the rate is 0 before and after the time that the log covers. */
static void add_block(Text *xml, const TimeBins *bins, const double *rates, const char *name, const char *job_class)
{
    Arena *arena = xml->arena;
    Text times = {arena}, steps = {arena};
    const char *last = "";
    for (size_t i = 0; i < bins->count + (bins->period == 0); i++) {
        const char *rate = rate_text(arena, bins, i < bins->count ? rates[i] : 0), *comma = i ? ", " : "";
        double start = (double)i * bins->length;
        if (same(rate, last))
            continue;
        start = bins->period > 0 ? start : fmin(fmax(start, bins->from), bins->to);
        text_format(&times, "%s%s", comma, text_in_unit(arena, start, unit_of_time(bins->length)));
        text_format(&steps, "%s%s", comma, last = rate);
    }
    text_format(xml, "<star name=\"%s\" class=\"ProfileSource\"", name);
    if (job_class)
        text_format(xml, " job_class=\"%s\"",
                    is_identifier(job_class) ? job_class : xml_escape(arena, value_quoted(arena, job_class)));
    if (bins->period > 0)
        text_format(xml, " period=\"%s\"", text_in_unit(arena, bins->period, unit_of_time(bins->period)));
    text_format(xml, "\n      times=\"[%s]\"\n      rates=\"[%s]\"/>\n", text_string(&times), text_string(&steps));
}

const char *profile_blocks(Arena *arena, const Analysis *analysis)
{
    Text xml = {arena};
    if (analysis->groups.count == 0)
        add_block(&xml, &analysis->bins, analysis->rates, "arrivals", NULL);
    for (size_t i = 0; i < analysis->groups.count; i++) {
        const DataGroup *group = &analysis->groups.items[i];
        add_block(&xml, &analysis->bins, group->rates, arena_format(arena, "arrivals[%zu]", i), group->name);
    }
    return text_string(&xml);
}

void write_profile(Writer *writer, const Analysis *analysis)
{
    Arena *arena = writer_arena(writer);
    const TimeBins *bins = &analysis->bins;
    Grid grid = {arena, 2};
    grid_row(&grid);
    grid_left(&grid, "from");
    grid_right(&grid, "arrivals");
    grid_right(&grid, "times covered");
    grid_right(&grid, "rate");
    for (size_t k = 0; k < analysis->groups.count; k++)
        grid_right(&grid, analysis->groups.items[k].name);
    for (size_t i = 0; i < bins->count; i++) {
        grid_row(&grid);
        grid_left(&grid, start_of_bin(arena, analysis, i));
        grid_right(&grid, readable_value(arena, analysis->counts[i], NULL));
        grid_right(&grid, readable_value(arena, bins->covered[i] / bins->length, NULL));
        grid_right(&grid, rate_text(arena, bins, analysis->rates[i]));
        for (size_t k = 0; k < analysis->groups.count; k++)
            grid_right(&grid, rate_text(arena, bins, analysis->groups.items[k].rates[i]));
    }
    write_sentence(writer, "\nProfile:\n");
    write_grid(writer, &grid);
    write_sentence(writer, "\nTo paste into a model:\n%s", profile_blocks(arena, analysis));
}
