#include "kernel/redrawing.h"

#include "kernel/program.h"
#include "kernel/run_state.h"

#include <orrery/redrawing.h>

#include <math.h>

void orr_allow_redrawing(OrrTimer *timer, OrrRedraw *redraw)
{
    timer->alarm->redraw = redraw;
}

/* Inverts the upper tail, whose digits the cdf would lose. NaN if the law has none beyond `least`. */
static double draw_far_beyond(const Distribution *law, Stream *stream, double least)
{
    enum { HALVINGS = 52 };
    double tail = distribution_moment(law, 0, least, INFINITY) * stream_uniform(stream), low = least, high = 2 * least;
    if (!(tail > 0))
        return NAN;
    while (distribution_moment(law, 0, high, INFINITY) > tail) {
        low = high;
        high *= 2;
    }
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        *(distribution_moment(law, 0, middle, INFINITY) > tail ? &low : &high) = middle;
    }
    return high;
}

static double draw_beyond(OrrRandom *random, double least)
{
    enum { TRIES = 64 };
    for (int i = 0; i < TRIES; i++) {
        double value = orr_draw(random);
        if (value > least)
            return value;
    }
    return draw_far_beyond(random->sampler->distribution, &random->sampler->stream, least);
}

/* A time is rounded to ticks, so one that has not ended after `age` is at least half a tick longer. */
OrrTime orr_draw_rest(OrrRandom *random, OrrTime age, OrrTime left)
{
    RandomSampler *sampler = random->sampler;
    double ticks_per_second = sampler->ticks_per_second;
    if (sampler->exponential_mean > 0)
        return ticks_from(sampler->exponential_mean * stream_exponential(&sampler->stream) * ticks_per_second + 0.5);
    if (!sampler->distribution || distribution_replays(sampler->distribution) || age < 0)
        return left;
    double whole = draw_beyond(random, ((double)age + 0.5) / ticks_per_second);
    OrrTime rest = isnan(whole) ? 0 : orr_time_until(age, ticks_from(whole * ticks_per_second));
    return rest > 0 ? rest : left;
}

/* Whether its value, if that is finite, is a draw times something. It has only one draw. */
static bool scales_a_draw(const Formula *formula)
{
    const Formula *const *operands = formula->operands;
    if (formula->kind == FORMULA_MULTIPLY)
        return scales_a_draw(operands[0]) || scales_a_draw(operands[1]);
    if (formula->kind == FORMULA_DIVIDE)
        return scales_a_draw(operands[0]);
    if (formula->kind != FORMULA_CHOOSE)
        return formula->kind == FORMULA_DRAW;
    for (size_t i = 1; i <= 2; i++)
        if (operands[3 - i]->kind == FORMULA_CONSTANT && isinf(operands[3 - i]->number))
            return scales_a_draw(operands[i]);
    return false;
}

OrrTime draw_rest_of_latest(OrrRandom *random, OrrTime age, OrrTime left)
{
    Program *program = random->sampler->formula.program;
    if (!program)
        return orr_draw_rest(random, age, left);
    RandomSampler *draw = program->draws.count == 1 ? program->draws.items[0] : NULL;
    if (!draw || distribution_law(draw->distribution) != LAW_EXPONENTIAL || distribution_replays(draw->distribution) ||
        !scales_a_draw(program->formula))
        return left;
    double scale = ((double)age + (double)left) / program->drawn;
    OrrTime rest = ticks_from(scale * distribution_draw(draw->distribution, &draw->stream) + 0.5);
    program->drawn = ((double)age + (double)rest) / scale;
    return rest;
}

static void redraw_wake_ups(Region *region, Alarm *alarm)
{
    Agenda *agenda = &alarm->agenda;
    for (Event *event = agenda->head; event != agenda->tail; event = lane_step(agenda, event))
        PUSH(&region->arena, region->expiries, (Expiry){*event, alarm});
    agenda_clear(&region->timers, agenda);
    for (size_t i = 0; i < region->expiries.count; i++) {
        const Event *event = &region->expiries.items[i].event;
        OrrTime left = alarm->redraw(alarm->state, event->tag, event->time - region->now);
        OrrTime time = orr_time_add(region->now, left > 0 ? left : 1);
        if (time != ORR_NEVER)
            agenda_push(&region->timers, agenda, time, event->sequence, event->tag, NULL);
    }
    region->expiries.count = 0;
}

void region_redraw(Region *region, uint64_t key)
{
    for (RandomSampler *sampler = region->samplers; sampler; sampler = sampler->older)
        stream_diverge(&sampler->stream, key);
    for (const Star *star = region->run->stars; star < stars_end(region->run); star++)
        for (size_t i = 0; i < star->block->star->timers.count; i++)
            if (star->alarms[i].redraw)
                redraw_wake_ups(region, &star->alarms[i]);
}
