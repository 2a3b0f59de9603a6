/* The mixes of the built-in sources, made from their parameters. All of these are for setup. */
#ifndef METHODS_TFA_APPLICATIONS_H
#define METHODS_TFA_APPLICATIONS_H

#include "theory/tfa/flights.h"

typedef struct {
    const OrrTfaMix *up, *down; /* to the server, and back */
} MixPair;

/* What a node's web clients fetch. */
typedef struct {
    const PageShape *page;
    const OrrRandom *objects, *object_size;
    double client_rate; /* bit/s */
} WebApplication;

Atoms atoms_of(const OrrRandom *random);

/* A transaction is one packet. */
const OrrTfaMix *packet_mix(void *star, double size);
/* A transaction is one batch. */
const OrrTfaMix *batch_mix(void *star, const OrrRandom *batch, const OrrRandom *size);
/* The flights of one page. */
MixPair page_mixes(void *star, const WebApplication *web);
/* One window of an endless transfer. */
MixPair bulk_mixes(void *star, const WebApplication *web);

#endif
