#include "findings.h"

#include <math.h>

void moments_add(SeriesMoments *moments, double value)
{
    double difference = value - moments->mean;
    moments->count += 1;
    moments->mean += difference / moments->count;
    moments->squares += difference * (value - moments->mean);
}

void moments_add_zeros(SeriesMoments *moments, double count)
{
    double kept = moments->count / (moments->count + count);
    moments->squares += moments->mean * moments->mean * kept * count;
    moments->mean *= kept;
    moments->count += count;
}

double moments_deviation(const SeriesMoments *moments)
{
    return moments->count > 1 ? sqrt(moments->squares / (moments->count - 1)) : NAN;
}

double moments_cv(const SeriesMoments *moments)
{
    return moments->mean > 0 ? moments_deviation(moments) / moments->mean : NAN;
}

void add_finding(Arena *arena, Findings *findings, const char *name, double value, const char *unit)
{
    PUSH(arena, *findings, (Finding){name, unit && *unit ? unit : NULL, value, NAN});
}

void add_hurst(Analysis *analysis, double least_scale)
{
    const Question *question = &analysis->question;
    HurstEstimate hurst = question->first_octave
                              ? hurst_over(analysis->wavelets, question->first_octave, question->last_octave)
                              : hurst_from_scale(analysis->wavelets, least_scale);
    bool found = !isnan(hurst.hurst);
    analysis->hurst = hurst;
    PUSH(analysis->arena, analysis->findings, (Finding){"hurst", NULL, hurst.hurst, hurst.ci95, hurst.note});
    add_finding(analysis->arena, &analysis->findings, "hurst_fit", hurst.fit, NULL);
    add_finding(analysis->arena, &analysis->findings, "hurst_first_octave", found ? (double)hurst.first_octave : NAN,
                NULL);
    add_finding(analysis->arena, &analysis->findings, "hurst_last_octave", found ? (double)hurst.last_octave : NAN,
                NULL);
}
