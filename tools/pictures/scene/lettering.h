/* Words on the page. Their widths are Arial's, which Helvetica and Liberation Sans share, so no font need be at hand.
 */
#ifndef SCENE_LETTERING_H
#define SCENE_LETTERING_H

#include "base/text.h"
#include "plane.h"

enum { LINE_HEIGHT = 13 };

typedef enum {
    LETTERS_CLASS,
    LETTERS_NAME,
    LETTERS_CAPTION,
    LETTERS_PORT,
    LETTERS_LABEL,
    LETTERS_TRANSITION,
    LETTERS_LOAD,
    LETTERS_SMALL_LOAD,
    LETTERS_TITLE,
} LetterStyle;

typedef struct {
    const char *name;
    double size;
    bool is_bold, is_italic, is_faint;
} Typeface;

/* By style. */
extern const Typeface typefaces[];

/* One line. */
typedef struct {
    const char *text;
    LetterStyle style;
    Spot at; /* the middle of its baseline */
} Lettering;

typedef VECTOR(Lettering) Letterings;

double text_width(const char *text, LetterStyle style);
double widest_text(Strings texts, LetterStyle style);
Box lettering_box(Lettering lettering);
Box bounds_of_letterings(Letterings letterings);
/* With the centre of its box here. */
Lettering lettering_around(const char *text, LetterStyle style, Spot centre);
/* Moves them together, so that their bounds have this centre. */
void centre_letterings(Letterings letterings, Spot centre);
/* At most `most` characters, ending in an ellipsis if some are left out. */
const char *shortened(Arena *arena, const char *text, size_t most);

#endif
