/* Turns the wires at each transition, and its `takes`, `gives` and `inhibit_at`, into the arcs of each of its modes. */
#include "net.h"

#include <stdlib.h>
#include <string.h>

/* ---- Wires ---- */

static void add_place_wire(PetriPlace *place, PetriTransition *to, OrrConnection wire, size_t index)
{
    if (!to)
        orr_fail_as(place, "bad-wire", NULL,
                    "a Place gives its tokens only to Transitions, not to '%s'; put a Transition between them",
                    orr_block_path(wire.to));
    PetriWires *wires = strcmp(wire.input, "in") == 0 ? &to->inputs : &to->inhibitors;
    if (wires->count > 0 && wires->items[wires->count - 1].place == place)
        orr_fail_as(to, "bad-wire", NULL, "'%s' is wired to '%s' twice; lay one wire, and set its number of tokens",
                    orr_path(place), wire.input);
    STAR_PUSH(to, *wires, (PetriWire){orr_block(place), place, index});
}

static void follow_wires(PetriNet *net, const OrrBlock *block)
{
    PetriNode from = net->nodes[orr_block_index(block)];
    for (size_t i = 0, index = 0; i < orr_connection_count(block); i++) {
        OrrConnection wire = orr_connection(block, i);
        PetriNode to = net->nodes[orr_block_index(wire.to)];
        if (from.place && strcmp(wire.output, "out") == 0)
            add_place_wire(from.place, to.transition, wire, index++);
        else if (to.transition)
            orr_fail_as(to.transition, "bad-wire", NULL,
                        "a Transition takes its tokens only from Places, not from %s.%s; put a Place between them",
                        orr_block_path(block), wire.output);
        else if (from.transition)
            STAR_PUSH(from.transition, from.transition->outputs, (PetriWire){wire.to, to.place, index++});
        else if (to.place)
            to.place->use = HOLDS_JOBS;
    }
}

void arcs_find_wires(PetriNet *net)
{
    for (size_t i = 0; i < orr_star_count(net->star); i++)
        follow_wires(net, orr_star_at(net->star, i));
}

/* ---- Their tokens ---- */

/* A block's path from the innermost galaxy that holds the transition too. */
static const char *relative_path(const PetriTransition *transition, const OrrBlock *block)
{
    const char *path = orr_block_path(block);
    for (const OrrBlock *galaxy = orr_block_parent(orr_block(transition)); orr_block_parent(galaxy);
         galaxy = orr_block_parent(galaxy)) {
        size_t length = strlen(orr_block_path(galaxy));
        if (strncmp(path, orr_block_path(galaxy), length) == 0 && path[length] == '.')
            return path + length + 1;
    }
    return path;
}

/* The name of a galaxy or an array stands for all that is in it. */
static bool names_path(const char *label, const char *path)
{
    size_t length = strlen(label);
    return strncmp(path, label, length) == 0 && strchr(".[", path[length]);
}

static bool names_some_wire(const PetriTransition *transition, const char *label, const PetriWires *wires)
{
    for (size_t i = 0; i < wires->count; i++)
        if (names_path(label, relative_path(transition, wires->items[i].block)))
            return true;
    return false;
}

static bool goes_by_block(const PetriTransition *transition, const char *param, const OrrNested *value,
                          const PetriWires *wires)
{
    const char *stranger = NULL;
    bool names_block = false;
    for (size_t i = 0; i < value->count && value->items[i].label; i++) {
        const char *label = value->items[i].label;
        if (strcmp(label, "default") == 0 || names_some_wire(transition, label, wires))
            names_block = true;
        else
            stranger = label;
    }
    if (names_block && stranger)
        orr_fail_as(transition, "unknown-name", param,
                    "'%s' goes by block, but none called '%s' is at the end of such an arc", param, stranger);
    return names_block;
}

/* The longest name wins. */
static const OrrNested *item_for_path(const OrrNested *list, const char *path)
{
    const OrrNested *best = NULL;
    for (const OrrNested *item = list->items; item < list->items + list->count; item++)
        if (names_path(item->label, path) && (!best || strlen(item->label) > strlen(best->label)))
            best = item;
    return best ? best : item_for(list, "default");
}

static void add_arc(PetriMode *mode, PetriArcs *arcs, PetriArc arc)
{
    if (arc.tokens > 0)
        STAR_PUSH(mode->transition, *arcs, arc);
}

static PetriArcs read_arcs(PetriMode *mode, const char *param, const OrrNested *value, const PetriWires *wires)
{
    const PetriTransition *transition = mode->transition;
    const OrrNested *all = value_for_mode(mode, param, value);
    if (wires->count == 0 && all && (all->count > 0 || all->number > 1))
        orr_fail_as(transition, "bad-wire", param, "'%s' counts tokens, but no such arc is wired", param);
    bool by_block = all && goes_by_block(transition, param, all, wires);
    PetriArcs arcs = {0};
    for (size_t i = 0; i < wires->count; i++) {
        const PetriWire *wire = &wires->items[i];
        const OrrNested *own = by_block ? item_for_path(all, relative_path(transition, wire->block)) : all;
        if (!own || !own->is_list)
            add_arc(mode, &arcs, (PetriArc){wire, ANY_COLOUR, own ? whole_number_of(transition, param, own) : 1});
        for (size_t k = 0; own && k < own->count; k++) {
            uint16_t job_class = class_of_label(transition, param, &own->items[k]);
            add_arc(mode, &arcs, (PetriArc){wire, job_class, whole_number_of(transition, param, &own->items[k])});
        }
    }
    return arcs;
}

/* ---- What follows from them ---- */

static int likelihood_of_jobs(const PetriArc *arc)
{
    return 2 * (arc->wire->place ? 1 + (int)arc->wire->place->use : 0) + (arc->job_class != ANY_COLOUR);
}

static int jobs_first(const void *left, const void *right)
{
    const PetriArc *a = left, *b = right;
    if (likelihood_of_jobs(a) != likelihood_of_jobs(b))
        return likelihood_of_jobs(a) - likelihood_of_jobs(b);
    if (a->wire->block != b->wire->block)
        return orr_block_index(a->wire->block) < orr_block_index(b->wire->block) ? -1 : 1;
    return a->wire != b->wire ? (a->wire > b->wire) - (a->wire < b->wire) : a->job_class - b->job_class;
}

static void put_in_order(PetriArcs *arcs)
{
    if (arcs->count > 1)
        qsort(arcs->items, arcs->count, sizeof *arcs->items, jobs_first);
}

static void add_to_gains(const PetriArcs *arcs, int64_t sign)
{
    for (size_t i = 0; i < arcs->count; i++) {
        const PetriArc *arc = &arcs->items[i];
        if (arc->wire->place)
            arc->wire->place->all.gain += sign * arc->tokens;
        if (arc->wire->place && arc->job_class != ANY_COLOUR)
            arc->wire->place->classes[arc->job_class].gain += sign * arc->tokens;
    }
}

/* Leaves every stock's gain at 0. */
static void collect_gains(PetriMode *mode, const PetriArcs *arcs)
{
    for (size_t i = 0; i < arcs->count; i++) {
        const PetriArc *arc = &arcs->items[i];
        const int32_t classes[] = {ANY_COLOUR, arc->job_class};
        for (size_t k = 0; arc->wire->place && k < COUNT_OF(classes); k++) {
            TokenStock *stock = place_stock(arc->wire->place, classes[k]);
            if (stock->capacity < INT64_MAX)
                add_arc(mode, &mode->gains, (PetriArc){arc->wire, classes[k], stock->gain});
            stock->gain = 0;
        }
    }
}

static void find_gains(PetriMode *mode)
{
    for (size_t i = 0; i < mode->gives.count; i++) {
        const PetriPlace *place = mode->gives.items[i].wire->place;
        if (place && place->limits_classes && mode->gives.items[i].job_class == ANY_COLOUR)
            orr_fail_as(mode->transition, "parameter-conflict", "gives",
                        "'%s' has a 'class_capacity', so 'gives' must name the classes of its tokens, as in [red: 1]",
                        orr_path(place));
    }
    add_to_gains(&mode->gives, 1);
    add_to_gains(&mode->takes, -1);
    collect_gains(mode, &mode->gives);
    collect_gains(mode, &mode->takes);
}

static void add_reader(PetriMode *mode, const PetriArcs *arcs)
{
    for (size_t i = 0; i < arcs->count; i++)
        STAR_PUSH(mode->transition, arc_stock(&arcs->items[i])->readers, mode);
}

static void refuse_endless_firing(const PetriMode *mode)
{
    const PetriTransition *transition = mode->transition;
    const char *subject = mode->name ? orr_format(mode->transition, "its mode '%s'", mode->name) : "it";
    if (mode->takes.count + mode->gains.count > 0)
        return;
    if (mode->time && mode->servers == INT64_MAX)
        orr_fail_as(transition, "parameter-conflict", "servers",
                    "%s takes no tokens, so infinitely many 'servers' would fire without end; give a number", subject);
    if (!mode->time && mode->inhibitors.count == 0 && !mode->guard && !mode->is_watching)
        orr_fail_as(transition, "time-stands-still", NULL,
                    "%s is immediate and takes no tokens, so it would fire without end; wire a Place to 'in', or give "
                    "it a 'time'",
                    subject);
}

void arcs_read(PetriMode *mode)
{
    const PetriTransition *transition = mode->transition;
    mode->takes = read_arcs(mode, "takes", &transition->takes, &transition->inputs);
    mode->gives = read_arcs(mode, "gives", &transition->gives, &transition->outputs);
    mode->inhibitors = read_arcs(mode, "inhibit_at", &transition->inhibit_at, &transition->inhibitors);
    put_in_order(&mode->takes);
    put_in_order(&mode->gives);
    find_gains(mode);
    refuse_endless_firing(mode);
    add_reader(mode, &mode->takes);
    add_reader(mode, &mode->inhibitors);
    add_reader(mode, &mode->gains);
}
