/* orrery plot: draws TCP's window from a trace, transfers from their records, or columns of any table. */
#include "operations/picture.h"
#include "pictures/report/plot_transfers.h"

#include <math.h>

static const Option plot_options[] = {
    {"output", OPTION_PATH, "FILE", "the plot: .svg, .png or .pdf", .letter = "-o"},
    {"x", OPTION_TEXT, "COLUMN", "the column along the bottom, by heading or by number from 1 (default: the first)"},
    {"y", OPTION_TEXT, "COLUMN", "a column to draw (default: a TCP trace's window, or else the second)",
     .repeats = true},
    {"from", OPTION_QUANTITY, "VALUE", "leave out the rows whose x is less, or the transfers that start earlier: 10s"},
    {"to", OPTION_QUANTITY, "VALUE", "leave out those whose x is greater, or that start later"},
    {0},
};

static bool read_bound(Invocation *invocation, const char *option, double *bound)
{
    const char *text = option_value(invocation, option);
    Quantity quantity = {*bound};
    if (text && !quantity_parse(text, &quantity)) {
        usage_error(invocation, OPTION("%s") " takes a number, with or without a unit, not '%s'", option, text);
        return false;
    }
    *bound = quantity.value;
    return true;
}

static Status plot(Invocation *invocation)
{
    double from = -INFINITY, to = INFINITY;
    if (!wants_picture(invocation))
        return usage_error(invocation, "name the plot with %s FILE.svg, .png or .pdf", output_option(invocation));
    if (!read_bound(invocation, "from", &from) || !read_bound(invocation, "to", &to))
        return STATUS_USAGE;
    Destination destination;
    Status status = destination_or_picture_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    Strings paths = invocation->request.arguments;
    Table *tables = ARENA_NEW(invocation->arena, Table, paths.count);
    for (size_t i = 0; i < paths.count; i++)
        if (!table_read(&tables[i], invocation->arena, paths.items[i], NULL, (Place){0}, invocation->diagnostics))
            return STATUS_FAILED;
    Figure figure = {invocation->arena};
    bool are_records = !option_value(invocation, "x") && !option_value(invocation, "y");
    for (size_t i = 0; i < paths.count; i++)
        are_records = are_records && holds_transfer_records(&tables[i]);
    if (are_records ? !plot_transfer_records(&figure, tables, paths.count, from, to)
                    : !plot_tables(&figure, tables, paths.count, option_value(invocation, "x"),
                                   option_values(invocation, "y"), from, to))
        return STATUS_FAILED;
    return picture_write(invocation, &destination, &figure, STATUS_DONE);
}

const Command plot_command = {
    .name = "plot",
    .arguments = "FILE...",
    .summary = "plot TCP's window from a trace, transfers by size, or columns of a table",
    .details = "run, sweep and analyze make plots of their own when -o ends in .svg, .png or .pdf.",
    .example = "orrery plot cwnd.csv --to 20s -o window.svg",
    .option_groups = (const Option *const[]){plot_options, picture_options, NULL},
    .run = plot,
};
