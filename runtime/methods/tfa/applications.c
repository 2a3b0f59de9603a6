/* Lencse's application models (section 5) for jobs, packets and web pages. Stars with equal traffic share a mix. */
#include "methods/tfa/applications.h"

#include "base/arena.h"

#include <math.h>

/* Three numbers in a mix's name that tell one distribution from another. */
#define RANDOM_FORMAT "%a %a %a"
#define RANDOM_NUMBERS(random) orr_mean(random), orr_variance(random), orr_cdf(random, orr_mean(random))

static double cdf_of_random(const void *random, double x)
{
    return orr_cdf(random, x);
}

Atoms atoms_of(const OrrRandom *random)
{
    double mean = orr_mean(random);
    return orr_variance(random) == 0 ? (Atoms){{mean}, {1}, 1} : atoms_of_cdf(cdf_of_random, random, mean);
}

const OrrTfaMix *packet_mix(void *star, double size)
{
    SCRATCH_ARENA(scratch);
    const char *name = arena_format(&scratch, "packets %a", size);
    const OrrTfaMix *known = orr_tfa_find_mix(star, name);
    return known ? known : orr_tfa_add_mix(star, name, &(OrrTfaTransactions){1, size, 1}, 1, INFINITY);
}

const OrrTfaMix *batch_mix(void *star, const OrrRandom *batch, const OrrRandom *size)
{
    SCRATCH_ARENA(scratch);
    const char *name =
        arena_format(&scratch, "batches " RANDOM_FORMAT " " RANDOM_FORMAT, RANDOM_NUMBERS(batch), RANDOM_NUMBERS(size));
    const OrrTfaMix *known = orr_tfa_find_mix(star, name);
    if (known)
        return known;
    Atoms batches = atoms_of(batch), sizes = atoms_of(size);
    OrrTfaTransactions *types = ARENA_NEW(&scratch, OrrTfaTransactions, batches.count * sizes.count);
    for (size_t i = 0; i < batches.count; i++)
        for (size_t j = 0; j < sizes.count; j++)
            types[i * sizes.count + j] =
                (OrrTfaTransactions){batches.shares[i] * sizes.shares[j],
                                     sum_like(batches.values[i], sizes.values[j], orr_mean(size)), batches.values[i]};
    return orr_tfa_add_mix(star, name, types, batches.count * sizes.count, INFINITY);
}

static const char *web_name(Arena *arena, const WebApplication *web)
{
    const PageShape *page = web->page;
    return arena_format(arena, RANDOM_FORMAT " " RANDOM_FORMAT " %a %a %a %a %d %d %d %a", RANDOM_NUMBERS(web->objects),
                        RANDOM_NUMBERS(web->object_size), page->request_size, page->mss, page->window,
                        page->initial_window, page->delayed_ack, page->byte_counting, (int)page->application,
                        web->client_rate);
}

/* The client's line paces the data, and the data paces the ACKs. */
static double flight_pace(const WebApplication *web, PageDirection direction)
{
    return web->client_rate / 8 * window_flight(web->page, direction).bytes / window_flight(web->page, TO_CLIENT).bytes;
}

static const OrrTfaMix *add_page_mix(void *star, const char *name, const WebApplication *web, PageDirection direction)
{
    Atoms objects = atoms_of(web->objects), sizes = atoms_of(web->object_size);
    SizeClasses flights = {0};
    page_flights(web->page, &objects, &sizes, direction, &flights);
    OrrTfaTransactions types[SIZE_CLASSES];
    return orr_tfa_add_mix(star, name, types, size_classes_list(&flights, types), flight_pace(web, direction));
}

static const OrrTfaMix *add_bulk_mix(void *star, const char *name, const WebApplication *web, PageDirection direction)
{
    OrrTfaTransactions window = window_flight(web->page, direction);
    return orr_tfa_add_mix(star, name, &window, 1, flight_pace(web, direction));
}

typedef const OrrTfaMix *AddWebMix(void *star, const char *name, const WebApplication *web, PageDirection direction);

static MixPair web_mixes(void *star, const WebApplication *web, const char *kind, AddWebMix *add)
{
    SCRATCH_ARENA(scratch);
    const char *shape = web_name(&scratch, web);
    const char *up = arena_format(&scratch, "%s up %s", kind, shape),
               *down = arena_format(&scratch, "%s down %s", kind, shape);
    MixPair pair = {orr_tfa_find_mix(star, up), orr_tfa_find_mix(star, down)};
    if (!pair.up) {
        pair.up = add(star, up, web, TO_SERVER);
        pair.down = add(star, down, web, TO_CLIENT);
    }
    return pair;
}

MixPair page_mixes(void *star, const WebApplication *web)
{
    return web_mixes(star, web, "pages", add_page_mix);
}

MixPair bulk_mixes(void *star, const WebApplication *web)
{
    return web_mixes(star, web, "bulk", add_bulk_mix);
}
