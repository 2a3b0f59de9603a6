#include "warnings.h"

#include <ctype.h>

static char *on_one_line(const char *text)
{
    Text line = {test_arena()};
    for (; *text; text++)
        if (!isspace((unsigned char)*text) || !isspace((unsigned char)text[1]))
            text_append(&line, isspace((unsigned char)*text) ? " " : text, 1);
    return arena_string(test_arena(), text_string(&line));
}

static bool is_quoted(const char *warning, const char *page)
{
    for (const char *at = on_one_line(page); (at = strstr(at, "warns")) && (at = strchr(at, '"'));) {
        at++;
        if (*at != '"' && strstr(warning, arena_substring(test_arena(), at, strcspn(at, "\""))))
            return true;
    }
    return false;
}

const char *unexplained_warning(const char *printed, const char *page)
{
    for (const char *at = printed; (at = strstr(at, "warning: ")); at++) {
        const char *warning = arena_substring(test_arena(), at, strcspn(at, "\n"));
        if (!is_quoted(warning, page))
            return warning;
    }
    return NULL;
}

void assert_warnings_explained(const char *place, const char *printed, const char *page)
{
    const char *warning = unexplained_warning(printed, page);
    if (warning)
        fail_msg("%s: avoid this, or say that it warns and quote some of its words: %s", place, warning);
}
