/* orrery film: where each job is, move by move, for a stretch of a run. */
#include "operations/destination.h"
#include "operations/inside.h"
#include "pictures/film/film_document.h"
#include "study/owned.h"

enum { USUAL_MOVES = 200, MOST_MOVES = 1000000 };

static const Option film_options[] = {
    {"block", OPTION_TEXT, "PATH", "follow the jobs inside this block, or its states: desk"},
    {"from", OPTION_QUANTITY, "TIME", "start at this time (default: 0s)"},
    {"moves", OPTION_WHOLE, "N", "end with the instant of the Nth move (default: 200)"},
    {0},
};

typedef struct {
    Film film;
    Destination destination;
} Filming;

static Status record(Invocation *invocation, void *state)
{
    Filming *self = state;
    if (invocation->scheduler->progress->is_cancelled)
        return STATUS_INTERRUPTED;
    if (!film_advance(&self->film, invocation->scheduler->deadline))
        return STATUS_FAILED;
    if (self->film.is_complete)
        return deliver_document(invocation, self->destination, (Document){write_film, &self->film}, STATUS_DONE);
    schedule_stage(invocation, record, self);
    return STATUS_DONE;
}

/* Some models can be built only with their alternatives. Their galaxies stay closed. */
static const Model *load_as_drawn(Invocation *invocation, LoadOptions load)
{
    load.text = read_text_file(invocation->arena, load.path, (Place){0}, invocation->diagnostics);
    if (!load.text)
        return NULL;
    SCRATCH_DIAGNOSTICS(own);
    load.as_drawn = true;
    const Model *model = model_load_into(invocation->arena, &load, &own);
    escape_if_out_of_memory(&own);
    if (model)
        diagnostics_merge(invocation->diagnostics, &own);
    load.as_drawn = false;
    return model ? model : model_load_into(invocation->arena, &load, invocation->diagnostics);
}

static Status film(Invocation *invocation)
{
    Filming *self = ARENA_NEW(invocation->arena, Filming, 1);
    LoadOptions load;
    uint64_t moves = USUAL_MOVES;
    double from = 0;
    const char *start = option_value(invocation, "from");
    Status status = read_load_options(invocation, &load);
    if (status != STATUS_DONE)
        return status;
    if (!option_whole(invocation, "moves", 1, MOST_MOVES, &moves) ||
        (start && !parse_quantity(invocation, "from", start, DIMENSION_TIME, &from)))
        return STATUS_USAGE;
    if (load.method && load.method != ORR_SIMULATION)
        return usage_error(invocation, "only a simulation has jobs to follow; leave out " OPTION("method"));
    status = destination_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    const Model *model = load_as_drawn(invocation, load);
    const Block *galaxy = model ? choose_galaxy(invocation, model->graph.universe) : NULL;
    if (!galaxy)
        return STATUS_FAILED;
    self->film = (Film){invocation->arena, invocation->diagnostics, model, galaxy, graph_ticks(&model->graph, from),
                        (size_t)moves};
    if (self->film.from < 0 || self->film.from > model->stop)
        return usage_error(invocation, OPTION("from") " lies outside the run, which stops at %s",
                           time_text(model, (double)model->stop / model->graph.ticks_per_second, 6).text);
    if (!film_start(&self->film))
        return STATUS_FAILED;
    schedule_stage(invocation, record, self);
    return STATUS_DONE;
}

const Command film_command = {
    .name = "film",
    .arguments = "MODEL",
    .summary = "list each job's moves from block to block, for a stretch of a run",
    .details = "The run is the first replication, with every galaxy as drawn. The Studio's animation plays this film.",
    .example = "orrery film universes/mm1.xml --moves 20",
    .option_groups = (const Option *const[]){film_options, model_options, destination_options, NULL},
    .run = film,
};
