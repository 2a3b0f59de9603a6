/* Outlining and editing a model that is given as text, by requests. In JSON, ` stands for a quotation mark. */
#ifndef TESTS_EDITING_EDITING_H
#define TESTS_EDITING_EDITING_H

#include "support/requests.h"

/* The whole answer. The text is m.xml, over the files of the folder. `block` may be NULL. */
const json_t *outline_answer(const char *text, const char *block);
/* Its sheet, which must be there. */
const json_t *sheet_of(const char *text, const char *block);
/* The item of a list that has this name or id; it fails the test if there is none. */
const json_t *named(const json_t *list, const char *name);
/* The names or ids of a list, with commas between them. */
const char *names_in(const json_t *list);
/* NULL if the answer has none. */
const json_t *first_error_of(const json_t *answer);

/* `edits` ends with NULL. */
const json_t *edit_answer(const char *text, const char *block, const char *const *edits);
/* The new text of m.xml, after edits that must be accepted. */
const char *text_after(const char *text, const json_t *answer);
#define EDIT_IN(text, block, ...) edit_answer(text, block, (const char *[]){__VA_ARGS__, NULL})
#define EDITED(text, ...) text_after(text, EDIT_IN(text, NULL, __VA_ARGS__))
/* The message of edits that must be refused. */
const char *refusal_in(const json_t *answer);
#define REFUSED(text, ...) refusal_in(EDIT_IN(text, NULL, __VA_ARGS__))

/* The result of a run that must succeed. `options` are members of an object. */
const json_t *result_of_run(const char *text, const char *options);

#endif
