/* What a client tells a server in its SYN. Packets count their data and carry none, so the requests cannot say what
 * they ask for; as in Below (3.1), the client draws the sizes and the server obliges. */
#ifndef WEB_ORDER_H
#define WEB_ORDER_H

#include "tcp/tcp.h"

/* Room for the most objects in a page, and the most classes in a model. */
enum { ORDER_REQUESTS_MASK = (1 << 20) - 1, ORDER_CLASS_MASK = (1 << 11) - 1 };

typedef struct {
    uint64_t first_bytes; /* the answer to the first request; 0 if the server is to draw each size */
    uint64_t later_bytes; /* the answers to all the others, which share it equally */
    uint32_t requests : 20;
    uint32_t job_class : 11;
    uint32_t visits_back_end : 1; /* which has the last word on the sizes, so the server marks where answers end */
    uint32_t request_size;        /* 0 on an FTP data connection, which is answered as soon as it is open */
} Order;

_Static_assert(sizeof(Order) <= sizeof((OrrPacketHeader){0}.opening), "an order fits in a SYN");

/* Whole bytes, and at least one. */
static inline uint64_t object_bytes(double size)
{
    if (size >= (double)TCP_ENDLESS)
        return TCP_ENDLESS;
    return size >= 1 ? (uint64_t)(int64_t)(size + 0.5) : 1;
}

/* Requests are counted from 0. */
static inline uint64_t order_answer_size(const Order *order, uint32_t request)
{
    if (request == 0)
        return order->first_bytes;
    uint32_t later = order->requests - 1U;
    return order->later_bytes / later + (request <= order->later_bytes % later);
}

#endif
