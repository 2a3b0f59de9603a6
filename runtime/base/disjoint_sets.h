/* Union-find, for structs that start with a SetLink. A zeroed one is alone in its set, and leads it. */
#ifndef BASE_DISJOINT_SETS_H
#define BASE_DISJOINT_SETS_H

typedef struct SetLink {
    struct SetLink *leader;
} SetLink;

/* Gives the struct that leads the set. */
static inline void *set_leader(SetLink *member)
{
    for (; member->leader; member = member->leader)
        if (member->leader->leader)
            member->leader = member->leader->leader;
    return member;
}

/* The leader of `host` leads both. */
static inline void set_join(SetLink *guest, SetLink *host)
{
    SetLink *from = set_leader(guest), *to = set_leader(host);
    if (from != to)
        from->leader = to;
}

#endif
