/* The answer to a request, as JSON. The result is streamed into it, and exists as text nowhere else. */
#include "operation.h"

#include "documents/json_syntax.h"

#include <math.h>

const char out_of_memory_answer[] =
    "{\"status\": 1, \"result\": null, \"text\": null, \"log\": null, \"files\": {}, \"diagnostics\": ["
    "{\"severity\": \"error\", \"code\": \"out-of-memory\", \"message\": \"out of memory\", \"file\": null, "
    "\"line\": null, \"column\": null, \"option\": null, \"block\": null, \"suggestion\": null, "
    "\"text\": \"error: out of memory\"}]}\n";

static void write_console(FILE *stream, const char *name, MemoryStream *console)
{
    const MemoryFile *content = memory_stream_content(console);
    fprintf(stream, ",\n\"%s\": ", name);
    json_write_bytes(stream, content->size ? content->bytes : NULL, content->size);
}

static void write_text(FILE *stream, const OrrOperation *operation)
{
    SCRATCH_ARENA(arena);
    const Invocation *invocation = &operation->invocation;
    MemoryStream *text = operation->text;
    if (invocation->request.wants_table && invocation->result.write && !memory_stream_content(text)->size) {
        text = memory_stream_open(&arena);
        document_write(invocation->result, FORMAT_TABLE, text->stream, invocation->diagnostics);
    }
    write_console(stream, "text", text);
}

static void write_files(FILE *stream, FileSystem *files, size_t *written)
{
    const MemoryFile *file = NULL;
    for (size_t i = 0; files && (file = memory_files_at(files, i)); i++) {
        if (!file->is_written)
            continue;
        fputs((*written)++ ? ",\n " : "", stream);
        json_write_file(stream, file);
    }
}

static void write_member(FILE *stream, const char *name, const char *text)
{
    fprintf(stream, ", \"%s\": ", name);
    json_write_text(stream, text);
}

static void write_position(FILE *stream, const char *name, unsigned position)
{
    fprintf(stream, ", \"%s\": ", name);
    json_write_number(stream, position ? (double)position : NAN);
}

static const char *first_option_in(Arena *arena, const char *text)
{
    const char *mark = text ? strstr(text, MARK_OPTION) : NULL;
    return mark ? arena_substring(arena, mark + 1, strcspn(mark + 1, MARK_END)) : NULL;
}

/* The place of bad usage is the command, and its message names the option. */
static void write_diagnostic(FILE *stream, Diagnostic diagnostic, Spelling spelling)
{
    SCRATCH_ARENA(arena);
    Place *place = &diagnostic.place;
    bool is_usage = diagnostic.code == CODE_USAGE;
    const char *option = first_option_in(&arena, is_usage ? diagnostic.text : place->file);
    diagnostic.text = spell_marks(&arena, diagnostic.text, spelling);
    place->file = place->file ? spell_marks(&arena, place->file, spelling) : NULL;
    fprintf(stream, "{\"severity\": \"%s\"", diagnostic.is_error ? "error" : "warning");
    write_member(stream, "code", code_name(diagnostic.code));
    write_member(stream, "message", diagnostic.text);
    write_member(stream, "file", is_usage || option ? NULL : place->file);
    write_position(stream, "line", place->line);
    write_position(stream, "column", place->column);
    write_member(stream, "option", option);
    write_member(stream, "block", diagnostic.block);
    write_member(stream, "suggestion", diagnostic.suggestion);
    write_member(stream, "text", diagnostic_text(&arena, &diagnostic));
    putc('}', stream);
}

static Document as_asked(Document result, const Request *request)
{
    result.keeps_infinities = request->wants_infinities;
    result.is_annotated = request->wants_annotations;
    return result;
}

static void write_answer(FILE *stream, const OrrOperation *operation)
{
    const Invocation *invocation = &operation->invocation;
    fprintf(stream, "{\"status\": %d,\n\"result\": ", (int)invocation->status);
    Document result = as_asked(invocation->result, &invocation->request);
    if (result.write && invocation->request.wants_result)
        document_write(result, FORMAT_JSON, stream, invocation->diagnostics);
    else
        fputs("null", stream);
    write_text(stream, operation);
    write_console(stream, "log", operation->log);
    size_t files = 0, diagnostics = 0;
    fputs(",\n\"files\": {", stream);
    write_files(stream, invocation->request.files, &files);
    write_files(stream, invocation->request.output_files, &files);
    fputs("},\n\"diagnostics\": [", stream);
    for (size_t i = 0; i < operation->diagnostics.list.count; i++) {
        if (!operation_shows(operation, &operation->diagnostics.list.items[i]))
            continue;
        fputs(diagnostics++ ? ",\n " : "", stream);
        write_diagnostic(stream, operation->diagnostics.list.items[i], invocation->request.spelling);
    }
    fputs("]}\n", stream);
}

static void write_interim(FILE *stream, const OrrOperation *operation)
{
    SCRATCH_ARENA(arena);
    const Invocation *invocation = &operation->invocation;
    Document result = as_asked(invocation->interim.tell(invocation->interim.state, &arena), &invocation->request);
    if (result.write)
        document_write(result, FORMAT_JSON, stream, invocation->diagnostics);
}

typedef struct {
    const OrrOperation *operation;
    void (*write)(FILE *stream, const OrrOperation *operation);
    char *text; /* stays as it is if nothing is written, or memory runs out */
} Composition;

/* The text follows the arena that owns it, so that the text alone is enough to free it. */
static void compose(void *context)
{
    Composition *self = context;
    if (!self->operation->text || !self->operation->log)
        return;
    SCRATCH_ARENA(owner);
    MemoryStream *answer = memory_stream_open(&owner);
    fwrite(&owner, sizeof owner, 1, answer->stream);
    self->write(answer->stream, self->operation);
    const MemoryFile *content = memory_stream_content(answer);
    if (content->size == sizeof owner)
        return;
    memcpy(content->bytes, &owner, sizeof owner);
    owner = (Arena){0};
    self->text = content->bytes + sizeof owner;
}

char *orr_operation_answer(const OrrOperation *operation)
{
    if (operation && !operation->is_done)
        return NULL;
    Composition composition = {operation, write_answer, (char *)out_of_memory_answer};
    if (operation)
        host_run(&operation->host, compose, &composition);
    return composition.text;
}

char *orr_operation_interim(OrrOperation *operation)
{
    if (!operation || operation->is_done)
        return NULL;
    operation->progress.is_watched = true;
    Composition composition = {operation, write_interim};
    if (operation->invocation.interim.tell)
        host_run(&operation->host, compose, &composition);
    return composition.text;
}

void orr_answer_free(char *answer)
{
    if (!answer || answer == out_of_memory_answer)
        return;
    Arena owner;
    memcpy(&owner, answer - sizeof owner, sizeof owner);
    arena_free(&owner);
}
