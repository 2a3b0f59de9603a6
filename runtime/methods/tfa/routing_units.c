/* The spatial phase: routing units find out where the traffic goes. Every step takes one tick, so the phase is over
 * within the run's first moments. */
#include <orrery/network.h>
#include <orrery/packet.h>
#include <orrery/tfa.h>

#define MOST_STEPS 1000000

_Static_assert(sizeof(OrrTfaUnit) <= ORR_PAYLOAD_SIZE, "a unit fits in a particle");
_Static_assert(offsetof(OrrTfaUnit, survey) + sizeof(OrrCircuit) <= ORR_PAYLOAD_SIZE,
               "a unit leaves room for its circuit");

OrrParticle *orr_tfa_unit_new(void *star, uint32_t source, uint32_t destination, const OrrTfaMix *mix, double rate)
{
    OrrParticle *particle = orr_particle(star);
    particle->kind = ORR_FLOW;
    particle->source = source;
    particle->destination = destination;
    *orr_tfa_unit(particle) = (OrrTfaUnit){.rate = rate, .share = 1, .mix = mix ? mix->number : 0};
    return particle;
}

void orr_tfa_send(void *star, OrrOutput *output, OrrParticle *particle, unsigned parts)
{
    orr_tfa_unit(particle)->rate /= parts;
    for (unsigned i = 1; i < parts; i++)
        orr_send_after(output, orr_copy(star, particle), ORR_TFA_STEP);
    orr_send_after(output, particle, ORR_TFA_STEP);
}

OrrTfaUnit *orr_tfa_receive(void *star, OrrParticle *particle)
{
    if (particle->kind != ORR_FLOW)
        orr_fail_as(star, "wrong-method", NULL, "under TFA it takes routing units, but a simulated particle came in");
    OrrTfaUnit *unit = orr_tfa_unit(particle);
    if (++unit->steps > MOST_STEPS)
        orr_fail_as(star, "wrong-method", NULL,
                    "traffic keeps coming back here, so TFA cannot add it up; give the loop a way out");
    return unit;
}

void orr_tfa_turn_back(OrrParticle *particle)
{
    uint32_t client = particle->source;
    particle->source = particle->destination;
    particle->destination = client;
    particle->flags &= (uint8_t)~ORR_PACKET_TO_SERVER;
    if (particle->kind == ORR_FLOW)
        orr_tfa_unit(particle)->mix = orr_tfa_unit(particle)->reply_mix;
}

void orr_tfa_stagger(void *star, OrrTimer *timer, uint32_t address, size_t flow, size_t flow_count)
{
    if (flow >= flow_count)
        return;
    double place = (address + (double)flow / (double)flow_count) / (double)orr_symbol_count(star, "address");
    orr_wake_after(timer, (OrrTime)(place * ORR_TFA_DEPARTURE_SPAN) - orr_now(star), (OrrTag){flow});
}
