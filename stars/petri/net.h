/* A model's Places and Transitions make one Petri net, which fires at most once in a microstep. A firing's tokens cross
 * their wires in that microstep, so the next one finds the whole new marking. */
#ifndef PETRI_NET_H
#define PETRI_NET_H

#include "base/containers.h"

#include <orrery/formula.h>
#include <orrery/wiring.h>

typedef struct PetriNet PetriNet;
typedef struct PetriMode PetriMode;
typedef struct PetriTransition PetriTransition;

enum { ANY_COLOUR = -1 };

/* ---- Places ---- */

/* One token, or all that is left of the initial tokens of one class, which become particles only as they leave. */
typedef struct PetriToken {
    OrrParticle *particle;
    int64_t count;
    OrrTime entered;
    uint16_t job_class;
    struct PetriToken *before, *after; /* in the order of leaving */
    struct PetriToken *next_of_class;  /* or among the unused ones */
} PetriToken;

/* A place's tokens of one class, or of all. */
typedef struct {
    OrrLevel tokens, empty;
    OrrTally sojourn;
    OrrCount arrivals, departures, dropped;
    int64_t count, capacity;
    int64_t promised; /* on their way from a transition */
    int64_t gain;     /* by one mode, while its arcs are read */
    PetriToken *first, *last;
    VECTOR(PetriMode *) readers; /* whose enabling depends on `count` */
} TokenStock;

typedef enum { TOKENS_FIFO, TOKENS_LIFO } TokenDiscipline;

/* Which tokens a firing takes for its jobs, the likeliest first. */
typedef enum { HOLDS_JOBS, HOLDS_EITHER, HOLDS_SPARES } PlaceUse;

typedef struct {
    TokenStock all;      /* first, so that one list of metrics fits the star and a class */
    TokenStock *classes; /* for every class, 0 included */
    OrrNested initial, class_capacity;
    int64_t capacity;
    TokenDiscipline discipline;
    OrrOutput out, dropped;
    PetriNet *net;
    PlaceUse use;
    uint16_t initial_class; /* of its first token */
    bool limits_classes;
} PetriPlace;

static inline TokenStock *place_stock(PetriPlace *place, int32_t job_class)
{
    return job_class == ANY_COLOUR ? &place->all : &place->classes[job_class];
}

/* Takes out the next token of that class, or of ANY_COLOUR. */
OrrParticle *place_take(PetriPlace *place, int32_t job_class);

/* ---- Transitions ---- */

/* A wire into or out of a transition. */
typedef struct {
    const OrrBlock *block; /* at its other end */
    PetriPlace *place;     /* the same, or NULL if that is no place */
    size_t index;          /* among the wires of the output that it leaves */
} PetriWire;

typedef VECTOR(PetriWire) PetriWires;

/* What one mode has a wire carry of one class, or of ANY_COLOUR. */
typedef struct {
    const PetriWire *wire;
    int32_t job_class;
    int64_t tokens;
    int64_t owed; /* during a firing */
} PetriArc;

typedef VECTOR(PetriArc) PetriArcs;

/* For an arc whose wire has a place. */
static inline TokenStock *arc_stock(const PetriArc *arc)
{
    return place_stock(arc->wire->place, arc->job_class);
}

/* A firing that is under way. A mode with a `speed` counts in `goal`, and any other, exactly, in `due`. */
typedef struct FiringClock {
    OrrTime due;
    double goal; /* the mode's `progress` at which it fires */
    size_t position;
    struct FiringClock *older, *newer;
} FiringClock;

typedef struct {
    VECTOR(FiringClock *) running; /* a heap */
    FiringClock *newest;
    FiringClock *stopped; /* under age memory: a stack, by `older`, with what each has left */
    double speed, progress;
    OrrTime since; /* when `progress` was right */
} FiringClocks;

typedef struct {
    OrrCount count;
    OrrLevel busy;
} Firings;

/* One way in which a transition can fire. */
struct PetriMode {
    Firings firings;
    PetriTransition *transition;
    const char *name;                          /* NULL for a transition's only one */
    OrrFormula *time, *speed, *guard, *weight; /* each may be NULL; without `time` it is immediate */
    int64_t servers, priority;
    PetriArcs takes, gives; /* in the order in which jobs are passed on */
    PetriArcs inhibitors;
    PetriArcs gains;     /* of the places with a capacity */
    bool is_watching;    /* some formula of these reads a level */
    bool follows_levels; /* `time` does */

    size_t index; /* among the net's modes */
    bool is_stale;
    bool is_stalled; /* the marking enables it, but its formulas keep it from firing */
    FiringClocks clocks;
    OrrTime due;
    size_t position;        /* in the net's agenda, if `due` is not ORR_NEVER */
    uint64_t latest_firing; /* by the net's count */
};

typedef enum { MEMORY_ENABLING, MEMORY_AGE } FiringMemory;

struct PetriTransition {
    Firings all; /* first, so that one list of metrics fits the star and a mode */
    OrrSymbols mode_names;
    OrrNested time, speed, guard, weight, servers, priority, takes, gives, inhibit_at;
    FiringMemory memory;
    OrrOutput out;
    OrrTimer step, watch;
    OrrRandom choice;
    PetriNet *net;
    PetriWires inputs, inhibitors, outputs;
    PetriMode *modes;
    size_t mode_count;
    OrrTime fired_at;
};

/* ---- The net ---- */

/* A star of the model, which is at most one of these. */
typedef struct {
    PetriPlace *place;
    PetriTransition *transition;
} PetriNode;

/* The modes that are ready to fire and go first, among those under one node of a tree. */
typedef struct {
    PetriMode *first; /* NULL if there are none */
    double weight;
    bool are_several;
} Contenders;

typedef struct {
    OrrParticle *particle;
    const PetriArc *arc;
} MovedToken;

struct PetriNet {
    void *star;             /* the first to join, which owns the memory */
    PetriTransition *owner; /* of the timer; NULL in a model with no transition */
    PetriNode *nodes;       /* by the index of the block */
    VECTOR(PetriMode *) modes, stale;
    VECTOR(PetriMode *) agenda; /* a heap, by `due` */
    Contenders *contenders;     /* a binary tree from index 1, with a leaf for each mode */
    size_t first_leaf;

    bool is_awake; /* it steps in the next microstep */
    bool has_watchers, is_disturbed;
    PetriMode *firing;
    VECTOR(MovedToken) taken, given;
    int64_t tokens_under_way;
    uint64_t firings, firings_before_now;
    OrrTime fired_at;

    PetriToken *unused_tokens;
    FiringClock *unused_clocks;
};

/* ---- net.c ---- */

/* In setup. */
PetriNet *net_join(void *star, PetriNode node);
void net_make_stale(PetriMode *mode);
/* After the count has changed. */
void net_note_change(PetriNet *net, const TokenStock *stock);
void net_wake(PetriNet *net);
void net_step(PetriNet *net);

/* ---- arcs.c ---- */

/* Finds every transition's wires, and what each place is used for. */
void arcs_find_wires(PetriNet *net);
void arcs_read(PetriMode *mode);

/* ---- labels.c ---- */

/* The item with this label, or else the one labelled `default`, or NULL. */
const OrrNested *item_for(const OrrNested *list, const char *label);
/* What a parameter says of one mode; NULL if it is left out or leaves the mode out. */
const OrrNested *value_for_mode(const PetriMode *mode, const char *param, const OrrNested *value);
/* Each fails unless the item is what it gives. `inf` gives INT64_MAX. */
int64_t whole_number_of(const void *star, const char *param, const OrrNested *item);
uint16_t class_of_label(const void *star, const char *param, const OrrNested *item);

/* ---- clocks.c ---- */

/* Starts or stops clocks until so many run. The newest stop first. */
void clocks_run(PetriMode *mode, int64_t count);
/* When the first runs out. */
OrrTime clocks_due(const PetriMode *mode);
void clocks_end_first(PetriMode *mode);

/* ---- conflict.c ---- */

void conflict_setup(PetriNet *net);
/* A weight of 0 withdraws the mode. */
void conflict_enter(PetriNet *net, PetriMode *mode, double weight);
/* NULL if none is ready. */
PetriMode *conflict_resolve(const PetriNet *net);

/* ---- firing.c ---- */

/* Sends the tokens to the transition. */
void firing_begin(PetriMode *mode);
/* Once they are all there. */
void firing_end(PetriMode *mode);

/* ---- dead_marking.c ---- */

/* In `finish`. */
void warn_of_dead_markings(PetriNet *net);

#endif
