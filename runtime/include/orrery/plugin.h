/* The entry point of a plug-in: a shared object that adds stars and modules. It links with nothing of Orrery's, since
 * the program or library that loads it supplies every orr_ function. */
#ifndef ORRERY_PLUGIN_H
#define ORRERY_PLUGIN_H

#include <orrery/star.h>

/* A plug-in loads if its major number is the host's and its minor number is no higher. The minor number rises with each
 * release that adds to these headers. */
#define ORR_API_MAJOR 1
#define ORR_API_MINOR 1

typedef struct {
    unsigned major, minor;
    /* May be called many times and on several threads, each time with another registry. */
    void (*register_classes)(OrrRegistry *registry);
} OrrPlugin;

/* Stands once in a plug-in, outside any function: ORR_PLUGIN(register_classes); */
#define ORR_PLUGIN(function) ORR_API const OrrPlugin orr_plugin = {ORR_API_MAJOR, ORR_API_MINOR, function}

#endif
