/* What a link layer adds to an IP packet. */
#ifndef NET_FRAMING_H
#define NET_FRAMING_H

#include <math.h>

typedef enum { ORR_FRAMING_NONE, ORR_FRAMING_ETHERNET, ORR_FRAMING_PPP, ORR_FRAMING_AAL5 } OrrFraming;
#define ORR_FRAMING_CHOICES "none ethernet ppp aal5"

#define ORR_ATM_CELL_BYTES 53

/* AAL5 adds an 8-byte trailer and pads to whole 48-byte payloads. */
static inline double orr_aal5_cells(double bytes)
{
    return ceil((bytes + 8) / 48);
}

/* The bytes for which a packet occupies the line. */
static inline double orr_framed_bytes(OrrFraming framing, double bytes)
{
    switch (framing) {
    case ORR_FRAMING_ETHERNET: /* padding to 46; preamble 8, header 14, check sequence 4, gap 12 */
        return (bytes < 46 ? 46 : bytes) + 38;
    case ORR_FRAMING_PPP: /* flag 1, address 1, control 1, protocol 2, check sequence 2 */
        return bytes + 7;
    case ORR_FRAMING_AAL5:
        return orr_aal5_cells(bytes) * ORR_ATM_CELL_BYTES;
    default:
        return bytes;
    }
}

#endif
