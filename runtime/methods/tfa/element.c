/* A line or node under TFA: it adds up the routing units that cross it, and then solves its time phase. Among simulated
 * neighbours it measures its traffic instead. */
#include "base/invariant.h"
#include "methods/tfa/metrics.h"
#include "methods/tfa/mixes.h"
#include "theory/tfa/size_classes.h"

#include <math.h>
#include <string.h>

#define FIRST_UPDATE 16     /* particles that a hybrid sees before its first answer */
#define UPDATE_GROWTH 1.125 /* of the particles seen, from one answer to the next */

/* Traffic for each second, and the work that it brings. */
typedef struct {
    VECTOR(WorkStream) streams;
    double packets, bytes;
    double duration_by_work; /* the sum of each transaction's duration times its work */
} OfferedTraffic;

typedef struct {
    SizeClasses sizes;
    double count, next_update;
    OrrTime since;

    /* What particles are treated by. */
    OrrTfaSolution solution;
    WaitLaw waits;
} TrafficMeter;

struct OrrTfaElement {
    void *star;
    OrrTfaResource resource;

    const MixList *list; /* only under TFA */
    double *rates;       /* for each mix; NULL until a unit comes */
    TrafficMeter *meter; /* only among simulated neighbours */
    OfferedTraffic traffic;

    bool is_solved, is_unbounded, has_warned;
    OrrTfaSolution solution;
    ElementMetrics metrics;
};

OrrTfaElement *orr_tfa_element(void *star, const OrrTfaResource *resource)
{
    if (resource->size < sizeof *resource || !resource->add_work || !resource->metrics)
        orr_fail_as(star, "bad-plugin", NULL, "its OrrTfaResource needs a `size`, `add_work` and `metrics`");
    OrrTfaElement *element = orr_alloc(star, 1, sizeof *element);
    element->star = star;
    element->resource = *resource;
    if (orr_method(star) == ORR_TFA) {
        element->list = mix_list(star);
    } else if (orr_method(star) == ORR_SIMULATION) {
        element->meter = orr_alloc(star, 1, sizeof *element->meter);
        element->meter->next_update = FIRST_UPDATE;
    } else {
        orr_fail_as(star, "wrong-method", NULL,
                    "a block with method=\"tfa\" cannot be part of an analytic run; remove that attribute");
    }
    element_metrics_add(star, &element->metrics);
    return element;
}

/* ---- The spatial phase ---- */

void orr_tfa_carry(OrrTfaElement *element, const OrrTfaUnit *unit)
{
    ASSERT(element->list && unit->mix < element->list->mixes.count);
    if (!element->rates)
        element->rates = orr_alloc(element->star, element->list->mixes.count, sizeof *element->rates);
    element->rates[unit->mix] += unit->rate;
    element->is_solved = false;
}

/* ---- The time phase ---- */

void orr_tfa_add_work(OrrTfaElement *element, double rate, double work)
{
    if (rate > 0 && work > 0)
        STAR_PUSH(element->star, element->traffic.streams, (WorkStream){rate, work});
}

static void add_mix(OrrTfaElement *element, const TransactionMix *mix, double rate)
{
    OfferedTraffic *traffic = &element->traffic;
    for (size_t i = 0; i < mix->type_count && rate > 0; i++) {
        OrrTfaTransactions type = mix->types[i];
        type.rate *= rate;
        size_t first = traffic->streams.count;
        element->resource.add_work(element->star, type);
        traffic->packets += type.rate * type.packets;
        traffic->bytes += type.rate * type.bytes;
        WorkStreams added = {traffic->streams.items + first, traffic->streams.count - first};
        traffic->duration_by_work += type.bytes / mix->pace * streams_moment(added, 1);
    }
}

static void gather_traffic(OrrTfaElement *element)
{
    element->traffic = (OfferedTraffic){.streams = element->traffic.streams};
    element->traffic.streams.count = 0;
    for (size_t number = 1; element->rates && number < element->list->mixes.count; number++)
        add_mix(element, element->list->mixes.items[number], element->rates[number]);
    const TrafficMeter *meter = element->meter;
    OrrTime now = orr_now(element->star);
    if (meter && now > meter->since) {
        OrrTfaTransactions types[SIZE_CLASSES];
        TransactionMix mix = {.types = types, .type_count = size_classes_list(&meter->sizes, types), .pace = INFINITY};
        add_mix(element, &mix, 1 / orr_seconds(element->star, now - meter->since));
    }
}

static double choose_slot(const OrrTfaElement *element, const SlottedResource *resource)
{
    double work = streams_moment(resource->streams, 1), given = orr_slot(element->star);
    if (work == 0 || isinf(resource->speed))
        return given;
    double natural = natural_slot(resource->streams, resource->speed), least = natural / MOST_SLOTS_FOR_A_TRANSACTION;
    if (!isnormal(least))
        orr_fail_as(element->star, "wrong-method", NULL,
                    "its sizes or rates are too large or too small for TFA's arithmetic");
    if (given < least)
        orr_fail_as(element->star, "out-of-range", NULL,
                    "a slot of %g s is too short for transactions that take %.3g s here; give at least %.2g s, or none",
                    given, natural, 1.05 * least);
    const OfferedTraffic *traffic = &element->traffic;
    return isnan(given) ? default_slot(resource, work / traffic->packets, traffic->duration_by_work / work) : given;
}

/* The problem that the traffic so far poses. */
static SlottedResource loaded_resource(OrrTfaElement *element)
{
    gather_traffic(element);
    const OfferedTraffic *traffic = &element->traffic;
    const OrrTfaResource *own = &element->resource;
    SlottedResource resource = {{traffic->streams.items, traffic->streams.count}, own->speed, own->work_limit};
    if (isfinite(own->packet_limit) && traffic->packets > 0) {
        double packet_work = streams_moment(resource.streams, 1) / traffic->packets;
        resource.buffer = fmin(resource.buffer, own->packet_limit * packet_work);
    }
    resource.slot = choose_slot(element, &resource);
    return resource;
}

static OrrTfaSolution summarize(const OfferedTraffic *traffic, const SlotAnswer *solved)
{
    OrrTfaSolution solution = {
        .bytes = traffic->bytes,
        .packets = traffic->packets,
        .offered = solved->offered,
        .carried = solved->carried,
        .carried_share = solved->offered > 0 ? solved->carried / solved->offered : 1,
        .loss = solved->loss,
        .wait = solved->wait,
    };
    memcpy(solution.carried_quantiles, solved->carried_quantiles, sizeof solution.carried_quantiles);
    return solution;
}

static void solve(OrrTfaElement *element)
{
    SCRATCH_ARENA(scratch);
    SlottedResource resource = loaded_resource(element);
    SlotAnswer solved = time_phase(&scratch, &resource);
    element->solution = summarize(&element->traffic, &solved);
    element_metrics_set(&element->metrics, &resource, &solved, element->traffic.packets);
    element->is_unbounded = solved.is_unbounded;
    element->is_solved = true;
}

static void warn_of_overload(OrrTfaElement *element)
{
    double percent = 100 * element->solution.offered / element->resource.speed;
    if (element->is_unbounded)
        orr_warn_as(element->star, "never-settles", NULL,
                    "it is unstable or nearly so at a load of %.4g%%, and TFA finds no steady backlog", percent);
    else if (percent >= 100)
        orr_warn_as(
            element->star, "not-modelled", NULL,
            "it is overloaded, at %.4g%%; in TFA its senders do not slow down, and what it loses still loads the "
            "later lines",
            percent);
    else
        return;
    element->has_warned = true;
}

const OrrTfaSolution *orr_tfa_settle(OrrTfaElement *element)
{
    if (!element->is_solved || element->meter)
        solve(element);
    /* A hybrid's early readings rest on too few particles to call it overloaded. */
    double margin = element->meter ? 1 + 4 / sqrt(element->meter->count) : 0;
    if (!element->has_warned && element->solution.offered >= margin * element->resource.speed)
        warn_of_overload(element);
    *element->resource.metrics = element->metrics.listed;
    return &element->solution;
}

/* ---- Among simulated neighbours ---- */

static void update_meter(OrrTfaElement *element, TrafficMeter *meter)
{
    SCRATCH_ARENA(scratch);
    meter->next_update = ceil(meter->count * UPDATE_GROWTH);
    SlottedResource resource = loaded_resource(element);
    SlotAnswer solved = time_phase(&scratch, &resource);
    if (solved.is_unbounded)
        return;
    const Lattice *steps = &solved.wait_law.steps;
    double *cells = orr_resize(element->star, meter->waits.steps.cells, steps->count, sizeof *cells);
    meter->waits = solved.wait_law;
    meter->waits.steps.cells = memcpy(cells, steps->cells, steps->count * sizeof *cells);
    meter->solution = summarize(&element->traffic, &solved);
}

const OrrTfaSolution *orr_tfa_measure(OrrTfaElement *element, const OrrParticle *particle)
{
    TrafficMeter *meter = element->meter;
    ASSERT(meter);
    size_classes_add(&meter->sizes, (OrrTfaTransactions){1, particle->size, 1});
    if (++meter->count >= meter->next_update)
        update_meter(element, meter);
    return &meter->solution;
}

double orr_tfa_wait_quantile(const OrrTfaElement *element, double probability)
{
    return wait_law_quantile(&element->meter->waits, probability);
}

/* The old answer serves until the new one rests on as many particles. */
void orr_tfa_reset(OrrTfaElement *element)
{
    TrafficMeter *meter = element->meter;
    if (!meter)
        return;
    meter->next_update = fmax(FIRST_UPDATE, meter->count);
    meter->sizes = (SizeClasses){0};
    meter->count = 0;
    meter->since = orr_now(element->star);
}
