/* Chooses among the modes that are ready to fire, by priority and then by weight, in a time that grows with the
 * logarithm of their number. Each node of the tree is summed afresh from its two, so rounding never builds up. */
#include "net.h"

void conflict_setup(PetriNet *net)
{
    for (net->first_leaf = 1; net->first_leaf < net->modes.count;)
        net->first_leaf *= 2;
    net->contenders = orr_alloc(net->star, 2 * net->first_leaf, sizeof *net->contenders);
}

/* Positive if the first goes before the second, and 0 if chance decides. */
static int precedence(const PetriMode *a, const PetriMode *b)
{
    if (!a || !b)
        return a ? 1 : -1;
    if (!a->time != !b->time)
        return a->time ? -1 : 1;
    return (a->priority > b->priority) - (a->priority < b->priority);
}

void conflict_enter(PetriNet *net, PetriMode *mode, double weight)
{
    Contenders *tree = net->contenders;
    size_t node = net->first_leaf + mode->index;
    if (tree[node].weight == weight)
        return;
    tree[node] = (Contenders){weight > 0 ? mode : NULL, weight};
    for (node /= 2; node > 0; node /= 2) {
        const Contenders *left = &tree[2 * node], *right = left + 1;
        int order = precedence(left->first, right->first);
        tree[node] = order > 0   ? *left
                     : order < 0 ? *right
                                 : (Contenders){left->first, left->weight + right->weight, true};
    }
}

PetriMode *conflict_resolve(const PetriNet *net)
{
    const Contenders *tree = net->contenders;
    if (!tree[1].are_several)
        return tree[1].first;
    double point = orr_uniform(&tree[1].first->transition->choice) * tree[1].weight;
    size_t node = 1;
    while (tree[node].are_several) {
        const Contenders *left = &tree[2 * node], *right = left + 1;
        int order = precedence(left->first, right->first);
        bool goes_left = order > 0 || (order == 0 && point < left->weight);
        point -= order == 0 && !goes_left ? left->weight : 0;
        node = 2 * node + !goes_left;
    }
    return tree[node].first;
}
