/* A plug-in with a router, a wire and a server of its own, none with a built-in name. */
#include <orrery/network.h>
#include <orrery/notice.h>
#include <orrery/plugin.h>
#include <orrery/roles.h>

typedef struct {
    OrrSymbol address;
    enum { FIRST } routing;
    OrrBus out;
    const OrrNetwork *network;
} Relay;

static void find_network(void *star)
{
    ((Relay *)star)->network = orr_network(star);
}

static void relay(void *star, OrrParticle *packet)
{
    Relay *self = star;
    OrrNextHops next = orr_network_next(self->network, self->address.number, packet->destination);
    if (next.count)
        orr_send(&self->out.slots[orr_network_hop(self->network, next.links[0])->slot], packet);
    else
        orr_drop(star, NULL, packet);
}

static const OrrStarClass relay_star = {
    .name = "Relay",
    .size = sizeof(Relay),
    .params = ORR_PARAMS({"address", ORR_FIELD(Relay, address), .family = "address"}),
    .inputs = ORR_INPUTS({"in", relay}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Relay, out)}),
    .setup = find_network,
    .role = ORR_ROLE_ROUTER,
};

static const OrrStarClass roleless_relay_star = {
    .name = "RolelessRelay",
    .size = sizeof(Relay),
    .params = ORR_PARAMS({"address", ORR_FIELD(Relay, address), .family = "address"},
                         {"routing", ORR_FIELD(Relay, routing), .value = "first", .choices = "first"}),
    .inputs = ORR_INPUTS({"in", relay}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Relay, out)}),
    .setup = find_network,
};

typedef struct {
    double seconds;
    OrrOutput out, idle, status;
} Holder;

static void hold(void *star, OrrParticle *particle)
{
    Holder *self = star;
    orr_send_after(&self->out, particle, orr_ticks(star, self->seconds));
}

static const OrrStarClass fibre_star = {
    .name = "Fibre",
    .size = sizeof(Holder),
    .params = ORR_PARAMS({"time", ORR_FIELD(Holder, seconds), .unit = "s"}),
    .inputs = ORR_INPUTS({"in", hold}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Holder, out), .delayed = true}),
    .role = ORR_ROLE_DELAY,
};

static const OrrStarClass roleless_fibre_star = {
    .name = "RolelessFibre",
    .size = sizeof(Holder),
    .params = ORR_PARAMS({"delay", ORR_FIELD(Holder, seconds), .unit = "s"}),
    .inputs = ORR_INPUTS({"in", hold}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Holder, out), .delayed = true}),
};

static void ask_for_job(void *star)
{
    orr_send(&((Holder *)star)->idle, orr_particle(star));
}

static void serve(void *star, OrrParticle *job)
{
    Holder *self = star;
    OrrTime work = orr_ticks(star, self->seconds);
    OrrNotice departure = {ORR_NOTICE_DEPARTED, job->job_class, job->entered, orr_job_mark(job)};
    OrrParticle *notice = orr_particle(star);
    memcpy(notice->payload, &departure, sizeof departure);
    orr_send_after(&self->status, notice, work);
    orr_send_after(&self->idle, orr_particle(star), work);
    hold(star, job);
}

static const OrrStarClass clerk_star = {
    .name = "Clerk",
    .size = sizeof(Holder),
    .params = ORR_PARAMS({"time", ORR_FIELD(Holder, seconds), .unit = "s"}),
    .inputs = ORR_INPUTS({"in", serve}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Holder, out), .delayed = true},
                           {"idle", ORR_FIELD(Holder, idle), .delayed = true},
                           {"status", ORR_FIELD(Holder, status), .delayed = true}),
    .start = ask_for_job,
    .role = ORR_ROLE_SERVER,
};

static void register_classes(OrrRegistry *registry)
{
    const OrrStarClass *const stars[] = {&relay_star, &roleless_relay_star, &fibre_star, &roleless_fibre_star,
                                         &clerk_star};
    for (size_t i = 0; i < sizeof stars / sizeof *stars; i++)
        orr_register_star(registry, stars[i]);
}

ORR_PLUGIN(register_classes);
