/* TCP as transactions. A page lasts many slots, so it cannot be one; a flight can: what is sent in one round trip. */
#ifndef THEORY_TFA_FLIGHTS_H
#define THEORY_TFA_FLIGHTS_H

#include "theory/page_model.h"
#include "theory/tfa/atoms.h"
#include "theory/tfa/size_classes.h"

typedef enum { TO_CLIENT, TO_SERVER } PageDirection;

/* The flights of one page in one direction, which add up to page_volume(). */
void page_flights(const PageShape *page, const Atoms *objects, const Atoms *sizes, PageDirection direction,
                  SizeClasses *flights);
/* A whole window of an endless transfer, or its ACKs. */
OrrTfaTransactions window_flight(const PageShape *page, PageDirection direction);

#endif
