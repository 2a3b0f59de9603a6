/* Making requests of the library, and reading its answers. */
#ifndef TESTS_SUPPORT_REQUESTS_H
#define TESTS_SUPPORT_REQUESTS_H

#include "support/program.h"

/* JSON as a test writes it: ` stands for a quotation mark, and MODEL for QUEUE_UNIVERSE as a string. */
const char *request_text(const char *sketch);
/* Parses an answer, and frees its text. */
const json_t *take_answer(char *text);
/* The answer to a sketch, which must have that status. */
const json_t *answer_to(int status, const char *sketch);

#endif
