/* What the parts of reading a <machine> share, and the reading of its variables and actions. */
#ifndef MODEL_MACHINE_READER_H
#define MODEL_MACHINE_READER_H

#include "base/map.h"
#include "model/machine.h"

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    MachineInterface interface;
    StateMachine *machine;
    Map variables, states, inputs, outputs; /* from names to indices, which are size_t */
} MachineReader;

/* Where an expression stands. */
typedef struct {
    const XmlElement *element;
    const char *stream; /* what the names of its random streams start with */
    bool has_no_job;
} MachineSite;

/* False, with an error, if the element's name is none or is among `names`. Otherwise it enters them. */
bool declare_part(MachineReader *reader, Map *names, const XmlElement *element, size_t index);
/* MACHINE_NONE, with an error, if it is not among `names`. `kind` is "state", "input" and so on. */
size_t find_part(const MachineReader *reader, const Map *names, const char *kind, const char *name, Place place);
/* The attribute that `param` names, as a new formula; MACHINE_NONE if it is absent or faulty. */
size_t read_formula(MachineReader *reader, MachineSite site, OrrParam param);
void read_variable(MachineReader *reader, const XmlElement *element);
MachineAction read_action(MachineReader *reader, MachineSite site);

#endif
