/* The designs that a search has not tried, and that their price does not rule out. */
#ifndef STUDY_SEARCH_LEFTOVERS_H
#define STUDY_SEARCH_LEFTOVERS_H

#include "study/search/search.h"

/* A larger space is not gone through. */
enum { MOST_ENUMERATED = 200000 };

/* Wants them all if they are few, and otherwise the likeliest to beat the leader. Sets `left`. False if it wants none.
 */
bool want_leftovers(DesignSearch *search);

#endif
