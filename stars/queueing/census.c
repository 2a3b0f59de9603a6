/* Registers a line's metrics, and counts its losses. */
#include "census.h"

#include <math.h>

static const OrrMetrics line_metrics = ORR_METRICS(LINE_METRICS);
const OrrMetrics census_system_metrics = ORR_METRICS(SYSTEM_METRICS);
const OrrMetrics census_abandonment_metrics =
    ORR_METRICS({"abandonment", CENSUS_FIELD(abandoned), ORR_RATIO, CENSUS_FIELD(arrived), .unit = "%",
                 .doc = "Share of arrivals that balk or renege"});
const OrrMetrics census_target_metrics =
    ORR_METRICS({"service_level", CENSUS_FIELD(on_time), ORR_RATIO, CENSUS_FIELD(decided), .unit = "%",
                 .doc = "Share of arrivals that wait no longer than the target and are served"});
const OrrMetrics census_cancel_metrics =
    ORR_METRICS({"cancelled", CENSUS_FIELD(cancelled), .doc = "Jobs that were cancelled, waiting or in service"});

static void add_optional_metrics(Ledger *ledger, const LedgerOptions *options, Census *census, const char *label)
{
    census->ledger = ledger;
    if (options->has_service)
        orr_add_metrics(ledger, &census_system_metrics, census, label);
    if (options->has_abandonment)
        orr_add_metrics(ledger, &census_abandonment_metrics, census, label);
    if (options->has_cancelling)
        orr_add_metrics(ledger, &census_cancel_metrics, census, label);
    if (ledger->target >= 0)
        orr_add_metrics(ledger, &census_target_metrics, census, label);
}

void ledger_open(Ledger *ledger, LedgerOptions options)
{
    ledger->target = isnan(options.target) ? -1 : orr_ticks(ledger, options.target);
    ledger->has_service = options.has_service;
    ledger->test_customer = options.test_customer;
    add_optional_metrics(ledger, &options, &ledger->all, NULL);

    size_t class_count = orr_symbol_count(ledger, "job_class");
    if (class_count > 1)
        ledger->classes = orr_alloc(ledger, class_count, sizeof(Census));
    for (size_t i = 1; i < class_count; i++) {
        const char *name = orr_symbol_name(ledger, "job_class", i);
        orr_add_metrics(ledger, &line_metrics, &ledger->classes[i], name);
        add_optional_metrics(ledger, &options, &ledger->classes[i], name);
    }
}

double census_test_wait(void *census)
{
    Ledger *ledger = ((Census *)census)->ledger;
    return ledger->test_customer ? ledger->test_customer->wait(ledger) : NAN;
}

double census_test_must_wait(void *census)
{
    Ledger *ledger = ((Census *)census)->ledger;
    return ledger->test_customer ? ledger->test_customer->must_wait(ledger) : NAN;
}

void census_count_loss(Census *census, LossCause cause)
{
    orr_count(&census->lost, 1);
    if (cause == CANCELLED) {
        orr_count(&census->cancelled, 1);
        return;
    }
    orr_count(&census->decided, 1);
    orr_count(cause == NO_ROOM ? &census->refused : &census->abandoned, 1);
    if (cause == RENEGED) {
        orr_count(&census->joined, 1);
        orr_count(&census->delayed, 1);
    }
}

void ledger_lose(Ledger *ledger, uint16_t job_class, OrrTime now, LossCause cause)
{
    FOR_CENSUS(census, ledger, job_class)
    {
        orr_level_add(&census->inside, now, -1);
        census_count_loss(census, cause);
    }
}
