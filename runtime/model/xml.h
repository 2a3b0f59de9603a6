/* An XML file as a tree that knows where each part stands, read with Expat. */
#ifndef MODEL_XML_H
#define MODEL_XML_H

#include "base/diagnostics.h"

/* Offsets into the text that was parsed, which for a file is that of read_text_file(). `end` is past the last byte. */
typedef struct {
    uint32_t start, end;
} XmlSpan;

typedef struct {
    const char *name;
    const char *value;
    Place place;        /* of its name; columns count characters */
    XmlSpan span;       /* from its name to its closing quote */
    XmlSpan value_span; /* between the quotes, as written */
    void *cache;        /* the reader's own, for what it makes of the value */
} XmlAttribute;

typedef struct XmlElement {
    const char *name;
    const char *text; /* what it holds outside its children, trimmed */
    Place place;
    XmlSpan span;      /* with its children and its end tag */
    XmlSpan start_tag; /* the same as `span`, if it ends with /> */
    XmlAttribute *attributes;
    size_t attribute_count;
    struct XmlElement *children, *next, *parent;
} XmlElement;

/* The root element, or NULL after an error. Entity declarations are refused. */
XmlElement *xml_read(Arena *arena, const char *path, Place named_at, Diagnostics *diagnostics);
/* `text` is UTF-8, whatever its declaration says. */
XmlElement *xml_parse(Arena *arena, const char *text, const char *name, Diagnostics *diagnostics);

/* Each gives NULL if there is none. */
XmlAttribute *xml_attribute(const XmlElement *element, const char *name);
const char *xml_value(const XmlElement *element, const char *name);
XmlElement *xml_child(const XmlElement *element, const char *name);

/* The place that follows so many bytes of a text which starts at `place`. */
Place place_after(Place place, const char *text, size_t length);

/* Text made safe for XML or HTML, in content or in a quoted attribute. */
const char *xml_escape(Arena *arena, const char *text);

#endif
