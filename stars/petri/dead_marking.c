/* When a run has ended, finds the transitions that can never fire again. It starts from all that may still move, and
 * adds whatever that may enable, so what is left out is dead for certain. */
#include "base/disjoint_sets.h"
#include "net.h"

#include <orrery/roles.h>

/* A star of the model. */
typedef struct {
    SetLink part;            /* of the model; its leader holds what concerns all of it */
    bool may_send;           /* a transition, or a star outside the net */
    bool may_gain, may_lose; /* a place */
    bool has_takers;
    bool part_may_fire, is_reported;
    OrrTime part_fired_at;
} Prospect;

typedef struct {
    PetriNet *net;
    Prospect *stars;
    bool *is_live;   /* by mode */
    bool may_change; /* something in the model may */
    VECTOR(const OrrBlock *) senders;
    VECTOR(const PetriMode *) candidates;
} Prospects;

static Prospect *prospect_of(const Prospects *prospects, const OrrBlock *block)
{
    return &prospects->stars[orr_block_index(block)];
}

/* Whether it sends only what it has received. */
static bool only_passes_on(const OrrBlock *block)
{
    static const char *const classes[] = {"Assign",     "Branch", "ClassSwitch", "FifoStation", "Fork",
                                          "If",         "Join",   "Measure",     "Probe",       "Recorder",
                                          "RoundRobin", "Sink",   "Switch",      "station"};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (orr_has_class(block, classes[i]))
            return true;
    return orr_has_role(block, ORR_ROLE_QUEUE) || orr_has_role(block, ORR_ROLE_SERVER) ||
           orr_has_role(block, ORR_ROLE_DELAY);
}

static void note_change(Prospects *prospects, const PetriPlace *place, bool *flag)
{
    if (*flag)
        return;
    *flag = true;
    for (int32_t job_class = ANY_COLOUR; job_class < (int32_t)orr_symbol_count(place, "job_class"); job_class++) {
        const TokenStock *stock = job_class == ANY_COLOUR ? &place->all : &place->classes[job_class];
        for (size_t i = 0; i < stock->readers.count; i++)
            STAR_PUSH(prospects->net->star, prospects->candidates, stock->readers.items[i]);
    }
}

/* A place passes on what it drops. */
static void note_arrival(Prospects *prospects, const OrrBlock *block, bool may_be_dropped)
{
    PetriNode node = prospects->net->nodes[orr_block_index(block)];
    Prospect *prospect = prospect_of(prospects, block);
    if (node.place)
        note_change(prospects, node.place, &prospect->may_gain);
    if (node.transition || prospect->may_send || (node.place && !may_be_dropped))
        return;
    prospect->may_send = true;
    STAR_PUSH(prospects->net->star, prospects->senders, block);
}

static void note_particle(void *context, const OrrParticle *particle, const OrrBlock *holder)
{
    (void)particle;
    Prospects *prospects = context;
    if (!prospects->net->nodes[orr_block_index(holder)].place)
        note_arrival(prospects, holder, true);
}

static bool may_be_enabled(const Prospects *prospects, const PetriMode *mode)
{
    bool may = !mode->is_stalled || (mode->is_watching && prospects->may_change);
    for (size_t i = 0; may && i < mode->takes.count; i++) {
        const PetriArc *arc = &mode->takes.items[i];
        may = arc_stock(arc)->count >= arc->tokens || prospect_of(prospects, arc->wire->block)->may_gain;
    }
    for (size_t i = 0; may && i < mode->inhibitors.count; i++) {
        const PetriArc *arc = &mode->inhibitors.items[i];
        may = arc_stock(arc)->count < arc->tokens || prospect_of(prospects, arc->wire->block)->may_lose;
    }
    for (size_t i = 0; may && i < mode->gains.count; i++) {
        const PetriArc *arc = &mode->gains.items[i];
        may = arc_stock(arc)->capacity - arc_stock(arc)->count >= arc->tokens ||
              prospect_of(prospects, arc->wire->block)->may_lose;
    }
    return may;
}

static void try_mode(Prospects *prospects, const PetriMode *mode)
{
    if (prospects->is_live[mode->index] || !may_be_enabled(prospects, mode))
        return;
    prospects->is_live[mode->index] = prospect_of(prospects, orr_block(mode->transition))->may_send = true;
    for (size_t i = 0; i < mode->takes.count; i++) {
        const PetriWire *wire = mode->takes.items[i].wire;
        note_change(prospects, wire->place, &prospect_of(prospects, wire->block)->may_lose);
    }
    for (size_t i = 0; i < mode->gives.count; i++)
        note_arrival(prospects, mode->gives.items[i].wire->block, false);
}

static void spread(Prospects *prospects)
{
    const PetriNet *net = prospects->net;
    prospects->may_change = prospects->senders.count > 0;
    for (size_t i = 0; i < net->modes.count; i++) {
        const PetriMode *mode = net->modes.items[i];
        prospects->may_change |= !mode->is_stalled && mode->clocks.running.count > 0;
        STAR_PUSH(net->star, prospects->candidates, mode);
    }
    while (prospects->senders.count + prospects->candidates.count > 0) {
        if (prospects->senders.count == 0) {
            try_mode(prospects, prospects->candidates.items[--prospects->candidates.count]);
            continue;
        }
        const OrrBlock *sender = prospects->senders.items[--prospects->senders.count];
        for (size_t i = 0; i < orr_connection_count(sender); i++)
            note_arrival(prospects, orr_connection(sender, i).to, true);
    }
}

/* ---- The parts of the model that wires hold together ---- */

static Prospect *part_of(const Prospects *prospects, size_t star)
{
    return set_leader(&prospects->stars[star].part);
}

static void find_parts(const Prospects *prospects)
{
    const PetriNet *net = prospects->net;
    size_t count = orr_star_count(net->star);
    for (size_t i = 0; i < count; i++) {
        const OrrBlock *block = orr_star_at(net->star, i);
        for (size_t k = 0; k < orr_connection_count(block); k++)
            set_join(&prospects->stars[i].part, &prospects->stars[orr_block_index(orr_connection(block, k).to)].part);
    }
    for (size_t i = 0; i < net->modes.count; i++) {
        const PetriMode *mode = net->modes.items[i];
        Prospect *part = part_of(prospects, orr_block_index(orr_block(mode->transition)));
        part->part_may_fire |= prospects->is_live[i];
        if (mode->transition->fired_at > part->part_fired_at)
            part->part_fired_at = mode->transition->fired_at;
        for (size_t k = 0; k < mode->takes.count; k++)
            prospect_of(prospects, mode->takes.items[k].wire->block)->has_takers = true;
    }
}

/* ---- Warnings ---- */

static const char *marking_text(const Prospects *prospects, const Prospect *part)
{
    enum { MOST_NAMED = 8 };
    const PetriNet *net = prospects->net;
    const char *text = "";
    for (size_t i = 0, named = 0; i < orr_star_count(net->star); i++) {
        const PetriPlace *place = net->nodes[i].place;
        if (!place || place->all.count == 0 || part_of(prospects, i) != part)
            continue;
        if (named == MOST_NAMED)
            return orr_format(net->star, "%s, ...", text);
        text = orr_format(net->star, "%s%s %s (%lld)", text, named++ ? "," : "the tokens are in", orr_path(place),
                          (long long)place->all.count);
    }
    return *text ? text : "no Place has a token; 'tokens' gives one some to start with";
}

static void warn_of_star(const Prospects *prospects, size_t index, size_t *warnings)
{
    PetriNode node = prospects->net->nodes[index];
    const Prospect *own = &prospects->stars[index];
    Prospect *part = part_of(prospects, index);
    if (node.transition && !part->part_may_fire && !part->is_reported) {
        part->is_reported = true;
        ++*warnings;
        orr_warn_as(node.transition, "deadlock", NULL,
                    "its net is dead since %s, so the results are not those of a steady state: no Transition can "
                    "fire again, and %s",
                    orr_time_text(node.transition, orr_seconds(node.transition, part->part_fired_at)),
                    marking_text(prospects, part));
    } else if (node.place && part->part_may_fire && node.place->all.count > 0 && own->has_takers && own->may_gain &&
               !own->may_lose) {
        ++*warnings;
        orr_warn_as(node.place, "deadlock", NULL,
                    "its tokens (%lld so far) wait for ever, as no Transition that takes them can fire again, so the "
                    "results are not those of a steady state",
                    (long long)node.place->all.count);
    }
}

void warn_of_dead_markings(PetriNet *net)
{
    enum { MOST_WARNINGS = 20 };
    if (net->is_awake || net->tokens_under_way > 0 || net->stale.count > 0) /* it never ran, or was cut short */
        return;
    size_t count = orr_star_count(net->star);
    Prospects prospects = {net, orr_alloc(net->star, count, sizeof(Prospect)),
                           orr_alloc(net->star, net->modes.count, sizeof(bool))};
    if (!orr_visit_particles(net->owner, note_particle, &prospects))
        return;
    for (size_t i = 0; i < count; i++)
        if (!net->nodes[i].place && !only_passes_on(orr_star_at(net->star, i)))
            note_arrival(&prospects, orr_star_at(net->star, i), true);
    spread(&prospects);
    find_parts(&prospects);
    for (size_t i = 0, warnings = 0; i < count && warnings < MOST_WARNINGS; i++)
        warn_of_star(&prospects, i, &warnings);
}
