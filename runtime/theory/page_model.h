/* What one page download sends and how long it takes without loss, as pure functions. It follows Below's round-trip
 * model (his section 4.1.1), but counts the packets and rounds of pages of every size, not of the mean page alone. */
#ifndef THEORY_PAGE_MODEL_H
#define THEORY_PAGE_MODEL_H

#include <orrery/star.h>

/* A page pipelined on one connection; a connection per object; or a command and then a connection per file. */
typedef enum { PAGE_HTTP11, PAGE_HTTP10, PAGE_FTP } PageApplication;
#define PAGE_APPLICATIONS "http11 http10 ftp"

enum { PAGE_STRATA = 32, PAGE_FLIGHT_CLASSES = 16 };

/* How far equally likely values lie from their mean, in rising order. All are 0 for a constant. */
typedef struct {
    double offsets[PAGE_STRATA];
} PageSpread;

PageSpread page_spread(double (*cdf)(const void *law, double x), const void *law, double mean);
PageSpread page_spread_of(const OrrRandom *random);

/* Means; sizes are in bytes. */
typedef struct {
    double objects, object_size, request_size;
    double mss, window;
    double initial_window; /* segments */
    bool delayed_ack;
    PageApplication application;
    double parallel; /* HTTP/1.0's connections at once, after the first object */
    double service;  /* a server's seconds for one request */
    double ack_delay;
    PageSpread objects_spread, size_spread;
    bool byte_counting, pacing;
    double jitter; /* the longest pause before a segment of data */
} PageShape;

/* Means for one page. Bytes are IP bytes: headers, handshakes, requests and ACKs included. "Down" is to the client. */
typedef struct {
    double bytes_down, bytes_up;
    double packets_down, packets_up;
    double data_packets, request_packets; /* those among them that are more than a header */

    double round_trips;   /* in which no data can flow: handshakes and requests */
    double awaited_bytes; /* of the requests that such round trips carry */
    double lone_segments; /* whose ACK waits for the receiver's timer */
    struct {
        double count, segments;
    } flights[PAGE_FLIGHT_CLASSES]; /* after which the server waits for an ACK, by the binary logarithm of their size */
} PageVolume;

/* What one client meets. Rates are in bit/s; Below takes them as infinite. */
typedef struct {
    double round_trip, rate, upload_rate;
} PagePath;

/* The segments that must be delivered for one step of the window's growth. */
static inline double page_segments_per_step(const PageShape *page)
{
    return page->delayed_ack && !page->byte_counting ? 2 : 1;
}

PageVolume page_volume(const PageShape *page);
/* Seconds from the SYN to the last byte. */
double page_seconds(const PageShape *page, const PageVolume *volume, PagePath path);

#endif
