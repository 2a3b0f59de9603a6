#include "destination.h"

#include "base/ledger.h"

#include <ctype.h>

const Option destination_options[] = {
    {"format", OPTION_CHOICE, "FORMAT", "table, json or csv (default: by the extension of -o, or else table)",
     .choices = "table json csv"},
    {"output", OPTION_PATH, "FILE", "write the results to a file", .letter = "-o"},
    {0},
};

const Option show_options[] = {
    {"show", OPTION_TEXT, "GLOB", "give only these metrics, inner ones included: 'desk.*', '*.loss'", .repeats = true},
    {0},
};

/* ---- Files ---- */

bool reserve_output(Invocation *invocation, const char *path)
{
    return invocation->request.output_files ||
           (output_try(path, invocation->diagnostics) &&
            (ledger_reserve(path) || report_unwritable(path, invocation->diagnostics)));
}

typedef struct {
    OutputFile *file;
    const char *path;
    Diagnostics *diagnostics;
} OutputOpening;

static void open_on_host(void *context)
{
    const OutputOpening *self = context;
    output_open(self->file, self->path, self->diagnostics);
}

bool open_output(Invocation *invocation, OutputFile *file, const char *path)
{
    if (!invocation->request.output_files)
        ledger_release(path);
    Host chosen = *host();
    chosen.files = invocation->request.output_files ? invocation->request.output_files : chosen.files;
    if (host_run(&chosen, open_on_host, &(OutputOpening){file, path, invocation->diagnostics}) != ESCAPE_NONE)
        escape(ESCAPE_OUT_OF_MEMORY);
    return file->stream != NULL;
}

bool write_output(Invocation *invocation, const char *path, const void *bytes, size_t length)
{
    OutputFile file = {0};
    if (!open_output(invocation, &file, path))
        return false;
    fwrite(bytes, 1, length, file.stream);
    return output_commit(&file, invocation->diagnostics);
}

/* ---- Documents ---- */

static Status choose_format(Invocation *invocation, Destination *destination)
{
    static const Format formats[] = {FORMAT_TABLE, FORMAT_JSON, FORMAT_CSV};
    const char *asked = option_value(invocation, "format");
    const char *dot = destination->path ? strrchr(destination->path, '.') : NULL;
    char *name = arena_string(invocation->arena, asked ? asked : dot && !strchr(dot, '/') ? dot + 1 : "table");
    for (char *at = name; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    int chosen = !asked && same(name, "txt") ? 0 : word_index(destination_options->choices, name);
    if (chosen >= 0) {
        destination->format = formats[chosen];
        return STATUS_DONE;
    }
    if (asked)
        return usage_error(invocation, OPTION("format") " takes table, json or csv, not '%s'", asked);
    return usage_error(invocation, "'%s' names no format; end it in .json, .csv or .txt, or give " OPTION("format"),
                       destination->path);
}

Status destination_read(Invocation *invocation, Destination *destination)
{
    const char *path = option_value(invocation, "output");
    *destination = (Destination){.path = path && !same(path, "-") ? path : NULL};
    Status status = choose_format(invocation, destination);
    if (status == STATUS_DONE && destination->path && !reserve_output(invocation, destination->path))
        return STATUS_FAILED;
    return status;
}

Status destination_read_without_csv(Invocation *invocation, Destination *destination)
{
    const char *asked = option_value(invocation, "format");
    *destination = (Destination){asked && same(asked, "json") ? FORMAT_JSON : FORMAT_TABLE};
    return !asked || word_index("table json", asked) >= 0
               ? STATUS_DONE
               : usage_error(invocation, OPTION("format") " takes table or json, not '%s'", asked);
}

Status deliver_document(Invocation *invocation, Destination destination, Document document, Status status)
{
    invocation->result = document;
    if (!destination.path) {
        if (!invocation->request.is_answered ||
            (destination.format != FORMAT_JSON && option_value(invocation, "format")))
            document_write(document, destination.format, console_out(invocation), invocation->diagnostics);
        return status;
    }
    OutputFile file = {0};
    DEFER(output_release, &file);
    if (!open_output(invocation, &file, destination.path))
        return STATUS_FAILED;
    document_write(document, destination.format, file.stream, invocation->diagnostics);
    return output_commit(&file, invocation->diagnostics) ? status : STATUS_FAILED;
}

void deliver_summary(Invocation *invocation, Document document, bool is_printed)
{
    invocation->result = document;
    if (is_printed)
        document_write(document, FORMAT_TABLE, console_out(invocation), invocation->diagnostics);
}

const char *journal_beside(const Invocation *invocation, const char *path)
{
    bool has_journal = path && !invocation->request.output_files && file_status(path).kind <= FILE_REGULAR;
    return has_journal ? arena_format(invocation->arena, "%s.journal", path) : NULL;
}
