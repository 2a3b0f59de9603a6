/* Runs gnuplot as a child process, with no shell. Its three streams are files in memory, so neither side can block. */
#include "figure.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 3 };

bool gnuplot_is_installed(Arena *arena, Diagnostics *diagnostics)
{
    const char *folder = getenv("PATH");
    for (folder = folder ? folder : "/bin:/usr/bin"; *folder; folder += *folder == ':') {
        int length = (int)strcspn(folder, ":");
        if (access(arena_format(arena, "%.*s/gnuplot", length ? length : 1, length ? folder : "."), X_OK) == 0)
            return true;
        folder += length;
    }
    return report_error(diagnostics, (Place){0},
                        "plots need gnuplot, which is not on the PATH; install it (Debian: apt install gnuplot-nox)");
}

static bool write_all(int file, const char *text)
{
    size_t length = strlen(text), done = 0;
    while (done < length) {
        ssize_t written = pwrite(file, text + done, length - done, (off_t)done);
        if (written <= 0)
            return false;
        done += (size_t)written;
    }
    return true;
}

static void read_all(int file, Text *text)
{
    char buffer[1 << 14];
    off_t done = 0;
    for (ssize_t count = 0; (count = pread(file, buffer, sizeof buffer, done)) > 0; done += count)
        text_append(text, buffer, (size_t)count);
}

/* Gives an errno, or 0 and the child's status. */
static int run_child(const int streams[STREAMS], int *status)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int i = 0; !error && i < STREAMS; i++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    pid_t child = 0;
    /* The user's ~/.gnuplot is not read, so a figure looks the same everywhere. */
    char *const arguments[] = {"gnuplot", "--default-settings", NULL};
    if (!error)
        error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (!error && waitpid(child, status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    return error;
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

bool figure_render(const Figure *figure, PictureFormat format, Text *bytes, Diagnostics *diagnostics)
{
    if (!gnuplot_is_installed(figure->arena, diagnostics))
        return false;
    const char *script = figure_script(figure, format);
    int streams[STREAMS], error = 0, status = 0;
    for (int i = 0; i < STREAMS; i++)
        if ((streams[i] = memfd_create("gnuplot", MFD_CLOEXEC)) < 0)
            error = errno;
    if (!error)
        error = write_all(streams[STDIN_FILENO], script) ? run_child(streams, &status) : errno;
    Text complaints = {figure->arena};
    size_t before = bytes->count;
    if (!error && status == 0)
        read_all(streams[STDOUT_FILENO], bytes);
    if (format == PICTURE_SVG && bytes->count > before)
        drop_empty_groups(bytes, before);
    if (!error)
        read_all(streams[STDERR_FILENO], &complaints);
    for (int i = 0; i < STREAMS; i++)
        if (streams[i] >= 0)
            close(streams[i]);
    if (error)
        return report_error(diagnostics, (Place){0}, "cannot run gnuplot: %s", strerror(error));
    return bytes->count > before ||
           report_error(diagnostics, (Place){0}, "gnuplot failed: %s", last_line(figure->arena, &complaints));
}
