#include "census.h"

#include "records.h"

#include <orrery/formula.h>
#include <orrery/gathering.h>

#include <math.h>
#include <stdlib.h>

/* The sums behind Jain's index. */
typedef struct {
    double count, sum, squares;
} Shares;

/* Of all transfers, or of those in one band of size. */
typedef struct {
    OrrHistogram completion_time, slowdown;
    OrrTally size;
    OrrCount useful_bits;
    TcpRepairs repairs;
    OrrGauge fairness;
    Shares ended, present; /* the goodputs of those that are over, and with those under way too */
} TransferFigures;

struct Census {
    const TransferNetwork *network;
    TransferHost *keeper;
    TransferNotes notes;
    TransferFigures all, endless, *bands;
    OrrLevel open;
    OrrCount failed;
    size_t overdue; /* at the end: unfinished, and not endless */
    FILE *records;  /* or NULL */
};

/* ---- Metrics ---- */

/* clang-format off */
#define PERCENTILE(Struct, figures, name, percent, in_unit, is_detail, what) \
    {#name "_p" #percent, ORR_FIELD(Struct, figures name), ORR_QUANTILE, .quantile = (percent) / 100.0, .unit = in_unit, \
     .doc = "The " what " that " #percent "% stay within", .detail = is_detail}
#define COMPLETION_METRICS(Struct, figures, is_detail) \
    {"transfers", ORR_FIELD(Struct, figures completion_time), ORR_NUMBER, .doc = "Transfers completed", \
     .detail = is_detail}, \
    {"transfer_size", ORR_FIELD(Struct, figures size), .unit = "B", .doc = "Their mean size", .detail = true}, \
    {"completion_time", ORR_FIELD(Struct, figures completion_time), .unit = "s", .detail = is_detail, \
     .doc = "Mean time from a transfer's first SYN until its last byte is received"}, \
    PERCENTILE(Struct, figures, completion_time, 50, "s", true, "completion time"), \
    PERCENTILE(Struct, figures, completion_time, 95, "s", true, "completion time"), \
    PERCENTILE(Struct, figures, completion_time, 99, "s", is_detail, "completion time"), \
    {"slowdown", ORR_FIELD(Struct, figures slowdown), \
     .doc = "Mean completion time over the least possible on the empty path, handshake included"}, \
    PERCENTILE(Struct, figures, slowdown, 50, NULL, true, "slowdown"), \
    PERCENTILE(Struct, figures, slowdown, 95, NULL, true, "slowdown"), \
    PERCENTILE(Struct, figures, slowdown, 99, NULL, is_detail, "slowdown")
#define PROGRESS_METRICS(Struct, figures, is_detail) \
    {"goodput", ORR_FIELD(Struct, figures useful_bits), ORR_RATE, .unit = "bit/s", .detail = is_detail, \
     .doc = "Data of transfers that arrived in order, without headers or repeats"}, \
    {"fairness", ORR_FIELD(Struct, figures fairness), .detail = is_detail, \
     .doc = "Jain's index of the transfers' goodputs: 1 if all are equal, 1/n if one of n has all"}, \
    {"retransmissions", ORR_FIELD(Struct, figures repairs.retransmissions), .detail = is_detail, \
     .doc = "Segments that the senders of transfers sent again"}, \
    {"timeouts", ORR_FIELD(Struct, figures repairs.timeouts), .detail = is_detail, \
     .doc = "Their retransmission timeouts"}
/* clang-format on */

const OrrMetrics census_metrics = ORR_METRICS(
    COMPLETION_METRICS(Census, all., false), PROGRESS_METRICS(Census, all., false),
    {"open_transfers", ORR_FIELD(Census, open), .doc = "Transfers under way"},
    {"unfinished_transfers", ORR_FIELD(Census, open), ORR_FINAL, .detail = true,
     .doc = "Those still under way at the end"},
    {"failed_transfers", ORR_FIELD(Census, failed), .detail = true, .doc = "Transfers given up after 15 retries"});
const OrrMetrics band_metrics =
    ORR_METRICS(COMPLETION_METRICS(TransferFigures, , true), PROGRESS_METRICS(TransferFigures, , true));
const OrrMetrics endless_metrics = ORR_METRICS(PROGRESS_METRICS(TransferFigures, , true));

/* In the largest unit that keeps it whole, as a name may hold no point. */
static const char *size_name(void *star, double bytes)
{
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB"};
    size_t unit = 0;
    for (; unit + 1 < COUNT_OF(units) && fmod(bytes, 1000) == 0; unit++)
        bytes /= 1000;
    return orr_format(star, "%.0f%s", bytes, units[unit]);
}

static const char *band_name(void *star, OrrList edges, size_t band)
{
    if (band == 0)
        return orr_format(star, "under_%s", size_name(star, edges.items[0]));
    if (band == edges.count)
        return orr_format(star, "over_%s", size_name(star, edges.items[band - 1]));
    return orr_format(star, "%s_to_%s", size_name(star, edges.items[band - 1]), size_name(star, edges.items[band]));
}

static TransferFigures *band_of(Census *census, const Transfer *transfer)
{
    OrrList edges = census->keeper->size_bands;
    size_t band = 0;
    while (band < edges.count && transfer->size >= edges.items[band])
        band++;
    return isinf(transfer->size) ? &census->endless : &census->bands[band];
}

/* ---- One transfer ---- */

static double completion_time(const Census *census, const Transfer *transfer)
{
    bool is_complete = transfer->is_over && (double)transfer->received == transfer->size;
    return is_complete ? orr_seconds(census->keeper, transfer->end - transfer->start) : NAN;
}

static double slowdown(const Census *census, const Transfer *transfer)
{
    return transfer->least_time > 0 ? completion_time(census, transfer) / transfer->least_time : NAN;
}

static double goodput(const Census *census, const Transfer *transfer)
{
    OrrTime span = (transfer->is_over ? transfer->end : orr_now(census->keeper)) - transfer->measured_since;
    return span > 0 ? 8 * (double)(transfer->received - transfer->omitted) / orr_seconds(census->keeper, span) : NAN;
}

static void add_share(Shares *shares, double value)
{
    if (!isnan(value))
        *shares = (Shares){shares->count + 1, shares->sum + value, shares->squares + value * value};
}

static void count_bytes(Census *census, Transfer *transfer, uint64_t received)
{
    double bits = 8 * (double)(greater(received, transfer->received) - transfer->received);
    orr_count(&census->all.useful_bits, bits);
    orr_count(&band_of(census, transfer)->useful_bits, bits);
    transfer->received = greater(received, transfer->received);
}

static void count_repairs(Census *census, Transfer *transfer)
{
    TransferFigures *const both[] = {&census->all, band_of(census, transfer)};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        orr_count(&both[i]->repairs.retransmissions,
                  transfer->repairs.retransmissions.total - transfer->counted.retransmissions.total);
        orr_count(&both[i]->repairs.timeouts, transfer->repairs.timeouts.total - transfer->counted.timeouts.total);
    }
    transfer->counted = transfer->repairs;
}

static void end_transfer(Census *census, Transfer *transfer, OrrTime time, uint64_t received)
{
    count_bytes(census, transfer, received);
    transfer->is_over = true;
    transfer->end = time;
    orr_level_add(&census->open, time, -1);
    TransferFigures *const both[] = {&census->all, band_of(census, transfer)};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        add_share(&both[i]->ended, goodput(census, transfer));
        if (isnan(completion_time(census, transfer)))
            continue;
        orr_tally(&both[i]->size, transfer->size);
        orr_observe(&both[i]->completion_time, completion_time(census, transfer));
        if (!isnan(slowdown(census, transfer)))
            orr_observe(&both[i]->slowdown, slowdown(census, transfer));
    }
}

static void record(const Census *census, const Transfer *transfer)
{
    const void *star = census->keeper;
    if (census->records)
        records_add(census->records,
                    &(TransferRecord){address_name(star, transfer->from), address_name(star, transfer->to),
                                      transfer->variant, orr_symbol_name(star, "job_class", transfer->job_class),
                                      orr_seconds(star, transfer->start), transfer->size,
                                      completion_time(census, transfer), slowdown(census, transfer),
                                      goodput(census, transfer), transfer->repairs.retransmissions.total,
                                      transfer->repairs.timeouts.total, (double)transfer->received});
}

static void close_transfer(Census *census, TransferHost *sender, Transfer *transfer, OrrTime time)
{
    if (!transfer->is_over) {
        end_transfer(census, transfer, time, transfer->acknowledged);
        orr_count(&census->failed, 1);
    }
    count_repairs(census, transfer);
    record(census, transfer);
    transfer->is_listed = false;
    *(transfer->previous ? &transfer->previous->next : &sender->oldest) = transfer->next;
    *(transfer->next ? &transfer->next->previous : &sender->newest) = transfer->previous;
    slab_give_back(&sender->transfers, transfer->slot);
}

/* ---- Gathering the notes ---- */

/* Data may arrive after its sender has given up. */
static void take_note(Census *census, const TransferNote *note)
{
    TransferHost *sender = census->network->at[note->from];
    Transfer *transfer = slab_at(&sender->transfers, note->slot);
    if (note->kind == NOTE_STARTED) {
        transfer->is_listed = true;
        transfer->measured_since = note->time;
        orr_level_add(&census->open, note->time, 1);
    } else if (note->kind == NOTE_CLOSED) {
        close_transfer(census, sender, transfer, note->time);
    } else if (transfer->is_listed && transfer->connection == note->connection) {
        end_transfer(census, transfer, note->time, note->received);
    }
}

static int by_time(const void *first, const void *second)
{
    const TransferNote *a = first, *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    if (a->connection != b->connection)
        return a->connection < b->connection ? -1 : 1;
    return (a->kind > b->kind) - (a->kind < b->kind);
}

static void gather(void *star)
{
    const TransferNetwork *network = ((TransferHost *)star)->network;
    Census *census = network->census;
    census->notes.count = 0;
    for (size_t i = 0; i < network->hosts.count; i++) {
        TransferNotes *notes = &network->hosts.items[i]->notes;
        for (; notes->count > 0; notes->count--)
            STAR_PUSH(star, census->notes, notes->items[notes->count - 1]);
    }
    if (census->notes.count)
        qsort(census->notes.items, census->notes.count, sizeof(TransferNote), by_time);
    for (size_t i = 0; i < census->notes.count; i++)
        take_note(census, &census->notes.items[i]);
}

/* ---- The run ---- */

Census *census_create(const TransferNetwork *network)
{
    TransferHost *keeper = network->hosts.items[0];
    OrrList edges = keeper->size_bands;
    Census *census = orr_alloc(keeper, 1, sizeof *census);
    *census = (Census){network, keeper, .bands = orr_alloc(keeper, edges.count + 1, sizeof(TransferFigures))};
    orr_share_metrics(keeper, &census_metrics, census, "traffic");
    for (size_t band = 0; band <= edges.count; band++)
        orr_share_labelled_metrics(keeper, &band_metrics, &census->bands[band], "traffic",
                                   band_name(keeper, edges, band));
    orr_share_labelled_metrics(keeper, &endless_metrics, &census->endless, "traffic", "endless");
    orr_gather(keeper, gather);
    return census;
}

void census_start(Census *census)
{
    census->records = orr_transfer_records(census->keeper);
    if (census->records)
        records_begin(census->records);
}

/* Each that has not closed, by sender and then by start. */
static void for_each_transfer(Census *census, void (*visit)(Census *census, Transfer *transfer))
{
    for (size_t i = 0; i < census->network->hosts.count; i++)
        for (Transfer *transfer = census->network->hosts.items[i]->oldest; transfer; transfer = transfer->next)
            visit(census, transfer);
}

static void for_all_figures(Census *census, void (*visit)(TransferFigures *figures))
{
    visit(&census->all);
    visit(&census->endless);
    for (size_t band = 0; band <= census->keeper->size_bands.count; band++)
        visit(&census->bands[band]);
}

static void begin_shares(TransferFigures *figures)
{
    figures->present = figures->ended;
}

static void bring_up_to_date(Census *census, Transfer *transfer)
{
    count_repairs(census, transfer);
    if (transfer->is_over)
        return;
    count_bytes(census, transfer, transfer_progress(census->network, transfer));
    add_share(&census->all.present, goodput(census, transfer));
    add_share(&band_of(census, transfer)->present, goodput(census, transfer));
}

static void judge_fairness(TransferFigures *figures)
{
    Shares shares = figures->present;
    figures->fairness.value = shares.squares > 0 ? shares.sum * shares.sum / (shares.count * shares.squares) : NAN;
}

void census_settle(Census *census)
{
    if (orr_settles_for_formula(census->keeper))
        return;
    for_all_figures(census, begin_shares);
    for_each_transfer(census, bring_up_to_date);
    for_all_figures(census, judge_fairness);
}

static void forget_shares(TransferFigures *figures)
{
    figures->ended = (Shares){0};
}

static void measure_from_now(Census *census, Transfer *transfer)
{
    if (transfer->is_over)
        return;
    transfer->measured_since = orr_now(census->keeper);
    transfer->omitted = transfer->received;
}

void census_reset(Census *census)
{
    for_all_figures(census, forget_shares);
    for_each_transfer(census, measure_from_now);
}

static void record_unclosed(Census *census, Transfer *transfer)
{
    record(census, transfer);
    census->overdue += !transfer->is_over && isfinite(transfer->size);
}

static size_t record_unstarted(const Census *census, const TransferHost *host, const TransferFeed *feed)
{
    for (size_t i = feed->next_row; census->records && i < feed->rows.count; i++) {
        const OrrTransferRow *row = feed->rows.items[i];
        const char *tcp = *row->tcp ? row->tcp : host->host.variants.items[host->host.variants.count - 1].name;
        records_add(census->records,
                    &(TransferRecord){row->from, row->to, tcp, row->job_class, row->start, row->size, NAN, NAN, NAN});
    }
    return feed->rows.count - feed->next_row;
}

/* A few are open at any time. Many are the slow ones, whose absence flatters the figures. */
static void warn_of_omissions(const Census *census, size_t unstarted)
{
    const double tolerable_share = 0.05;
    double completed = census->all.completion_time.tally.count, overdue = (double)census->overdue;
    if (unstarted)
        orr_warn_as(census->keeper, "run-too-short", NULL,
                    "the run ends before %zu of the table's transfers start; run for longer", unstarted);
    if (overdue > tolerable_share * (completed + overdue) && completed > 0)
        orr_warn_as(census->keeper, "run-too-short", NULL,
                    "completion times leave out the %.0f of %.0f transfers that are unfinished; run for longer, or "
                    "lower the load",
                    overdue, completed + overdue);
}

static void overlook(void *context, const OrrParticle *particle, const OrrBlock *holder)
{
    (void)context, (void)particle, (void)holder;
}

void census_finish(Census *census)
{
    bool has_run = orr_visit_particles(census->keeper, overlook, NULL);
    if (!has_run)
        return;
    for_each_transfer(census, record_unclosed);
    size_t unstarted = 0;
    for (size_t i = 0; i < census->network->hosts.count; i++) {
        const TransferHost *host = census->network->hosts.items[i];
        for (size_t k = 0; k < host->feeds.count; k++)
            unstarted += record_unstarted(census, host, &host->feeds.items[k]);
    }
    warn_of_omissions(census, unstarted);
}
