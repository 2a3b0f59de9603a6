/* Waits that follow the levels which their formula reads. To repeat a formula's draws, its streams are wound back. */
#include "kernel/program.h"

#include <orrery/formula.h>

#include <math.h>
#include <string.h>

typedef struct FormulaWait {
    Stream *before, *after; /* each of the formula's streams, as the wait's draws found it and left it */
    Stream *latest;         /* the same while they are wound back; not `after` if the run has diverged since */
    OrrTime length;         /* of the whole wait, by the latest levels */
    double share;           /* of it that was left at `since` */
    OrrTime since;
    bool has_warned;
} FormulaWait;

static void save_streams(const Program *program, Stream *streams)
{
    for (size_t i = 0; i < program->draws.count; i++)
        streams[i] = program->draws.items[i]->stream;
}

static void restore_streams(const Program *program, const Stream *streams)
{
    for (size_t i = 0; i < program->draws.count; i++)
        program->draws.items[i]->stream = streams[i];
}

static bool streams_stand_at(const Program *program, const Stream *streams)
{
    for (size_t i = 0; i < program->draws.count; i++)
        if (memcmp(&program->draws.items[i]->stream, &streams[i], sizeof *streams) != 0)
            return false;
    return true;
}

/* Only a change of a level ends a pause, so one that the clock was meant to end would last unnoticed. */
static OrrTime work_out_length(OrrFormula *formula)
{
    Program *program = formula->program;
    double seconds = orr_evaluate(formula, NULL);
    if (isinf(seconds) && program->reads_now && !program->wait->has_warned) {
        program->wait->has_warned = true;
        orr_warn_as(program->star, "waits-for-ever", program->param->name,
                    "'%s' came to inf at %s, and is not worked out again as `now` passes; to pause by the clock, use "
                    "a ProfileSource or a Gate, or read a machine's variable",
                    program->param->name,
                    orr_time_text(program->star, orr_seconds(program->star, orr_now(program->star))));
    }
    return orr_ticks(program->star, seconds);
}

OrrTime orr_begin_wait(OrrFormula *formula)
{
    Program *program = formula->program;
    if (!program->wait) {
        Stream *streams = orr_alloc(program->star, 3 * program->draws.count, sizeof *streams);
        program->wait = orr_alloc(program->star, 1, sizeof *program->wait);
        *program->wait = (FormulaWait){streams, streams + program->draws.count, streams + 2 * program->draws.count};
    }
    FormulaWait *wait = program->wait;
    save_streams(program, wait->before);
    wait->length = work_out_length(formula);
    save_streams(program, wait->after);
    wait->share = 1;
    wait->since = orr_now(program->star);
    return wait->length;
}

static OrrTime left_at_last_change(const FormulaWait *wait)
{
    return wait->length == ORR_NEVER || wait->share == 1 ? wait->length
                                                         : ticks_from(wait->share * (double)wait->length);
}

OrrTime orr_revise_wait(OrrFormula *formula)
{
    Program *program = formula->program;
    FormulaWait *wait = program->wait;
    if (!wait)
        return orr_begin_wait(formula);
    save_streams(program, wait->latest);
    restore_streams(program, wait->before);
    OrrTime length = work_out_length(formula);
    bool has_same_draws = streams_stand_at(program, wait->after);
    restore_streams(program, wait->latest);
    if (!has_same_draws)
        return orr_begin_wait(formula);
    OrrTime now = orr_now(program->star), left = left_at_last_change(wait);
    if (left != ORR_NEVER)
        left -= earlier(now - wait->since, left);
    if (length == wait->length)
        return left;
    if (left != ORR_NEVER && now > wait->since)
        wait->share = left ? (double)left / (double)wait->length : 0;
    wait->length = length;
    wait->since = now;
    return left_at_last_change(wait);
}
