/* orrery studio: writes a copy of the Studio's page that holds some models. */
#include "base/browser.h"
#include "documents/json_syntax.h"
#include "documents/memory_stream.h"
#include "documents/utf8.h"
#include "operations/destination.h"
#include "operations/lab_lesson.h"

static const char lab_start[] = "<script type=\"application/json\" id=\"lab\">";

/* ---- The page ---- */

/* It lies beside the program and the library in a build folder, and under share/ in an installed tree. */
static const char *find_page(const Invocation *invocation)
{
    static const char *const places[] = {"studio.html", "share/orrery/studio.html", "../share/orrery/studio.html",
                                         "../../share/orrery/studio.html"};
    enum { PLACES_UNDER_A_PREFIX = 2 };
    const char *prefix = invocation->prefix, *library = prefix ? NULL : host()->machine->library_path();
    const char *start = library ? path_resolved(invocation->arena, library) : prefix;
    for (size_t i = 0; start && *start && i < (prefix ? PLACES_UNDER_A_PREFIX : COUNT_OF(places)); i++) {
        const char *path = path_beside(invocation->arena, start, places[i]);
        if (file_status(path).kind == FILE_REGULAR)
            return path;
    }
    return NULL;
}

/* The page before and after the content of its lab. */
typedef struct {
    const char *head, *tail;
    size_t head_size;
} PageFrame;

static bool read_page(const Invocation *invocation, PageFrame *page)
{
    const char *path = option_value(invocation, "page");
    if (!path && !(path = find_page(invocation)))
        return report_error(invocation->diagnostics, CODE_MISSING_TOOL, (Place){0},
                            IS_IN_BROWSER ? "making a lab " NEEDS_NATIVE_PROGRAM
                                          : "this copy of Orrery lacks the Studio; run tools/build-studio in its "
                                            "source, or name a studio.html or any lab with " OPTION("page"));
    Text bytes = {invocation->arena};
    if (!read_file(&bytes, path, (Place){0}, invocation->diagnostics))
        return false;
    /* The page's own code may have the same words in a string. */
    page->head = text_string(&bytes);
    for (const char *at = page->head; (at = strstr(at, lab_start));) {
        at += strlen(lab_start);
        page->head_size = (size_t)(at - page->head);
        page->tail = at + strcspn(at, "<");
        if (starts_with(page->tail, "</script>"))
            return true;
    }
    return report_error(invocation->diagnostics, CODE_BAD_OPTION, (Place){path},
                        "this is not the Studio's page: it has no place for models");
}

/* ---- The lab ---- */

static void write_models(FILE *stream, Lab lab)
{
    fputs("{\"models\": [", stream);
    for (size_t i = 0; i < lab.count; i++) {
        fputs(i ? ",\n{\"main\": " : "{\"main\": ", stream);
        json_write_text(stream, lab.items[i].main);
        fputs(", \"files\": {", stream);
        const MemoryFile *file = NULL;
        for (size_t k = 0; (file = memory_files_at(lab.items[i].files, k)); k++) {
            fputs(k ? ",\n " : "", stream);
            json_write_file(stream, file);
        }
        fputs("}}", stream);
    }
    fputs("]}", stream);
}

/* With no "<" in it, nothing can end a script element or begin a comment there. JSON has one only in strings. */
static bool write_lab(Invocation *invocation, const char *path, PageFrame page, Lab lab)
{
    MemoryStream *models = memory_stream_open(invocation->arena);
    write_models(models->stream, lab);
    const char *json = memory_stream_content(models)->bytes;
    OutputFile file = {0};
    DEFER(output_release, &file);
    if (!open_output(invocation, &file, path))
        return false;
    fwrite(page.head, 1, page.head_size, file.stream);
    for (; *json; json++)
        if (*json == '<')
            fputs("\\u003c", file.stream);
        else
            putc(*json, file.stream);
    fputs(page.tail, file.stream);
    return output_commit(&file, invocation->diagnostics);
}

typedef struct {
    const char *path;
    Lab lab;
} WrittenLab;

static void write_summary(Writer *writer, const void *content)
{
    const WrittenLab *written = content;
    Arena *arena = writer_arena(writer);
    text_field(writer, "file", written->path);
    write_sentence(writer, "Wrote %s, to open in a browser%s\n", utf8_mended(arena, written->path),
                   written->lab.count ? ". It holds:" : ".");
    open_list(writer, "models", 2);
    for (size_t i = 0; i < written->lab.count; i++) {
        open_object(writer, NULL, 0);
        text_field(writer, "main", written->lab.items[i].main);
        open_list(writer, "files", 0);
        const MemoryFile *file = NULL;
        for (size_t k = 0; (file = memory_files_at(written->lab.items[i].files, k)); k++) {
            text_field(writer, NULL, file->path);
            write_sentence(writer, "%s%s\n", k ? "    " : "  ", utf8_mended(arena, file->path));
        }
        close_nested(writer);
        close_nested(writer);
    }
    close_nested(writer);
}

static Status studio(Invocation *invocation)
{
    WrittenLab *written = ARENA_NEW(invocation->arena, WrittenLab, 1);
    written->path = option_value(invocation, "output");
    if (!written->path || same(written->path, "-"))
        return usage_error(invocation, "name the page to write, as in %s lab.html", output_option(invocation));
    PageFrame page = {0};
    if (!reserve_output(invocation, written->path) || !read_page(invocation, &page))
        return STATUS_FAILED;
    bool is_whole = true;
    for (size_t i = 0; i < invocation->request.arguments.count; i++) {
        const char *path = invocation->request.arguments.items[i];
        is_whole &= (ends_with(path, ".md") ? lab_add_lesson : lab_add)(&written->lab, path, invocation);
    }
    if (!is_whole || !write_lab(invocation, written->path, page, written->lab))
        return STATUS_FAILED;
    deliver_summary(invocation, (Document){write_summary, written}, !option_value(invocation, "quiet"));
    return STATUS_DONE;
}

static const Option options[] = {
    {"output", OPTION_PATH, "FILE", "the page to write, such as lab.html", .letter = "-o"},
    {"page", OPTION_PATH, "FILE", "the Studio to copy: a studio.html, or a lab (default: the one built with Orrery)"},
    {0},
};

const Command studio_command = {
    .name = "studio",
    .arguments = "[MODEL...]",
    .summary = "write the Studio with models or lessons in it, as one page to hand out",
    .details =
        "Each model brings the galaxies, stores and data that it reads. One with errors is taken, with a warning.\n"
        "A MODEL that ends in .md is a lesson, and brings its models and pictures.",
    .example = "orrery studio universes/mm1.xml universes/call_centre.xml -o lab.html",
    .option_groups = (const Option *const[]){options, NULL},
    .run = studio,
};
