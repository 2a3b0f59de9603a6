/* orrery analyze: the statistics of measured data, to hold a model against. */
#include "documents/analysis.h"
#include "operations/picture.h"

static const Option analyze_options[] = {
    {"column", OPTION_TEXT, "COLUMN",
     "the series: a heading, a number from 1, or a difference such as 'left - arrived'"},
    {"unit", OPTION_TEXT, "UNIT", "the series' unit, such as ms, where the file states none"},
    {"time", OPTION_TEXT, "COLUMN", "take the table as a trace, with its times in this column"},
    {"time-unit", OPTION_TEXT, "UNIT", "their unit, where the file states none (s)"},
    {"size", OPTION_TEXT, "COLUMN", "the column of a trace's sizes"},
    {"size-unit", OPTION_TEXT, "UNIT", "their unit, where the file states none (B)"},
    {"by", OPTION_TEXT, "COLUMN", "also give the statistics for each value of this column"},
    {"profile", OPTION_QUANTITY, "BIN", "count the arrivals in bins of this length, such as 1h, for a ProfileSource"},
    {"period", OPTION_QUANTITY, "TIME", "the time after which that profile repeats, such as 1d or 7d"},
    {"filter", OPTION_TEXT, "EXPRESSION", "which of a capture's packets count, in tcpdump's language"},
    {"window", OPTION_QUANTITY, "TIME", "the time over which packets are counted (about the mean gap)"},
    {"least-scale", OPTION_QUANTITY, "TIME", "estimate the Hurst parameter from about this time scale up"},
    {"octaves", OPTION_RANGE, "FIRST:LAST", "estimate it over exactly these octaves"},
    {0},
};

static bool read_unit(Invocation *invocation, const char *option, const char **unit)
{
    Quantity quantity;
    *unit = option_value(invocation, option);
    if (!*unit || unit_parse(*unit, &quantity))
        return true;
    usage_error(invocation, OPTION("%s") " takes a unit such as ms, kB or Mbit/s, not '%s'", option, *unit);
    return false;
}

static bool read_octaves(Invocation *invocation, Question *question)
{
    const char *text = option_value(invocation, "octaves");
    if (!text)
        return true;
    Strings ends = split_list(invocation->arena, text, ':');
    if (ends.count != 2 || question->least_scale > 0) {
        usage_error(invocation,
                    OPTION("octaves") " takes FIRST:LAST, such as 5:13, and replaces " OPTION("least-scale"));
        return false;
    }
    uint64_t first = 0, last = 0;
    if (!parse_whole(invocation, "octaves", ends.items[0], 1, 60, &first) ||
        !parse_whole(invocation, "octaves", ends.items[1], first + 2, 62, &last))
        return false;
    question->first_octave = (unsigned)first;
    question->last_octave = (unsigned)last;
    return true;
}

static bool read_profile(Invocation *invocation, Question *question)
{
    if (!option_positive(invocation, "profile", DIMENSION_TIME, &question->bin) ||
        !option_positive(invocation, "period", DIMENSION_TIME, &question->period))
        return false;
    if (question->bin > 0 || question->period == 0)
        return true;
    usage_error(invocation, OPTION("period") " needs " OPTION("profile") ", with the length of a bin such as 1h");
    return false;
}

static bool read_question(Invocation *invocation, Question *question)
{
    *question = (Question){.path = invocation->request.arguments.items[0],
                           .column = option_value(invocation, "column"),
                           .time_column = option_value(invocation, "time"),
                           .size_column = option_value(invocation, "size"),
                           .by = option_value(invocation, "by"),
                           .filter = option_value(invocation, "filter")};
    return read_unit(invocation, "unit", &question->unit) && read_unit(invocation, "time-unit", &question->time_unit) &&
           read_unit(invocation, "size-unit", &question->size_unit) &&
           option_positive(invocation, "window", DIMENSION_TIME, &question->window) &&
           option_positive(invocation, "least-scale", DIMENSION_TIME, &question->least_scale) &&
           read_profile(invocation, question) && read_octaves(invocation, question);
}

static Status plot_analysis(Invocation *invocation, const Destination *destination, const Analysis *analysis)
{
    const char *path = analysis->question.path, *slash = strrchr(path, '/');
    const HurstEstimate *fit = &analysis->hurst;
    LogScale diagram = {slash ? slash + 1 : path,
                        .window = analysis->kind == DATA_SERIES ? 0 : analysis->window,
                        fit->hurst,
                        fit->ci95,
                        fit->first_octave,
                        fit->last_octave};
    for (unsigned octave = 1; octave <= MOST_OCTAVES; octave++) {
        LogScalePoint point = log_scale_point(analysis->wavelets, octave);
        diagram.values[octave] = point.value;
        diagram.ci95[octave] = point.ci95;
    }
    Figure figure = {invocation->arena};
    plot_log_scale(&figure, &diagram);
    return picture_write(invocation, destination, &figure, STATUS_DONE);
}

static Status run(Invocation *invocation)
{
    Analysis *analysis = ARENA_NEW(invocation->arena, Analysis, 1);
    *analysis = (Analysis){invocation->arena, invocation->diagnostics};
    if (!read_question(invocation, &analysis->question))
        return STATUS_USAGE;
    Destination destination;
    Status status = destination_or_picture_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    if (!analyze(analysis))
        return STATUS_FAILED;
    invocation->result = (Document){write_analysis, analysis};
    return wants_picture(invocation) ? plot_analysis(invocation, &destination, analysis)
                                     : deliver_document(invocation, destination, invocation->result, STATUS_DONE);
}

const Command analyze_command = {
    .name = "analyze",
    .arguments = "FILE",
    .summary = "give the mean, cv and Hurst parameter of a series, a trace or a capture, and fit distributions",
    .details = "FILE is a table, a workbook, a web server's log or a capture (pcap or pcapng); - is standard input.\n"
               "For a series, it ranks fitted distributions and prints one to paste into a model.\n"
               "For arrivals, it can count their rate by the hour of the day or of the week.",
    .example = "orrery analyze access.csv --column latency --unit ms",
    .option_groups = (const Option *const[]){analyze_options, destination_options, picture_options, NULL},
    .run = run,
};
