#include "json_tree.h"

#include "memory_stream.h"
#include "utf8.h"

#include <math.h>

json_t *tree_create(Arena *arena)
{
    json_t *tree = tree_parse(arena, "{}", 2, 0, NULL);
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
