#include "kernel/sampler.h"

#include "base/text.h"
#include "graph/range.h"
#include "kernel/run_state.h"
#include "math/mixture.h"

#include <orrery/formula.h>

#include <float.h>
#include <math.h>

/* The other methods take every draw for independent. */
static void check_replay(const Star *star, const OrrParam *param)
{
    if (region_of(star)->run->graph->method != ORR_SIMULATION || !star_works_under(star->block->star, ORR_SIMULATION))
        orr_fail_as(star->state, "wrong-method", param ? param->name : NULL,
                    "there is no formula for replay(), whose values come in order; answer it by simulation, or use "
                    "empirical()");
}

OrrRandom sampler_create(Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    Region *region = region_of(star);
    const RunOptions *options = &region->run->options;
    uint64_t key = text_hash(text_hash(text_hash(TEXT_HASH_START, star->block->path), "."), purpose);
    Range range;
    range_parse(param ? param->range : NULL, &range);
    RandomSampler *sampler = ARENA_NEW(&region->arena, RandomSampler, 1);
    *sampler = (RandomSampler){.stream = stream_create(options->seed, options->replication, key),
                               .ticks_per_second = region->ticks_per_second,
                               .low = value ? range.low : NAN,
                               .high = range.high,
                               .ticks = -1,
                               .star = star,
                               .param = param,
                               .older = region->samplers};
    sampler->untouched = sampler->stream.state[0];
    region->samplers = sampler;
    if (value && value->kind == VALUE_DISTRIBUTION) {
        sampler->distribution = value->distribution;
        if (distribution_replays(value->distribution))
            check_replay(star, param);
        if (distribution_law(value->distribution) == LAW_EXPONENTIAL && range.low <= DBL_MIN && range.high >= DBL_MAX)
            sampler->exponential_mean = value->distribution->mean;
    } else if (value && value->kind == VALUE_FORMULA) {
        sampler->constant = NAN;
    } else if (value) {
        double exact = value->number * region->ticks_per_second;
        sampler->constant = value->number;
        sampler->ticks = ticks_from(exact);
        /* 0.1 s is a whole number of ticks, though its product in doubles may not quite be. */
        if (sampler->ticks != ORR_NEVER && fabs(exact - (double)sampler->ticks) > 4 * DBL_EPSILON * exact)
            sampler->remainder = exact - (double)sampler->ticks;
    }
    return (OrrRandom){sampler};
}

OrrRandom orr_stream(void *star, const char *purpose)
{
    Value zero = value_number(0, DIMENSION_NONE);
    return sampler_create(header_of(star)->star, NULL, &zero, purpose);
}

OrrRandom orr_block_random(void *star, const OrrBlock *other, const char *param)
{
    for (size_t i = 0; other->star && i < other->star->params.count; i++) {
        const OrrParam *declared = &other->star->params.items[i];
        const Value *value = &other->star_settings[i].value;
        if (same(declared->name, param) && (value->kind == VALUE_NUMBER || value->kind == VALUE_DISTRIBUTION))
            return sampler_create(header_of(star)->star, declared, value,
                                  orr_format(star, "%s.%s", other->path, param));
    }
    return (OrrRandom){0};
}

OrrRandom orr_residual(void *star, const OrrRandom *lifetime, const char *purpose)
{
    const RandomSampler *whole = lifetime->sampler;
    Arena *arena = &header_of(star)->region->arena;
    double mean = orr_mean(lifetime);
    Value rest = value_number(mean, DIMENSION_NONE);
    if (whole->distribution && whole->distribution->low < 0)
        orr_fail(star, whole->param->name, "'%s' can be negative; bound it with clamp(distribution, 0, inf)",
                 whole->param->name);
    if (mean > 0 && isfinite(mean)) {
        const Distribution *law = whole->distribution ? whole->distribution : distribution_constant(arena, mean);
        rest = (Value){.kind = VALUE_DISTRIBUTION, .distribution = distribution_residual(arena, law)};
    }
    OrrRandom residual = sampler_create(header_of(star)->star, whole->param, &rest, purpose);
    residual.sampler->low = 0;
    return residual;
}

__attribute__((noinline)) static _Noreturn void refuse_draw(const RandomSampler *sampler, double value)
{
    const char *name = sampler->param->name;
    if (isnan(sampler->low))
        orr_fail(sampler->star->state, name,
                 "a job came whose class '%s' does not list; add its class, or default: ...", name);
    orr_fail(sampler->star->state, name,
             "'%s' drew %s, which it cannot be; bound it with clamp(distribution, low, high)", name,
             quantity_text(value, sampler->param->unit, 4).text);
}

double orr_draw(OrrRandom *random)
{
    RandomSampler *sampler = random->sampler;
    double value =
        sampler->distribution ? distribution_draw(sampler->distribution, &sampler->stream) : sampler->constant;
    if (UNLIKELY(!(value >= sampler->low && value <= sampler->high)))
        refuse_draw(sampler, value);
    return value;
}

__attribute__((noinline)) static double draw_seconds(OrrRandom *random)
{
    double seconds = orr_draw(random);
    if (UNLIKELY(seconds < 0))
        refuse_draw(random->sampler, seconds);
    return seconds;
}

OrrTime orr_draw_time(OrrRandom *random)
{
    RandomSampler *sampler = random->sampler;
    if (sampler->ticks >= 0)
        return sampler->ticks;
    double seconds = LIKELY(sampler->exponential_mean > 0)
                         ? sampler->exponential_mean * stream_exponential(&sampler->stream)
                         : draw_seconds(random);
    double exact = seconds * sampler->ticks_per_second + 0.5;
    return LIKELY(exact < 0x1p63) ? (OrrTime)exact : ORR_NEVER;
}

OrrTime orr_draw_gap(OrrRandom *random)
{
    RandomSampler *sampler = random->sampler;
    if (LIKELY(sampler->remainder == 0))
        return orr_draw_time(random);
    sampler->owed += sampler->remainder;
    OrrTime extra = (sampler->owed >= 0.5) - (sampler->owed < -0.5);
    sampler->owed -= (double)extra;
    return orr_draw_time(random) + extra;
}

int64_t orr_draw_count(OrrRandom *random)
{
    double value = orr_draw(random);
    if (!(fabs(value) < 0x1p63))
        return value > 0 ? INT64_MAX : INT64_MIN;
    int64_t whole = (int64_t)value;
    whole -= (double)whole > value;
    return (double)whole == value ? whole : whole + (orr_uniform(random) < value - (double)whole);
}

double orr_uniform(OrrRandom *random)
{
    return stream_uniform(&random->sampler->stream);
}

double orr_exponential(OrrRandom *random)
{
    return stream_exponential(&random->sampler->stream);
}

double orr_mean(const OrrRandom *random)
{
    const RandomSampler *sampler = random->sampler;
    return isnan(sampler->low) ? NAN : sampler->distribution ? sampler->distribution->mean : sampler->constant;
}

double orr_variance(const OrrRandom *random)
{
    return random->sampler->distribution ? random->sampler->distribution->variance : 0;
}

double orr_least(const OrrRandom *random)
{
    const RandomSampler *sampler = random->sampler;
    if (sampler->formula.program || isnan(sampler->low))
        return sampler->low;
    return sampler->distribution ? fmax(sampler->distribution->low, sampler->low) : sampler->constant;
}

bool orr_replays(const OrrRandom *random)
{
    const RandomSampler *sampler = random->sampler;
    return sampler && sampler->distribution && distribution_replays(sampler->distribution);
}

double orr_cdf(const OrrRandom *random, double x)
{
    const RandomSampler *sampler = random->sampler;
    return sampler->distribution ? distribution_cdf(sampler->distribution, x) : x >= sampler->constant;
}

OrrMixture orr_mixture(void *star, const OrrRandom *random)
{
    const RandomSampler *sampler = random->sampler;
    Arena *arena = &header_of(star)->region->arena;
    const Distribution *law = sampler->distribution;
    if (isnan(sampler->low))
        refuse_draw(sampler, 0);
    double least = fmax(sampler->low, 0), outside = 0;
    if (law)
        outside = distribution_moment(law, 0, -INFINITY, nextafter(least, -INFINITY)) +
                  distribution_moment(law, 0, sampler->high, INFINITY);
    if (outside > 1e-12)
        orr_fail(star, sampler->param->name,
                 "'%s' can take values outside its range; bound it with clamp(distribution, low, high)",
                 sampler->param->name);
    return distribution_mixture(arena, law ? law : distribution_constant(arena, sampler->constant));
}
