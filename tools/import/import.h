/* Reading topologies and traffic matrices, in any of their formats, just as the files state them. */
#ifndef IMPORT_IMPORT_H
#define IMPORT_IMPORT_H

#include "model/xml.h"
#include "network/network.h"
#include "tables/table.h"

/* The unit of bare numbers where a file names none, and the option that gives it. */
typedef struct {
    const char *unit; /* or NULL */
    const char *option;
    Dimension dimension;
} BareUnit;

typedef struct {
    const char *id;
    const char *label; /* or NULL */
    double x, y;
    bool on_globe; /* x is a longitude and y a latitude */
    Place place;
    bool is_switch; /* it has no traffic of its own */
} ListedNode;

/* Lines of no stated direction are duplex, unless they come equally often in each direction. */
typedef enum { LINK_UNSTATED, LINK_DUPLEX, LINK_ONE_WAY } LinkDirection;

typedef struct {
    const char *from, *to; /* ids */
    double rate, delay, buffer, cost;
    double weight;       /* negative if it is no plain number */
    double length;       /* m */
    bool length_is_bare; /* it had no unit, and was taken for km */
    LinkDirection direction;
    const char *speed_label; /* one that names no single rate, or NULL */
    Place place;
} ListedLink;

typedef struct {
    const char *from, *to;
    const char *period; /* or NULL */
    double value;
    Place place;
} ListedDemand;

/* Fill in the first group, and leave the rest zeroed. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *path;
    BareUnit rate, delay, demand;
    const char *demand_column; /* its names in a table, as in "clients count" */
    bool rates_optional;       /* a rate with no unit is then left out, and is no error */
    bool skip_demands;
    const Network *network; /* the one that demands are for, or NULL */

    VECTOR(ListedNode) nodes;
    VECTOR(ListedLink) links;
    VECTOR(ListedDemand) demands;
    bool lists_nodes;   /* links may name no others */
    bool numbers_nodes; /* demands may name them by their positions in the list */
} Import;

/* A network in any format; some bring demands too. */
bool import_topology(Import *import);
/* Whether what stands for a topology's path is an expression: fattree(...) or leafspine(...). */
bool names_fabric(const char *text);
/* A square table, a list, or the demands of another format. */
bool import_demands(Import *import);
/* A table of nodes, with any of servers, longitude and latitude, or x and y. */
typedef struct {
    ListedNode node;
    double servers;
} NodeRow;
NodeRow *import_node_table(Import *import, size_t *count);

/* "OC-192c", "STM-16", "10GE", "2x10G", "155 Mbps" and the like, in bit/s; NaN for any other text. */
double speed_of_label(const char *label);

/* What follows is for the readers of each format. */
bool read_fabric(Import *import, const char *text);
bool read_link_table(Import *import, char *text);
bool read_demand_table(Import *import, char *text);
bool read_sndlib_native(Import *import, char *text);
bool read_sndlib_xml(Import *import, const XmlElement *root);
bool read_graphml(Import *import, const XmlElement *root);
bool read_gml(Import *import, const char *text);
bool read_dot(Import *import, const char *text);
bool read_node_link(Import *import, const char *text);
/* Each of these three readers is only for a text that looks like its format. */
bool looks_like_repetita(const char *text);
bool read_repetita(Import *import, const char *text);
bool looks_like_ns3(const char *text);
bool read_ns3(Import *import, const char *text);
bool looks_like_rocketfuel(const char *text);
bool read_rocketfuel(Import *import, const char *text);
/* Whether a text is a table whose header names both ends of a link. */
bool has_link_header(const char *text);

/* One of which nothing else is known. */
ListedLink blank_link(const char *from, const char *to, Place place);
/* Each refuses what is past the limit. */
bool add_listed_node(Import *import, ListedNode node);
bool add_listed_link(Import *import, ListedLink link);
bool add_listed_demand(Import *import, ListedDemand demand);

/* Whether a heading is like "dist" or "length (km)". `metres` becomes the size of its unit, or NaN if it has none. */
bool names_length(Arena *arena, const char *heading, double *metres);
/* "80 km" in metres; NaN unless the text has a unit of length. */
double length_with_unit(const char *text);
/* So many of a unit of `metres`, which may be NaN. */
void set_link_length(ListedLink *link, double number, double metres);
/* Each is for when all links have been read, and reports what it does. */
void take_weights_as_costs(Import *import);
void mend_node_spellings(Import *import);

/* A node's or link's attributes in a graph format. */
typedef struct {
    Heading heading;
    const char *value;
    bool is_length;
    double metres; /* as names_length() gives it */
} GraphAttribute;
typedef VECTOR(GraphAttribute) GraphAttributes;

void attributes_add(Import *import, GraphAttributes *attributes, const char *name, const char *value);
bool add_graph_node(Import *import, const char *id, const GraphAttributes *attributes, Place place);
/* `link` has its ends, direction and place. */
bool add_graph_link(Import *import, ListedLink link, const GraphAttributes *attributes);

/* Column and attribute names, the likeliest first. */
#define RATE_NAMES                                                                                            \
    "linkspeedraw rate capacity bandwidth bw speed link_rate link_speed data_rate datarate bitrate bit_rate " \
    "link_capacity link_bandwidth cap"
#define DELAY_NAMES "delay latency propagation_delay link_delay one_way_delay propagation prop_delay link_latency"
#define BUFFER_NAMES "buffer buffer_size queue_size queue_limit"
#define COST_NAMES \
    "cost metric igp_metric ospf_cost igp_cost ospf_metric isis_metric link_cost routing_cost igp_weight ospf_weight"
#define WEIGHT_NAMES "weight link_weight"

/* Checks a quantity's dimension and sign, giving a bare number the measure's unit. `text` is as the file has it. */
bool measure_value(const Import *import, BareUnit measure, Quantity quantity, const char *text, Place place,
                   double *value);
/* The same for text, whose own unit comes before `unit`, which may be NULL. */
bool measure_text(const Import *import, BareUnit measure, const char *text, const char *unit, Place place,
                  double *value);
/* Whether to leave out a rate that has no unit. */
bool rate_is_dispensable(const Import *import, Quantity quantity);
/* NaN unless it is a finite number. */
double coordinate(const char *text);

#endif
