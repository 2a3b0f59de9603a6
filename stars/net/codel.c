/* CoDel (RFC 8289): signals congestion, ever more often, while packets keep waiting longer than a target. */
#include "codel.h"

#include <math.h>

void codel_setup(CodelLaw *law)
{
    law->target = orr_ticks(law, law->target_seconds);
    law->interval = orr_ticks(law, law->interval_seconds);
}

/* RFC 8289, 5.6. With at most one packet's worth left, a drop could leave the line idle. */
static bool is_overdue(CodelLaw *law, CodelQueue *queue, const OrrParticle *packet, double bytes_behind, OrrTime now)
{
    law->largest_packet = packet->size > law->largest_packet ? packet->size : law->largest_packet;
    if (now - packet->entered < law->target || bytes_behind <= law->largest_packet)
        queue->overdue_at = ORR_NEVER;
    else if (queue->overdue_at == ORR_NEVER)
        queue->overdue_at = orr_time_add(now, law->interval);
    return now >= queue->overdue_at;
}

/* RFC 8289, 5.5: soon after a spell, resumes at the pace that ended it. */
static void begin_spell(const CodelLaw *law, CodelQueue *queue, OrrTime now)
{
    int64_t added = queue->count - queue->first_count;
    bool recent = (now - queue->next_signal) / 16 < law->interval;
    queue->count = queue->first_count = added > 1 && recent ? added : 1;
    queue->next_signal = now;
    queue->signalling = true;
}

OrrVerdict codel_judge(CodelLaw *law, CodelQueue *queue, const OrrParticle *packet, double bytes_behind, OrrTime now)
{
    if (!is_overdue(law, queue, packet, bytes_behind, now)) {
        queue->signalling = false;
        return ORR_PASS;
    }
    if (!queue->signalling)
        begin_spell(law, queue, now);
    else if (now >= queue->next_signal)
        queue->count++;
    else
        return ORR_PASS;
    OrrTime gap = orr_ticks(law, law->interval_seconds / sqrt((double)queue->count));
    queue->next_signal = orr_time_add(queue->next_signal, gap);
    orr_count(&law->signals, 1);
    return ORR_SIGNAL;
}

/* ---- The discipline ---- */

typedef struct {
    CodelLaw law;
    CodelQueue queue;
} Codel;

static void setup(void *state, const OrrPortState *port)
{
    (void)port;
    Codel *self = state;
    codel_setup(&self->law);
    self->queue = CODEL_QUEUE_AT_REST;
}

static OrrVerdict depart(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    Codel *self = state;
    return codel_judge(&self->law, &self->queue, packet, port->bytes, port->now);
}

const OrrModuleClass codel_discipline = {
    .family = "queue",
    .name = "codel",
    .doc = "Controlled delay: drops or marks departures, ever more often, while the wait stays above a target.",
    .size = sizeof(Codel),
    .params = ORR_PARAMS(CODEL_PARAMS),
    .metrics = ORR_METRICS(CODEL_METRICS),
    .operations = &(const OrrDiscipline){.setup = setup, .depart = depart},
};
