/* The state of one load, which the loader's modules share. Blocks are made from the top down: a galaxy's children
 * first, then the wires among them, which fix the widths of their buses, and only then what is inside each child. */
#ifndef MODEL_LOADER_H
#define MODEL_LOADER_H

#include "model/library.h"
#include "model/model.h"

typedef struct {
    Model *model;
    Arena *arena;  /* the model's */
    Arena scratch; /* for what only loading needs */
    const LoadOptions *options;
    Diagnostics *diagnostics;
    Library library;
    Map classes;
    Map resources; /* from each one's path to its Block */
    VECTOR(struct Override) overrides;
    struct ChangeIndex *changes; /* NULL if the model has none */
    VECTOR(bool) timelines_read; /* for each of the graph's: another parameter is worked out from it */
    VECTOR(struct SymbolSet) families;
    Map shared_fields;                       /* by name, to their first declarations */
    VECTOR(struct OwnedFields *) field_sets; /* of the galaxies that have their own */
    const Block *enclosing;     /* the galaxy or machine whose elements are being worked out; NULL above the universe */
    struct LevelSurvey *survey; /* see level_survey.h; NULL in a draft */
    struct LevelReads *level_reads;
    struct WaitRequests *wait_requests; /* see wait_requests.h */
    size_t blocks, wires, turns, steps, metrics, serial;
    Place place;       /* of the element in hand */
    bool has_given_up; /* at a limit */
    bool is_draft;     /* it is to be shown and not run, so what is faulty is kept where it can be */
} Loader;

/* Gives up after too many errors. */
bool loader_goes_on(Loader *loader);
/* Adds to a count, and gives up at its limit. */
bool within_limit(Loader *loader, size_t *count, double more, int limit, const char *what, Place place);

#endif
