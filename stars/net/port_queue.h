/* The waiting room of a router's port: one queue, or under a scheduler one for each class. PacketQueue and Link share
 * it, and have its parameters under the same names. */
#ifndef NET_PORT_QUEUE_H
#define NET_PORT_QUEUE_H

#include "class_queue.h"
#include "outage.h"

#include <orrery/scheduler.h>

typedef struct {
    ClassQueue all; /* under a scheduler it holds no packets itself, and has the totals */
    struct PortClasses *classes;
    OrrHistogram *waits;  /* NULL without `wait_percentiles` */
    OrrTime steady_until; /* when its rate or `down` may next change */
    bool down, wait_percentiles;
    OrrModule scheduler;
    OrrModules class_disciplines;
    OrrClassRandom class_buffers;
    OrrRandom random;
    Outage outage;
} PortQueue;

/* `queue` is the way from a Record to its ClassQueue. */
/* clang-format off */
#define QUEUE_LOSS_METRIC(Record, queue, losses) \
    {"loss", ORR_FIELD(Record, queue.losses), ORR_RATIO, ORR_FIELD(Record, queue.arrivals), .unit = "%", \
     .doc = "Share of the arriving packets that are lost"}
#define QUEUE_WAIT_METRIC(Record, queue) \
    {"wait", ORR_FIELD(Record, queue.waited), ORR_RATIO, ORR_FIELD(Record, queue.started), .unit = "s", \
     .doc = "Mean time from arrival until sending starts"}
#define QUEUE_CONTENT_METRICS(Record, queue, length_now) \
    {"queue_length", ORR_FIELD(Record, queue.occupancy), ORR_RATE, .doc = "Mean number of packets that wait", \
     .instant = length_now}, \
    {"marked", ORR_FIELD(Record, queue.marked), ORR_RATIO, ORR_FIELD(Record, queue.arrivals), .unit = "%", \
     .doc = "Share of the arriving packets that are marked in place of being dropped", .detail = true}
#define PORT_QUEUE_METRICS(Star, losses, length_now) \
    QUEUE_LOSS_METRIC(Star, queue.all, losses), QUEUE_WAIT_METRIC(Star, queue.all), \
    QUEUE_CONTENT_METRICS(Star, queue.all, length_now)
#define PORT_QUEUE_ADDITIONS \
    {&wait_percentile_metrics, .when = "with `wait_percentiles`"}, {NULL, "*[CLASS]", "under a `scheduler`"}
/* clang-format on */

extern const OrrMetrics wait_percentile_metrics;

/* `stream` names the random stream of its modules. `class_losses` are the star's metrics of loss, for a record that is
 * a PortClass. */
void port_queue_setup(void *star, PortQueue *queue, const char *stream, const OrrMetrics *class_losses);
/* Whether it does no more than drop what exceeds `buffer`. */
bool port_queue_is_plain(const PortQueue *queue);
/* While the line is busy: takes a packet in, or drops it or others. */
void port_queue_offer(void *star, PortQueue *queue, OrrParticle *packet);
/* While the line is idle, and so nothing waits: the packet needs no room. False if it is dropped. */
bool port_queue_pass(void *star, PortQueue *queue, OrrParticle *packet, OrrTime idle_since);
/* The next packet to send, or NULL. */
OrrParticle *port_queue_take(void *star, PortQueue *queue);
/* A packet that it gave has been lost on the line. */
void port_queue_count_loss(PortQueue *queue, size_t job_class);
void port_queue_settle(PortQueue *queue, OrrTime now);

typedef struct {
    ClassQueue queue;
    OrrHistogram waits;
} PortClass;

#endif
