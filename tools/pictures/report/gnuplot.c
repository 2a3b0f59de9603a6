/* Runs gnuplot as a child process. */
#include "figure.h"

#include "base/browser.h"

#include <errno.h>

bool gnuplot_is_installed(Diagnostics *diagnostics)
{
#ifdef ORRERY_GNUPLOT
    return host()->machine->has_program("gnuplot") ||
           report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                        "plots need gnuplot, which is not on the PATH; install it (Debian: apt install gnuplot-nox)");
#else
    return report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                        IS_IN_BROWSER
                            ? "plotting with gnuplot " NEEDS_NATIVE_PROGRAM
                            : "plots need gnuplot, and this copy of Orrery was built to run no other program");
#endif
}

typedef struct {
    Text *picture, complaints;
} Replies;

static void receive(void *context, bool is_error, const char *bytes, size_t length)
{
    Replies *replies = context;
    text_append(is_error ? &replies->complaints : replies->picture, bytes, length);
}

static const char *last_line(Arena *arena, const Text *text)
{
    const char *whole = trimmed(arena, text_string(text), text->count), *newline = strrchr(whole, '\n');
    return newline ? newline + 1 + strspn(newline + 1, " \t") : *whole ? whole : "it gave no reason";
}

/* gnuplot's SVG has an empty group for each change of pen, which is about half of the file. */
static void drop_empty_groups(Text *bytes, size_t start)
{
    const char *line = text_string(bytes) + start, *const closing = "</g>\n";
    bytes->count = start;
    for (size_t length = 0; *line; line += length) {
        length = strcspn(line, "\n");
        length += line[length] == '\n';
        if (starts_with(line, "<g fill=") && strcspn(line, ">") + 2 == length && starts_with(line + length, closing)) {
            length += strlen(closing);
            continue;
        }
        memmove(bytes->items + bytes->count, line, length);
        bytes->count += length;
    }
    bytes->items[bytes->count] = '\0';
}

/* gnuplot leaves > as it is, which XML forbids after ]]. Its SVG has no CDATA section for that to end. */
static void escape_section_ends(Text *bytes, size_t start)
{
    SCRATCH_ARENA(scratch);
    const char *rest = arena_string(&scratch, text_string(bytes) + start);
    bytes->count = start;
    for (const char *end = NULL; (end = strstr(rest, "]]>")); rest = end + strlen("]]>")) {
        text_append(bytes, rest, (size_t)(end - rest));
        text_add(bytes, "]]&gt;");
    }
    text_add(bytes, rest);
}

bool figure_render(const Figure *figure, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    if (!gnuplot_is_installed(diagnostics))
        return false;
    /* The user's ~/.gnuplot is not read, so a figure looks the same everywhere. */
    static const char *const arguments[] = {"gnuplot", "--default-settings", NULL};
    Replies replies = {bytes, {figure->arena}};
    ChildProcess child = {arguments, figure_script(figure, format), receive, &replies};
    size_t before = bytes->count;
    if (!host()->machine->run_program(&child))
        return report_error(diagnostics, CODE_MISSING_TOOL, (Place){0}, "cannot run gnuplot: %s", strerror(errno));
    if (!child.succeeded || bytes->count == before) {
        bytes->count = before;
        return report_error(diagnostics, CODE_MISSING_TOOL, (Place){0}, "gnuplot failed: %s",
                            last_line(figure->arena, &replies.complaints));
    }
    if (format == PICTURE_SVG) {
        drop_empty_groups(bytes, before);
        escape_section_ends(bytes, before);
    }
    return true;
}
