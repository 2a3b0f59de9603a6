/* Making and sending routing units. */
#include "unit.h"

#include <orrery/network.h>
#include <orrery/packet.h>

#include <math.h>
#include <string.h>

#define MOST_STEPS 1000000
#define MOST_UNITS 2e5 /* in a network with a flow between every two nodes */

_Static_assert(offsetof(Unit, survey) + sizeof(OrrCircuit) <= ORR_PAYLOAD_SIZE, "a unit leaves room for its circuit");

Unit *expect_unit(void *star, OrrParticle *particle)
{
    if (particle->kind != ORR_FLOW)
        orr_fail(star, NULL, "under TFA it takes routing units, but a simulated particle came in");
    if (++unit_of(particle)->steps > MOST_STEPS)
        orr_fail(star, NULL, "traffic keeps coming back here, so TFA cannot add it up; give the loop a way out");
    return unit_of(particle);
}

OrrParticle *unit_create(void *star, uint32_t source, uint32_t destination, Unit unit)
{
    OrrParticle *particle = orr_particle(star);
    particle->kind = ORR_FLOW;
    particle->source = source;
    particle->destination = destination;
    unit.share = 1;
    *unit_of(particle) = unit;
    return particle;
}

void unit_turn_back(OrrParticle *particle)
{
    uint32_t client = particle->source;
    particle->source = particle->destination;
    particle->destination = client;
    particle->flags &= (uint8_t)~ORR_PACKET_TO_SERVER;
    if (particle->kind == ORR_FLOW)
        unit_of(particle)->law = unit_of(particle)->reply_law;
}

static const void *count_units(void *star)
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
    return count;
}

unsigned units_per_flow(void *star)
{
    return *(const unsigned *)orr_shared(star, "tfa units per flow", count_units);
}

void units_send(void *star, OrrOutput *output, OrrParticle *particle, unsigned count)
{
    unit_of(particle)->rate /= count;
    for (unsigned i = 1; i < count; i++)
        orr_send_after(output, orr_copy(star, particle), UNIT_STEP);
    orr_send_after(output, particle, UNIT_STEP);
}

void stagger_flows(void *star, OrrTimer *timer, uint32_t address, size_t flow, size_t flow_count)
{
    if (flow >= flow_count)
        return;
    double place = (address + (double)flow / (double)flow_count) / (double)orr_symbol_count(star, "address");
    orr_wake_after(timer, (OrrTime)(place * DEPARTURE_SPAN) - orr_now(star), (OrrTag){flow});
}

void require_tfa(void *star)
{
    if (orr_method(star) != ORR_TFA)
        orr_fail(star, NULL,
                 "only a routerPort or a station can be answered by TFA among simulated blocks; "
                 "remove method=\"tfa\" here, or run the whole model with --method tfa");
}

void set_answer(OrrGauge *gauge, double value)
{
    *gauge = (OrrGauge){value, NAN, "approximate: traffic-flow analysis"};
}

void set_expected_count(const void *star, OrrGauge *gauge, double rate)
{
    set_answer(gauge, rate * orr_measured_seconds(star));
}
