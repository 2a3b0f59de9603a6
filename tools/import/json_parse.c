#include "import/json_parse.h"

#include "base/escape.h"

#include <errno.h>

static void release_tree(void *tree)
{
    json_decref(tree);
}

typedef struct {
    const char *next, *end;
} Feed;

/* When Jansson's lexer cannot grow its buffer, it drops the character and reads on, so that it would misread the text.
 * It is therefore given a byte at a time, and no more once malloc() has failed. */
static size_t feed_byte(void *buffer, size_t room, void *context)
{
    (void)room;
    Feed *feed = context;
    if (errno == ENOMEM)
        feed->end = NULL;
    if (!feed->end || feed->next == feed->end)
        return 0;
    *(char *)buffer = *feed->next++;
    return 1;
}

json_t *tree_parse(Arena *arena, const char *text, size_t length, size_t flags, json_error_t *error)
{
    Feed feed = {text, text + length};
    errno = 0;
    json_t *tree = json_load_callback(feed_byte, &feed, flags, error);
    if (!feed.end || errno == ENOMEM) {
        json_decref(tree);
        escape(ESCAPE_OUT_OF_MEMORY);
    }
    return arena_own(arena, release_tree, tree);
}
