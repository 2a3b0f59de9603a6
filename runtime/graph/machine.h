/* A class that is a state machine, as the kernel runs it. model/machine.h reads one; doc/machines.md describes it. */
#ifndef GRAPH_MACHINE_H
#define GRAPH_MACHINE_H

#include "expr/expression.h"
#include "graph/graph.h"

/* In place of an index. */
#define MACHINE_NONE SIZE_MAX

/* An expression in a machine. It is a parameter of the machine's descriptor, which no model can set, so each block's
 * value of it is checked, bound and blamed as any star's is. */
typedef struct {
    OrrParam param;
    const Expression *expression;
    Place place;
    bool is_initial; /* a variable's first value, which sees no variable */
    bool has_no_job; /* wherever it is worked out */
} MachineFormula;

typedef struct {
    const struct XmlElement *element;
    const char *name, *unit, *doc; /* the last two may be NULL */
    Dimension dimension;
    size_t initial; /* a formula, or MACHINE_NONE for 0 */
    bool is_detail; /* its mean is left out of the default table */
} MachineVariable;

typedef struct {
    size_t variable, formula;
} MachineAssignment;

/* In the order of job_use_names. */
typedef enum { JOB_HOLD, JOB_COPY, JOB_TAKE, JOB_PASS } JobUse;

/* What a transition does, or a state on each entry. */
typedef struct {
    Place place; /* of the element */
    JobUse job;
    bool is_idle;      /* it does nothing */
    bool is_elaborate; /* it does more than set one variable and send */
    VECTOR(MachineAssignment) assignments;
    size_t fields;          /* the formula that sets fields of the job, or MACHINE_NONE */
    VECTOR(size_t) outputs; /* rising */
} MachineAction;

typedef struct MachineTransition {
    const struct XmlElement *element;
    const char *description; /* for messages: <on if="n > 2"> of line 7 */
    size_t ordinal;          /* among all the machine's transitions, in the order of the text */
    size_t from;
    size_t to;           /* MACHINE_NONE without `goto` */
    size_t input;        /* among the class's ports; MACHINE_NONE with `after` */
    size_t after, guard; /* formulas, or MACHINE_NONE */
    MachineAction action;
} MachineTransition;

/* Both lists are in an order that does not depend on the text's. */
typedef struct {
    const struct XmlElement *element;
    const char *name, *doc;
    MachineAction action;
    VECTOR(MachineTransition) on_input, timed;
} MachineState;

/* States and variables are in the order of the text. */
typedef struct StateMachine {
    VECTOR(MachineState) states;
    size_t start;
    VECTOR(MachineVariable) variables;
    VECTOR(MachineFormula) formulas;
    VECTOR(Port) inputs, outputs; /* in order of name */
    size_t transition_count;
    const OrrStarClass *descriptor; /* NULL after an error */
    bool holds_jobs;                /* then formulas read their number as the variable after the last */
} StateMachine;

#endif
