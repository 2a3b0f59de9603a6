/* orrery upgrade: the links that miss a goal at their peak, and the least rate that would do. */
#include "operations/what_if.h"

#include "analysis/upgrades.h"
#include "import/import.h"

static const Option upgrade_options[] = {
    {"goal", OPTION_TEXT, "CONDITION", "what each link must meet, in utilization, peak and rate: 'utilization <= 70%'"},
    {"rates", OPTION_LIST, "R,R,...", "the rates to choose from: 622Mbit/s,OC-48,10GE"},
    {0},
};

typedef VECTOR(double) Rates;

static Status read_rates(Invocation *invocation, Rates *rates)
{
    if (!option_value(invocation, "goal") || !option_value(invocation, "rates"))
        return usage_error(invocation, "upgrade needs " OPTION("goal") " and " OPTION("rates"));
    Strings labels = split_list(invocation->arena, option_value(invocation, "rates"), ',');
    for (size_t i = 0; i < labels.count; i++) {
        double rate = speed_of_label(labels.items[i]);
        if (!(rate > 0))
            return usage_error(invocation, OPTION("rates") " takes rates such as 622Mbit/s or 10GE, not '%s'",
                               labels.items[i]);
        PUSH(invocation->arena, *rates, rate);
    }
    return STATUS_DONE;
}

static Status run(Invocation *invocation)
{
    Rates rates = {0};
    WhatIf what_if;
    Status status = read_rates(invocation, &rates);
    if (status == STATUS_DONE)
        status = what_if_read(invocation, &what_if);
    if (status != STATUS_DONE)
        return status;
    UpgradeQuestion question = {&what_if.loaded.network,
                                what_if.peaks,
                                what_if.order,
                                option_value(invocation, "goal"),
                                {rates.items, rates.count}};
    Upgrades upgrades;
    if (!find_upgrades(&upgrades, &question, invocation->arena, invocation->diagnostics))
        return STATUS_FAILED;
    static const SheetColumn columns[] = {PEAK_COLUMNS, {"new_rate", "bit/s"}, {"new_utilization", "%"}};
    Listing *listing = listing_create(invocation->arena, "upgrades", columns, COUNT_OF(columns));
    listing->sheet.if_empty = "Every link meets the goal.";
    for (size_t i = 0; i < upgrades.list.count; i++) {
        Upgrade upgrade = upgrades.list.items[i];
        list_peak(listing, &what_if, upgrade.arc);
        listing_number(listing, upgrade.rate);
        listing_number(listing, what_if.peaks[upgrade.arc].line / upgrade.rate);
    }
    return deliver_document(invocation, what_if.destination, (Document){write_listing, listing},
                            upgrades.falls_short ? STATUS_NOT_REACHED : STATUS_DONE);
}

const Command upgrade_command = {
    .name = "upgrade",
    .arguments = "MODEL [MATRIX...]",
    .summary = "list the links that miss a goal, with the least sufficient rate",
    .details = "It goes by offered load, because TCP backs off: an overloaded link never measures more than 100%.",
    .example = "orrery upgrade bwin/network.xml --goal 'utilization <= 70%' --rates STM-1,STM-4,STM-16 --failures",
    .option_groups = (const Option *const[]){upgrade_options, what_if_options, destination_options, NULL},
    .run = run,
};
