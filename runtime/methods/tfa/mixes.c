/* What the stars of a run by TFA share: the mixes, and how finely to cut a flow. */
#include "methods/tfa/mixes.h"

#include "base/invariant.h"

#include <orrery/wiring.h>

#include <math.h>
#include <string.h>

#define MOST_UNITS 2e5 /* in a network with a flow between every two nodes */

static unsigned units_per_flow(void *star)
{
    static const unsigned counts_with_many_divisors[] = {720, 144, 48, 12, 4, 1};
    bool splits = false;
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const char *routing = orr_block_text(orr_star_at(star, i), "routing");
        splits |= routing && strcmp(routing, "ecmp") == 0;
    }
    double most = splits ? fmax(1, MOST_UNITS / pow((double)orr_symbol_count(star, "address"), 2)) : 1;
    const unsigned *count = counts_with_many_divisors;
    while (*count > most)
        count++;
    return *count;
}

static MixList *shared_list(void *star)
{
    if (orr_method(star) != ORR_TFA)
        orr_fail_as(star, "wrong-method", NULL,
                    "only a routerPort or a station can be answered by TFA among simulated blocks; "
                    "remove method=\"tfa\" here, or run the whole model by TFA");
    /* Nothing is solved when setup ends, as the run itself is the spatial phase. */
    MixList *list = orr_assembly(star, "tfa mixes", sizeof *list, NULL);
    if (list->mixes.count == 0) {
        list->tfa.units_per_flow = units_per_flow(star);
        TransactionMix *no_traffic = orr_alloc(star, 1, sizeof *no_traffic);
        STAR_PUSH(star, list->mixes, no_traffic);
    }
    return list;
}

const MixList *mix_list(void *star)
{
    return shared_list(star);
}

const OrrTfa *orr_tfa(void *star)
{
    return &shared_list(star)->tfa;
}

const OrrTfaMix *orr_tfa_add_mix(void *star, const char *name, const OrrTfaTransactions *types, size_t count,
                                 double pace)
{
    MixList *list = shared_list(star);
    OrrTfaTransactions *copies = orr_alloc(star, count, sizeof *copies);
    TransactionMix *mix = orr_alloc(star, 1, sizeof *mix);
    *mix = (TransactionMix){
        {(uint32_t)list->mixes.count}, name ? orr_format(star, "%s", name) : NULL, copies, count, pace};
    for (size_t i = 0; i < count; i++) {
        copies[i] = types[i];
        mix->totals.bytes += types[i].rate * types[i].bytes;
        mix->totals.packets += types[i].rate * types[i].packets;
    }
    STAR_PUSH(star, list->mixes, mix);
    return &mix->totals;
}

const OrrTfaMix *orr_tfa_find_mix(void *star, const char *name)
{
    const MixList *list = shared_list(star);
    for (size_t number = 1; number < list->mixes.count; number++) {
        const TransactionMix *mix = list->mixes.items[number];
        if (mix->name && strcmp(mix->name, name) == 0)
            return &mix->totals;
    }
    return NULL;
}

const OrrTfaMix *orr_tfa_mix(const OrrTfa *tfa, uint32_t number)
{
    const MixList *list = (const MixList *)tfa;
    ASSERT(number < list->mixes.count);
    return &list->mixes.items[number]->totals;
}
