/* TCP as transactions. A page lasts many slots, so it cannot be one; a flight can: what is sent in one round trip. */
#ifndef TFA_FLIGHTS_H
#define TFA_FLIGHTS_H

#include "law.h"

#include "theory/page_model.h"

typedef enum { DOWN, UP } Direction; /* down is towards the client */

/* The flights of one page in one direction, which add up to page_volume(). */
void page_flights(const PageShape *page, const Atoms *objects, const Atoms *sizes, Direction direction,
                  SizeClasses *flights);
/* A whole window of an endless transfer, or its ACKs. */
TransactionType window_flight(const PageShape *page, Direction direction);

#endif
