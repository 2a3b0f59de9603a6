/* When the first, the last or any other of several independent pieces of work ends. */
#ifndef THEORY_QUEUES_FINISHING_ORDER_H
#define THEORY_QUEUES_FINISHING_ORDER_H

#include "math/scratch.h"

/* Pieces whose times each follow a gamma law, drawn together about its mean until it has only their own variance. */
typedef struct {
    double mean, variance;
    double shared_variance; /* the part that moves all pieces alike, and so does not change their order */
    size_t count;
} PieceTime;

/* The mean time by which `rank` pieces have ended. If that is all of them, `chances` may take those of each entry to
 * hold the last. */
double finishing_time(Scratch *scratch, const PieceTime *pieces, size_t count, size_t rank, double *chances);

#endif
