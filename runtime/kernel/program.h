/* Binds formulas to a star, and works them out for its particles. */
#ifndef KERNEL_PROGRAM_H
#define KERNEL_PROGRAM_H

#include "graph/range.h"
#include "kernel/levels.h"
#include "kernel/sampler.h"

typedef struct OrrProgram {
    const Formula *formula;
    void *star;
    const OrrParam *param;
    const Value *value;
    const char *unit;
    Range range;
    VECTOR(RandomSampler *) draws;
    VECTOR(LevelCopy *) levels;
    bool reads_now;
    double drawn;             /* the latest value of any draw */
    struct FormulaWait *wait; /* see waits.c */
    const double *inputs;
    size_t input_count, inputs_read;
    double result;               /* of an assignment, until all are worked out */
    const double *assumed_level; /* within formula_at_level() */
} Program;

/* Each makes a star's own copy of a parameter's value: a VALUE_FORMULA, a list of assignments, or whatever a random
 * parameter may be, which includes a formula. */
OrrFormula formula_create(Star *star, const OrrParam *param, const Value *value, const char *purpose);
OrrAssignments assignments_create(Star *star, const OrrParam *param, const Value *value, const char *purpose);
OrrRandom random_create(Star *star, const OrrParam *param, const Value *value, const char *purpose);

/* Under the analytic method, where a formula may read one level and no job: its value there, whether in range or not.
 */
double formula_at_level(OrrFormula *formula, double level);
/* The value of one of its nodes that has no operands. */
double read_leaf(Program *program, const Formula *formula, const OrrParticle *particle);

/* orr_formula_inputs() for each of them. */
void assignments_inputs(OrrAssignments *assignments, const double *values, size_t count);
/* The two halves of orr_assign(), for setting one particle by another. */
void assignments_work_out(OrrAssignments *assignments, const OrrParticle *particle);
void assignments_store(OrrAssignments *assignments, OrrParticle *particle);

#endif
