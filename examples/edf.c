/* A plug-in with a packet scheduler: earliest deadline first. Each class may wait for so long, and the packet whose
 * time is nearest its end goes next. */
#include <orrery/plugin.h>
#include <orrery/scheduler.h>

#include <math.h>

/* One for each port. */
typedef struct {
    OrrClassRandom deadlines;

    OrrTime *allowed; /* by class */
    OrrTally late;
} Edf;

static void setup(void *state, const OrrPortClasses *port)
{
    Edf *self = state;
    self->allowed = orr_alloc(self, port->count, sizeof *self->allowed);
    for (size_t job_class = 0; job_class < port->count; job_class++) {
        double seconds = orr_mean(&self->deadlines.of[job_class]); /* NaN for a class that is left out */
        self->allowed[job_class] = isnan(seconds) ? ORR_NEVER : orr_ticks(self, seconds);
    }
}

static OrrTime deadline_of(const Edf *self, const OrrParticle *packet)
{
    return orr_time_add(packet->entered, self->allowed[packet->job_class]);
}

static size_t choose(void *state, const OrrPortClasses *port)
{
    const Edf *self = state;
    const OrrParticle *best = NULL;
    for (size_t job_class = 0; job_class < port->count; job_class++) {
        const OrrParticle *first = port->queues[job_class].first;
        if (first && (!best || deadline_of(self, first) < deadline_of(self, best)))
            best = first;
    }
    return best ? best->job_class : 0;
}

static void depart(void *state, const OrrPortClasses *port, const OrrParticle *packet)
{
    Edf *self = state;
    orr_tally(&self->late, port->now > deadline_of(self, packet));
}

static const OrrModuleClass edf = {
    .family = ORR_SCHEDULER_FAMILY,
    .name = "edf",
    .doc = "Sends the packet whose class's deadline comes first.",
    .size = sizeof(Edf),
    .params = ORR_PARAMS({"deadlines", ORR_FIELD(Edf, deadlines), .unit = "s", .range = "[0, inf]",
                          .doc = "How long each class may wait, as in [voice: 5ms, default: 100ms]"}),
    .metrics = ORR_METRICS({"late", ORR_FIELD(Edf, late), .unit = "%", .doc = "Share of the packets that wait longer"}),
    .operations = &(const OrrScheduler){.setup = setup, .choose = choose, .depart = depart},
};

static void register_classes(OrrRegistry *registry)
{
    orr_register_module(registry, &edf);
}

ORR_PLUGIN(register_classes);
