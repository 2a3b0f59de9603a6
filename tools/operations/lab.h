/* A model with all its files, named so that it runs on a computer that has nothing else. */
#ifndef ORRERY_OPERATIONS_LAB_H
#define ORRERY_OPERATIONS_LAB_H

#include "command.h"

typedef struct {
    const char *main;  /* the universe's file, or a lesson's */
    FileSystem *files; /* in memory */
} LabModel;

typedef VECTOR(LabModel) Lab;

/* A model with errors is added too, with a warning. False after an error. */
bool lab_add(Lab *lab, const char *path, const Invocation *invocation);

#endif
