#include "recording.h"

#include "graph/machine.h"
#include "network/transfers.h"
#include "tables/table.h"

#include <inttypes.h>
#include <math.h>

enum { LOG_DROPS = 2, LOG_PARTICLES = 3 };

const Option recording_options[] = {
    {"trace", OPTION_PATH, "FILE", "write every send, drop and release of a particle to a CSV file"},
    {"trace-block", OPTION_TEXT, "GLOB", "trace only what leaves or enters these blocks", .repeats = true},
    {"trace-particle", OPTION_WHOLE, "ID", "trace only this particle", .repeats = true},
    {"trace-time", OPTION_RANGE, "FROM:TO", "trace only this stretch of time; either end may be left out"},
    {"log", OPTION_PATH, "FILE", "write the stars' log to a file, not to standard error"},
    {"verbose", OPTION_TEXT, "[GLOB=]N", "what all blocks, or these, log: 1 rare events, 2 drops too, 3 every particle",
     .repeats = true},
    {"flow-records", OPTION_PATH, "FILE", "write a CSV row for each transfer: its size, completion time and goodput"},
    {"output-dir", OPTION_PATH, "DIR", "where stars put their files (default: the working directory)"},
    {0},
};

static Status read_trace_filters(Invocation *invocation, Recording *recording)
{
    for (const Option *option = recording_options; option->name; option++)
        if (starts_with(option->name, "trace-") && option_value(invocation, option->name) &&
            !option_value(invocation, "trace"))
            return usage_error(invocation, OPTION("%s") " needs " OPTION("trace") " FILE", option->name);
    Strings particles = option_values(invocation, "trace-particle");
    for (size_t i = 0; i < particles.count; i++) {
        uint64_t id = 0;
        if (!parse_whole(invocation, "trace-particle", particles.items[i], 0, UINT64_MAX, &id))
            return STATUS_USAGE;
        PUSH(invocation->arena, recording->particles, id);
    }
    const char *stretch = option_value(invocation, "trace-time");
    Strings ends = split_list(invocation->arena, stretch ? stretch : ":", ':');
    if (ends.count != 2)
        return usage_error(invocation, OPTION("trace-time") " takes FROM:TO, as in 10s:12s");
    double *bounds[] = {&recording->from, &recording->to};
    for (size_t i = 0; i < 2; i++)
        if (*ends.items[i] && !parse_quantity(invocation, "trace-time", ends.items[i], DIMENSION_TIME, bounds[i]))
            return STATUS_USAGE;
    return recording->from <= recording->to ? STATUS_DONE
                                            : usage_error(invocation, OPTION("trace-time") " ends before it starts");
}

Status recording_read(Invocation *invocation, Recording *recording)
{
    *recording = (Recording){.to = INFINITY};
    Strings levels = option_values(invocation, "verbose");
    if (!levels.count && option_value(invocation, "log"))
        PUSH(invocation->arena, levels, "1");
    for (size_t i = 0; i < levels.count; i++) {
        const char *text = levels.items[i], *equals = strrchr(text, '=');
        uint64_t level = 0;
        if (!parse_whole(invocation, "verbose", equals ? equals + 1 : text, 0, 3, &level))
            return STATUS_USAGE;
        const char *glob = equals ? arena_substring(invocation->arena, text, (size_t)(equals - text)) : "*";
        PUSH(invocation->arena, recording->verbosities, (Verbosity){glob, (int)level});
    }
    return read_trace_filters(invocation, recording);
}

/* A glob that names a galaxy takes in the stars inside it. */
static bool takes_in(const char *glob, const Block *star)
{
    for (; star; star = star->parent)
        if (glob_matches(glob, star->path))
            return true;
    return false;
}

static bool check_glob(Invocation *invocation, const Graph *graph, const char *option, const char *glob)
{
    Suggestion suggestion = {glob};
    for (size_t i = 0; i < graph->stars.count; i++)
        if (takes_in(glob, graph->stars.items[i]))
            return true;
    for (size_t i = 0; i < graph->stars.count; i++)
        for (const Block *block = graph->stars.items[i]; block->parent; block = block->parent)
            suggestion_offer(&suggestion, block->path);
    return report_error(invocation->diagnostics, CODE_UNKNOWN_BLOCK, (Place){option}, "no block matches '%s'%s", glob,
                        suggestion_text(invocation->arena, &suggestion));
}

static int level_asked(const Recording *recording, const Block *star)
{
    for (size_t i = recording->verbosities.count; i--;)
        if (takes_in(recording->verbosities.items[i].glob, star))
            return recording->verbosities.items[i].level;
    return 0;
}

static int verbosity_of(void *context, const Block *star)
{
    return ((const Recording *)context)->levels[star->index];
}

static bool passes_filters(const Recording *recording, const TraceRecord *record, double time)
{
    if (time < recording->from || time > recording->to)
        return false;
    if (recording->is_traced && !recording->is_traced[record->star->index] &&
        !(record->wire && recording->is_traced[record->wire->to.block->index]))
        return false;
    for (size_t i = 0; i < recording->particles.count; i++)
        if (record->particle && recording->particles.items[i] == record->particle->id)
            return true;
    return !recording->particles.count;
}

static void write_field(FILE *stream, const char *text)
{
    putc(',', stream);
    csv_write_text(stream, text);
}

static const char *symbol_name(const SymbolFamily *family, size_t number)
{
    return family && number < family->symbols.count ? family->symbols.items[number] : "";
}

static double arrival_seconds(const TraceRecord *record, double ticks_per_second)
{
    return record->arrival == ORR_NEVER ? INFINITY : (double)record->arrival / ticks_per_second;
}

static const char *state_name(const TraceRecord *record, size_t state)
{
    return state == MACHINE_NONE ? "" : record->star->machine->states.items[state].name;
}

/* The states that it leaves and enters stand where a send has its ports. */
static void write_transition(FILE *stream, const TraceRecord *record, double time)
{
    fprintf(stream, "%s,transition,", number_text(time).text);
    if (record->particle)
        fprintf(stream, "%" PRIu64, record->particle->id);
    write_field(stream, record->star->path);
    fprintf(stream, ",%s,,%s,,,,,,\n", state_name(record, record->transition->from),
            state_name(record, record->transition->to));
}

static void write_record(Recording *recording, const TraceRecord *record)
{
    static const char *const events[] = {[TRACE_SEND] = "send", [TRACE_DROP] = "drop", [TRACE_RELEASE] = "release"};
    double ticks_per_second = recording->graph->ticks_per_second, time = (double)record->time / ticks_per_second;
    if (!passes_filters(recording, record, time))
        return;
    recording->has_trace_records = true;
    FILE *stream = recording->trace.stream;
    if (record->kind == TRACE_TRANSITION) {
        write_transition(stream, record, time);
        return;
    }
    const OrrParticle *particle = record->particle;
    fprintf(stream, "%s,%s,%" PRIu64, number_text(time).text, events[record->kind], particle->id);
    write_field(stream, record->star->path);
    if (record->wire) {
        const Endpoint *from = &record->wire->from, *to = &record->wire->to;
        write_field(stream, from->block->ports[from->port].name);
        write_field(stream, to->block->path);
        write_field(stream, to->block->ports[to->port].name);
        fprintf(stream, ",%s", number_text(arrival_seconds(record, ticks_per_second)).text);
    } else {
        fputs(",,,,", stream);
    }
    fprintf(stream, ",%s,%" PRId32, number_text(particle->size).text, particle->priority);
    write_field(stream, symbol_name(recording->job_classes, particle->job_class));
    write_field(stream, symbol_name(recording->addresses, particle->source));
    write_field(stream, symbol_name(recording->addresses, particle->destination));
    putc('\n', stream);
}

/* In the form of orr_log()'s lines, so that every star logs its drops and sends without a call of its own. */
static void log_record(const Recording *recording, const TraceRecord *record)
{
    static const char *const verbs[] = {[TRACE_SEND] = "sends", [TRACE_DROP] = "drops", [TRACE_RELEASE] = "ends"};
    if (recording->levels[record->star->index] < (record->kind == TRACE_DROP ? LOG_DROPS : LOG_PARTICLES))
        return;
    FILE *log = recording->log_stream;
    const OrrParticle *particle = record->particle;
    double ticks_per_second = recording->graph->ticks_per_second;
    fprintf(log, "%.12g %s: %s particle %" PRIu64, (double)record->time / ticks_per_second, record->star->path,
            verbs[record->kind], particle->id);
    if (particle->job_class)
        fprintf(log, " of class %s", symbol_name(recording->job_classes, particle->job_class));
    if (particle->size > 0)
        fprintf(log, " (%g B)", particle->size);
    if (record->wire) {
        const Endpoint *to = &record->wire->to;
        fprintf(log, " to %s.%s", to->block->path, to->block->ports[to->port].name);
        if (record->arrival > record->time)
            fprintf(log, ", due at %.12g", arrival_seconds(record, ticks_per_second));
    }
    putc('\n', log);
}

static void log_transition(const Recording *recording, const TraceRecord *record)
{
    if (recording->levels[record->star->index] >= LOG_DROPS)
        fprintf(recording->log_stream, "%.12g %s: in %s takes %s\n",
                (double)record->time / recording->graph->ticks_per_second, record->star->path,
                state_name(record, record->transition->from), record->transition->description);
}

static void take_record(void *context, const TraceRecord *record)
{
    Recording *recording = context;
    if (recording->trace.stream)
        write_record(recording, record);
    if (recording->levels)
        (record->kind == TRACE_TRANSITION ? log_transition : log_record)(recording, record);
}

static void follow_particles(Recording *recording, RunOptions *options)
{
    recording->job_classes = graph_family(recording->graph, "job_class");
    recording->addresses = graph_family(recording->graph, "address");
    options->trace = take_record;
    options->trace_context = recording;
}

static bool open_file(Invocation *invocation, OutputFile *file, const char *path)
{
    arena_own(invocation->arena, output_release, file);
    return output_open(file, path, invocation->diagnostics);
}

static bool start_trace(Invocation *invocation, Recording *recording, const char *path, RunOptions *options)
{
    const Graph *graph = recording->graph;
    Strings globs = option_values(invocation, "trace-block");
    if (globs.count)
        recording->is_traced = ARENA_NEW(invocation->arena, bool, graph->stars.count);
    for (size_t i = 0; i < globs.count; i++) {
        if (!check_glob(invocation, graph, OPTION("trace-block"), globs.items[i]))
            return false;
        for (size_t star = 0; star < graph->stars.count; star++)
            recording->is_traced[star] |= takes_in(globs.items[i], graph->stars.items[star]);
    }
    if (!open_file(invocation, &recording->trace, path))
        return false;
    fputs("time,event,particle,block,output,to,input,arrival,size,priority,job_class,source,destination\n",
          recording->trace.stream);
    follow_particles(recording, options);
    return true;
}

static bool start_log(Invocation *invocation, Recording *recording, const char *path, RunOptions *options)
{
    for (size_t i = 0; i < recording->verbosities.count; i++)
        if (!check_glob(invocation, recording->graph, OPTION("verbose"), recording->verbosities.items[i].glob))
            return false;
    if (path && !open_file(invocation, &recording->log, path))
        return false;
    const Graph *graph = recording->graph;
    recording->levels = ARENA_NEW(invocation->arena, int, graph->stars.count);
    for (size_t i = 0; i < graph->stars.count; i++) {
        recording->levels[i] = level_asked(recording, graph->stars.items[i]);
        if (recording->levels[i] >= LOG_DROPS)
            follow_particles(recording, options);
    }
    options->log = recording->log_stream = path ? recording->log.stream : console_log(invocation);
    options->verbosity = verbosity_of;
    options->verbosity_context = recording;
    return true;
}

static bool start_records(Invocation *invocation, const Graph *graph, RunOptions *options)
{
    options->transfer_records = option_value(invocation, "flow-records");
    if (options->transfer_records && !first_transfer_host(graph))
        return report_error(invocation->diagnostics, CODE_NO_TRAFFIC, (Place){OPTION("flow-records")},
                            "the model has no TransferHost, so it has no transfers to record; generate a network "
                            "with " OPTION("flows") " or " OPTION("flow-size"));
    return true;
}

bool recording_start(Invocation *invocation, Recording *recording, const Graph *graph, RunOptions *options)
{
    const char *trace = option_value(invocation, "trace"), *folder = option_value(invocation, "output-dir");
    recording->graph = graph;
    options->output_folder = folder ? folder : ".";
    return start_records(invocation, graph, options) &&
           (!trace || start_trace(invocation, recording, trace, options)) &&
           (!recording->verbosities.count ||
            start_log(invocation, recording, option_value(invocation, "log"), options)) &&
           (!folder || make_folders(folder, invocation->diagnostics));
}

bool recording_finish(Invocation *invocation, Recording *recording, bool run_succeeded)
{
    bool written = true;
    if (recording->trace.stream && (run_succeeded || recording->has_trace_records))
        written = output_commit(&recording->trace, invocation->diagnostics);
    if (recording->log.stream && run_succeeded && ftell(recording->log.stream) == 0)
        report_warning(invocation->diagnostics, CODE_NO_EFFECT, (Place){OPTION("log")},
                       "nothing was logged; " OPTION("verbose") " 2 adds drops, and 3 every particle");
    if (recording->log.stream && (run_succeeded || ftell(recording->log.stream) > 0))
        written &= output_commit(&recording->log, invocation->diagnostics);
    output_discard(&recording->trace);
    output_discard(&recording->log);
    return written;
}
