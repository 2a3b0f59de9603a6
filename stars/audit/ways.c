/* What each class of star can do with a job. A star that is not known here may do anything. */
#include "map.h"

#include <orrery/changes.h>
#include <orrery/formula.h>
#include <orrery/job.h>

#include <math.h>

static const Traits unknown_job = {ANY_PRIORITY, ANY_CLASS};

static double number(const Visit *visit, const char *param)
{
    return orr_block_number(visit->site->block, param);
}

const OrrBlock *first_receiver(const OrrBlock *star, const char *output)
{
    WireRange wires = find_wires(star, 0, output, ALL_SLOTS);
    return wires.first < wires.end ? orr_connection(star, wires.first).to : NULL;
}

static bool is_wired(const Visit *visit, const char *output)
{
    return first_receiver(visit->site->block, output) != NULL;
}

static void add(Audit *audit, Visit *visit, Way way)
{
    map_add_way(audit, visit, way, ALL_SLOTS, visit->traits);
}

/* A way for each wired slot of each output, unless its weight is 0. */
static void add_each_slot(Audit *audit, Visit *visit, Way way, OrrList weights, Traits traits)
{
    const OrrBlock *star = visit->site->block;
    for (WireRange wires = {0}; wires.end < orr_connection_count(star);) {
        OrrConnection wire = orr_connection(star, wires.end);
        wires = find_wires(star, wires.end, wire.output, wire.slot);
        way.output = wire.output;
        if (wire.slot >= weights.count || weights.items[wire.slot] > 0)
            map_add_wires(audit, visit, way, wires, traits);
    }
}

/* The job is a signal, on which something else may leave. */
static void add_relay(Audit *audit, Visit *visit, bool is_value)
{
    Traits traits = unknown_job;
    traits.is_value = is_value;
    map_add_way(audit, visit, (Way){WAY_OBSCURE, .output = "out"}, ALL_SLOTS, traits);
}

/* Whoever reads a block's levels may well keep it from filling up. */
static void add_overflow(Audit *audit, Visit *visit, double places, Traits traits)
{
    WayChoice choice = orr_block_is_read(visit->site->block, NULL) ? BY_COINCIDENCE : BY_CHANCE;
    if (isfinite(places))
        map_add_way(audit, visit, (Way){.choice = choice, .output = "dropped", .places = places}, ALL_SLOTS, traits);
}

/* ---- Places to wait ---- */

/* The servers behind a Queue that are always there; 0 if it feeds something else. */
static double steady_servers(const OrrBlock *queue)
{
    const OrrBlock *server = first_receiver(queue, "out");
    if (!server || !isnan(orr_block_number(server, "uptime")))
        return 0;
    if (!orr_has_role(server, ORR_ROLE_SERVER))
        return isnan(orr_block_number(server, "error_rate")) ? 0 : 1;
    return orr_block_number(server, "servers");
}

static double least_of(OrrList list)
{
    double least = INFINITY;
    for (size_t i = 0; i < list.count; i++)
        least = fmin(least, list.items[i]);
    return least;
}

static size_t count_impatient(OrrList patience)
{
    size_t count = 0;
    for (size_t i = 0; i < patience.count; i++)
        count += !isinf(patience.items[i]);
    return count;
}

static void add_abandonment(Audit *audit, Visit *visit, double servers, Traits traits)
{
    OrrList patience = orr_block_list(audit->star, visit->site->block, "patience");
    OrrList balk = orr_block_list(audit->star, visit->site->block, "balk");
    size_t impatient = count_impatient(patience), tolerated = 0;
    while (tolerated < balk.count && balk.items[tolerated] == 0)
        tolerated++;
    Way way = {.choice = impatient < patience.count ? BY_COINCIDENCE : BY_CHANCE, "abandoned", .places = servers};
    if (impatient > 0 && number(visit, "capacity") > 0 && isfinite(servers))
        map_add_way(audit, visit, way, ALL_SLOTS, traits);
    way = (Way){.output = "abandoned", .places = servers + (double)tolerated};
    if (tolerated < balk.count && number(visit, "capacity") > (double)tolerated && isfinite(servers))
        map_add_way(audit, visit, way, ALL_SLOTS, traits);
}

/* A signal may leave it any number of servers. */
static void add_signalled_losses(Audit *audit, Visit *visit, bool may_overflow, Traits traits)
{
    double capacity = number(visit, "capacity");
    if (may_overflow && isfinite(capacity))
        map_add_way(audit, visit, (Way){.choice = BY_COINCIDENCE, "dropped", .places = capacity}, ALL_SLOTS, traits);
    if (orr_block_list(audit->star, visit->site->block, "patience").count > 0 ||
        orr_block_list(audit->star, visit->site->block, "balk").count > 0)
        map_add_way(audit, visit, (Way){.choice = BY_COINCIDENCE, "abandoned"}, ALL_SLOTS, traits);
}

static void at_queue(Audit *audit, Visit *visit)
{
    if (visit_is_at(visit, "demand"))
        add_relay(audit, visit, false);
    if (!visit_is_at(visit, "in"))
        return;
    Traits traits = visit->traits;
    bool waits_for_room = traits.blocks && is_wired(visit, "admitted");
    if (waits_for_room) {
        add(audit, visit, (Way){WAY_RECEIPT, .output = "admitted"});
        traits.blocks = false;
    }
    map_add_way(audit, visit, (Way){.output = "out"}, ALL_SLOTS, traits);
    map_add_way(audit, visit, (Way){.choice = BY_COINCIDENCE, "cancelled", .needs = "cancel"}, ALL_SLOTS, traits);

    const OrrBlock *server = first_receiver(visit->site->block, "out");
    if (server && site_of(audit, server)->is_signalled) {
        add_signalled_losses(audit, visit, !waits_for_room, traits);
        return;
    }
    OrrList shifts = server ? orr_block_list(audit->star, server, "shift_servers") : (OrrList){0};
    double servers = steady_servers(visit->site->block);
    if (servers > 0 && shifts.count > 0)
        servers = least_of(shifts);
    if (!waits_for_room)
        add_overflow(audit, visit, number(visit, "capacity") + servers, traits);
    add_abandonment(audit, visit, servers, traits);
}

static void at_server(Audit *audit, Visit *visit)
{
    Traits traits = visit->traits;
    traits.blocks |= number(visit, "blocking") > 0;
    if (visit_is_at(visit, "in"))
        map_add_way(audit, visit, (Way){.output = "out"}, ALL_SLOTS, traits);
}

static void at_fifo_station(Audit *audit, Visit *visit)
{
    add(audit, visit, (Way){.output = "out"});
    add_overflow(audit, visit, number(visit, "buffer") + number(visit, "servers"), visit->traits);
}

static void at_pool(Audit *audit, Visit *visit)
{
    add(audit, visit, (Way){.output = visit_is_at(visit, "in") ? "out" : "released"});
    if (!visit_is_at(visit, "in"))
        return;
    OrrList amounts = orr_block_list(audit->star, visit->site->block, "amount");
    double largest = 0;
    for (size_t i = 0; i < amounts.count; i++)
        largest = fmax(largest, amounts.items[i]);
    add_overflow(audit, visit, number(visit, "buffer") + floor(number(visit, "units") / largest), visit->traits);
}

/* Other blocks may have taken the units, so even a lone job can have to wait. */
static void at_activity(Audit *audit, Visit *visit)
{
    double buffer = number(visit, "buffer"), most = visit->site->limits.most_at_once;
    if (!visit_is_at(visit, "in"))
        return;
    add(audit, visit, (Way){.output = "out"});
    add(audit, visit, (Way){.choice = BY_COINCIDENCE, "cancelled", .needs = "cancel"});
    add_overflow(audit, visit, buffer + most, visit->traits);
    if (isfinite(buffer))
        add(audit, visit, (Way){.choice = BY_COINCIDENCE, "dropped", .places = buffer});
    OrrList patience = orr_block_list(audit->star, visit->site->block, "patience");
    size_t impatient = count_impatient(patience);
    if (impatient > 0 && buffer > 0)
        add(audit, visit, (Way){.choice = BY_COINCIDENCE, "abandoned"});
    if (impatient > 0 && buffer > 0 && impatient == patience.count && isfinite(most))
        add(audit, visit, (Way){.output = "abandoned", .places = most});
}

static void at_token_bucket(Audit *audit, Visit *visit)
{
    add(audit, visit, (Way){.output = "out"});
    add_overflow(audit, visit, number(visit, "buffer"), visit->traits);
    if (!isnan(number(visit, "burst_size")))
        add(audit, visit, (Way){.choice = BY_COINCIDENCE, "dropped"});
}

/* A link, or the queue or the line that it is drawn with. */
static void at_link(Audit *audit, Visit *visit)
{
    if (!visit_is_at(visit, "in"))
        return;
    const char *discipline = orr_block_text(visit->site->block, "queue");
    add(audit, visit, (Way){.output = "out"});
    add_overflow(audit, visit, number(visit, "buffer") + 1, visit->traits);
    bool has_changes = orr_first_change(audit->star, visit->site->block, "down") != ORR_NEVER ||
                       orr_first_change(audit->star, visit->site->block, "error_rate") != ORR_NEVER;
    if (!has_changes && (number(visit, "error_rate") > 0 || number(visit, "down") > 0))
        add(audit, visit, (Way){.output = "dropped"});
    else if (has_changes || isfinite(number(visit, "buffer_bytes")) ||
             (discipline && strcmp(discipline, "droptail") != 0))
        add(audit, visit, (Way){.choice = BY_COINCIDENCE, "dropped"});
}

static void at_gate(Audit *audit, Visit *visit)
{
    if (visit_is_at(visit, "open"))
        add_relay(audit, visit, false);
    if (!visit_is_at(visit, "in"))
        return;
    const char *needs = number(visit, "starts_open") > 0 ? "close" : NULL;
    double capacity = number(visit, "capacity");
    add(audit, visit, (Way){.output = "out"});
    if (isfinite(capacity))
        add(audit, visit, (Way){.output = "dropped", .places = capacity, .needs = needs});
    if (capacity > 0)
        add(audit, visit, (Way){WAY_END, .fate = "which nothing opens", .needs = needs, .unless = "open"});
}

/* ---- Routing ---- */

static void at_plain(Audit *audit, Visit *visit)
{
    add(audit, visit, (Way){.output = "out"});
}

static void at_assign(Audit *audit, Visit *visit)
{
    Traits traits = visit->traits;
    if (!isnan(number(visit, "job_class")))
        traits.job_class = (int32_t)number(visit, "job_class");
    if (orr_block_list(audit->star, visit->site->block, "set").count > 0)
        traits.priority = ANY_PRIORITY;
    map_add_way(audit, visit, (Way){.output = "out"}, ALL_SLOTS, traits);
}

static void at_branch(Audit *audit, Visit *visit)
{
    OrrList weights = orr_block_list(audit->star, visit->site->block, "weights");
    if (visit_is_at(visit, "in"))
        add_each_slot(audit, visit, (Way){WAY_ONWARD}, weights, visit->traits);
}

static void at_weighted(Audit *audit, Visit *visit)
{
    const ClassWeights *weights = visit->site->weights;
    if (!weights) {
        at_branch(audit, visit);
    } else if (visit->traits.job_class == ANY_CLASS) {
        add_each_slot(audit, visit, (Way){.choice = BY_DATA}, (OrrList){0}, visit->traits);
    } else {
        const Weights *slots = weights_of_class(weights, (size_t)visit->traits.job_class);
        for (size_t i = 0; i < slots->count; i++)
            map_add_way(audit, visit, (Way){.output = "out"}, slots->items[i].outcome, visit->traits);
    }
}

static void at_class_switch(Audit *audit, Visit *visit)
{
    Traits traits = visit->traits;
    if (traits.job_class == ANY_CLASS) {
        at_plain(audit, visit);
        return;
    }
    const Weights *classes = weights_of_class(visit->site->weights, (size_t)traits.job_class);
    for (size_t i = 0; i < classes->count; i++) {
        traits.job_class = (int32_t)classes->items[i].outcome;
        map_add_way(audit, visit, (Way){.output = "out"}, ALL_SLOTS, traits);
    }
}

/* Whether a key ever comes twice depends on the jobs. */
static void at_cache(Audit *audit, Visit *visit)
{
    if (!visit_is_at(visit, "in")) {
        add(audit, visit, (Way){.output = visit_is_at(visit, "fill") ? "filled" : "invalidated"});
        return;
    }
    if (number(visit, "capacity") > 0)
        add(audit, visit, (Way){.choice = BY_DATA, "hit"});
    add(audit, visit, (Way){.output = "miss"});
}

static void at_if(Audit *audit, Visit *visit)
{
    add(audit, visit, (Way){.choice = BY_DATA, "out"});
    add(audit, visit, (Way){.choice = BY_DATA, "else"});
}

static void at_router(Audit *audit, Visit *visit)
{
    add_each_slot(audit, visit, (Way){.choice = BY_COINCIDENCE}, (OrrList){0}, visit->traits);
    add(audit, visit, (Way){WAY_END, BY_COINCIDENCE, .fate = "which may have no route for them"});
}

bool switch_slot(const Site *site, Traits traits, size_t *slot)
{
    if (!site->is_keyed || (site->class_slots ? traits.job_class == ANY_CLASS : traits.priority == ANY_PRIORITY))
        return false;
    if (site->class_slots)
        *slot = site->class_slots[traits.job_class];
    else
        *slot = (uint64_t)traits.priority < site->numbered_slots ? (size_t)traits.priority : SIZE_MAX;
    return true;
}

static void at_switch(Audit *audit, Visit *visit)
{
    size_t slot = 0;
    if (!switch_slot(visit->site, visit->traits, &slot))
        add_each_slot(audit, visit, (Way){.choice = BY_DATA}, (OrrList){0}, visit->traits);
    else
        map_add_way(audit, visit, (Way){.output = slot == SIZE_MAX ? "other" : "out"}, slot, visit->traits);
}

/* ---- Pieces, batches and calls ---- */

static void at_fork(Audit *audit, Visit *visit)
{
    Traits traits = visit->traits;
    traits.forks += traits.forks < ORR_JOB_WORDS;
    map_add_way(audit, visit, (Way){.output = "out"}, ALL_SLOTS, traits);
    add(audit, visit, (Way){WAY_STRANDED, .fate = "whose Join waits for pieces that never come"});
}

static void at_join(Audit *audit, Visit *visit)
{
    Traits traits = visit->traits;
    traits.forks -= traits.forks > 0;
    map_add_way(audit, visit, (Way){.output = visit_is_at(visit, "in") ? "out" : "dropped"}, ALL_SLOTS, traits);
}

static void at_batch(Audit *audit, Visit *visit)
{
    bool keeps_members = is_wired(visit, "members");
    add(audit, visit, (Way){.output = keeps_members ? "members" : "out"});
    if (isinf(number(visit, "timeout")))
        add(audit, visit, (Way){WAY_END, .fate = "which can never fill a batch", .quota = number(visit, "jobs")});
    if (keeps_members) {
        add(audit, visit, (Way){WAY_ERRAND, .output = "out"});
        add(audit, visit, (Way){WAY_STRANDED, .fate = "whose batches never reach their Unbatch"});
    } else if (number(visit, "jobs") > 1) {
        add(audit, visit, (Way){WAY_MERGED, .fate = "which makes one of many, as 'members' is not wired", .places = 1});
    }
}

static void at_unbatch(Audit *audit, Visit *visit)
{
    if (!visit_is_at(visit, "members"))
        return;
    add(audit, visit, (Way){.output = "out"});
    add(audit, visit, (Way){.output = "dropped", .needs = "failed"});
}

/* A Call has a round trip only if it has no timeout. */
static void at_call(Audit *audit, Visit *visit)
{
    if (!visit_is_at(visit, "in"))
        return;
    Traits request = visit->traits;
    request.forks = 0;
    request.is_request = true;
    add(audit, visit, (Way){.output = "out"});
    map_add_way(audit, visit, (Way){WAY_ERRAND, .output = "request"}, ALL_SLOTS, request);
    add(audit, visit, (Way){WAY_STRANDED, .fate = "which waits for replies that never come"});
    if (isfinite(number(visit, "retries")))
        add(audit, visit, (Way){.output = "dropped", .needs = visit->site->trip ? "failed" : NULL});
}

/* ---- The web. What its packets do is left open, as for an unknown star. ---- */

static void add_packets(Audit *audit, Visit *visit)
{
    map_add_way(audit, visit, (Way){WAY_OBSCURE, BY_COINCIDENCE, "out"}, ALL_SLOTS, unknown_job);
}

static void at_web_clients(Audit *audit, Visit *visit)
{
    if (!visit_is_at(visit, "fetch"))
        return;
    add(audit, visit, (Way){.output = "done"});
    add(audit, visit, (Way){.choice = visit->site->is_impatient ? BY_CHANCE : BY_COINCIDENCE, "dropped"});
}

static void at_transfer_host(Audit *audit, Visit *visit)
{
    if (!visit_is_at(visit, "send"))
        return;
    add(audit, visit, (Way){.output = "done"});
    add(audit, visit, (Way){.choice = BY_COINCIDENCE, "dropped"});
}

static Visit *add_origin(Audit *audit, Site *site, Traits traits)
{
    Visit *origin = map_visit(audit, site, "", traits);
    origin->is_possible = origin->is_certain = true;
    return origin;
}

static void add_web_origins(Audit *audit, Site *site)
{
    add_packets(audit, add_origin(audit, site, unknown_job));
    if (site->request_classes.count > 0)
        site->supply = orr_block_number(site->block, "servers") * orr_block_number(site->block, "workers");
    for (size_t i = 0; i < site->request_classes.count; i++) {
        Traits request = {.job_class = site->request_classes.items[i], .is_request = true};
        add(audit, add_origin(audit, site, request), (Way){.output = "request"});
    }
}

/* ---- Values ---- */

static void at_expression(Audit *audit, Visit *visit)
{
    add(audit, visit, (Way){.output = "out"});
    add(audit, visit, (Way){WAY_END, BY_COINCIDENCE, .fate = "which passes on one of simultaneous jobs", .places = 1});
}

static void at_timer(Audit *audit, Visit *visit)
{
    if (!visit_is_at(visit, "in"))
        return;
    add(audit, visit, (Way){.output = "out"});
    add(audit, visit, (Way){WAY_END, .fate = "which forgets each when the next comes", .places = 1});
    add(audit, visit, (Way){WAY_END, .fate = "which forgets them when it is cancelled", .needs = "cancel"});
}

static void at_value_maker(Audit *audit, Visit *visit)
{
    add_relay(audit, visit, true);
}

/* ---- The classes ---- */

typedef struct {
    const char *name;
    void (*add_ways)(Audit *audit, Visit *visit); /* NULL if all that reaches it ends there */
    const char *supply;                           /* of a source: the parameter that limits its jobs */
    bool enrols; /* a user's class may have its name, but only the built-in star enrols in the audit */
} KnownClass;

static const KnownClass known_classes[] = {
    {"Acquire", at_activity, .enrols = true},
    {"Activity", at_activity, .enrols = true},
    {"Assign", at_assign},
    {"Batch", at_batch},
    {"Branch", at_weighted},
    {"BurstySource", NULL, "limit"},
    {"Cache", at_cache, .enrols = true},
    {"Call", at_call},
    {"ClassSwitch", at_class_switch, .enrols = true},
    {"Clock", NULL, "cycles"},
    {"Counter", at_value_maker},
    {"Delay", at_plain},
    {"Expression", at_expression},
    {"FifoStation", at_fifo_station},
    {"Fork", at_fork},
    {"Gate", at_gate},
    {"HttpClients", at_web_clients, .enrols = true},
    {"HttpServers", .enrols = true},
    {"If", at_if},
    {"Join", at_join},
    {"Link", at_link},
    {"Measure", at_plain},
    {"MmppSource", NULL, "limit"},
    {"PacketQueue", at_link},
    {"Pool", at_pool},
    {"Population", NULL, "users"},
    {"Probe", at_plain},
    {"ProfileSource", NULL, "limit"},
    {"Queue", at_queue},
    {"Recorder", at_plain},
    {"Release", at_plain, .enrols = true},
    {"Resource", .enrols = true},
    {"RoundRobin", at_weighted},
    {"Router", at_router},
    {"Sampler", at_value_maker},
    {"Server", at_server},
    {"ShortestQueue", at_branch},
    {"Sink"},
    {"Source", NULL, "limit"},
    {"Switch", at_switch},
    {"Timer", at_timer},
    {"TokenBucket", at_token_bucket},
    {"TraceSource", NULL, "limit"},
    {"TransferHost", at_transfer_host, .enrols = true},
    {"Transmitter", at_link},
    {"Unbatch", at_unbatch},
    {"routerPort", at_link},
    {"station", at_fifo_station},
};

static const KnownClass *known_class(const Site *site)
{
    for (size_t i = 0; i < COUNT_OF(known_classes); i++)
        if (site_is(site, known_classes[i].name))
            return site->star || !known_classes[i].enrols ? &known_classes[i] : NULL;
    return NULL;
}

const OrrBlock *audit_next_stop(void *asker, const OrrBlock *star)
{
    const KnownClass *known = known_class(site_of(audit_of(asker), star));
    WireRange wires = find_wires(star, 0, "out", ALL_SLOTS);
    if (!known || wires.end != wires.first + 1 || strcmp(orr_connection(star, wires.first).input, "in") != 0)
        return NULL;
    bool passes_on = known->add_ways == at_plain || known->add_ways == at_assign || known->add_ways == at_activity ||
                     known->add_ways == at_queue || known->add_ways == at_server || known->add_ways == at_fifo_station;
    return passes_on ? orr_connection(star, wires.first).to : NULL;
}

static void add_unknown(Audit *audit, Visit *visit)
{
    Traits traits = visit->traits;
    traits.job_class = ANY_CLASS;
    traits.priority = ANY_PRIORITY;
    add_each_slot(audit, visit, (Way){WAY_OBSCURE, BY_COINCIDENCE}, (OrrList){0}, traits);
}

void ways_add(Audit *audit, Visit *visit)
{
    const KnownClass *known = known_class(visit->site);
    if (!known)
        add_unknown(audit, visit);
    else if (known->add_ways)
        known->add_ways(audit, visit);
}

static Traits traits_made_by(const Site *site)
{
    double job_class = orr_block_number(site->block, "job_class"), priority = orr_block_number(site->block, "priority");
    Traits traits = {isnan(priority) ? 0 : (int64_t)priority, isnan(job_class) ? 0 : (int32_t)job_class};
    if (site_is(site, "TraceSource"))
        traits.priority = ANY_PRIORITY;
    if (site_is(site, "TraceSource") && orr_block_text(site->block, "class_column"))
        traits.job_class = ANY_CLASS;
    traits.is_value = site_is(site, "Clock");
    return traits;
}

void ways_add_origin(Audit *audit, Site *site)
{
    const KnownClass *known = known_class(site);
    if (known && (site_is(site, "HttpClients") || site_is(site, "HttpServers") || site_is(site, "TransferHost"))) {
        add_web_origins(audit, site);
        return;
    }
    site->supply = !known ? INFINITY : known->supply ? orr_block_number(site->block, known->supply) : 0;
    if (site->supply == 0)
        return;
    Visit *origin = add_origin(audit, site, known ? traits_made_by(site) : unknown_job);
    if (origin->traits.is_value)
        site->supply *= (double)orr_block_list(audit->star, site->block, "offsets").count;
    if (known)
        add(audit, origin, (Way){.output = "out"});
    else
        add_unknown(audit, origin);
}
