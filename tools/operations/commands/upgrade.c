/* orrery upgrade: the links that miss a goal at their peak, and the cheapest rate that would do. */
#include "operations/what_if.h"

static const Option upgrade_options[] = {
    {"goal", OPTION_TEXT, "CONDITION", "what each link must meet, in utilization, peak and rate: 'utilization <= 70%'"},
    {"rates", OPTION_LIST, "R,R,...", "the rates to choose from: 622Mbit/s,OC-48; or with prices: OC-48=900,10GE=2000"},
    {"prices", OPTION_PATH, "FILE", "the same from a table: rate,price, and link for a price that holds only there"},
    {0},
};

static Status read_rates(Invocation *invocation, RateOffers *offers)
{
    const char *rates = option_value(invocation, "rates");
    if (!option_value(invocation, "goal") || !rates == !option_value(invocation, "prices"))
        return usage_error(
            invocation, "upgrade needs " OPTION("goal") " and " OPTION("rates") ", or in its place " OPTION("prices"));
    Strings items = rates ? split_list(invocation->arena, rates, ',') : (Strings){0};
    for (size_t i = 0; i < items.count; i++) {
        RateOffer offer;
        if (!offer_parse(items.items[i], &offer))
            return usage_error(
                invocation,
                OPTION("rates") " takes rates such as 622Mbit/s or 10GE, or with a price 10GE=2000, not '%s'",
                items.items[i]);
        if (i && isnan(offer.price) != isnan(offers->items[0].price))
            return usage_error(invocation, "in " OPTION("rates") ", give a price to every rate or to none");
        PUSH(invocation->arena, *offers, offer);
    }
    return STATUS_DONE;
}

static Status schedule_page(Invocation *invocation, const WhatIf *what_if, const Peak *peaks, const Upgrades *upgrades,
                            Document document)
{
    Arena *arena = invocation->arena;
    const Network *network = &what_if->loaded.network;
    LoadOptions upgraded = what_if->loaded.options;
    upgraded.sets = strings_copy(arena, upgraded.sets);
    double *after = ARENA_NEW(arena, double, network->arc_count);
    for (size_t arc = 0; arc < network->arc_count; arc++) {
        after[arc] = peaks[arc].line / upgrades->rates[arc];
        if (upgrades->rates[arc] != network->arcs[arc].rate && !network->arcs[arc].is_absent)
            set_arc_rate(&upgraded, network, arc, upgrades->rates[arc]);
    }
    bool buys = upgrades->purchases.count > upgrades->beyond;
    Page page = what_if_page(invocation, "Upgrades", document, upgraded,
                             buys ? "The upgraded network, intact and under its own traffic"
                                  : "The network, intact and under its own traffic");
    page.status = upgrades->beyond ? STATUS_NOT_REACHED : STATUS_DONE;
    page_add_map(&page, network, arena_format(arena, "As it is%s", peak_words(what_if)), what_if->loaded.options,
                 peak_utilizations(network, peaks));
    if (buys)
        page_add_map(&page, network, arena_format(arena, "Upgraded%s", peak_words(what_if)), upgraded, after);
    return page_schedule(invocation, &page);
}

static Status run(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    WhatIf *what_if = ARENA_NEW(arena, WhatIf, 1);
    const Network *network = &what_if->loaded.network;
    UpgradeQuestion question = {network, .goal = option_value(invocation, "goal")};
    Destination destination;
    Status status = read_rates(invocation, &question.offers);
    if (status == STATUS_DONE)
        status = check_page_options(invocation);
    if (status == STATUS_DONE)
        status = destination_or_page_read(invocation, &destination);
    if (status == STATUS_DONE)
        status = what_if_read(invocation, what_if, (OutageKinds){.links = true});
    if (status != STATUS_DONE)
        return status;
    if (!question.offers.count && !offers_read(&question.offers, network, option_value(invocation, "prices")))
        return STATUS_FAILED;
    warn_of_cuts(what_if->offered, what_if->outages, "rate");
    question.peaks = find_peaks(what_if->offered, what_if->outages);
    question.order = descending_order(arena, peak_utilizations(network, question.peaks), network->arc_count);
    Upgrades *upgrades = ARENA_NEW(arena, Upgrades, 1);
    if (!find_upgrades(upgrades, &question, arena, invocation->diagnostics))
        return STATUS_FAILED;
    Document document = upgrades_document(&question, upgrades);
    if (wants_page(invocation))
        return schedule_page(invocation, what_if, question.peaks, upgrades, document);
    return deliver_document(invocation, destination, document, upgrades->beyond ? STATUS_NOT_REACHED : STATUS_DONE);
}

const Command upgrade_command = {
    .name = "upgrade",
    .arguments = "MODEL [MATRIX...]",
    .summary = "list the links that miss a goal, with the cheapest sufficient rate",
    .details = "It goes by offered load, because TCP backs off: an overloaded link never measures more than 100%.\n"
               "Both directions of a link are one purchase. -o FILE.html writes a page with maps.",
    .example = "orrery upgrade bwin/network.xml --goal 'utilization <= 70%' --rates STM-1,STM-4,STM-16 --failures",
    .option_groups = (const Option *const[]){upgrade_options, what_if_options, outage_kind_options,
                                             what_if_page_options, destination_options, NULL},
    .run = run,
};
