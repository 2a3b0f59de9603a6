#include "graph/resource_uses.h"

#include <orrery/roles.h>

bool star_is_resource(const OrrStarClass *star)
{
    return star->role && same(star->role, ORR_ROLE_RESOURCE);
}

static void add_uses(Arena *arena, ResourceUses *uses, const Block *block)
{
    for (size_t i = 0; i < block->child_count; i++)
        add_uses(arena, uses, block->children[i]);
    for (size_t i = 0; block->star && i < block->star->params.count; i++) {
        const OrrParam *param = &block->star->params.items[i];
        const Setting *setting = param->field.type == ORR_TYPE_RESOURCES ? block_setting(block, param->name) : NULL;
        const Value *list = setting && setting->value.kind == VALUE_LIST ? &setting->value : NULL;
        for (size_t k = 0; list && k < list->count; k++)
            PUSH(arena, *uses,
                 (ResourceUse){listed_resource(list, k), block, param->name, list->labels ? &list->items[k] : NULL});
    }
}

ResourceUses resources_used(Arena *arena, const Block *block)
{
    ResourceUses uses = {0};
    add_uses(arena, &uses, block);
    return uses;
}
