/* Finds the least of so many keys, and which places have it, in logarithmic time. */
#ifndef BASE_LEAST_TREE_H
#define BASE_LEAST_TREE_H

#include <orrery/star.h>

typedef struct {
    int64_t least;
    size_t ties; /* the places below that have it */
} LeastNode;

/* Node 1 is the root, and the places start at node `width`. */
typedef struct {
    LeastNode *nodes;
    size_t width;
} LeastTree;

static inline void least_tree_join(LeastTree *tree, size_t node)
{
    LeastNode left = tree->nodes[2 * node], right = tree->nodes[2 * node + 1];
    int64_t least = left.least < right.least ? left.least : right.least;
    tree->nodes[node] =
        (LeastNode){least, (left.least == least ? left.ties : 0) + (right.least == least ? right.ties : 0)};
}

/* In the star's memory, with this key in each place. */
static inline LeastTree least_tree_create(void *star, size_t count, int64_t key)
{
    LeastTree tree = {.width = 1};
    while (tree.width < count)
        tree.width *= 2;
    tree.nodes = orr_alloc(star, 2 * tree.width, sizeof(LeastNode));
    for (size_t place = 0; place < tree.width; place++)
        tree.nodes[tree.width + place] = place < count ? (LeastNode){key, 1} : (LeastNode){INT64_MAX, 0};
    for (size_t node = tree.width - 1; node > 0; node--)
        least_tree_join(&tree, node);
    return tree;
}

static inline void least_tree_set(LeastTree *tree, size_t place, int64_t key)
{
    tree->nodes[tree->width + place].least = key;
    for (size_t node = (tree->width + place) / 2; node > 0; node /= 2)
        least_tree_join(tree, node);
}

static inline LeastNode least_tree_root(const LeastTree *tree)
{
    return tree->nodes[1];
}

/* The place that has the least key, after so many others that have it too. */
static inline size_t least_tree_find(const LeastTree *tree, size_t skipped)
{
    size_t node = 1;
    while (node < tree->width) {
        node *= 2;
        size_t on_left = tree->nodes[node].least == tree->nodes[1].least ? tree->nodes[node].ties : 0;
        if (skipped >= on_left) {
            skipped -= on_left;
            node++;
        }
    }
    return node - tree->width;
}

#endif
