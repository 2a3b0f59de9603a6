#include "json_tree.h"

#include "memory_stream.h"
#include "utf8.h"

#include <errno.h>
#include <math.h>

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

json_t *tree_create(Arena *arena)
{
    json_t *tree = arena_own(arena, release_tree, json_object());
    if (!tree)
        escape(ESCAPE_OUT_OF_MEMORY);
    return tree;
}

json_t *tree_add(json_t *parent, const char *key, json_t *value)
{
    if ((key ? json_object_set_new(parent, key, value) : json_array_append_new(parent, value)) != 0)
        escape(ESCAPE_OUT_OF_MEMORY);
    return value;
}

void tree_add_text(json_t *parent, const char *key, const char *text)
{
    tree_add(parent, key, text && is_utf8_text(text, strlen(text)) ? json_string(text) : json_null());
}

void tree_add_number(json_t *parent, const char *key, double number)
{
    bool is_whole = number == floor(number) && fabs(number) < 1e15;
    tree_add(parent, key,
             !isfinite(number) ? json_null()
             : is_whole        ? json_integer((json_int_t)number)
                               : json_real(number));
}

const char *tree_text(Arena *arena, const json_t *tree, size_t digits)
{
    MemoryStream *text = memory_stream_open(arena);
    if (json_dumpf(tree, text->stream, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits)) != 0)
        escape(ESCAPE_OUT_OF_MEMORY);
    return memory_stream_content(text)->bytes;
}
