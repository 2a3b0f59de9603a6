/* From a command line to a request. */
#ifndef ORRERY_CLI_PARSER_H
#define ORRERY_CLI_PARSER_H

#include "operations/request.h"

/* Fills in the arguments and options from the request's words, once its command is chosen. */
Status parse_words(Invocation *invocation);

#endif
