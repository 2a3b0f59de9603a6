/* Limits on input, well above real use. doc/limits.md states them for users. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

enum {
    LIMIT_FILE_BYTES = 256 << 20,
    LIMIT_XML_ELEMENTS = 5000000,
    LIMIT_XML_DEPTH = 100,
    LIMIT_EXPRESSION_DEPTH = 200,
    LIMIT_LIST_ITEMS = 4000000,
    LIMIT_FORMULA_NODES = 1000,
    LIMIT_FORMULA_ITEMS = 100000, /* nodes again, with every item of a list that is summed up */
    LIMIT_GALAXY_DEPTH = 64,
    LIMIT_PARAMETERS = 1000,
    LIMIT_MACHINE_PARTS = 10000, /* states and transitions */
    LIMIT_MACHINE_PORTS = 250,
    LIMIT_JOB_CLASSES = 1000,
    LIMIT_JOB_FIELDS = 400,
    LIMIT_ARRAY_WITH_OWN_FIELDS = 8, /* the elements of a longer one take turns with one set */
    LIMIT_BLOCKS = 500000,
    LIMIT_WIRES = 4000000,
    LIMIT_METRICS = 8000000,
    LIMIT_METRICS_OF_A_BLOCK = 10000,
    LIMIT_PERCENTILES = 20,
    LIMIT_CHANGES = 100000,
    LIMIT_ROUTE_CHANGES = 10000000,     /* each of one router's way to one destination */
    LIMIT_REROUTING_STEPS = 2000000000, /* times at which routes are found anew, times nodes, times links */
    LIMIT_LOOP_TURNS = 10000000,
    LIMIT_LOADING_STEPS = 200000000, /* terms evaluated and list items visited; an element counts as several */
    LIMIT_MODEL_BYTES = 1 << 30,     /* and half as much again while it loads */
    LIMIT_PATH_BYTES = 1000,
    LIMIT_STORE_INDEX = 1000000,
    LIMIT_STORE_CELLS = 20000000,
    LIMIT_TABLE_BYTES = 1 << 30, /* unpacked; what cannot be read in blocks has LIMIT_FILE_BYTES too */
    LIMIT_TABLE_ROW_BYTES = 16 << 20,
    LIMIT_TABLE_COLUMNS = 100000,
    LIMIT_TABLE_CELLS = 20000000,  /* in the columns that are used */
    LIMIT_HELD_PACKETS = 20000000, /* of a capture that is replayed, sorted or counted in bins */
    LIMIT_TIME_BINS = 1000000,
    LIMIT_PARTICLES = 8000000,
    LIMIT_EVENTS_IN_AN_INSTANT = 20000000,
};

#endif
