/* Deficit round robin (Shreedhar and Varghese): classes take turns, and each turn adds to the bytes that one may send.
 */
#include "traffic_class.h"

#include <orrery/scheduler.h>

typedef struct DrrClass {
    double quantum, deficit; /* bytes */
    struct DrrClass *next;
    bool is_listed;
} DrrClass;

typedef struct {
    OrrClassRandom weights;
    double quantum;
    DrrClass *classes;
    DrrClass *first, *last; /* of those that may have packets, in the order of their turns */
    size_t listed;
    bool turn_has_begun; /* the first has had its quantum */
} Drr;

static void setup(void *state, const OrrPortClasses *port)
{
    Drr *self = state;
    self->classes = orr_alloc(self, port->count, sizeof *self->classes);
    for (size_t i = 0; i < port->count; i++)
        self->classes[i].quantum = self->quantum * traffic_class_number(self, "weights", self->weights, i, 1);
}

static void append(Drr *self, DrrClass *class)
{
    class->next = NULL;
    class->is_listed = true;
    *(self->first ? &self->last->next : &self->first) = class;
    self->last = class;
    self->listed++;
}

static void activate(void *state, const OrrPortClasses *port, size_t job_class)
{
    (void)port;
    Drr *self = state;
    if (!self->classes[job_class].is_listed)
        append(self, &self->classes[job_class]);
}

static const OrrParticle *first_packet(const Drr *self, const OrrPortClasses *port, const DrrClass *class)
{
    return port->queues[class - self->classes].first;
}

/* A class that has nothing left saves nothing up. */
static void end_turn(Drr *self, const OrrPortClasses *port)
{
    DrrClass *class = self->first;
    self->first = class->next;
    self->listed--;
    self->turn_has_begun = class->is_listed = false;
    if (first_packet(self, port, class))
        append(self, class);
    else
        class->deficit = 0;
}

/* With packets far larger than the quanta, many rounds would pass before any class could send. */
static void skip_idle_rounds(Drr *self, const OrrPortClasses *port)
{
    double rounds = INFINITY;
    for (const DrrClass *class = self->first; class; class = class->next)
        rounds = fmin(rounds, ceil((first_packet(self, port, class)->size - class->deficit) / class->quantum) - 1);
    for (DrrClass *class = self->first; class && rounds > 0; class = class->next)
        class->deficit += rounds * class->quantum;
}

static size_t choose(void *state, const OrrPortClasses *port)
{
    Drr *self = state;
    for (size_t turns_left = self->listed + 1;;) {
        DrrClass *class = self->first;
        const OrrParticle *packet = first_packet(self, port, class);
        class->deficit += self->turn_has_begun ? 0 : class->quantum;
        self->turn_has_begun = true;
        if (packet && !(packet->size > class->deficit))
            return (size_t)(class - self->classes);
        end_turn(self, port);
        if (--turns_left == 0) {
            skip_idle_rounds(self, port);
            turns_left = self->listed;
        }
    }
}

static void depart(void *state, const OrrPortClasses *port, const OrrParticle *packet)
{
    Drr *self = state;
    self->first->deficit -= packet->size;
    if (!first_packet(self, port, self->first))
        end_turn(self, port);
}

const OrrModuleClass drr_scheduler = {
    .family = ORR_SCHEDULER_FAMILY,
    .name = "drr",
    .doc = "Deficit round robin: the classes that have packets share the line's bytes by weight.",
    .size = sizeof(Drr),
    .params = ORR_PARAMS({"weights", ORR_FIELD(Drr, weights), .range = "[1e-9, 1e9]", .optional = true,
                          .doc = "By class, as in [voice: 4, default: 1]; 1 for a class that it leaves out"},
                         {"quantum", ORR_FIELD(Drr, quantum), .unit = "B", .value = "1500B", .range = "[1, 1e12]",
                          .doc = "What a class of weight 1 may send in each turn"}),
    .operations = &(const OrrScheduler){setup, activate, choose, depart},
};
