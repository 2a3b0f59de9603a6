/* What a star may ask about itself: the time, its ports, its parameters and the model's names. */
#include "kernel/run_state.h"
#include "kernel/tick_watch.h"

#include <float.h>
#include <math.h>

/* ---- Time and ports ---- */

OrrTime orr_now(const void *star)
{
    return header_of(star)->region->now;
}

OrrTime orr_ticks(const void *star, double seconds)
{
    double exact = seconds * header_of(star)->region->ticks_per_second;
    if (UNLIKELY(run_of(star)->tick_watches != NULL))
        tick_watch_time(star, exact);
    return ticks_from(exact);
}

double orr_seconds(const void *star, OrrTime ticks)
{
    return ticks == ORR_NEVER ? INFINITY : (double)ticks / header_of(star)->region->ticks_per_second;
}

OrrPace orr_pace(const void *star, double rate)
{
    double exact = 8 * header_of(star)->region->ticks_per_second / rate, whole = round(exact);
    if (run_of(star)->tick_watches)
        tick_watch_pace(star, exact);
    return (OrrPace){fabs(exact - whole) <= 4 * DBL_EPSILON * exact ? whole : exact};
}

bool orr_is_wired(const OrrOutput *output)
{
    return output->wire->connection != NULL;
}

size_t orr_input_slot(const void *star)
{
    const Wire *wire = header_of(star)->region->answering;
    return wire && wire->connection ? wire->connection->to.slot : 0;
}

size_t orr_input_width(const void *star, const char *input)
{
    const Port *port = block_port(block_of(star), input);
    return !port ? 0 : port->is_bus ? port->width : port->wires_in;
}

/* ---- Parameters and names ---- */

const char *orr_path(const void *star)
{
    return block_of(star)->path;
}

bool orr_given(const void *star, const char *param)
{
    const Setting *setting = star_setting(star, param);
    return setting && setting->value.kind != VALUE_NONE;
}

OrrMethod orr_method(const void *star)
{
    return run_of(star)->graph->method;
}

double orr_slot(const void *star)
{
    return run_of(star)->graph->slot;
}

size_t orr_symbol_count(const void *star, const char *family)
{
    const SymbolFamily *found = graph_family(run_of(star)->graph, family);
    return found ? found->symbols.count : 1;
}

const char *orr_symbol_name(const void *star, const char *family, size_t number)
{
    const SymbolFamily *found = graph_family(run_of(star)->graph, family);
    return found && number < found->symbols.count ? found->symbols.items[number] : "";
}

size_t orr_symbol_number(const void *star, const char *family, const char *name)
{
    return graph_symbol(run_of(star)->graph, family, name);
}
