/* One sheet of a workbook as text. */
#ifndef TABLES_WORKSHEET_H
#define TABLES_WORKSHEET_H

#include "tables/package.h"

/* A cell holds only a number; its style says what that is. */
typedef enum { SHOWN_AS_NUMBER, SHOWN_AS_PERCENT, SHOWN_AS_DATE, SHOWN_AS_TIME } NumberStyle;

/* What the sheets share. */
typedef struct {
    Package *package;
    const char *path;
    Diagnostics *diagnostics;
    Strings strings;
    VECTOR(NumberStyle) styles;
    bool counts_from_1904;
} WorkbookParts;

/* Gathers the pieces of a text in several fonts, without the reading aids that Japanese has. */
typedef struct {
    Text text;
    bool is_phonetic;
} RichText;
void rich_text_start(RichText *rich, const char *element);
void rich_text_end(RichText *rich, const char *element, const char *text);

/* Adds nothing if no cell is filled. */
bool worksheet_write(Text *lines, const WorkbookParts *workbook, const char *part);

#endif
