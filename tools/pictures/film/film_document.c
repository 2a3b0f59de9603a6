#include "film_document.h"

#include "change_log.h"
#include "editing/draft_states.h"

#include <math.h>

static double seconds(const Film *film, OrrTime time)
{
    return time == ORR_NEVER ? NAN : (double)time / film->model->graph.ticks_per_second;
}

static void write_end(Writer *writer, const Film *film, const char *key, Endpoint end)
{
    const Port *port = &end.block->ports[end.port];
    open_object(writer, key, 0);
    text_field(writer, "block", end.block == film->galaxy ? NULL : end.block->path);
    text_field(writer, "port", port->name);
    close_nested(writer);
}

/* The wires that jobs take, in the order of their first use. */
typedef struct {
    VECTOR(const Connection *) used;
    size_t *numbers; /* by wire of the galaxy: its place among those, from 1 */
} WireList;

/* From 0; NaN for NULL. */
static double wire_number(WireList *wires, const Film *film, const Connection *wire, Arena *arena)
{
    if (!wire)
        return NAN;
    size_t *number = &wires->numbers[wire - film->galaxy->connections];
    if (*number == 0) {
        PUSH(arena, wires->used, wire);
        *number = wires->used.count;
    }
    return (double)*number - 1;
}

static void write_wires(Writer *writer, const Film *film, const WireList *wires)
{
    open_list(writer, "wires", 2);
    for (size_t i = 0; i < wires->used.count; i++) {
        open_object(writer, NULL, 0);
        write_end(writer, film, "from", wires->used.items[i]->from);
        write_end(writer, film, "to", wires->used.items[i]->to);
        close_nested(writer);
    }
    close_nested(writer);
}

static void open_change(Writer *writer, const Film *film, OrrTime time, const Block *block, bool is_present)
{
    open_object(writer, NULL, 0);
    number_field(writer, "time", seconds(film, time));
    text_field(writer, "block", block->path);
    flag_field(writer, "is_present", is_present);
}

static void write_changes(Writer *writer, const Film *film)
{
    open_list(writer, "states", 2);
    for (size_t i = 0; i < film->states.count; i++) {
        const StateChange *change = &film->states.items[i];
        const MachineTransition *taken = change->transition;
        open_change(writer, film, change->time, change->block, !taken);
        text_field(writer, "state", change->state->name);
        text_field(writer, "transition", taken ? transition_id(writer_arena(writer), taken->element) : NULL);
        flag_field(writer, "enters", !taken || taken->to != MACHINE_NONE);
        close_nested(writer);
    }
    close_nested(writer);
    open_list(writer, "levels", 2);
    for (size_t i = 0; i < film->levels.count; i++) {
        const LevelChange *change = &film->levels.items[i];
        const OrrMetric *metric = change->level->metric;
        open_change(writer, film, change->time, change->level->block, change->is_present);
        text_field(writer, "name", metric->name);
        number_field(writer, "value", change->value);
        text_field(writer, "unit", metric->unit ? metric->unit : "");
        close_nested(writer);
    }
    close_nested(writer);
}

/* In a machine no job moves, so a table has its states instead. */
static void write_states(Writer *writer, const Film *film)
{
    static const SheetColumn columns[] = {{"time", "s"}, {"transition"}, {"state"}};
    open_sheet(writer, &(Sheet){"states", columns, COUNT_OF(columns)});
    for (size_t i = 0; i < film->states.count; i++) {
        const StateChange *change = &film->states.items[i];
        open_row(writer);
        number_cell(writer, seconds(film, change->time));
        text_cell(writer, change->transition ? transition_id(writer_arena(writer), change->transition->element) : NULL);
        text_cell(writer, change->state->name);
        close_row(writer);
    }
    close_sheet(writer);
}

void write_film(Writer *writer, const void *content)
{
    static const char *const kinds[] = {"present", "created", "sent", "shifted", "dropped", "ended"};
    static const char *const states[] = {"passing", "waiting", "in service", "held"};
    static const SheetColumn columns[] = {{"time", "s"}, {"job", ""}, {"kind", .formats = FORMAT_DATA},
                                          {"class"},     {"move"},    {"wire", "", FORMAT_JSON},
                                          {"block"},     {"state"}};
    const Film *film = content;
    if (film->galaxy->machine && !writer_is(writer, FORMAT_JSON)) {
        write_states(writer, film);
        return;
    }
    const SymbolFamily *classes = graph_family(&film->model->graph, "job_class");
    number_field(writer, "from", seconds(film, film->from));
    number_field(writer, "next", seconds(film, film->next));
    number_field(writer, "stop", seconds(film, film->model->stop));
    WireList wires = {.numbers = ARENA_NEW(writer_arena(writer), size_t, film->galaxy->connection_count)};
    open_sheet(writer, &(Sheet){"moves", columns, COUNT_OF(columns), .if_empty = "No job comes here."});
    for (size_t i = 0; i < film->moves.count; i++) {
        const Move *move = &film->moves.items[i];
        open_row(writer);
        number_cell(writer, seconds(film, move->time));
        number_cell(writer, (double)move->job);
        text_cell(writer, move->is_packet ? "packet" : "job");
        text_cell(writer,
                  classes && move->job_class < classes->symbols.count ? classes->symbols.items[move->job_class] : "");
        text_cell(writer, kinds[move->kind]);
        number_cell(writer, wire_number(&wires, film, move->wire, writer_arena(writer)));
        text_cell(writer, move->block ? move->block->path : NULL);
        text_cell(writer, move->block ? states[move->state] : NULL);
        close_row(writer);
    }
    close_sheet(writer);
    write_wires(writer, film, &wires);
    write_changes(writer, film);
    write_change_log(writer, &film->model->graph, film->galaxy);
    open_list(writer, "classes", 0);
    for (size_t i = 1; classes && i < classes->symbols.count; i++)
        text_field(writer, NULL, classes->symbols.items[i]);
    close_nested(writer);
}
