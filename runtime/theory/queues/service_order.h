/* The disciplines of a queue, in the order of the words of its parameter `discipline`. */
#ifndef THEORY_QUEUES_SERVICE_ORDER_H
#define THEORY_QUEUES_SERVICE_ORDER_H

typedef enum { FIFO, LIFO, PRIORITY, SHARING, SHORTEST_FIRST, RANDOM_ORDER } ServiceOrder;

#endif
