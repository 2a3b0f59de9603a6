#include "film.h"

/* A star that stands in for a galaxy is its queue and its server at once. */
static JobState state_at(const Block *star)
{
    if (!star->symbol || !same(star->class_name, star->star->name))
        return JOB_HELD;
    return same(star->symbol, "queue") ? JOB_WAITING : same(star->symbol, "server") ? JOB_IN_SERVICE : JOB_HELD;
}

static void stop_rolling(Film *film)
{
    film->is_rolling = false;
    film->is_complete = true;
    recorder_stop(film->recorder);
}

/* Counts one more move or change, or else ends the film. */
static bool takes_more(Film *film, OrrTime time)
{
    if (film->taken >= film->most_moves && time > film->latest)
        film->next = time;
    film->is_crowded = film->taken >= film->most_moves + FILM_MOST_AT_ONCE;
    if (film->next != ORR_NEVER || film->is_crowded) {
        stop_rolling(film);
        return false;
    }
    film->taken++;
    film->latest = time;
    return true;
}

/* A job's note is the number of its last move, from 1. */
static void add_move(Film *film, TrackedJob *job, Move move)
{
    if (move.kind != MOVE_PRESENT && !takes_more(film, move.time))
        return;
    if (job->note > film->present && film->moves.items[job->note - 1].time == move.time)
        film->moves.items[job->note - 1].state = JOB_PASSING;
    move.job = job->number;
    move.job_class = job->job_class;
    move.is_packet = job->is_packet;
    PUSH(film->arena, film->moves, move);
    job->note = film->moves.count;
}

static bool is_same_end(Endpoint a, Endpoint b)
{
    return a.block == b.block && a.port == b.port && a.slot == b.slot;
}

/* Adds the galaxy's own wires between two ends to `way`, last first. The loader has refused circles of ports. */
static bool find_way(Film *film, Endpoint at, Endpoint goal)
{
    const Block *around = at.block->ports[at.port].is_input ? at.block : at.block->parent;
    for (size_t i = 0; i < around->connection_count; i++) {
        const Connection *wire = &around->connections[i];
        if (is_same_end(wire->from, at) &&
            (wire->to.block->star ? is_same_end(wire->to, goal) : find_way(film, wire->to, goal))) {
            if (around == film->galaxy)
                PUSH(film->arena, film->way, wire);
            return true;
        }
    }
    return false;
}

static void add_arrival(Film *film, const News *news)
{
    TrackedJob *job = news->job;
    const Block *holder = holder_within(film->galaxy, job->star);
    if (!holder && !holder_within(film->galaxy, news->wire->from.block))
        return;
    JobState state = state_at(job->star);
    film->way.count = 0;
    find_way(film, news->wire->from, news->wire->to);
    if (film->way.count == 0 && state != film->moves.items[job->note - 1].state)
        add_move(film, job, (Move){MOVE_SHIFTED, state, news->time, .block = holder});
    for (size_t i = film->way.count; i > 0 && film->is_rolling; i--) {
        const Connection *wire = film->way.items[i - 1];
        const Block *block = wire->to.block == film->galaxy ? NULL : wire->to.block;
        add_move(film, job, (Move){MOVE_SENT, state, news->time, .block = block, .wire = wire});
    }
}

static void add_transition(Film *film, const TraceRecord *record)
{
    if (standings_follow(&film->standings, record) && film->is_rolling && takes_more(film, record->time))
        PUSH(film->arena, film->states,
             (StateChange){record->time, record->star, standings_state(&film->standings, record->star),
                           record->transition});
}

/* No record tells of levels, so they are looked at between instants. */
static void add_levels(Film *film, bool is_present)
{
    OrrTime time = is_present ? film->from : recorder_time(film->recorder);
    for (size_t i = 0; i < film->standings.levels.count && film->is_rolling; i++) {
        ShownLevel *shown = &film->standings.levels.items[i];
        if (shown->level->value == shown->shown || !(is_present || takes_more(film, time)))
            continue;
        shown->shown = shown->level->value;
        PUSH(film->arena, film->levels, (LevelChange){time, is_present, shown, shown->shown});
    }
}

static void listen(void *context, const News *news)
{
    Film *film = context;
    if (film->is_rolling && film->most_news && ++film->heard > film->most_news && news->time > film->latest) {
        film->next = news->time;
        stop_rolling(film);
    }
    if (news->kind == NEWS_TRANSITION)
        add_transition(film, news->record);
    if (!film->is_rolling || news->kind == NEWS_SENT || news->kind == NEWS_TRANSITION)
        return;
    const Block *holder = holder_within(film->galaxy, news->job->star);
    if (news->kind == NEWS_ARRIVED)
        add_arrival(film, news);
    else if (holder && news->kind == NEWS_CREATED)
        add_move(film, news->job, (Move){MOVE_CREATED, state_at(news->job->star), news->time, .block = holder});
    else if (holder && news->kind == NEWS_DROPPED)
        add_move(film, news->job, (Move){MOVE_DROPPED, JOB_PASSING, news->time, .block = holder});
    else if (holder)
        add_move(film, news->job, (Move){MOVE_ENDED, JOB_PASSING, news->time});
}

static void start_rolling(Film *film)
{
    SCRATCH_ARENA(scratch);
    TrackedJobs jobs = recorder_jobs(film->recorder, &scratch);
    film->is_rolling = true;
    for (size_t i = 0; i < jobs.count && !film->is_crowded; i++) {
        const Block *star = jobs.items[i]->star, *holder = holder_within(film->galaxy, star);
        if (holder)
            add_move(film, jobs.items[i], (Move){MOVE_PRESENT, state_at(star), film->from, .block = holder});
        film->present = film->moves.count;
        film->is_crowded = film->present > FILM_MOST_AT_ONCE;
    }
    film->latest = film->from;
    for (size_t i = 0; i < film->standings.machines.count; i++) {
        const Block *machine = film->standings.machines.items[i];
        PUSH(film->arena, film->states, (StateChange){film->from, machine, standings_state(&film->standings, machine)});
    }
    add_levels(film, true);
}

bool film_start(Film *film)
{
    film->next = ORR_NEVER;
    film->recorder = recorder_create(film->arena, film->model, listen, film, film->diagnostics);
    if (!film->recorder)
        return false;
    film->standings = standings_create(film->arena, &film->model->graph, recorder_run(film->recorder), film->galaxy);
    if (film->from == 0)
        start_rolling(film);
    return true;
}

/* Up to the end or the deadline; with levels to look at, one instant. */
static bool roll(Film *film, double deadline)
{
    OrrTime stop = film->model->stop, goal = stop;
    if (film->standings.levels.count)
        goal = film->has_rolled ? run_next_time(recorder_run(film->recorder)) : film->from;
    if (!recorder_advance(film->recorder, goal < stop ? goal : stop, deadline))
        return false;
    film->has_rolled = true;
    add_levels(film, false);
    film->is_complete |= recorder_time(film->recorder) >= stop;
    return true;
}

static bool wind(Film *film, double deadline)
{
    if (!recorder_advance(film->recorder, film->from - 1, deadline))
        return false;
    if (recorder_time(film->recorder) >= film->from - 1)
        start_rolling(film);
    return true;
}

bool film_advance(Film *film, double deadline)
{
    do {
        if (!(film->is_rolling ? roll : wind)(film, deadline))
            return false;
    } while (!film->is_complete && !film->is_crowded && wall_seconds() < deadline);
    return !film->is_crowded ||
           report_error(film->diagnostics, CODE_OVER_LIMIT, film->galaxy->place,
                        "there are too many jobs at once for a film, whose limit is %d; look at a smaller part of "
                        "the model, or at an earlier time",
                        FILM_MOST_AT_ONCE);
}
