/* Reads what a <machine> has besides a galaxy's interface: its variables, states and transitions. */
#ifndef MODEL_MACHINE_H
#define MODEL_MACHINE_H

#include "graph/machine.h"
#include "model/xml.h"

/* What the rest of the element has declared. */
typedef struct {
    const OrrParam *params;
    size_t param_count;
    const Port *ports;
    size_t port_count;
} MachineInterface;

/* The element has passed check_form(). After an error the machine holds what could be read, and cannot be run. */
const StateMachine *machine_read(Arena *arena, const XmlElement *element, MachineInterface interface,
                                 Diagnostics *diagnostics);

#endif
