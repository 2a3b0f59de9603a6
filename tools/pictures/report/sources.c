/* What reproduces a report: its command, and the files that the run read. They are named as they would be in a folder
 * of their own, so the page tells nothing of its author's. */
#include "base/file.h"
#include "base/ledger.h"
#include "model/xml.h"
#include "sections.h"

#include <ctype.h>

/* In bytes: of all the files that the page holds whole, and of the start of another. */
enum { ROOM_FOR_FILES = 1000000, EXCERPT = 2000, SHOWN_AT_FIRST = 4000 };

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool has_name(const ReportFiles *files, const char *name)
{
    for (size_t i = 0; i < files->count; i++)
        if (same(files->items[i].name, name))
            return true;
    return false;
}

/* What the model names keeps its place beside the model. Any other file comes to lie next to it. */
static void add_file(ReportFiles *files, Arena *arena, const char *path, const char *folder)
{
    for (size_t i = 0; i < files->count; i++)
        if (same(files->items[i].path, path))
            return;
    bool is_beside = starts_with(path, folder) && path[strlen(folder)] != '/';
    const char *name = is_beside ? path + strlen(folder) : base_name(path);
    for (int copy = 2; has_name(files, name); copy++)
        name = arena_format(arena, "%d-%s", copy, base_name(path));
    PUSH(arena, *files, (ReportFile){path, name});
}

/* The loader also looks into files of XML that turn out to be no part of the model. */
static bool is_data(const Report *report, const char *path)
{
    bool is_named = false;
    for (size_t i = 0; i < report->options.command.count; i++)
        is_named |= strstr(report->options.command.items[i], path) != NULL;
    return (is_named || !has_extension(path, "xml")) && file_status(path).kind == FILE_REGULAR;
}

static int by_path(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

ReportFiles report_find_files(const Report *report)
{
    Arena *arena = report->arena;
    const char *model = report->options.load->path ? report->options.load->path : "";
    const char *folder = arena_substring(arena, model, (size_t)(base_name(model) - model));
    ReportFiles files = {0};
    for (size_t i = 0; i < report->drawn->files.count; i++)
        add_file(&files, arena, report->drawn->files.items[i], folder);
    Strings data = {0};
    for (size_t i = 0; ledger_input(i); i++)
        if (is_data(report, ledger_input(i)))
            PUSH(arena, data, ledger_input(i));
    sort(data.items, data.count, sizeof *data.items, by_path);
    for (size_t i = 0; i < data.count; i++)
        add_file(&files, arena, data.items[i], folder);
    return files;
}

static bool is_of_path(char letter)
{
    return isalnum((unsigned char)letter) || (letter && strchr("/._-", letter));
}

const char *report_without_folders(const Report *report, const char *text)
{
    Text plain = {report->arena};
    for (const char *at = text; *at;) {
        const ReportFile *file = NULL;
        for (size_t i = 0; (at == text || !is_of_path(at[-1])) && i < report->files.count; i++)
            if (starts_with(at, report->files.items[i].path) &&
                (!file || strlen(report->files.items[i].path) > strlen(file->path)))
                file = &report->files.items[i];
        text_append(&plain, file ? file->name : at, file ? strlen(file->name) : 1);
        at += file ? strlen(file->path) : 1;
    }
    return text_string(&plain);
}

/* The page's own path may also be joined to its option. */
static const char *word_without_folders(const Report *report, const char *word)
{
    const char *page = report->options.path;
    size_t length = strlen(word), before = length - strlen(page);
    if (length < strlen(page) || !same(word + before, page) || (before && *word != '-'))
        return report_without_folders(report, word);
    return arena_format(report->arena, "%.*s%s", (int)before, word, base_name(page));
}

const char *report_command_line(const Report *report)
{
    Text line = {report->arena};
    for (size_t i = 0; i < report->options.command.count; i++) {
        const char *word = word_without_folders(report, report->options.command.items[i]);
        bool is_plain = *word != '\0';
        for (const char *c = word; *c; c++)
            is_plain &= isalnum((unsigned char)*c) || strchr("-_./=:,%+", *c);
        text_format(&line, "%s%s", i ? " " : "", is_plain ? "" : "'");
        for (; *word; word++)
            text_append(&line, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
        text_add(&line, is_plain ? "" : "'");
    }
    return xml_escape(report->arena, text_string(&line));
}

static void close_stream(void *stream)
{
    if (stream)
        fclose(stream);
}

/* Its first so many bytes, or all. NULL if it cannot be read, or is no text. */
static const char *start_of(Arena *arena, const char *path, size_t length, bool is_whole)
{
    FILE *stream = host()->files->open_input(host()->files, path);
    DEFER(close_stream, stream);
    char *bytes = ARENA_NEW(arena, char, length + 1);
    if (!stream || fread(bytes, 1, length, stream) != length)
        return NULL;
    if (memchr(bytes, '\0', length) && !(is_whole && is_utf16(bytes, length)))
        return NULL;
    const char *line_end = is_whole ? NULL : strrchr(bytes, '\n');
    return decode_text(arena, bytes, line_end ? (size_t)(line_end - bytes) : length, path, NULL);
}

static void add_source(const Report *report, size_t index, uint64_t *room, Text *html)
{
    Arena *arena = report->arena;
    const ReportFile *file = &report->files.items[index];
    const char *text = index == 0 ? report->options.load->text : NULL, *name = xml_escape(arena, file->name);
    uint64_t size = text ? strlen(text) : file_status(file->path).size;
    bool is_whole = size <= *room;
    size_t length = (size_t)(is_whole || size < EXCERPT ? size : EXCERPT);
    text = text ? arena_substring(arena, text, length) : start_of(arena, file->path, length, is_whole);
    is_whole = text && length == size;
    *room -= is_whole && size <= *room ? size : 0;
    text_format(html, "<details%s", index == 0 && size < SHOWN_AT_FIRST ? " open" : "");
    if (is_whole)
        text_format(html, " data-file=\"%s\"><summary>%s</summary>", name, name);
    else
        text_format(html, "><summary>%s <span class=\"note\">%s, %s; ask the author for it</span></summary>", name,
                    quantity_text((double)size, "B", 3).text, text ? "too large for this page" : "not text");
    if (text)
        text_format(html, "<pre>\n%s%s</pre>", xml_escape(arena, text), is_whole ? "" : "\n…");
    text_add(html, "</details>\n");
}

const char *report_sources(const Report *report)
{
    Text html = {report->arena};
    uint64_t room = ROOM_FOR_FILES;
    for (size_t i = 0; i < report->files.count; i++)
        add_source(report, i, &room, &html);
    return text_string(&html);
}
