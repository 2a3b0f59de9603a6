/* A plug-in with two stars for traffic-flow analysis: a source of traffic, and a node that carries it. */
#include <orrery/plugin.h>
#include <orrery/tfa.h>

#include <math.h>

/* ---- Uploads: each file is one transaction ---- */

typedef struct {
    OrrOutput out;
    double rate, file_size, payload, header;
    const OrrTfa *tfa;
    const OrrTfaMix *mix;
} Uploads;

static void describe_files(void *star)
{
    Uploads *self = star;
    double packets = ceil(self->file_size / self->payload);
    OrrTfaTransactions files = {.rate = 1, .bytes = self->file_size + packets * self->header, .packets = packets};
    self->tfa = orr_tfa(star);
    self->mix = orr_tfa_add_mix(star, NULL, &files, 1, INFINITY);
}

static void send_files(void *star)
{
    Uploads *self = star;
    OrrParticle *unit = orr_tfa_unit_new(star, 0, 0, self->mix, self->rate);
    orr_tfa_send(star, &self->out, unit, self->tfa->units_per_flow);
}

static const OrrStarClass uploads = {
    .name = "Uploads",
    .doc = "Files of one size that come as a Poisson stream, each cut into packets.",
    .size = sizeof(Uploads),
    .params = ORR_PARAMS({"rate", ORR_FIELD(Uploads, rate), "1/s", NULL, "[0, inf)", "Files per second"},
                         {"file_size", ORR_FIELD(Uploads, file_size), "B", NULL, "[1, inf)", "Size of a file"},
                         {"payload", ORR_FIELD(Uploads, payload), "B", "1460B", "[1, inf)", "Data in a full packet"},
                         {"header", ORR_FIELD(Uploads, header), "B", "40B", "[0, inf)", "What each packet adds"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Uploads, out), .delayed = true, .doc = "Routing units"}),
    .setup = describe_files,
    .start = send_files,
    .methods = ORR_TFA,
    .symbol = "source",
};

/* ---- Gateway: its work is seconds of its processor ---- */

typedef struct {
    OrrOutput out;
    double packet_time, cipher_rate;
    OrrTfaElement *element;
    OrrTfaMetrics metrics;
    OrrAnswer throughput;
} Gateway;

static void add_work(void *star, OrrTfaTransactions transactions)
{
    const Gateway *self = star;
    double seconds = transactions.packets * self->packet_time + 8 * transactions.bytes / self->cipher_rate;
    orr_tfa_add_work(self->element, transactions.rate, seconds);
}

static void describe_processor(void *star)
{
    Gateway *self = star;
    orr_tfa(star); /* refuses to be a hybrid, as it handles no simulated packets */
    OrrTfaResource processor = {
        .size = sizeof processor,
        .speed = 1,
        .work_limit = INFINITY,
        .packet_limit = INFINITY,
        .add_work = add_work,
        .metrics = &self->metrics,
    };
    self->element = orr_tfa_element(star, &processor);
}

static void receive(void *star, OrrParticle *particle)
{
    Gateway *self = star;
    orr_tfa_carry(self->element, orr_tfa_receive(star, particle));
    orr_send_after(&self->out, particle, ORR_TFA_STEP);
}

static void settle(void *star)
{
    Gateway *self = star;
    const OrrTfaSolution *solution = orr_tfa_settle(self->element);
    self->throughput = orr_tfa_answer(8 * solution->bytes * solution->carried_share);
}

static const OrrStarClass gateway = {
    .name = "Gateway",
    .doc = "Encrypts what passes, with one processor that spends time on each packet and on each byte.",
    .size = sizeof(Gateway),
    .params = ORR_PARAMS(
        {"packet_time", ORR_FIELD(Gateway, packet_time), "s", NULL, "[0, inf)", "Time to handle a packet"},
        {"cipher_rate", ORR_FIELD(Gateway, cipher_rate), "bit/s", NULL, "(0, inf]", "Speed of the encryption"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Gateway, out), .delayed = true, .doc = "The same"}),
    .metrics =
        ORR_METRICS({"throughput", ORR_FIELD(Gateway, throughput), .unit = "bit/s", .doc = "Bits passed per second"},
                    ORR_TFA_METRICS(Gateway, metrics)),
    .setup = describe_processor,
    .settle = settle,
    .methods = ORR_TFA,
    .symbol = "server",
};

static void register_classes(OrrRegistry *registry)
{
    orr_register_star(registry, &uploads);
    orr_register_star(registry, &gateway);
}

ORR_PLUGIN(register_classes);
