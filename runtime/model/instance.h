/* A block while it is being loaded. */
#ifndef MODEL_INSTANCE_H
#define MODEL_INSTANCE_H

#include "model/class.h"

typedef struct Instance {
    Block block;               /* first, so that a Block of the model is an Instance */
    const XmlElement *element; /* its <star>; NULL for the universe */
    Port *ports;
    struct SlotSet *slots; /* one for each port, while its parent is being wired */
    bool *wired;           /* for each port, once its parent is wired */
    size_t serial;         /* rises with the path among one galaxy and its children */
    unsigned depth;
    OrrMethod method; /* as its `method` attribute asks, or 0 */
    bool is_faulty;   /* an error about it has been reported */
    bool is_whole;    /* a galaxy's children and metrics have all been made */
    /* Its class and that class's settings. They become the alternative's, if one stands in. */
    const BlockClass *class;
    const Setting *settings;
    const Fields *fields; /* that its formulas see: its own, and then those of the galaxies around it; may be NULL */
    const bool *failed;   /* the settings whose errors have been reported, if any */
} Instance;

#endif
