/* A machine while it runs: the state of its star, and the handlers that its descriptor names. */
#ifndef KERNEL_MACHINE_RUN_H
#define KERNEL_MACHINE_RUN_H

#include "graph/machine.h"
#include "kernel/flat_formula.h"

/* A star's own copy of a MachineFormula. */
typedef struct {
    union {
        OrrFormula formula;
        OrrRandom random;
        OrrAssignments assignments;
    };
    FlatFormula flat; /* of `formula` */
    double result;    /* of an assignment, until all are worked out; of an `after`, as drawn, or inf once it is spent */
} BoundFormula;

typedef struct {
    OrrLevel share;
    OrrCount visits;
} StateRecord;

typedef struct {
    const StateMachine *machine;
    const MachineState *state;
    StateRecord *record; /* of that state */
    OrrTime entered;
    OrrTimer timer;  /* for the first `after` that is due */
    bool is_waiting; /* that timer is set */
    bool reads_now;  /* a flat formula does */
    double now;      /* in seconds, if so */
    ParticleList held;
    OrrCount ignored;
    StateRecord *records;
    double *values; /* of the variables, side by side as formulas read them */
    /* These two lie in the star's state too, after the formulas. */
    OrrLevel *levels;
    OrrOutput *outputs;
    BoundFormula formulas[];
} RunningMachine;

void machine_start(void *star);
void machine_receive(void *star, OrrParticle *particle);
void machine_expire(void *star, OrrTag tag);
OrrTime machine_redraw(void *star, OrrTag tag, OrrTime left);
void machine_finish(void *star);

#endif
