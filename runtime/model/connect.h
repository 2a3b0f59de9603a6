/* Turns one galaxy's <connect> elements into connections. */
#ifndef MODEL_CONNECT_H
#define MODEL_CONNECT_H

#include "model/instance.h"
#include "model/path.h"

/* A <connect> whose ends have been evaluated. */
typedef struct {
    BlockPath from, to;
    const XmlElement *element;
} WireRequest;

typedef VECTOR(WireRequest) WireRequests;

/* `arrays` has the names of the galaxy's arrays of blocks, empty ones too. */
void connect_children(Loader *loader, Instance *galaxy, const WireRequests *wires, const Map *arrays);
/* The order of a galaxy's connections, by their ends. */
int compare_endpoints(Endpoint a, Endpoint b);

#endif
