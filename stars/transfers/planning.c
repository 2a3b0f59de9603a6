/* Shares the transfers of a table or a pattern out among the hosts, which then start them on their own. */
#include "paths.h"

#include <orrery/formula.h>

#include <math.h>

enum { MOST_FEEDS = 2000000 };

typedef struct {
    uint32_t *items;
    size_t count;
} Addresses;

static TransferFeed *add_feed(TransferHost *host, TransferFeed feed)
{
    if (++host->network->feed_count > MOST_FEEDS)
        orr_fail_as(feed.traffic, "over-limit", NULL,
                    "its pattern has more pairs of hosts than the limit of %d; lower fan_in, or name fewer receivers",
                    MOST_FEEDS);
    STAR_PUSH(host, host->feeds, feed);
    return &host->feeds.items[host->feeds.count - 1];
}

/* NULL unless the host's latest feed is of this traffic. */
static TransferFeed *latest_feed(const TransferHost *host, const Transfers *traffic)
{
    TransferFeed *feed = host->feeds.count ? &host->feeds.items[host->feeds.count - 1] : NULL;
    return feed && feed->traffic == traffic ? feed : NULL;
}

/* ---- Tables ---- */

static TransferHost *host_of_row(const TransferNetwork *network, Transfers *traffic, const OrrTransferRow *row,
                                 const char *name)
{
    TransferHost *host = network->at[orr_symbol_number(traffic, "address", name)];
    if (!host)
        orr_transfer_fail(traffic, row, "unknown-node",
                          orr_format(traffic, "no TransferHost has the address '%s'; check its spelling", name));
    return host;
}

static void plan_table(const TransferNetwork *network, Transfers *traffic)
{
    const OrrTransferTable *table = traffic->table;
    for (const OrrTransferRow *row = table->rows; row < table->rows + table->count; row++) {
        TransferHost *sender = host_of_row(network, traffic, row, row->from);
        host_of_row(network, traffic, row, row->to);
        if (*row->tcp && variant_named(sender, row->tcp, SIZE_MAX) == SIZE_MAX)
            orr_transfer_fail(traffic, row, "unknown-name",
                              orr_format(traffic,
                                         "%s has no TCP called '%s'; list it in that star's tcp, as in [%s, %s]",
                                         orr_path(sender), row->tcp, row->tcp,
                                         sender->host.variants.items[sender->host.variants.count - 1].name));
        TransferFeed *feed = latest_feed(sender, traffic);
        feed = feed ? feed : add_feed(sender, (TransferFeed){traffic});
        STAR_PUSH(sender, feed->rows, row);
    }
}

/* ---- Patterns ---- */

typedef struct {
    const TransferNetwork *network;
    Transfers *traffic;
    Addresses senders, receivers; /* both in the order of one shuffle of all hosts */
    uint64_t seed;
} PatternPlan;

static Addresses shuffled_hosts(const TransferNetwork *network, Transfers *traffic, OrrRandom *random)
{
    Addresses hosts = {orr_alloc(traffic, network->hosts.count, sizeof(uint32_t)), network->hosts.count};
    for (size_t i = 0; i < hosts.count; i++) {
        size_t place = (size_t)(orr_uniform(random) * (double)(i + 1));
        hosts.items[i] = hosts.items[place];
        hosts.items[place] = address_of(network->hosts.items[i]);
    }
    return hosts;
}

/* All, if none are named. */
static Addresses named_among(const PatternPlan *plan, Addresses hosts, const char *param, OrrSymbols named)
{
    Transfers *traffic = plan->traffic;
    if (!named.count)
        return hosts;
    bool *is_named = orr_alloc(traffic, orr_symbol_count(traffic, "address"), sizeof(bool));
    for (size_t i = 0; i < named.count; i++) {
        if (!plan->network->at[named.items[i].number])
            orr_fail_as(traffic, "unknown-node", param, "no TransferHost has the address '%s'; check its spelling",
                        address_name(traffic, named.items[i].number));
        is_named[named.items[i].number] = true;
    }
    Addresses chosen = {orr_alloc(traffic, named.count, sizeof(uint32_t))};
    for (size_t i = 0; i < hosts.count; i++)
        if (is_named[hosts.items[i]])
            chosen.items[chosen.count++] = hosts.items[i];
    return chosen;
}

/* The time in which a host's line carries, at the load, the data of so many transfers. */
static double mean_gap(const PatternPlan *plan, uint32_t host, size_t transfers)
{
    const Transfers *traffic = plan->traffic;
    if (isnan(traffic->load))
        return INFINITY;
    double rate = paths_line_rate(plan->network, host);
    if (!(rate > 0 && isfinite(rate)))
        orr_fail_as(traffic, "out-of-range", "load",
                    "a load is a share of a host's line, but '%s' has no line with a fixed, finite rate",
                    address_name(traffic, host));
    return 8 * fmax(orr_mean(&traffic->size), 1) * (double)transfers / (traffic->load * rate);
}

/* Feeds that are `timed_by` the same host start their transfers at the same instants. */
static void add_stream(const PatternPlan *plan, uint32_t sender, Addresses receivers, double gap, uint32_t timed_by)
{
    TransferHost *host = plan->network->at[sender];
    const TransferFeed *earlier = latest_feed(host, plan->traffic);
    OrrRandom size = earlier ? earlier->size : orr_block_random(host, orr_block(plan->traffic), "size");
    add_feed(host, (TransferFeed){plan->traffic, .size = size, .receivers = receivers.items,
                                  .receiver_count = receivers.count, .mean_gap = gap,
                                  .gaps = stream_create(plan->seed, 0, timed_by)});
}

/* In a permutation each sends to the next of the shuffle. */
static void plan_senders(const PatternPlan *plan)
{
    Addresses all = plan->receivers;
    for (size_t i = 0; i < plan->senders.count; i++) {
        uint32_t sender = plan->senders.items[i];
        size_t next = (i + 1 + (all.items[(i + 1) % all.count] == sender)) % all.count;
        Addresses receivers = plan->traffic->pattern == PATTERN_PERMUTATION ? (Addresses){all.items + next, 1} : all;
        if (all.items[next] != sender)
            add_stream(plan, sender, receivers, mean_gap(plan, sender, 1), sender);
    }
}

/* The receivers take their senders from evenly spaced places of the shuffle, so that all send about as much. */
static void plan_incast(const PatternPlan *plan, size_t which)
{
    const Transfers *traffic = plan->traffic;
    Addresses senders = plan->senders, receiver = {plan->receivers.items + which, 1};
    size_t others = senders.count;
    for (size_t i = 0; i < senders.count; i++)
        others -= senders.items[i] == *receiver.items;
    if (orr_given(traffic, "fan_in") && (uint64_t)traffic->fan_in > others)
        orr_fail_as(traffic, "out-of-range", "fan_in", "fan_in is %lld, but only %zu hosts can send to '%s'",
                    (long long)traffic->fan_in, others, address_name(traffic, *receiver.items));
    size_t wanted = orr_given(traffic, "fan_in") ? (size_t)traffic->fan_in : others;
    double gap = mean_gap(plan, *receiver.items, wanted);
    size_t first = which * senders.count / plan->receivers.count;
    for (size_t i = 0; i < senders.count && wanted > 0; i++) {
        uint32_t sender = senders.items[(first + i) % senders.count];
        if (sender == *receiver.items)
            continue;
        add_stream(plan, sender, receiver, gap, *receiver.items);
        wanted--;
    }
}

static void plan_pattern(const TransferNetwork *network, Transfers *traffic)
{
    OrrRandom random = orr_stream(traffic, "pattern");
    PatternPlan plan = {network, traffic, .seed = (uint64_t)(orr_uniform(&random) * 0x1p53)};
    Addresses hosts = shuffled_hosts(network, traffic, &random);
    bool has_one_receiver = traffic->pattern == PATTERN_INCAST && !traffic->receivers.count;
    plan.senders = named_among(&plan, hosts, "senders", traffic->senders);
    plan.receivers =
        named_among(&plan, hosts, "receivers",
                    has_one_receiver ? (OrrSymbols){&network->hosts.items[0]->host.address, 1} : traffic->receivers);
    size_t before = network->feed_count;
    if (traffic->pattern != PATTERN_INCAST)
        plan_senders(&plan);
    for (size_t i = 0; traffic->pattern == PATTERN_INCAST && i < plan.receivers.count; i++)
        plan_incast(&plan, i);
    if (network->feed_count == before)
        orr_fail_as(traffic, "no-traffic", NULL, "no sender has a receiver other than itself; add a host");
}

void plan_transfers(TransferNetwork *network, Transfers *traffic)
{
    if (traffic->table)
        plan_table(network, traffic);
    else if (traffic->load != 0)
        plan_pattern(network, traffic);
}
