/* Segmenter: cuts each packet into ATM cells by AAL5. */
#include "cell.h"
#include "foresight.h"
#include "hash.h"

#include "net/framing.h"
#include <orrery/star.h>

#include <string.h>

typedef struct {
    OrrOutput out;
    uint32_t serial;
    OrrCount packets, cells;
} Segmenter;

/* Segmenters that feed one line start from different numbers. */
static void setup(void *star)
{
    Segmenter *self = star;
    self->serial = hash_of_path(orr_path(star));
}

static void check_next_stop(void *star)
{
    NextStop next = next_stop(star, orr_block(star));
    if (next.block && strcmp(orr_block_class(next.block), "Segmenter") == 0)
        orr_fail_as(star, "bad-wire", NULL,
                    "its cells reach %s, but a cell cannot be cut again; put a Reassembler between them",
                    orr_block_path(next.block));
}

static void receive(void *star, OrrParticle *packet)
{
    Segmenter *self = star;
    if (packet->part)
        orr_fail_as(star, "bad-wire", NULL, "a cell cannot be cut again; put a Reassembler before this star");
    double bytes = ceil(packet->size);
    if (bytes > LARGEST_AAL5_PACKET)
        orr_fail_as(star, "out-of-range", NULL, "a packet of %.0f B is more than the %d B that AAL5 carries", bytes,
                    LARGEST_AAL5_PACKET);
    unsigned cells = (unsigned)orr_aal5_cells(bytes);
    orr_count(&self->packets, 1);
    orr_count(&self->cells, cells);
    packet->part = cell_part(self->serial++, (uint32_t)bytes);
    packet->size = ORR_ATM_CELL_BYTES;
    for (unsigned cell = 1; cell < cells; cell++)
        orr_send(&self->out, orr_copy(star, packet));
    orr_send(&self->out, packet);
}

const OrrStarClass segmenter_star = {
    .name = "Segmenter",
    .doc = "Cuts each packet into 53-byte ATM cells, by AAL5.",
    .size = sizeof(Segmenter),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Packets of up to 65535 B"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Segmenter, out), .doc = "All of a packet's cells, at once"}),
    .metrics = ORR_METRICS({"packets", ORR_FIELD(Segmenter, packets), .doc = "Packets cut"},
                           {"cells", ORR_FIELD(Segmenter, cells), .doc = "Cells sent"}),
    .setup = setup,
    .after_setup = check_next_stop,
};
