/* The two-moment rules are Whitt's (1983), "The Queueing Network Analyzer", section IV. */
#include "job_stream.h"

#include "counting.h"

#include <math.h>

OrrJobStream job_stream_renewal(OrrMixture gap)
{
    if (mixture_is_exponential(&gap) || isinf(gap.mean))
        return job_stream_poisson(1 / gap.mean);
    return (OrrJobStream){1 / gap.mean, fmin(mixture_scv(&gap), HUGE_SCV), mixture_least(&gap), ORR_RENEWAL,
                          .gap = gap};
}

OrrJobStream job_stream_modulated(Scratch *scratch, const Mmpp *mmpp)
{
    double rate = mmpp_rate(mmpp, 1);
    bool is_poisson = mmpp->largest_batch == 1;
    for (size_t phase = 0; is_poisson && phase < mmpp->phases; phase++)
        is_poisson = mmpp->rates[phase] == mmpp->rates[0];
    if (is_poisson || rate == 0)
        return job_stream_poisson(rate);
    return (OrrJobStream){rate, counting_dispersion(scratch, mmpp, INFINITY), 0, ORR_MODULATED,
                          mmpp, .ahead = (mmpp_rate(mmpp, 2) / rate - 1) / 2};
}

double job_stream_scv_at(const OrrJobStream *stream, double utilization)
{
    double weight = 1 / (1 + 4 * pow(fmax(1 - utilization, 0), 2) * stream->merges);
    return weight * stream->scv + (1 - weight);
}

const Mmpp *job_stream_mmpp(Scratch *scratch, const OrrJobStream *stream)
{
    if (stream->shape == ORR_POISSON)
        return mmpp_poisson(scratch, stream->rate);
    return stream->shape == ORR_MODULATED ? stream->mmpp : NULL;
}

OrrJobStream job_stream_batched(Scratch *scratch, OrrJobStream stream, const OrrMixture *size)
{
    if (size->mean == 1 && size->variance == 0)
        return stream;
    const Mmpp *mmpp = job_stream_mmpp(scratch, &stream);
    if (mmpp && (mmpp = mmpp_batched(scratch, mmpp, size)))
        return job_stream_modulated(scratch, mmpp);
    /* Rounding at random adds variance: f (1 - f) for a fraction f, and 1/6 for one that is spread evenly. */
    double variance = size->variance;
    for (size_t i = 0; i < size->count; i++) {
        OrrComponent part = size->items[i];
        double fraction = part.mean - floor(part.mean);
        variance += part.weight * (isinf(part.shape) ? fraction * (1 - fraction) : 1 / 6.0);
    }
    if (size->mean == 0)
        return job_stream_poisson(0);
    OrrJobStream batched =
        job_stream_general(stream.rate * size->mean, size->mean * stream.scv + variance / size->mean);
    batched.ahead = (size->mean + variance / size->mean - 1) / 2;
    return batched;
}

OrrJobStream job_stream_merged(Scratch *scratch, OrrJobStream a, OrrJobStream b)
{
    double rate = a.rate + b.rate;
    OrrJobStream merged = job_stream_general(rate, rate > 0 ? (a.rate * a.scv + b.rate * b.scv) / rate : 1);
    merged.has_sibling = a.has_sibling || b.has_sibling;
    if (rate > 0) {
        merged.merges = 1 / (pow(a.rate / rate, 2) / (1 + a.merges) + pow(b.rate / rate, 2) / (1 + b.merges)) - 1;
        merged.ahead = (a.rate * a.ahead + b.rate * b.ahead) / rate;
    }
    if ((a.has_sibling && b.has_sibling) || a.shape == ORR_GENERAL || b.shape == ORR_GENERAL)
        return merged;
    if (a.shape == ORR_POISSON && b.shape == ORR_POISSON) {
        merged.shape = ORR_POISSON;
        return merged;
    }
    const Mmpp *first = job_stream_mmpp(scratch, &a), *second = job_stream_mmpp(scratch, &b);
    merged.mmpp = first && second ? mmpp_merged(scratch, first, second) : NULL;
    merged.shape = merged.mmpp ? ORR_MODULATED : ORR_GENERAL;
    return merged;
}

OrrJobStream job_stream_sorted(OrrJobStream stream, double share)
{
    bool is_poisson = stream.shape == ORR_POISSON;
    return (OrrJobStream){stream.rate * share, is_poisson ? 1 : share * stream.scv + (1 - share),
                          .shape = is_poisson ? ORR_POISSON : ORR_GENERAL, .has_sibling = stream.has_sibling,
                          .merges = stream.merges};
}

OrrJobStream job_stream_thinned(Scratch *scratch, OrrJobStream stream, double share)
{
    if (share == 1)
        return stream;
    OrrJobStream thinned = job_stream_sorted(stream, share);
    thinned.least_gap = stream.least_gap;
    thinned.ahead = stream.ahead * share;
    if (stream.shape == ORR_MODULATED) {
        thinned.shape = ORR_MODULATED;
        thinned.mmpp = mmpp_thinned(scratch, stream.mmpp, share);
        thinned.has_sibling = true;
    }
    return thinned;
}

OrrJobStream job_stream_dealt(Scratch *scratch, OrrJobStream stream, double every)
{
    if (every == 1)
        return stream;
    OrrJobStream dealt = {stream.rate / every, stream.scv / every, stream.least_gap * every, .has_sibling = true};
    bool is_gamma = stream.shape == ORR_RENEWAL && stream.gap.count == 1;
    if ((is_gamma || stream.shape == ORR_POISSON) && stream.rate > 0) {
        dealt.shape = ORR_RENEWAL;
        dealt.gap = mixture_gamma(scratch, every * (is_gamma ? stream.gap.items[0].shape : 1), 1 / dealt.rate);
    }
    return dealt;
}
