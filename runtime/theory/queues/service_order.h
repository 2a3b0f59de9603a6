/* The disciplines of a queue, in the order of the words of its parameter `discipline`. */
#ifndef THEORY_QUEUES_SERVICE_ORDER_H
#define THEORY_QUEUES_SERVICE_ORDER_H

#include <stdbool.h>

typedef enum {
    FIFO,
    LIFO,
    PRIORITY,
    SHARING,
    SHORTEST_FIRST,
    RANDOM_ORDER,
    SHARING_BY_JOB,   /* dps */
    SHARING_BY_CLASS, /* gps */
    SHORTEST_MEAN_FIRST,
    LONGEST_MEAN_FIRST,
} ServiceOrder;

static inline bool has_weights(ServiceOrder order)
{
    return order == SHARING_BY_JOB || order == SHARING_BY_CLASS;
}

static inline bool is_sharing(ServiceOrder order)
{
    return order == SHARING || has_weights(order);
}

static inline bool goes_by_mean(ServiceOrder order)
{
    return order == SHORTEST_MEAN_FIRST || order == LONGEST_MEAN_FIRST;
}

static inline bool can_preempt(ServiceOrder order)
{
    return order == PRIORITY || order == LIFO || order == SHORTEST_FIRST || goes_by_mean(order);
}

/* What every method says of these mistakes. */
#define NEEDLESS_WEIGHTS "'weights' needs the discipline 'dps' or 'gps'"
#define RANDOM_WEIGHTS "'weights' must be fixed numbers, not distributions"
#define CANNOT_PREEMPT "'preemptive' needs the discipline 'priority', 'lifo', 'sjf', 'sept' or 'lept'"

#endif
