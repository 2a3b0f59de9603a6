/* A document for people as HTML: what a table shows, in paragraphs and tables. */
#ifndef ORRERY_DOCUMENTS_HTML_WRITER_H
#define ORRERY_DOCUMENTS_HTML_WRITER_H

#include "grid.h"

/* Start with (HtmlWriter){{arena}, {arena}}. */
typedef struct HtmlWriter {
    Text html;
    Text line; /* of sentences, which has not ended yet */
} HtmlWriter;

/* Each line is a paragraph. */
void html_add_sentence(HtmlWriter *self, const char *sentence);
/* Its first row holds the headings, and a row with a cell that starts with "<-" stands out. */
void html_add_grid(HtmlWriter *self, const Grid *grid);

#endif
