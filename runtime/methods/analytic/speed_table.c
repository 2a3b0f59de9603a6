#include "speed_table.h"

#include "kernel/program.h"
#include "network.h"
#include "theory/queues/speeds.h"

#include <orrery/formula.h>

#include <string.h>

enum { OPEN_TABLE_LENGTH = 1 << 16 };
/* A formula is followed no further, so that 2 ^ self.in_system does not overflow. */
static const double AS_GOOD_AS_INSTANT = 1e100;

static _Noreturn void refuse_speed(Station *station)
{
    orr_no_formula(station, "speed",
                   "a 'speed' other than a number, a list of numbers or a formula of self.in_system, all above 0");
}

static size_t read_list(Station *station, double *speeds)
{
    const OrrNested *speed = &station->speed, *items = speed->is_list ? speed->items : speed;
    size_t count = speed->is_list ? speed->count : 1;
    for (size_t i = 0; i < count; i++)
        if (!((speeds[i] = items[i].number) > 0) || items[i].label)
            refuse_speed(station);
    if (count == 0)
        refuse_speed(station);
    return count;
}

static size_t read_formula(Station *station, double *speeds, size_t count)
{
    OrrFormula *formula = station->speed.formula;
    if (orr_formula_reads_job(formula) || orr_formula_drifts(formula))
        refuse_speed(station);
    for (size_t i = 0; i < count; i++) {
        speeds[i] = i > 0 && speeds[i - 1] == AS_GOOD_AS_INSTANT
                        ? AS_GOOD_AS_INSTANT
                        : fmin(formula_at_level(formula, (double)i + 1), AS_GOOD_AS_INSTANT);
        if (!(speeds[i] > 0))
            orr_no_formula(station, "speed",
                           orr_format(station, "a 'speed' that comes to %g with %zu jobs present", speeds[i], i + 1));
    }
    return count;
}

void speed_table_make(Station *station)
{
    if (station->hybrid)
        orr_no_formula(station, "speed", "a 'speed' among simulated blocks");
    Scratch *scratch = &vertex_of(station->node)->network->work;
    ScratchMark mark = scratch->top;
    double servers = unlimited_as_infinity(station->servers);
    double places = fmin(servers + unlimited_as_infinity(station->buffer), node_most_jobs(station->node));
    bool is_formula = !station->speed.is_list && isnan(station->speed.number), is_cut = places > MOST_SPEED_STATES;
    size_t length = is_cut ? OPEN_TABLE_LENGTH : (size_t)fmax(places, 1);
    double *speeds = scratch_numbers(scratch, is_formula ? length : station->speed.count + 1);
    size_t count = is_formula ? read_formula(station, speeds, length) : read_list(station, speeds);
    while (count > 1 && speeds[count - 1] == speeds[count - 2])
        count--;
    station->speeds =
        (OrrList){memcpy(orr_alloc(station, count, sizeof *speeds), speeds, count * sizeof *speeds), count};
    station->enough_servers = isinf(servers) && count > 1 ? length : 0;
    station->is_table_cut = is_cut && ((is_formula && count > length / 2) || station->enough_servers);
    scratch_rewind(scratch, mark);
}

void speed_table_check(Station *station)
{
    double chance = station->node->is_closed ? vertex_of(station->node)->past_speeds : station->result.past_speeds;
    if (station->is_table_cut && chance > 1e-14)
        orr_no_formula(station, "speed",
                       orr_format(station,
                                  "a station that may hold over %d jobs, or be unstable, and whose work rate "
                                  "still changes there",
                                  OPEN_TABLE_LENGTH));
}
