/* The pace of the web clients and the endless transfers between two nodes, given the state of their paths. */
#ifndef THEORY_TCP_TRANSFER_MODEL_H
#define THEORY_TCP_TRANSFER_MODEL_H

#include "port_model.h"
#include "theory/page_model.h"

/* One direction of a path. Over several routes, it is their mean. */
typedef struct {
    double delay;    /* propagation and waits */
    double per_bit;  /* the seconds that each bit of a packet adds, as it is stored and forwarded */
    double slowest;  /* the seconds per bit of the slowest line */
    double survival; /* 0 if there is no route */
} PathCondition;

static inline PathCondition condition_joined(PathCondition a, PathCondition b)
{
    return (PathCondition){a.delay + b.delay, a.per_bit + b.per_bit, a.slowest > b.slowest ? a.slowest : b.slowest,
                           a.survival * b.survival};
}

/* How a node's clients behave. */
typedef struct {
    PageShape page;
    PageVolume volume;
    double off_time, client_rate, upload_rate;
    double rto_initial, rto_min;
} Habits;

/* Rounds of something, such as pages or segments, and how their number falls as the path worsens. */
typedef struct {
    double rate;
    double by_delay, by_loss; /* the relative fall for each second of round trip, and for each unit of loss */
} Pace;

typedef struct {
    const Habits *habits;
    double clients, bulk;
    Pace pages, segments;
    double server_time; /* given: what the servers add to a page */
    double page_time, network_time, round_trip;
    double slowest; /* seconds per bit, with the client's line */
    double rounds;  /* the windows in which a page is sent */
    /* The page time without loss is a line in the round trip, which is drawn again when that has moved far. */
    double drawn_at, drawn_time, slope;
    double free_time, free_round_trip; /* with empty queues */
} ModelledTransfer;

void transfer_adjust(ModelledTransfer *transfer, const PathCondition *down, const PathCondition *up);
/* What it sends toward the clients, or else toward the servers, if none of it is lost. */
PortLoad transfer_load(const ModelledTransfer *transfer, bool is_down);

#endif
