/* The metrics of a new galaxy, so that it shows the figures of the blocks that it takes in. */
#ifndef EDITING_EXPORTS_H
#define EDITING_EXPORTS_H

#include "editing/selection.h"

/* The texts of its <metric> elements. */
Strings exports_of(const Excerpt *excerpt);
/* A <for> over the members of a <star> with a count, in the variable i. */
const char *loop_over(const SourceFile *file, const XmlElement *star, Strings children);

#endif
