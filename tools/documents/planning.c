#include "planning.h"

#include "base/units.h"
#include "listing.h"

enum { MOST_ROWS_ON_A_PAGE = 20 };

/* Sentences above a table. JSON has them as its "summary". */
typedef struct {
    Text words;
    Listing *listing;
    const char *rest; /* the rows that a page leaves out: "milder failures"; NULL if it shows all */
} PlanningFinding;

static PlanningFinding *finding_create(Arena *arena, const char *key, const SheetColumn *columns, size_t count)
{
    PlanningFinding finding = {{arena}, listing_create(arena, key, columns, count)};
    return arena_copy(arena, &finding, 1, sizeof finding);
}

static void write_finding(Writer *writer, const void *content)
{
    const PlanningFinding *self = content;
    Listing shown = *self->listing;
    size_t rows = shown.cells.count / shown.sheet.column_count;
    bool is_shortened = writer_is_page(writer) && self->rest && rows > MOST_ROWS_ON_A_PAGE + 5;
    if (is_shortened)
        shown.cells.count = MOST_ROWS_ON_A_PAGE * shown.sheet.column_count;
    write_sentence(writer, rows ? "%s\n" : "%s", text_string(&self->words));
    if (rows || !writer_is(writer, FORMAT_TABLE))
        write_listing(writer, &shown);
    if (is_shortened)
        write_sentence(writer, "%zu %s are not listed.\n", rows - MOST_ROWS_ON_A_PAGE, self->rest);
    text_field(writer, "summary", text_string(&self->words));
}

static const char *percent(Arena *arena, double share)
{
    return readable_value(arena, share, "%");
}

/* ---- Failures ---- */

static void describe_failures(Text *words, const Network *network, const Failures *failures)
{
    Arena *arena = words->arena;
    const Failure *intact = failures->items, *heaviest = failures_heaviest(failures);
    size_t cutting = 0, overloading = 0;
    for (size_t i = 1; i < failures->count; i++) {
        cutting += failures->items[i].cut.flows > intact->cut.flows;
        overloading += failures->items[i].overloaded > 0;
    }
    if (cutting || overloading)
        text_format(words, "Of %zu failures, %zu cut%s traffic off and %zu overload%s a link.\n", failures->count - 1,
                    cutting, cutting == 1 ? "s" : "", overloading, overloading == 1 ? "s" : "");
    else
        text_format(words, "No failure cuts traffic off or overloads a link; %zu tried.\n", failures->count - 1);
    if (cutting)
        text_format(words, "The most is cut off with %s down: %s.\n", intact[1].outage->name,
                    readable_value(arena, intact[1].cut.traffic, "bit/s"));
    if (heaviest != intact && heaviest->offered > 0)
        text_format(words,
                    "The highest load comes with %s down: %s is offered %s. With no failure the highest is %s.\n",
                    heaviest->outage->name, arc_label(network, heaviest->busiest), percent(arena, heaviest->offered),
                    percent(arena, intact->offered));
}

/* Outside a page, the table stands alone. */
static void write_failures(Writer *writer, const void *content)
{
    if (writer_is(writer, FORMAT_TABLE) && !writer_is_page(writer))
        write_listing(writer, ((const PlanningFinding *)content)->listing);
    else
        write_finding(writer, content);
}

Document failures_document(const Network *network, const Failures *failures)
{
    const SheetColumn columns[] = {
        {"failure"},        {"flows_cut", ""}, {"traffic_cut", "bit/s"},       {"busiest"},   {"offered", "%"},
        {"overloaded", ""}, {"worst"},         {"value", failures->rank_unit}, {"loss", "%"}, {"throughput", "bit/s"},
    };
    PlanningFinding *self =
        finding_create(network->arena, "failures", columns, failures->were_run ? COUNT_OF(columns) : 6);
    self->rest = "failures that rank lower";
    describe_failures(&self->words, network, failures);
    Listing *listing = self->listing;
    for (const Failure *failure = failures->items; failure < failures->items + failures->count; failure++) {
        listing_text(listing, failure->outage->name ? failure->outage->name : "none");
        listing_number(listing, (double)failure->cut.flows);
        listing_number(listing, failure->cut.traffic);
        listing_text(listing, failure->offered > 0 ? arc_label(network, failure->busiest) : NULL);
        listing_number(listing, failure->offered);
        listing_number(listing, (double)failure->overloaded);
        if (!failures->were_run)
            continue;
        listing_text(listing, failure->worst_metric);
        listing_number(listing, failure->worst_value);
        listing_number(listing, failure->loss);
        listing_number(listing, failure->throughput);
    }
    return (Document){write_failures, self};
}

/* ---- Peaks and upgrades ---- */

static const SheetColumn peak_columns[] = {
    {"link"},    {"rate", "bit/s"},     {"peak", "bit/s"},        {"utilization", "%"}, {"period"},
    {"failure"}, {"new_rate", "bit/s"}, {"new_utilization", "%"}, {"price", ""},
};
enum { COLUMNS_OF_A_PEAK = 6 };

static void list_peak(Listing *listing, const Network *network, const Peak *peaks, size_t arc)
{
    listing_text(listing, arc_label(network, arc));
    listing_number(listing, network->arcs[arc].rate);
    listing_number(listing, peaks[arc].ip);
    listing_number(listing, peaks[arc].utilization);
    listing_text(listing, peaks[arc].period);
    listing_text(listing, peaks[arc].failure);
}

Document peaks_document(const Network *network, const Peak *peaks)
{
    Listing *listing = listing_create(network->arena, "links", peak_columns, COLUMNS_OF_A_PEAK);
    const size_t *order = descending_order(network->arena, peak_utilizations(network, peaks), network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++)
        if (!network->arcs[order[i]].is_absent)
            list_peak(listing, network, peaks, order[i]);
    return (Document){write_listing, listing};
}

typedef struct {
    const Upgrades *upgrades;
    PlanningFinding *directions, *purchases;
} ShownUpgrades;

/* With no prices, programs first get a row for each direction. */
static void write_upgrades(Writer *writer, const void *content)
{
    const ShownUpgrades *self = content;
    bool is_priced = self->upgrades->is_priced;
    if (!is_priced && writer_is(writer, FORMAT_DATA))
        write_listing(writer, self->directions->listing);
    if (is_priced || !writer_is(writer, FORMAT_CSV))
        write_finding(writer, self->purchases);
    if (is_priced)
        number_field(writer, "total_price", self->upgrades->price);
}

static PlanningFinding *list_upgrades(const UpgradeQuestion *question, const char *key, UpgradeList list,
                                      bool is_priced)
{
    PlanningFinding *self =
        finding_create(question->network->arena, key, peak_columns, COUNT_OF(peak_columns) - !is_priced);
    for (size_t i = 0; i < list.count; i++) {
        Upgrade upgrade = list.items[i];
        list_peak(self->listing, question->network, question->peaks, upgrade.arc);
        listing_number(self->listing, upgrade.rate);
        listing_number(self->listing, question->peaks[upgrade.arc].line / upgrade.rate);
        if (is_priced)
            listing_number(self->listing, upgrade.price);
    }
    return self;
}

static void describe_upgrades(Text *words, const char *goal, const Upgrades *upgrades)
{
    size_t count = upgrades->purchases.count;
    if (!count) {
        text_add(words, "Every link meets the goal.\n");
        return;
    }
    text_format(words, "%zu %s an upgrade to meet %s", count, count == 1 ? "link needs" : "links need", goal);
    if (upgrades->beyond)
        text_format(words, ". For %zu, no rate on offer is enough", upgrades->beyond);
    if (upgrades->is_priced && upgrades->beyond < count)
        text_format(words, upgrades->beyond ? "; the rest come to %s" : ", at a total price of %s",
                    readable_value(words->arena, upgrades->price, ""));
    text_add(words, ".\nA purchase covers both directions; its row shows the fuller one.\n");
}

Document upgrades_document(const UpgradeQuestion *question, const Upgrades *upgrades)
{
    ShownUpgrades self = {upgrades, list_upgrades(question, "upgrades", upgrades->directions, false),
                          list_upgrades(question, "purchases", upgrades->purchases, upgrades->is_priced)};
    describe_upgrades(&self.purchases->words, question->goal, upgrades);
    return (Document){write_upgrades, arena_copy(question->network->arena, &self, 1, sizeof self)};
}

/* ---- Weights ---- */

static double gap_of(const WeightSearch *weights)
{
    return weights->after.highest > 0 ? weights->after.highest / weights->bound - 1 : 0;
}

static void describe_weights(Text *words, const WeightSearch *weights)
{
    Arena *arena = words->arena;
    const Weighting *before = &weights->before, *after = &weights->after;
    size_t periods = weights->offered->periods.count, failures = weights->outages.count - 1;
    bool is_better = after->highest < before->highest;
    if (is_better)
        text_format(words, "New costs lower the highest load from %s to %s", percent(arena, before->highest),
                    percent(arena, after->highest));
    else
        text_format(words, "No costs were found that lower the highest load of %s", percent(arena, before->highest));
    if (periods > 1)
        text_format(words, ", over %zu periods", periods);
    if (failures)
        text_format(words, "%s %zu failure%s", periods > 1 ? " and" : ", over", failures, failures == 1 ? "" : "s");
    if (gap_of(weights) < 5e-4)
        text_add(words, ".\nNo routing of any kind does better.\n");
    else if (weights->bound > 0)
        text_format(words, ".\nNo routing of any kind gets below %s; this is %s above that bound.\n",
                    percent(arena, weights->bound), readable_roughly(arena, gap_of(weights), "%"));
    else
        text_add(words, ".\n");
    if (is_better && failures)
        text_format(words, "With no failure, the highest load goes from %s to %s.\n", percent(arena, before->intact),
                    percent(arena, after->intact));
    if (is_better)
        text_format(words, "The mean delay of the traffic's paths goes from %s to %s.\n",
                    quantity_text(before->delay, "s", 3).text, quantity_text(after->delay, "s", 3).text);
}

typedef struct {
    const WeightSearch *weights;
    PlanningFinding *finding;
} ShownWeights;

static void write_weighting(Writer *writer, const char *key, const Network *network, const Weighting *weighting)
{
    open_object(writer, key, 0);
    number_field(writer, "highest", weighting->highest);
    text_field(writer, "busiest", arc_label(network, weighting->busiest));
    number_field(writer, "intact", weighting->intact);
    number_field(writer, "delay", weighting->delay);
    close_nested(writer);
}

static void write_weights(Writer *writer, const void *content)
{
    const ShownWeights *self = content;
    const WeightSearch *weights = self->weights;
    const Network *network = &weights->offered->loaded->network;
    write_finding(writer, self->finding);
    if (!writer_is(writer, FORMAT_JSON))
        return;
    write_weighting(writer, "before", network, &weights->before);
    write_weighting(writer, "after", network, &weights->after);
    number_field(writer, "bound", weights->bound);
    number_field(writer, "gap", gap_of(weights));
    number_field(writer, "tries", (double)weights->tries);
    text_field(writer, "config", weights_store(network, weights->after.costs));
}

Document weights_document(const WeightSearch *weights)
{
    const Network *network = &weights->offered->loaded->network;
    const SheetColumn columns[] = {{"link"},
                                   {"cost", ""},
                                   {"before", "%"},
                                   {"after", "%"},
                                   {"period", .formats = weights->offered->periods.count > 1 ? 0 : FORMAT_DATA},
                                   {"failure", .formats = weights->outages.count > 1 ? 0 : FORMAT_DATA}};
    ShownWeights self = {weights, finding_create(network->arena, "links", columns, COUNT_OF(columns))};
    describe_weights(&self.finding->words, weights);
    Listing *listing = self.finding->listing;
    const Peak *peaks = weights->after.peaks;
    const size_t *order = descending_order(network->arena, peak_utilizations(network, peaks), network->arc_count);
    for (const size_t *arc = order; arc < order + network->arc_count; arc++) {
        if (network->arcs[*arc].is_absent)
            continue;
        listing_text(listing, arc_label(network, *arc));
        listing_number(listing, weights->after.costs[*arc]);
        listing_number(listing, weights->before.peaks[*arc].utilization);
        listing_number(listing, peaks[*arc].utilization);
        listing_text(listing, peaks[*arc].period);
        listing_text(listing, peaks[*arc].failure);
    }
    return (Document){write_weights, arena_copy(network->arena, &self, 1, sizeof self)};
}
