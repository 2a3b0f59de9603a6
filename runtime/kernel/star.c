#include "kernel/star.h"

#include "base/text.h"

const Setting *star_setting(const void *star, const char *param)
{
    const Block *block = block_of(star);
    for (size_t i = 0; block->machine && i < block->star->params.count; i++)
        if (block->star_settings[i].name == param) /* its formulas share names, such as "if" */
            return &block->star_settings[i];
    for (size_t i = 0; param && i < block->star->params.count; i++)
        if (same(block->star_settings[i].name, param))
            return &block->star_settings[i];
    return NULL;
}

const Block *outermost_twin(const Block *star)
{
    const Block *outermost = star;
    for (const Block *block = star->parent; block; block = block->parent)
        if (block->has_twin)
            outermost = block;
    return outermost;
}
