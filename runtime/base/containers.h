/* The growing array and the heap that the whole tree uses. They take memory from an arena (see PUSH in arena.h) or from
 * a star, through the public API alone. */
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
 *   name_take(items, &count)                gives the first */
#define DEFINE_HEAP(name, Item, is_before)                                                  \
    static inline void name##_insert(Item *items, size_t *count, Item item)                 \
    {                                                                                       \
        size_t hole = (*count)++;                                                           \
        for (; hole > 0 && is_before(&item, &items[(hole - 1) / 2]); hole = (hole - 1) / 2) \
            items[hole] = items[(hole - 1) / 2];                                            \
        items[hole] = item;                                                                 \
    }                                                                                       \
    static inline void name##_replace_first(Item *items, size_t count, Item item)           \
    {                                                                                       \
        size_t hole = 0;                                                                    \
        for (size_t child = 1; child < count; child = 2 * hole + 1) {                       \
            child += child + 1 < count && is_before(&items[child + 1], &items[child]);      \
            if (!is_before(&items[child], &item))                                           \
                break;                                                                      \
            items[hole] = items[child];                                                     \
            hole = child;                                                                   \
        }                                                                                   \
        items[hole] = item;                                                                 \
    }                                                                                       \
    __attribute__((unused)) static inline Item name##_take(Item *items, size_t *count)      \
    {                                                                                       \
        Item first = items[0];                                                              \
        if (--*count > 0)                                                                   \
            name##_replace_first(items, *count, items[*count]);                             \
        return first;                                                                       \
    }

#endif
