#include "tables/choices.h"

#include "base/file.h"

#include <stdlib.h>

static bool take_keyword(TableChoices *choices, const char *word)
{
    int order = word_index("day-first month-first year-first", word), clock = word_index("hh:mm mm:ss", word);
    const char *number = starts_with(word, "table-") ? word + strlen("table-") : "";
    if (order >= 0)
        choices->order = (DateOrder)(order + 1);
    else if (clock >= 0)
        choices->short_clock = (ShortClock)(clock + 1);
    else if (*number > '0' && strlen(number) <= 2 && !number[strspn(number, "0123456789")])
        choices->table = (unsigned)strtoul(number, NULL, 10);
    else
        return false;
    return true;
}

static bool is_there(const char *path)
{
    return same(path, "-") || file_exists(path);
}

TableChoices table_choices(Arena *arena, const char *path)
{
    char *file = arena_string(arena, path), *mark = NULL;
    TableChoices choices = {file};
    while ((mark = strrchr(file, '#')) && !is_there(file) && take_keyword(&choices, mark + 1))
        *mark = '\0';
    if (!mark || is_there(file))
        return choices;
    for (mark = strchr(file, '#'); mark; mark = strchr(mark + 1, '#')) {
        *mark = '\0';
        if (is_there(file)) {
            choices.sheet = mark + 1;
            break;
        }
        *mark = '#';
    }
    return choices;
}
