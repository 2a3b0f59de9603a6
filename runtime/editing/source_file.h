/* A file of XML that is changed by splices, so that every other byte stays: comments, quotes, line ends and encoding.
 * Changes name elements of a tree of `text`, and wait until they are committed together. */
#ifndef EDITING_SOURCE_FILE_H
#define EDITING_SOURCE_FILE_H

#include "base/map.h"
#include "base/text.h"
#include "model/xml.h"

typedef struct {
    const char *path;
    const char *encoding;
    const char *exact; /* as UTF-8, but with the file's byte-order mark and line ends */
    const char *text;  /* as the loader reads it */
    bool is_changed;
    Arena *arena, *spare; /* of this version with its changes, and of the next */
    VECTOR(struct Splice) splices;
    VECTOR(struct Insertion) insertions;
    VECTOR(const XmlElement *) removals;
} SourceFile;

/* NULL after an error. */
SourceFile *source_open(Arena *arena, const char *path, Diagnostics *diagnostics);
SourceFile *source_of_text(Arena *arena, const char *text);

/* `text` is XML. A change within what is removed is dropped. */
void source_replace(SourceFile *file, XmlSpan span, const char *text);
/* A NULL value removes the attribute. */
void source_set(SourceFile *file, const XmlElement *element, const char *name, const char *value);
/* It takes its line along, and a loop, condition or layout that would be left empty. */
void source_remove(SourceFile *file, const XmlElement *element);
/* Adds the text of a child after the others of its kind, indented like them. */
void source_insert(SourceFile *file, const XmlElement *parent, const char *kind, const char *text);
/* Gives whether there were changes. Trees of the earlier text are then of no more use. */
bool source_commit(SourceFile *file);

/* ---- Texts to insert. Their lines are indented as if the first stood at the margin. ---- */

/* A span that starts where the element does. */
const char *source_extract(const SourceFile *file, const XmlElement *element, XmlSpan span);
/* What a loop or condition holds first, and otherwise the element's own name. */
const char *element_kind(const XmlElement *element);

/* An empty element. `attributes` holds names and values in turn, and one with a NULL value is left out. */
const char *tag_text(Arena *arena, const char *name, const char *const *attributes, size_t count);
#define TAG(arena, name, ...) \
    tag_text(arena, name, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))
/* An element with children, from its start tag or from itself while it is empty. */
const char *source_wrap(const SourceFile *file, const char *tag, Strings children);

#endif
