/* Whether a page of the manual explains the warnings that its commands print. */
#ifndef TESTS_SUPPORT_WARNINGS_H
#define TESTS_SUPPORT_WARNINGS_H

#include "support.h"

/* The first warning of which the page quotes no words, as in: it warns that "desk never settles". NULL if none. */
const char *unexplained_warning(const char *printed, const char *page);
void assert_warnings_explained(const char *place, const char *printed, const char *page);

#endif
