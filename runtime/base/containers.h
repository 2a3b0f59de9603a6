/* The growing array, the heap and the list of particles that the whole tree uses. They take memory from an arena (see
 * PUSH in arena.h) or from a star, through the public API alone. */
#ifndef BASE_CONTAINERS_H
#define BASE_CONTAINERS_H

#include <orrery/star.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A zeroed one is empty. Growing may move its items. The macros below evaluate `vector` more than once. */
#define VECTOR(Type)            \
    struct {                    \
        Type *items;            \
        size_t count, capacity; \
    }

/* Makes room for one more item. */
#define VECTOR_RESERVE(grow, owner, vector)                                                           \
    do {                                                                                              \
        if ((vector).count == (vector).capacity)                                                      \
            (vector).items = grow(owner, (vector).items, &(vector).capacity, sizeof *(vector).items); \
    } while (0)

#define VECTOR_PUSH(grow, owner, vector, ...)         \
    do {                                              \
        VECTOR_RESERVE(grow, owner, vector);          \
        (vector).items[(vector).count] = __VA_ARGS__; \
        (vector).count++;                             \
    } while (0)

static inline void *star_grow(void *star, void *items, size_t *capacity, size_t size)
{
    *capacity = *capacity ? 2 * *capacity : 2;
    return orr_resize(star, items, *capacity, size);
}

#define STAR_RESERVE(star, vector) VECTOR_RESERVE(star_grow, star, vector)
#define STAR_PUSH(star, vector, ...) VECTOR_PUSH(star_grow, star, vector, __VA_ARGS__)

/* Defines a binary heap over an array, with the first item in items[0]. `is_before(&a, &b)` is a strict order.
 *   name_insert(items, &count, item)        needs room for it
 *   name_replace_first(items, count, item)
 *   name_take(items, &count)                gives the first
 *   name_remove(items, &count, position) */
#define DEFINE_HEAP(name, Item, is_before) DEFINE_TRACKING_HEAP(name, Item, is_before, HEAP_PUT)
#define HEAP_PUT(items, position, item) ((items)[position] = (item))

/* The same for items that know their positions: `put(items, position, item)` stores each. */
#define DEFINE_TRACKING_HEAP(name, Item, is_before, put)                                                  \
    static inline size_t name##_raise_hole(Item *items, size_t hole, Item item)                           \
    {                                                                                                     \
        for (; hole > 0 && is_before(&item, &items[(hole - 1) / 2]); hole = (hole - 1) / 2)               \
            put(items, hole, items[(hole - 1) / 2]);                                                      \
        return hole;                                                                                      \
    }                                                                                                     \
    static inline void name##_sink(Item *items, size_t count, size_t hole, Item item)                     \
    {                                                                                                     \
        for (size_t child = 2 * hole + 1; child < count; child = 2 * hole + 1) {                          \
            child += child + 1 < count && is_before(&items[child + 1], &items[child]);                    \
            if (!is_before(&items[child], &item))                                                         \
                break;                                                                                    \
            put(items, hole, items[child]);                                                               \
            hole = child;                                                                                 \
        }                                                                                                 \
        put(items, hole, item);                                                                           \
    }                                                                                                     \
    static inline void name##_insert(Item *items, size_t *count, Item item)                               \
    {                                                                                                     \
        size_t hole = name##_raise_hole(items, (*count)++, item);                                         \
        put(items, hole, item);                                                                           \
    }                                                                                                     \
    __attribute__((unused)) static inline void name##_replace_first(Item *items, size_t count, Item item) \
    {                                                                                                     \
        name##_sink(items, count, 0, item);                                                               \
    }                                                                                                     \
    static inline void name##_remove(Item *items, size_t *count, size_t position)                         \
    {                                                                                                     \
        if (position < --*count)                                                                          \
            name##_sink(items, *count, name##_raise_hole(items, position, items[*count]), items[*count]); \
    }                                                                                                     \
    __attribute__((unused)) static inline Item name##_take(Item *items, size_t *count)                    \
    {                                                                                                     \
        Item first = items[0];                                                                            \
        name##_remove(items, count, 0);                                                                   \
        return first;                                                                                     \
    }

/* First in, first out, linked through the particles themselves. A zeroed one is empty. */
typedef struct {
    OrrParticle *first, *last;
    int64_t count;
} ParticleList;

static inline void particle_list_append(ParticleList *list, OrrParticle *particle)
{
    particle->next = NULL;
    *(list->first ? &list->last->next : &list->first) = particle;
    list->last = particle;
    list->count++;
}

/* NULL if the list is empty. */
static inline OrrParticle *particle_list_take(ParticleList *list)
{
    OrrParticle *particle = list->first;
    if (particle) {
        list->first = particle->next;
        list->count--;
    }
    return particle;
}

#endif
