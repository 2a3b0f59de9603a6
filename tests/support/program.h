/* Reading what the program prints as JSON. */
#ifndef ORRERY_SUPPORT_PROGRAM_H
#define ORRERY_SUPPORT_PROGRAM_H

#include "study/models.h"
#include "support.h"

#include <jansson.h>

/* Fails the test unless the text is JSON. */
const json_t *parse_json(const char *text);
/* Runs `orrery ARGUMENTS --format json`, which must succeed, beside QUEUE_UNIVERSE as m.xml. */
const json_t *ask(const char *arguments);
/* Runs `orrery ARGUMENTS` there, which must end with that status. Gives its messages. */
const char *complaint(int status, const char *arguments);
/* Follows keys and indices, as in "points/0/set"; fails the test if nothing is there. */
const json_t *member(const json_t *json, const char *path);
/* NaN for null. */
double number(const json_t *json, const char *path);
const char *string(const json_t *json, const char *path);

#endif
