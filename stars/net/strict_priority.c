/* Strict priority: a class is served only while no more urgent one has a packet. Sending is never interrupted. */
#include "traffic_class.h"

#include <orrery/scheduler.h>

#include <string.h>

/* Not "job_class", where a misspelt name would become a class of its own. */
#define ORDER_FAMILY "scheduled_class"

typedef struct {
    size_t rank;    /* its place in `order`; the same for all that it leaves out */
    bool is_listed; /* among `active` */
} RankedClass;

typedef struct {
    OrrSymbols order;
    RankedClass *classes;
    size_t *active, active_count; /* the classes that may have packets, in no order */
    bool has_warned;
} StrictPriority;

static void setup(void *state, const OrrPortClasses *port)
{
    StrictPriority *self = state;
    self->classes = orr_alloc(self, port->count, sizeof *self->classes);
    self->active = orr_alloc(self, port->count, sizeof *self->active);
    for (size_t i = 0; i < port->count; i++)
        self->classes[i].rank = self->order.count;
    for (size_t i = 0; i < self->order.count; i++) {
        const char *name = orr_symbol_name(self, ORDER_FAMILY, self->order.items[i].number);
        size_t job_class = orr_symbol_number(self, "job_class", name);
        if (!job_class && strcmp(name, "0") != 0)
            orr_warn(self, "scheduler", "'order' lists the class '%s', which no job has", name);
        else if (self->classes[job_class].rank < i)
            orr_fail_as(self, "duplicate-name", "scheduler", "'order' lists the class '%s' twice", name);
        else
            self->classes[job_class].rank = i;
    }
}

static void activate(void *state, const OrrPortClasses *port, size_t job_class)
{
    (void)port;
    StrictPriority *self = state;
    if (!self->classes[job_class].is_listed)
        self->active[self->active_count++] = job_class;
    self->classes[job_class].is_listed = true;
}

/* Classes are numbered in order of name. */
static bool goes_first_by_name(StrictPriority *self, size_t one, size_t other)
{
    if (one && other && !self->has_warned) {
        const char *first = traffic_class_label(self, one < other ? one : other);
        const char *second = traffic_class_label(self, one < other ? other : one);
        orr_warn(self, "scheduler",
                 "it serves '%s' before '%s' only because of their names; say which goes first, as in priority(order: "
                 "[%s, %s])",
                 first, second, first, second);
        self->has_warned = true;
    }
    return one && (!other || one < other);
}

static bool goes_first(StrictPriority *self, const OrrPortClasses *port, size_t one, size_t other)
{
    const OrrParticle *ones = port->queues[one].first, *others = port->queues[other].first;
    if (self->classes[one].rank != self->classes[other].rank)
        return self->classes[one].rank < self->classes[other].rank;
    if (ones->priority != others->priority)
        return ones->priority > others->priority;
    if (!self->order.count)
        return goes_first_by_name(self, one, other);
    return ones->entered != others->entered ? ones->entered < others->entered : one < other;
}

static size_t choose(void *state, const OrrPortClasses *port)
{
    StrictPriority *self = state;
    size_t kept = 0, best = 0;
    for (size_t i = 0; i < self->active_count; i++) {
        size_t job_class = self->active[i];
        self->classes[job_class].is_listed = port->queues[job_class].packets > 0;
        if (!self->classes[job_class].is_listed)
            continue;
        if (!kept || goes_first(self, port, job_class, best))
            best = job_class;
        self->active[kept++] = job_class;
    }
    self->active_count = kept;
    return best;
}

const OrrModuleClass priority_scheduler = {
    .family = ORR_SCHEDULER_FAMILY,
    .name = "priority",
    .doc = "Strict priority: sends from the most urgent class that has a packet.",
    .size = sizeof(StrictPriority),
    .params = ORR_PARAMS(
        {"order", ORR_FIELD(StrictPriority, order), .family = ORDER_FAMILY, .optional = true,
         .doc = "The classes, most urgent first; the others come last. If left out they go by their packets' "
                "priority, then by name, and packets with no class last"}),
    .operations = &(const OrrScheduler){.setup = setup, .activate = activate, .choose = choose},
};
