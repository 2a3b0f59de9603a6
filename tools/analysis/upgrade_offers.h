/* The rates that can be bought for a link, and their prices. */
#ifndef ORRERY_ANALYSIS_UPGRADE_OFFERS_H
#define ORRERY_ANALYSIS_UPGRADE_OFFERS_H

#include "network/network.h"

#define ANY_LINK SIZE_MAX

typedef struct {
    double rate;
    double price; /* for both directions, in the user's money; NaN if none is given */
    size_t link;  /* for which it holds, or ANY_LINK */
} RateOffer;
typedef VECTOR(RateOffer) RateOffers;

/* "10GE", or "10GE=2000". */
bool offer_parse(const char *text, RateOffer *offer);
/* From a table with the columns rate and price, and perhaps link, or from and to. False after an error. */
bool offers_read(RateOffers *offers, const Network *network, const char *path);
/* A link's own price for a rate replaces the general one. */
bool offer_holds_for(RateOffers offers, const RateOffer *offer, size_t link);

#endif
