/* Puts the net together, and steps it: looks again at the modes whose places have changed, and fires one. */
#include "net.h"

enum { MOST_FIRINGS_IN_AN_INSTANT = 2000000 };

static void complete(void *assembly)
{
    PetriNet *net = assembly;
    arcs_find_wires(net);
    for (size_t i = 0; i < orr_star_count(net->star); i++) {
        PetriTransition *transition = net->nodes[i].transition;
        net->owner = net->owner ? net->owner : transition;
        for (size_t k = 0; transition && k < transition->mode_count; k++) {
            PetriMode *mode = &transition->modes[k];
            mode->index = net->modes.count;
            STAR_PUSH(net->star, net->modes, mode);
            arcs_read(mode);
            net_make_stale(mode);
            net->has_watchers |= mode->is_watching;
        }
    }
    conflict_setup(net);
}

PetriNet *net_join(void *star, PetriNode node)
{
    PetriNet *net = orr_assembly(star, "petri net", sizeof *net, complete);
    if (!net->star) {
        net->star = star;
        net->nodes = orr_alloc(star, orr_star_count(star), sizeof *net->nodes);
    }
    net->nodes[orr_block_index(orr_block(star))] = node;
    orr_keep_together(star, orr_block(net->star));
    return net;
}

void net_make_stale(PetriMode *mode)
{
    PetriNet *net = mode->transition->net;
    if (!mode->is_stale)
        STAR_PUSH(net->star, net->stale, mode);
    mode->is_stale = true;
}

void net_note_change(PetriNet *net, const TokenStock *stock)
{
    net->is_disturbed = true;
    for (size_t i = 0; i < stock->readers.count; i++)
        net_make_stale(stock->readers.items[i]);
}

void net_wake(PetriNet *net)
{
    if (net->is_awake || !net->owner)
        return;
    net->is_awake = true;
    orr_cancel(&net->owner->step);
    orr_wake_after(&net->owner->step, 0, ORR_NO_TAG);
}

/* ---- Enabling ---- */

typedef PetriMode *ModePointer;

static inline bool is_due_before(const ModePointer *a, const ModePointer *b)
{
    return (*a)->due < (*b)->due;
}

static inline void put_mode(PetriMode **heap, size_t position, PetriMode *mode)
{
    heap[position] = mode;
    mode->position = position;
}

DEFINE_TRACKING_HEAP(modes_due, ModePointer, is_due_before, put_mode)

static void schedule(PetriNet *net, PetriMode *mode, OrrTime due)
{
    if (due == mode->due)
        return;
    if (mode->due != ORR_NEVER)
        modes_due_remove(net->agenda.items, &net->agenda.count, mode->position);
    mode->due = due;
    if (due == ORR_NEVER)
        return;
    STAR_RESERVE(net->star, net->agenda);
    modes_due_insert(net->agenda.items, &net->agenda.count, mode);
}

/* How many firings the marking allows at once, up to the mode's servers. */
static int64_t enabling_degree(const PetriMode *mode)
{
    int64_t degree = mode->servers;
    for (size_t i = 0; i < mode->takes.count && degree > 0; i++) {
        const PetriArc *arc = &mode->takes.items[i];
        int64_t firings = arc_stock(arc)->count / arc->tokens;
        degree = firings < degree ? firings : degree;
    }
    for (size_t i = 0; i < mode->gains.count && degree > 0; i++) {
        const PetriArc *arc = &mode->gains.items[i];
        int64_t firings = (arc_stock(arc)->capacity - arc_stock(arc)->count) / arc->tokens;
        degree = firings < degree ? firings : degree;
    }
    for (size_t i = 0; i < mode->inhibitors.count && degree > 0; i++)
        if (arc_stock(&mode->inhibitors.items[i])->count >= mode->inhibitors.items[i].tokens)
            degree = 0;
    return degree;
}

/* Whether the mode is ready to fire. Its formulas are worked out only in markings that enable it. */
static bool refresh(PetriNet *net, PetriMode *mode)
{
    int64_t degree = enabling_degree(mode);
    bool is_enabled = degree > 0 && (!mode->guard || orr_evaluate(mode->guard, NULL) != 0), is_ready = is_enabled;
    if (mode->time) {
        clocks_run(mode, is_enabled ? degree : 0);
        OrrTime due = clocks_due(mode);
        is_ready = due <= orr_now(net->star);
        schedule(net, mode, is_ready ? ORR_NEVER : due);
    }
    double weight = !is_ready ? 0 : mode->weight ? orr_evaluate(mode->weight, NULL) : 1;
    conflict_enter(net, mode, weight);
    mode->is_stale = false;
    mode->is_stalled =
        degree > 0 && weight == 0 && (is_ready || !is_enabled || (mode->speed && mode->clocks.speed == 0));
    return weight > 0;
}

/* ---- Firing ---- */

static _Noreturn void refuse_endless_instant(const PetriNet *net, const PetriMode *latest)
{
    enum { LATELY = 1000, MOST_NAMED = 6 };
    const char *names = "";
    size_t named = 0;
    const PetriTransition *previous = NULL;
    for (size_t i = 0; i < net->modes.count && named <= MOST_NAMED; i++) {
        const PetriMode *mode = net->modes.items[i];
        if (mode->latest_firing + LATELY < net->firings || mode->transition == previous)
            continue;
        previous = mode->transition;
        names =
            orr_format(net->star, "%s%s%s", names, named ? ", " : "", named < MOST_NAMED ? orr_path(previous) : "...");
        named++;
    }
    orr_fail_as(latest->transition, "time-stands-still", NULL,
                "the net has fired %d times in one instant, lately at %s; give a Transition of that loop a 'time', or "
                "give the loop a way out",
                MOST_FIRINGS_IN_AN_INSTANT, names);
}

static void fire(PetriNet *net, PetriMode *mode)
{
    PetriTransition *transition = mode->transition;
    OrrTime now = orr_now(transition);
    if (now != net->fired_at)
        net->firings_before_now = net->firings;
    if (net->firings - net->firings_before_now == MOST_FIRINGS_IN_AN_INSTANT)
        refuse_endless_instant(net, mode);
    net->fired_at = transition->fired_at = now;
    mode->latest_firing = ++net->firings;
    orr_count(&mode->firings.count, 1);
    orr_count(&transition->all.count, 1);
    if (mode->time)
        clocks_end_first(mode);
    net_make_stale(mode);
    firing_begin(mode);
}

/* A formula's watch may expire later in this microstep, so the mode that is chosen is asked again. */
static PetriMode *choose(PetriNet *net)
{
    while (net->stale.count > 0)
        refresh(net, net->stale.items[--net->stale.count]);
    while (net->agenda.count > 0 && net->agenda.items[0]->due <= orr_now(net->star))
        refresh(net, net->agenda.items[0]);
    PetriMode *mode = conflict_resolve(net);
    while (mode && mode->is_watching && !refresh(net, mode))
        mode = conflict_resolve(net);
    return mode;
}

void net_step(PetriNet *net)
{
    net->is_awake = false;
    if (net->tokens_under_way > 0) /* the last of them wakes it */
        return;
    if (net->has_watchers && net->is_disturbed) { /* their watches expire in this microstep */
        net->is_disturbed = false;
        net_wake(net);
        return;
    }
    PetriMode *mode = choose(net);
    if (mode)
        fire(net, mode);
    else if (net->agenda.count > 0)
        orr_wake_after(&net->owner->step, net->agenda.items[0]->due - orr_now(net->star), ORR_NO_TAG);
}
