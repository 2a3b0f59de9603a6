#include "inside.h"

#include "pictures/diagram/diagram.h"

static void offer_galaxies(Suggestion *suggestion, const Block *block)
{
    for (size_t i = 0; i < block->child_count; i++) {
        suggestion_offer(suggestion, block->children[i]->path);
        offer_galaxies(suggestion, block->children[i]);
    }
}

const Block *choose_galaxy(Invocation *invocation, const Block *outermost)
{
    const char *path = option_value(invocation, "block");
    if (!path)
        return outermost;
    const Block *root = block_at(outermost, path);
    if (root && (root->child_count > 0 || root->machine))
        return root;
    Suggestion suggestion = {path};
    offer_galaxies(&suggestion, outermost);
    if (root)
        report_error(invocation->diagnostics, CODE_BAD_OPTION, (Place){OPTION("block")},
                     "'%s' is a star, which has no inside to draw", path);
    else
        report_error(invocation->diagnostics, CODE_UNKNOWN_BLOCK, (Place){OPTION("block")}, "there is no block '%s'%s",
                     path, suggestion_text(invocation->arena, &suggestion));
    return NULL;
}
