/* The ZIP archive of XML parts that a workbook is (ECMA-376, part 2). */
#ifndef TABLES_PACKAGE_H
#define TABLES_PACKAGE_H

#include "base/diagnostics.h"
#include "base/text.h"

typedef struct Package Package;

/* Names come without their prefixes. `text` is what stands in an element that holds no other. */
typedef struct {
    void (*start)(void *context, const char *name, const char **attributes);
    void (*end)(void *context, const char *name, const char *text); /* may be NULL */
    void *context;
} PartVisitor;

/* The arena owns it, and the bytes must last as long. NULL after an error. */
Package *package_open(Arena *arena, const Text *bytes, const char *path, Diagnostics *diagnostics);
bool package_has(Package *package, const char *part);
/* False after an error. A visitor that has reported one escapes. */
bool package_visit(Package *package, const char *part, PartVisitor visitor);
/* "" if there is no such attribute. */
const char *attribute_named(const char **attributes, const char *name);

#endif
