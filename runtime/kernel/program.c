#include "kernel/program.h"

#include "kernel/operators.h"
#include "kernel/reporting.h"
#include "kernel/run_state.h"

#include <orrery/formula.h>
#include <orrery/job.h>

#include <math.h>

static void locate_field(const Graph *graph, Formula *formula)
{
    const LocalField *local = formula->index ? graph_local_field(graph, formula->index) : NULL;
    if (local && local->set->turn)
        formula->kind = FORMULA_FIELD_IN_TURN;
    else
        formula->index =
            job_word_offset(local ? local->set->first + local->index : graph_symbol(graph, "field", formula->name) - 1);
}

/* A copy with its names turned into numbers, and a random stream for each distribution. */
static const Formula *resolve(Program *program, const Formula *formula, const char *purpose)
{
    Region *region = header_of(program->star)->region;
    Formula *copy = arena_copy(&region->arena, formula, 1, sizeof *formula);
    for (size_t i = 0; i < FORMULA_OPERANDS && formula->operands[i]; i++)
        copy->operands[i] = resolve(program, formula->operands[i], purpose);
    const Formula **items =
        formula->item_count ? ARENA_NEW(&region->arena, const Formula *, formula->item_count) : NULL;
    for (size_t i = 0; i < formula->item_count; i++)
        items[i] = resolve(program, formula->items[i], purpose);
    copy->items = items;
    program->reads_now |= formula->kind == FORMULA_NOW;
    if (formula->kind == FORMULA_LEVEL && region->run->graph->method == ORR_SIMULATION) {
        copy->copy = level_bind(header_of(program->star)->star, program->param, formula->level);
        PUSH(&region->arena, program->levels, copy->copy);
    }
    if (formula->kind == FORMULA_DRAW) {
        copy->random = sampler_create(header_of(program->star)->star, NULL,
                                      &(Value){VALUE_DISTRIBUTION, .distribution = formula->distribution},
                                      arena_format(&region->arena, "%s#%zu", purpose, program->draws.count));
        PUSH(&region->arena, program->draws, copy->random.sampler);
    }
    if (formula->kind == FORMULA_FIELD)
        locate_field(region->run->graph, copy);
    if (formula->kind == FORMULA_INPUT && formula->index >= program->inputs_read)
        program->inputs_read = formula->index + 1;
    if (formula->kind == FORMULA_CLASS_IS && *formula->name) {
        copy->index = graph_symbol(region->run->graph, "job_class", formula->name);
        if (copy->index == 0) {
            orr_warn(program->star, program->param->name, "'%s' tests for the class '%s', which no job has",
                     program->param->name, formula->name);
            copy->index = SIZE_MAX;
        }
    }
    return copy;
}

static void compile(Program *program, Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    const char *unit = dimension_unit(&region_of(star)->arena, value->dimension);
    *program = (Program){.star = star->state, .param = param, .value = value, .unit = *unit ? unit : NULL};
    program->formula = resolve(program, value->formula, purpose);
    range_parse(param->range, &program->range);
}

OrrFormula formula_create(Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    Program *program = ARENA_NEW(&region_of(star)->arena, Program, 1);
    compile(program, star, param, value, purpose);
    return (OrrFormula){program};
}

OrrAssignments assignments_create(Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    Arena *arena = &region_of(star)->arena;
    Program *programs = ARENA_NEW(arena, Program, value->count);
    for (size_t i = 0; i < value->count; i++)
        compile(&programs[i], star, param, &value->items[i], arena_format(arena, "%s[%s]", purpose, value->labels[i]));
    return (OrrAssignments){programs, value->count};
}

OrrRandom random_create(Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    OrrRandom random = sampler_create(star, param, value, purpose);
    if (value && value->kind == VALUE_FORMULA)
        random.sampler->formula = formula_create(star, param, value, purpose);
    return random;
}

static void require_job(const Program *program, const OrrParticle *particle)
{
    if (particle->kind != ORR_JOB)
        orr_fail(program->star, program->param->name,
                 "'%s' uses a field that only jobs have, but a packet came; those have size, priority, created and age",
                 program->param->name);
}

static double work_out(Program *program, const Formula *formula, const OrrParticle *particle);

static double read_level(const Program *program, const Formula *formula)
{
    if (UNLIKELY(!formula->copy) && program->assumed_level)
        return *program->assumed_level;
    if (!formula->copy || !run_of(program->star)->has_started)
        orr_fail(program->star, program->param->name, "'%s' is needed before the run starts, so it cannot read %s",
                 program->param->name, formula->level->path);
    double value = level_read(formula->copy);
    if (isnan(value))
        orr_fail_as(program->star, "undefined-value", program->param->name,
                    "'%s' reads %s, which is undefined now, as a share of no servers is", program->param->name,
                    formula->level->path);
    return value;
}

__attribute__((noinline)) static double summarise(Program *program, const Formula *formula, const OrrParticle *particle)
{
    double result = work_out(program, formula->items[0], particle);
    for (size_t i = 1; i < formula->item_count; i++) {
        double item = work_out(program, formula->items[i], particle);
        if (formula->kind == FORMULA_SUM)
            result += item;
        else if (formula->kind == FORMULA_LEAST ? item < result : item > result)
            result = item;
    }
    return result;
}

double read_leaf(Program *program, const Formula *formula, const OrrParticle *particle)
{
    if (UNLIKELY(!particle) && formula->reads_job && !formula->items)
        orr_fail(program->star, program->param->name, "%.200s reads a job, but none has come and none is held",
                 program->value->source);
    switch (formula->kind) {
    case FORMULA_DRAW:
        return program->drawn = orr_draw(&(OrrRandom){formula->random.sampler});
    case FORMULA_NOW:
        return orr_seconds(program->star, orr_now(program->star));
    case FORMULA_INPUT:
        if (formula->index >= program->input_count)
            orr_fail(program->star, program->param->name, "only an Expression can read input[%zu]", formula->index);
        return program->inputs[formula->index];
    case FORMULA_SIZE:
        return particle->size;
    case FORMULA_PRIORITY:
        return particle->priority;
    case FORMULA_CREATED:
        return orr_seconds(program->star, particle->created);
    case FORMULA_AGE:
        return orr_seconds(program->star, orr_now(program->star) - particle->created);
    case FORMULA_VALUE:
        require_job(program, particle);
        return orr_job_read(particle)->value;
    case FORMULA_FIELD:
        require_job(program, particle);
        return *(const double *)(const void *)((const char *)particle + formula->index);
    case FORMULA_FIELD_IN_TURN:
        require_job(program, particle);
        return orr_local_field(program->star, formula->index, particle);
    case FORMULA_CLASS_IS:
        return particle->job_class == formula->index;
    case FORMULA_LEVEL:
        return read_level(program, formula);
    case FORMULA_SUM:
    case FORMULA_LEAST:
    case FORMULA_GREATEST:
        return summarise(program, formula, particle);
    default:
        return formula->number;
    }
}

static double operate(Program *program, const Formula *formula, const OrrParticle *particle)
{
    const Formula *const *operands = formula->operands;
    double first = work_out(program, operands[0], particle);
    switch (formula->kind) {
    case FORMULA_NEGATE:
        return 0 - first;
    case FORMULA_NOT:
        return first == 0;
    case FORMULA_CALL:
        return formula->function(first);
    case FORMULA_AND:
        return first != 0 && work_out(program, operands[1], particle) != 0;
    case FORMULA_OR:
        return first != 0 || work_out(program, operands[1], particle) != 0;
    case FORMULA_CHOOSE:
        return work_out(program, operands[first != 0 ? 1 : 2], particle);
    default:
        return apply_operator(formula, first, work_out(program, operands[1], particle));
    }
}

/* Every step is checked, since a comparison would hide a NaN. */
static double work_out(Program *program, const Formula *formula, const OrrParticle *particle)
{
    double result = (formula->operands[0] ? operate : read_leaf)(program, formula, particle);
    if (isnan(result))
        orr_fail(program->star, program->param->name, "%.200s is undefined for a particle, as 0/0 or sqrt(-1) is",
                 program->value->source);
    return result;
}

static _Noreturn void refuse_result(const Program *program, double result, const char *wanted)
{
    orr_fail(program->star, program->param->name, "%.200s came to %s, but '%s' must be %s", program->value->source,
             quantity_text(result, program->unit, 6).text,
             program->formula->kind == FORMULA_ASSIGN ? program->formula->name : program->param->name, wanted);
}

double orr_evaluate(OrrFormula *formula, const OrrParticle *particle)
{
    Program *program = formula->program;
    double result = work_out(program, program->formula, particle);
    if (program->param->range && !range_holds(&program->range, result))
        refuse_result(program, result, orr_format(program->star, "within %s", program->param->range));
    return result;
}

double formula_at_level(OrrFormula *formula, double level)
{
    Program *program = formula->program;
    program->assumed_level = &level;
    double result = work_out(program, program->formula, &(OrrParticle){0});
    program->assumed_level = NULL;
    return result;
}

OrrTime orr_draw_time_for(OrrRandom *random, const OrrParticle *particle)
{
    RandomSampler *sampler = random->sampler;
    if (LIKELY(!sampler->formula.program))
        return orr_draw_time(random);
    return orr_ticks(sampler->star->state, orr_evaluate(&sampler->formula, particle));
}

double orr_draw_for(OrrRandom *random, const OrrParticle *particle)
{
    return random->sampler->formula.program ? orr_evaluate(&random->sampler->formula, particle) : orr_draw(random);
}

const char *orr_formula_unit(const OrrFormula *formula)
{
    return formula->program->unit;
}

OrrFormula *orr_formula_of(OrrRandom *random)
{
    return random->sampler && random->sampler->formula.program ? &random->sampler->formula : NULL;
}

bool orr_formula_reads_job(const OrrFormula *formula)
{
    return formula->program->formula->reads_job;
}

bool orr_formula_drifts(const OrrFormula *formula)
{
    return formula->program->reads_now || formula->program->draws.count > 0;
}

bool orr_watch(OrrFormula *formula, OrrTimer *timer)
{
    const Program *program = formula->program;
    require_setup(program->star, "orr_watch");
    for (size_t i = 0; i < program->levels.count; i++)
        level_watch(program->levels.items[i], timer->alarm);
    return program->levels.count > 0;
}

void orr_formula_inputs(OrrFormula *formula, const double *values, size_t count)
{
    Program *program = formula->program;
    if (program->inputs_read > count)
        orr_fail(program->star, program->param->name, "'%s' reads input[%zu], but there are only %zu, numbered from 0",
                 program->param->name, program->inputs_read - 1, count);
    program->inputs = values;
    program->input_count = count;
}

static void store(const Program *program, OrrParticle *particle)
{
    const Formula *target = program->formula->operands[0];
    double result = program->result;
    OrrTime now = orr_now(program->star);
    switch (target->kind) {
    case FORMULA_SIZE:
        if (result < 0 || isinf(result))
            refuse_result(program, result, "finite and at least 0");
        particle->size = result;
        break;
    case FORMULA_PRIORITY:
        if (result != floor(result) || fabs(result) > INT32_MAX)
            refuse_result(program, result, "a whole number of at most nine digits; use round() and clamp()");
        particle->priority = (int32_t)result;
        break;
    case FORMULA_CREATED:
        if (result < 0 || result > orr_seconds(program->star, now))
            refuse_result(program, result, "between 0 and now");
        /* Seconds in a double are coarser than ticks, so the difference is converted, and may exceed `now`. */
        particle->created = now - earlier(orr_ticks(program->star, orr_seconds(program->star, now) - result), now);
        break;
    case FORMULA_FIELD_IN_TURN:
        require_job(program, particle);
        set_local_field(program->star, target->index, particle, result);
        break;
    default:
        require_job(program, particle);
        *(target->kind == FORMULA_VALUE ? &orr_job(particle)->value
                                        : (double *)(void *)((char *)particle + target->index)) = result;
    }
}

void assignments_inputs(OrrAssignments *assignments, const double *values, size_t count)
{
    for (size_t i = 0; i < assignments->count; i++)
        orr_formula_inputs(&(OrrFormula){&assignments->programs[i]}, values, count);
}

void assignments_work_out(OrrAssignments *assignments, const OrrParticle *particle)
{
    for (size_t i = 0; i < assignments->count; i++) {
        Program *program = &assignments->programs[i];
        program->result = work_out(program, program->formula->operands[1], particle);
    }
}

void assignments_store(OrrAssignments *assignments, OrrParticle *particle)
{
    for (size_t i = 0; i < assignments->count; i++)
        store(&assignments->programs[i], particle);
}

void orr_assign(OrrAssignments *assignments, OrrParticle *particle)
{
    assignments_work_out(assignments, particle);
    assignments_store(assignments, particle);
}
