/* Data-centre fabrics that one expression describes. */
#include "expr/expression.h"
#include "import/import.h"

#include <math.h>

typedef enum {
    FABRIC_K,
    FABRIC_LEAVES,
    FABRIC_SPINES,
    FABRIC_HOSTS,
    FABRIC_RATE,
    FABRIC_UPLINK,
    FABRIC_DELAY
} FabricArgument;
enum { FABRIC_ARGUMENTS = FABRIC_DELAY + 1 };
static const char all_labels[] = "k leaves spines hosts rate uplink_rate delay";

typedef struct {
    Import *import;
    Place place;
    const char *labels, *example;
    double values[FABRIC_ARGUMENTS]; /* NaN where one is not given */
    size_t host_count;
} Fabric;

bool names_fabric(const char *text)
{
    text += strspn(text, " ");
    size_t length = strcspn(text, " (");
    bool is_known = (length == strlen("fattree") && starts_with(text, "fattree")) ||
                    (length == strlen("leafspine") && starts_with(text, "leafspine"));
    return is_known && text[length + strspn(text + length, " ")] == '(';
}

/* ---- Arguments ---- */

static bool check_value(const Fabric *fabric, FabricArgument argument, WrittenPart part, const Value *value)
{
    Dimension wanted = argument == FABRIC_DELAY  ? DIMENSION_TIME
                       : argument >= FABRIC_RATE ? DIMENSION_BIT_RATE
                                                 : DIMENSION_NONE;
    bool fits =
        value->kind == VALUE_NUMBER && (dimension_equal(value->dimension, wanted) || value_fits_any_dimension(value));
    double number = fits ? value->number : NAN;
    if (argument == FABRIC_DELAY  ? number >= 0 && isfinite(number)
        : argument >= FABRIC_RATE ? number > 0
                                  : number >= 1 && isfinite(number) && number == floor(number))
        return true;
    return report_error(fabric->import->diagnostics, fits ? CODE_OUT_OF_RANGE : CODE_WRONG_UNIT, fabric->place,
                        "%s takes %s, not '%s'", part.label,
                        argument == FABRIC_DELAY  ? "a time, such as 1us"
                        : argument >= FABRIC_RATE ? "a bit rate above 0, such as 10Gbit/s"
                                                  : "a whole number from 1",
                        part.text);
}

static bool read_argument(Fabric *fabric, WrittenPart part)
{
    Arena *arena = fabric->import->arena;
    Diagnostics *diagnostics = fabric->import->diagnostics;
    if (!part.label)
        return report_error(diagnostics, CODE_BAD_ARGUMENTS, fabric->place, "give each argument its name, as in %s",
                            fabric->example);
    if (word_index(fabric->labels, part.label) < 0) {
        Suggestion suggestion = {part.label};
        suggestion_offer_words(&suggestion, arena, fabric->labels);
        return report_error(diagnostics, CODE_BAD_ARGUMENTS, fabric->place, "there is no argument '%s' among: %s%s",
                            part.label, fabric->labels, suggestion_text(arena, &suggestion));
    }
    FabricArgument argument = (FabricArgument)word_index(all_labels, part.label);
    if (!isnan(fabric->values[argument]))
        return report_error(diagnostics, CODE_BAD_ARGUMENTS, fabric->place, "%s is given twice", part.label);
    Value value;
    const Expression *expression = expression_parse(arena, part.text, fabric->place, diagnostics);
    if (!expression || !expression_evaluate(expression, &(Scope){arena, diagnostics}, &value))
        return false;
    if (!check_value(fabric, argument, part, &value))
        return false;
    fabric->values[argument] = value.number;
    return true;
}

static bool check_size(const Fabric *fabric, double nodes, double links)
{
    return (nodes <= LIMIT_NETWORK_NODES && links <= LIMIT_NETWORK_LINKS) ||
           report_error(fabric->import->diagnostics, CODE_OVER_LIMIT, fabric->place,
                        "this has %.15g nodes and %.15g links; the limits are %d and %d", nodes, links,
                        LIMIT_NETWORK_NODES, LIMIT_NETWORK_LINKS);
}

/* ---- Nodes and links ---- */

/* The nodes of a tier are called by its letter, and spread evenly from left to right above the hosts. */
static void add_tier(const Fabric *fabric, const char *prefix, size_t count, double level)
{
    Import *import = fabric->import;
    double width = (double)fabric->host_count;
    for (size_t i = 0; i < count; i++)
        PUSH(import->arena, import->nodes,
             (ListedNode){arena_format(import->arena, "%s%zu", prefix, i), NULL,
                          width * ((double)i + 0.5) / (double)count, level * width / 6, .place = fabric->place,
                          .is_switch = level > 0});
}

static void add_link(const Fabric *fabric, const char *lower, size_t below, const char *upper, size_t above)
{
    Import *import = fabric->import;
    ListedLink link = blank_link(arena_format(import->arena, "%s%zu", lower, below),
                                 arena_format(import->arena, "%s%zu", upper, above), fabric->place);
    bool is_usual = same(lower, "h") || isnan(fabric->values[FABRIC_UPLINK]);
    link.rate = fabric->values[is_usual ? FABRIC_RATE : FABRIC_UPLINK];
    link.delay = fabric->values[FABRIC_DELAY];
    link.direction = LINK_DUPLEX;
    PUSH(import->arena, import->links, link);
}

static void add_hosts(Fabric *fabric, const char *prefix, size_t switches, size_t each)
{
    fabric->host_count = switches * each;
    add_tier(fabric, "h", fabric->host_count, 0);
    add_tier(fabric, prefix, switches, 1);
    for (size_t host = 0; host < fabric->host_count; host++)
        add_link(fabric, "h", host, prefix, host / each);
}

/* After Al-Fares, Loukissas and Vahdat (2008): k pods of k/2 edge and k/2 aggregation switches, and (k/2)^2 at the
 * core. */
static bool build_fat_tree(Fabric *fabric)
{
    double k = fabric->values[FABRIC_K];
    if (!(fmod(k, 2) == 0))
        return report_error(fabric->import->diagnostics, CODE_BAD_ARGUMENTS, fabric->place,
                            "a fat tree needs an even k, the ports of each switch, as in %s", fabric->example);
    double each = isnan(fabric->values[FABRIC_HOSTS]) ? k / 2 : fabric->values[FABRIC_HOSTS], hosts = k * k / 2 * each;
    if (!check_size(fabric, hosts + 1.25 * k * k, hosts + k * k * k / 2))
        return false;
    size_t half = (size_t)k / 2, per_tier = 2 * half * half;
    add_hosts(fabric, "e", per_tier, (size_t)each);
    add_tier(fabric, "a", per_tier, 2);
    add_tier(fabric, "c", half * half, 3);
    for (size_t i = 0; i < per_tier; i++) {
        for (size_t port = 0; port < half; port++) {
            add_link(fabric, "e", i, "a", i / half * half + port);
            add_link(fabric, "a", i, "c", i % half * half + port);
        }
    }
    return true;
}

static bool build_leaf_spine(Fabric *fabric)
{
    double leaves = fabric->values[FABRIC_LEAVES], spines = fabric->values[FABRIC_SPINES];
    double each = fabric->values[FABRIC_HOSTS];
    if (isnan(leaves + spines + each))
        return report_error(fabric->import->diagnostics, CODE_BAD_ARGUMENTS, fabric->place,
                            "give the leaves, the spines, and the hosts at each leaf, as in %s", fabric->example);
    if (!check_size(fabric, leaves * (each + 1) + spines, leaves * (each + spines)))
        return false;
    add_hosts(fabric, "leaf", (size_t)leaves, (size_t)each);
    add_tier(fabric, "spine", (size_t)spines, 2);
    for (size_t leaf = 0; leaf < (size_t)leaves; leaf++)
        for (size_t spine = 0; spine < (size_t)spines; spine++)
            add_link(fabric, "leaf", leaf, "spine", spine);
    return true;
}

bool read_fabric(Import *import, const char *text)
{
    bool is_tree = starts_with(text + strspn(text, " "), "fattree");
    Fabric fabric = {import,
                     {text},
                     is_tree ? "k hosts rate uplink_rate delay" : "leaves spines hosts rate uplink_rate delay",
                     is_tree ? "fattree(k: 8, rate: 10Gbit/s, delay: 1us)"
                             : "leafspine(leaves: 4, spines: 2, hosts: 8, rate: 10Gbit/s, delay: 1us)"};
    for (size_t i = 0; i < FABRIC_ARGUMENTS; i++)
        fabric.values[i] = NAN;
    WrittenParts call = expression_parts(import->arena, text);
    if (!call.function)
        return report_error(import->diagnostics, CODE_BAD_SYNTAX, fabric.place, "write it as in %s", fabric.example);
    for (size_t i = 0; i < call.parts.count; i++)
        if (!read_argument(&fabric, call.parts.items[i]))
            return false;
    import->lists_nodes = true;
    return is_tree ? build_fat_tree(&fabric) : build_leaf_spine(&fabric);
}
