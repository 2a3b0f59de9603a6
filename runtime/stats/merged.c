#include "stats/merged.h"

#include "base/units.h"
#include "stats/histogram.h"

#include <math.h>
#include <stdio.h>

static void add_histograms(MergedRecord *record)
{
    const MergedPercentile *percentile = record->percentile;
    histogram_clear(&record->histogram);
    for (size_t i = 0; i < percentile->sources.count; i++)
        histogram_add(&record->histogram, record->parts[i]);
}

/* A mixture's percentile lies between those of its parts, so it is known where they agree. */
static OrrAnswer common_answer(MergedRecord *record)
{
    const MergedPercentile *percentile = record->percentile;
    double least = INFINITY, most = -INFINITY;
    bool is_complete = percentile->sources.count > 0;
    OrrBasis worst = {ORR_UNSTATED};
    for (size_t i = 0; i < percentile->sources.count; i++) {
        const OrrAnswer *part = record->parts[i];
        is_complete &= !isnan(part->value);
        least = fmin(least, part->value);
        most = fmax(most, part->value);
        worst = part->basis.accuracy > worst.accuracy ? part->basis : worst;
    }
    if (is_complete && most <= least * (1 + 1e-9))
        return (OrrAnswer){most, worst};
    if (worst.accuracy == ORR_UNSTABLE)
        return (OrrAnswer){NAN, worst};
    if (!is_complete)
        return (OrrAnswer){NAN, {ORR_UNSTATED, "no formula gives this percentile; simulate it"}};
    snprintf(
        record->reason, sizeof record->reason, "no formula mixes percentiles; those of its parts are %.24s to %.24s",
        quantity_text(least, percentile->metric.unit, 4).text, quantity_text(most, percentile->metric.unit, 4).text);
    return (OrrAnswer){NAN, {ORR_UNSTATED, record->reason}};
}

void merged_refresh(MergedRecord *record)
{
    if (record->percentile->metric.field.type == ORR_TYPE_HISTOGRAM)
        add_histograms(record);
    else
        record->answer = common_answer(record);
}
