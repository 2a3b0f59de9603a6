#include "kernel/machine_run.h"

#include "kernel/redrawing.h"
#include "kernel/reporting.h"
#include "kernel/tracing.h"

#include <float.h>
#include <math.h>

static inline double evaluate(BoundFormula *bound, const OrrParticle *seen)
{
    return flat_evaluate(&bound->flat, &bound->formula, seen);
}

/* ---- Actions ---- */

static void set_variable(RunningMachine *self, size_t index, double value)
{
    self->values[index] = value;
    orr_level_set(&self->levels[index], orr_now(self), value);
}

static void count_held(RunningMachine *self)
{
    set_variable(self, self->machine->variables.count, (double)self->held.count);
}

/* The oldest held job, or a copy of it. */
static OrrParticle *fetch_held(RunningMachine *self, const MachineAction *action)
{
    if (!self->held.first)
        star_fail_at(self, CODE_BLOCK_FAILED, action->place, "it holds no job to copy or take; test for held > 0");
    if (action->job == JOB_COPY)
        return orr_copy(self, self->held.first);
    OrrParticle *job = particle_list_take(&self->held);
    count_held(self);
    return job;
}

/* Gives a copy if one is wanted. */
static OrrParticle *hold(RunningMachine *self, OrrParticle *job, bool is_wanted)
{
    OrrParticle *copy = is_wanted ? orr_copy(self, job) : NULL;
    particle_list_append(&self->held, job);
    count_held(self);
    return copy;
}

static OrrParticle *handle_job(RunningMachine *self, const MachineAction *action, OrrParticle *job,
                               const OrrParticle *seen, bool is_wanted)
{
    OrrParticle *given = job;
    if (action->fields != MACHINE_NONE)
        assignments_work_out(&self->formulas[action->fields].assignments, seen);
    if (action->job == JOB_COPY || action->job == JOB_TAKE)
        job = fetch_held(self, action);
    else if (!job)
        job = orr_particle(self);
    if (given && given != job)
        orr_release(self, given);
    if (action->fields != MACHINE_NONE)
        assignments_store(&self->formulas[action->fields].assignments, job);
    return action->job == JOB_HOLD ? hold(self, job, is_wanted || action->outputs.count) : job;
}

__attribute__((noinline)) static OrrParticle *prepare_fully(RunningMachine *self, const MachineAction *action,
                                                            OrrParticle *job, const OrrParticle *seen, bool is_wanted)
{
    const MachineAssignment *assignments = action->assignments.items;
    for (size_t i = 0; i < action->assignments.count; i++)
        self->formulas[assignments[i].formula].result = evaluate(&self->formulas[assignments[i].formula], seen);
    if (action->job != JOB_PASS || action->fields != MACHINE_NONE)
        job = handle_job(self, action, job, seen, is_wanted);
    else if (!job && action->outputs.count)
        job = orr_particle(self);
    for (size_t i = 0; i < action->assignments.count; i++)
        set_variable(self, assignments[i].variable, self->formulas[assignments[i].formula].result);
    return job;
}

/* All of an action but its sends. `job` is the one in hand and `seen` the one that formulas read; either may be NULL.
 * Gives the job that is then in hand. */
static inline OrrParticle *prepare(RunningMachine *self, const MachineAction *action, OrrParticle *job,
                                   const OrrParticle *seen, bool is_wanted)
{
    if (action->is_elaborate)
        return prepare_fully(self, action, job, seen, is_wanted);
    const MachineAssignment *assignment = action->assignments.items;
    if (assignment)
        set_variable(self, assignment->variable, evaluate(&self->formulas[assignment->formula], seen));
    return !job && action->outputs.count ? orr_particle(self) : job;
}

__attribute__((noinline)) static void send_by_each(RunningMachine *self, const MachineAction *action, OrrParticle *job)
{
    for (size_t i = 0; i < action->outputs.count; i++) {
        OrrParticle *sent = job;
        if (i + 1 < action->outputs.count)
            job = orr_copy(self, sent);
        orr_send(&self->outputs[action->outputs.items[i]], sent);
    }
}

/* The job in hand leaves, or ends here. */
static inline void dispatch(RunningMachine *self, const MachineAction *action, OrrParticle *job)
{
    if (action->outputs.count == 1)
        orr_send(&self->outputs[action->outputs.items[0]], job);
    else if (action->outputs.count)
        send_by_each(self, action, job);
    else if (job)
        orr_release(self, job);
}

/* ---- Timers ---- */

static double first_due(const RunningMachine *self)
{
    double first = INFINITY;
    for (size_t i = 0; i < self->state->timed.count; i++) {
        double due = self->formulas[self->state->timed.items[i].after].result;
        first = due < first ? due : first;
    }
    return first;
}

__attribute__((noinline)) static void start_race(RunningMachine *self, const OrrParticle *seen)
{
    for (size_t i = 0; i < self->state->timed.count; i++) {
        BoundFormula *after = &self->formulas[self->state->timed.items[i].after];
        after->result = orr_draw_for(&after->random, seen);
    }
    orr_wake_after(&self->timer, orr_ticks(self, first_due(self)), ORR_NO_TAG);
}

static inline void start_timers(RunningMachine *self, const OrrParticle *seen)
{
    const MachineTransition *timed = self->state->timed.items;
    size_t count = self->state->timed.count;
    self->is_waiting = count > 0;
    self->entered = orr_now(self);
    if (count == 1)
        orr_wake_after(&self->timer, orr_draw_time_for(&self->formulas[timed->after].random, seen), ORR_NO_TAG);
    else if (count)
        start_race(self, seen);
}

OrrTime machine_redraw(void *star, OrrTag tag, OrrTime left)
{
    (void)tag;
    RunningMachine *self = star;
    const MachineTransition *timed = self->state->timed.items;
    OrrTime age = orr_now(self) - self->entered;
    if (self->state->timed.count == 1)
        return draw_rest_of_latest(&self->formulas[timed->after].random, age, left);
    for (size_t i = 0; i < self->state->timed.count; i++) {
        BoundFormula *after = &self->formulas[timed[i].after];
        OrrTime had = orr_time_until(age, orr_ticks(self, after->result));
        OrrTime rest = had == ORR_NEVER ? had : draw_rest_of_latest(&after->random, age, had);
        if (rest != had)
            after->result = orr_seconds(self, orr_time_add(age, rest));
    }
    return orr_time_until(age, orr_ticks(self, first_due(self)));
}

/* ---- Changing state ---- */

static bool wants_job(const MachineState *state)
{
    return state->action.job == JOB_HOLD || (state->action.job == JOB_PASS && state->action.outputs.count);
}

static inline const OrrParticle *seen_on_entry(const RunningMachine *self, const OrrParticle *first,
                                               const OrrParticle *second)
{
    return self->held.first ? self->held.first : first ? first : second;
}

/* `job` is what the transition has yet to send, and `onward` is the state's to send. Gives that, or what took its
 * place. */
static inline OrrParticle *enter(RunningMachine *self, size_t index, const OrrParticle *job, OrrParticle *onward)
{
    const MachineState *state = self->state = &self->machine->states.items[index];
    StateRecord *record = &self->records[index];
    if (record != self->record) {
        orr_level_set(&self->record->share, orr_now(self), 0);
        orr_level_set(&record->share, orr_now(self), 1);
        self->record = record;
    }
    orr_count(&record->visits, 1);
    if (!state->action.is_idle)
        onward = prepare(self, &state->action, onward, seen_on_entry(self, onward, job), false);
    start_timers(self, seen_on_entry(self, onward, job));
    return onward;
}

/* The sends come last, so that formulas can read the job until then. */
__attribute__((noinline, flatten)) static void move(RunningMachine *self, const MachineTransition *transition,
                                                    OrrParticle *job)
{
    const MachineAction *action = &transition->action;
    const MachineState *next = &self->machine->states.items[transition->to];
    bool is_wanted = wants_job(next);
    job = prepare(self, action, job, job ? job : self->held.first, is_wanted);
    OrrParticle *onward = is_wanted ? job : NULL;
    if (onward)
        job = action->outputs.count ? orr_copy(self, onward) : NULL;
    if (self->is_waiting)
        orr_cancel(&self->timer);
    onward = enter(self, transition->to, job, onward);
    dispatch(self, action, job);
    dispatch(self, &next->action, onward);
}

static inline void take(RunningMachine *self, const MachineTransition *transition, OrrParticle *job)
{
    if (UNLIKELY(header_of(self)->region->is_traced))
        trace(header_of(self)->star, (TraceRecord){TRACE_TRANSITION, .particle = job, .transition = transition});
    if (transition->to != MACHINE_NONE)
        move(self, transition, job);
    else
        dispatch(self, &transition->action,
                 prepare(self, &transition->action, job, job ? job : self->held.first, false));
}

/* ---- Choosing a transition ---- */

/* Among the transitions that one event offers. */
typedef struct {
    const MachineTransition *guarded, *unguarded, *second_unguarded;
} Candidates;

__attribute__((noinline)) static _Noreturn void refuse_both(RunningMachine *self, const MachineTransition *one,
                                                            const MachineTransition *other)
{
    const MachineTransition *first = one->ordinal < other->ordinal ? one : other, *second = first == one ? other : one;
    const char *event = one->input == MACHINE_NONE
                            ? "are due at once"
                            : orr_format(self, "take this '%s'", block_of(self)->ports[one->input].name);
    star_fail_at(self, CODE_TRANSITION_CONFLICT, first->action.place,
                 orr_format(self, "in the state '%s', %s and %s both %s; %s", self->state->name, first->description,
                            second->description, event,
                            one->guard == MACHINE_NONE ? "give the one that is to win an 'if', even if=\"true\""
                                                       : "let their 'if's exclude each other"));
}

static inline void offer(RunningMachine *self, Candidates *candidates, const MachineTransition *transition,
                         const OrrParticle *seen)
{
    if (transition->guard == MACHINE_NONE) {
        candidates->second_unguarded = candidates->unguarded;
        candidates->unguarded = transition;
    } else if (evaluate(&self->formulas[transition->guard], seen) != 0) {
        if (UNLIKELY(candidates->guarded != NULL))
            refuse_both(self, candidates->guarded, transition);
        candidates->guarded = transition;
    }
}

static inline const MachineTransition *chosen(RunningMachine *self, const Candidates *candidates)
{
    if (UNLIKELY(candidates->second_unguarded && !candidates->guarded))
        refuse_both(self, candidates->unguarded, candidates->second_unguarded);
    return candidates->guarded ? candidates->guarded : candidates->unguarded;
}

/* ---- Handlers ---- */

static inline RunningMachine *begin_event(void *star)
{
    RunningMachine *self = star;
    if (self->reads_now)
        self->now = orr_seconds(star, orr_now(star));
    return self;
}

void machine_start(void *star)
{
    RunningMachine *self = star;
    dispatch(self, &self->state->action, enter(self, self->machine->start, NULL, NULL));
}

__attribute__((flatten)) void machine_receive(void *star, OrrParticle *particle)
{
    RunningMachine *self = begin_event(star);
    size_t input = header_of(star)->region->answering->connection->to.port;
    const MachineTransition *transitions = self->state->on_input.items;
    Candidates candidates = {0};
    for (size_t i = 0, count = self->state->on_input.count; i < count; i++)
        if (transitions[i].input == input)
            offer(self, &candidates, &transitions[i], particle);
    const MachineTransition *transition = candidates.guarded ? candidates.guarded : candidates.unguarded;
    if (transition) {
        take(self, transition, particle);
        return;
    }
    orr_count(&self->ignored, 1);
    orr_drop(star, NULL, particle);
}

/* Times are compared as drawn, so two random ones that fall into one tick are no tie. 0.1 s + 0.2 s and 0.3 s are. */
static const MachineTransition *spend_first_due(RunningMachine *self)
{
    double latest = first_due(self) * (1 + 4 * DBL_EPSILON);
    Candidates candidates = {0};
    for (size_t i = 0; i < self->state->timed.count; i++) {
        const MachineTransition *transition = &self->state->timed.items[i];
        double *due = &self->formulas[transition->after].result;
        if (*due <= latest) {
            *due = INFINITY;
            offer(self, &candidates, transition, self->held.first);
        }
    }
    return chosen(self, &candidates);
}

__attribute__((noinline)) static void expire_among_several(RunningMachine *self)
{
    OrrTime delay = 0;
    while (delay <= 0) {
        const MachineTransition *transition = spend_first_due(self);
        if (transition)
            take(self, transition, NULL);
        if (transition && transition->to != MACHINE_NONE)
            return;
        delay = orr_time_until(orr_now(self) - self->entered, orr_ticks(self, first_due(self)));
    }
    self->is_waiting = true;
    orr_wake_after(&self->timer, delay, ORR_NO_TAG);
}

void machine_expire(void *star, OrrTag tag)
{
    (void)tag;
    RunningMachine *self = begin_event(star);
    const MachineTransition *transition = self->state->timed.items;
    self->is_waiting = false;
    if (self->state->timed.count > 1)
        expire_among_several(self);
    else if (transition->guard == MACHINE_NONE || evaluate(&self->formulas[transition->guard], self->held.first) != 0)
        take(self, transition, NULL);
}

/* ---- After the run ---- */

static bool would_apply_now(RunningMachine *self, const MachineTransition *transition)
{
    if (transition->guard == MACHINE_NONE || transition->to == MACHINE_NONE)
        return false;
    BoundFormula *guard = &self->formulas[transition->guard];
    return !orr_formula_reads_job(&guard->formula) && guard->formula.program->draws.count == 0 &&
           evaluate(guard, NULL) != 0;
}

/* An `if` is easily taken to make its `after` wait. A machine that was written so is stranded for most of the run. */
void machine_finish(void *star)
{
    RunningMachine *self = star;
    if (!self->state || self->entered >= orr_now(self) / 2)
        return;
    size_t count = self->state->timed.count;
    if (count > 1 ? isfinite(first_due(self)) : self->is_waiting)
        return;
    begin_event(self);
    for (const MachineTransition *timed = self->state->timed.items; count > 0; timed++, count--) {
        if (!would_apply_now(self, timed))
            continue;
        orr_warn_as(self, "likely-slip", NULL,
                    "it has been in the state '%s' since %s, although the 'if' of %s holds: an 'after' is due once "
                    "for each entry, and is spent if its 'if' fails then; enter the state anew when the condition "
                    "changes, or choose in a further state by after=\"0s\"",
                    self->state->name, orr_time_text(self, orr_seconds(self, self->entered)), timed->description);
        return;
    }
}
