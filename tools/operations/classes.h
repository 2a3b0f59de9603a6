/* The classes that a request may use: the built-in ones, and those of its plug-ins. */
#ifndef ORRERY_OPERATIONS_CLASSES_H
#define ORRERY_OPERATIONS_CLASSES_H

#include "command.h"

/* Gives the invocation its registry; NULL after an error. */
OrrRegistry *load_classes(Invocation *invocation);
/* A program such as Python opens this library privately, and plug-ins would then not find its functions. */
void show_functions_to_plugins(void);

#endif
