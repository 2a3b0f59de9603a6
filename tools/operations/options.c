#include "options.h"

#include "model/library.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

Strings option_values(const Invocation *invocation, const char *name)
{
    const Strings *values = map_get(&invocation->request.options, name);
    /* With no spare capacity, a caller that appends gets a copy. */
    return values ? (Strings){values->items, values->count, values->count} : (Strings){0};
}

const char *option_value(const Invocation *invocation, const char *name)
{
    Strings values = option_values(invocation, name);
    return values.count ? values.items[values.count - 1] : NULL;
}

const char *output_option(const Invocation *invocation)
{
    return invocation->request.spelling == SPELL_AS_FLAGS ? "-o" : OPTION("output");
}

bool parse_whole(Invocation *invocation, const char *name, const char *text, uint64_t least, uint64_t most,
                 uint64_t *value)
{
    char *end = NULL;
    errno = 0;
    uint64_t number = strtoull(text, &end, 10);
    bool is_whole = *text >= '0' && *text <= '9' && !errno;
    if (is_whole && *end) {
        double real = strtod(text, &end); /* 1e4 */
        is_whole = !*end && real == floor(real) && real < 0x1p53;
        number = is_whole ? (uint64_t)real : 0;
    }
    if (is_whole && number >= least && number <= most) {
        *value = number;
        return true;
    }
    usage_error(invocation, OPTION("%s") " takes a whole number from %llu to %llu, not '%s'", name,
                (unsigned long long)least, (unsigned long long)most, text);
    return false;
}

bool parse_quantity(Invocation *invocation, const char *name, const char *text, Dimension dimension, double *value)
{
    Quantity quantity;
    if (quantity_parse(text, &quantity) && isfinite(quantity.value) && quantity.value >= 0 &&
        (dimension_equal(quantity.dimension, dimension) || dimension_equal(quantity.dimension, DIMENSION_NONE))) {
        *value = quantity.value;
        return true;
    }
    usage_error(invocation, OPTION("%s") " takes %s that is finite and not negative, not '%s'", name,
                dimension_name(invocation->arena, dimension), text);
    return false;
}

bool option_whole(Invocation *invocation, const char *name, uint64_t least, uint64_t most, uint64_t *value)
{
    const char *text = option_value(invocation, name);
    return !text || parse_whole(invocation, name, text, least, most, value);
}

bool option_positive(Invocation *invocation, const char *name, Dimension dimension, double *value)
{
    const char *text = option_value(invocation, name);
    if (!text)
        return true;
    if (!parse_quantity(invocation, name, text, dimension, value))
        return false;
    if (*value == 0)
        usage_error(invocation, OPTION("%s") " must be above 0", name);
    return *value > 0;
}

Strings split_list(Arena *arena, const char *text, char separator)
{
    Strings pieces = {0};
    size_t depth = 0;
    bool quoted = false;
    for (const char *start = text, *at = text;; at++) {
        if (!*at || (*at == separator && !depth && !quoted)) {
            PUSH(arena, pieces, trimmed(arena, start, (size_t)(at - start)));
            start = at + 1;
        }
        if (!*at)
            return pieces;
        if (*at == '\'')
            quoted = !quoted;
        else if (!quoted && strchr("([{", *at))
            depth++;
        else if (!quoted && depth && strchr(")]}", *at))
            depth--;
    }
}

const Option model_options[] = {
    {"set", OPTION_SETTING, "NAME=EXPR", "set a parameter of the universe, or of any block: desk.servers=3",
     .repeats = true},
    {"change", OPTION_TEXT, "TIME:NAME=EXPR", "change a parameter during the run: '10s:link[A:B].down=true'",
     .repeats = true},
    {"config", OPTION_PATH, "FILE", "lay a matrix-store file over the model's", .repeats = true},
    {"stop", OPTION_QUANTITY, "TIME", "how long to simulate"},
    {"warmup", OPTION_QUANTITY, "TIME", "how much of that to leave out of the statistics, or 'auto'"},
    {"seed", OPTION_WHOLE, "N", "the seed of all random streams"},
    {"method", OPTION_CHOICE, "METHOD", "simulation (the default), analytic or tfa",
     .choices = "simulation analytic tfa"},
    {"slot", OPTION_QUANTITY, "TIME", "the time slot of traffic-flow analysis"},
    {"as-drawn", OPTION_FLAG, NULL, "simulate galaxies as they are drawn, not by their faster alternatives"},
    PLUGIN_OPTION,
    ALLOW_PLUGINS_OPTION,
    {0},
};

Status read_load_options(Invocation *invocation, LoadOptions *options)
{
    *options = (LoadOptions){.path = invocation->request.arguments.items[0],
                             .registry = invocation->registry,
                             .sets = option_values(invocation, "set"),
                             .changes = option_values(invocation, "change"),
                             .configs = option_values(invocation, "config"),
                             .library = library_default_folders(invocation->arena),
                             .stop = option_value(invocation, "stop"),
                             .warmup = option_value(invocation, "warmup"),
                             .seed = option_value(invocation, "seed"),
                             .slot = option_value(invocation, "slot"),
                             .method = ORR_SIMULATION,
                             .as_drawn = option_value(invocation, "as-drawn") != NULL,
                             .allow_plugins = option_value(invocation, "allow-plugins") != NULL};
    for (size_t i = 0; i < options->sets.count; i++)
        if (!strchr(options->sets.items[i], '='))
            return usage_error(invocation, OPTION("set") " takes NAME=EXPR, not '%s'", options->sets.items[i]);
    Strings methods = option_values(invocation, "method");
    for (size_t i = 0; i < methods.count; i++)
        if (!method_parse(methods.items[i], &options->method))
            return usage_error(invocation, OPTION("method") " takes simulation, analytic or tfa, not '%s'",
                               methods.items[i]);
    return STATUS_DONE;
}
