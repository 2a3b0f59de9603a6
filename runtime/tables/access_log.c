/* host ident user [time] "method path protocol" status size "referer" "agent" */
#include "tables/access_log.h"

#include <ctype.h>

enum { MOST_FIELDS = 100 };

static const char *const headings[] = {"host",     "ident",  "user",     "time",    "method", "path",
                                       "protocol", "status", "size (B)", "referer", "agent"};

/* The first quotation mark that has no backslash before it, or the end of the line. */
static char *closing_quote(char *at)
{
    for (;; at++) {
        const char *start = at;
        at = strchrnul(at, '"');
        size_t backslashes = 0;
        while (at - backslashes > start && *(at - backslashes - 1) == '\\')
            backslashes++;
        if (!*at || backslashes % 2 == 0)
            return at;
    }
}

/* Whether the text starts as ` 200 1234` does. */
static bool starts_with_outcome(const char *at)
{
    return at[0] == ' ' && isdigit((unsigned char)at[1]) && isdigit((unsigned char)at[2]) &&
           isdigit((unsigned char)at[3]) && at[4] == ' ' && (isdigit((unsigned char)at[5]) || at[5] == '-');
}

/* Old servers do not escape quotation marks in a request. NULL if it never ends. */
static char *end_of_request(char *at)
{
    while ((at = strchr(at, '"')) && !starts_with_outcome(at + 1))
        at++;
    return at;
}

/* Cuts off what follows the last space. */
static const char *cut_last_word(char *text)
{
    char *space = strrchr(text, ' ');
    if (!space)
        return "";
    *space = '\0';
    return space + 1;
}

/* A virtual host, or the proxies, may stand before the client and stay in its cell. */
static void cut_client(Arena *arena, char *text, Strings *cells)
{
    const char *user = cut_last_word(text), *ident = cut_last_word(text);
    PUSH(arena, *cells, text);
    PUSH(arena, *cells, ident);
    PUSH(arena, *cells, user);
}

/* What is not HTTP, such as a TLS greeting, is all path. */
static void cut_request_line(Arena *arena, char *text, Strings *cells)
{
    char *space = strchr(text, ' '), *path = space ? space + 1 : text;
    const char *last = strrchr(path, ' ');
    const char *protocol = last && starts_with(last + 1, "HTTP/") ? cut_last_word(path) : "";
    if (space)
        *space = '\0';
    PUSH(arena, *cells, space ? text : "");
    PUSH(arena, *cells, path);
    PUSH(arena, *cells, protocol);
}

static void cut_fields(Arena *arena, char *at, Strings *cells)
{
    while (cells->count < MOST_FIELDS) {
        while (*at == ' ')
            at++;
        if (!*at)
            return;
        char *field = at + (*at == '"'), *end = *at == '"' ? closing_quote(field) : strchrnul(at, ' ');
        at = *end ? end + 1 : end;
        *end = '\0';
        PUSH(arena, *cells, field);
    }
}

bool access_log_cut(Arena *arena, char *line, Strings *cells)
{
    enum { SIZE = 8 };
    char *time = strchr(line, '[');
    if (time == line) /* an address of IPv6 */
        time = strchr(line + 1, '[');
    char *request = time && time[-1] == ' ' && isdigit((unsigned char)time[1]) ? strchr(time, ']') : NULL;
    char *end = request && request[1] == ' ' && request[2] == '"' ? end_of_request(request + 3) : NULL;
    if (!end || memchr(line, '"', (size_t)(time - line)))
        return false;
    time[-1] = *request = *end = '\0';
    cut_client(arena, line, cells);
    PUSH(arena, *cells, time + 1);
    cut_request_line(arena, request + 3, cells);
    cut_fields(arena, end + 1, cells);
    if (same(cells->items[SIZE], "-")) /* Apache's %b, when no bytes were sent */
        cells->items[SIZE] = "0";
    return true;
}

TableRow access_log_header(Arena *arena, unsigned width)
{
    TableRow header = {ARENA_NEW(arena, const char *, width), width};
    for (size_t i = 0; i < width; i++)
        header.cells[i] =
            i < COUNT_OF(headings) ? headings[i] : arena_format(arena, "extra%zu", i + 1 - COUNT_OF(headings));
    return header;
}
