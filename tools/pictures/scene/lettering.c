#include "lettering.h"

const Typeface typefaces[] = {
    [LETTERS_CLASS] = {"class", 10, .is_faint = true},
    [LETTERS_NAME] = {"name", 13, .is_bold = true},
    [LETTERS_CAPTION] = {"caption", 11},
    [LETTERS_PORT] = {"port-name", 12, .is_italic = true},
    [LETTERS_LABEL] = {"label", 10},
    [LETTERS_TRANSITION] = {"transition", 11},
    [LETTERS_LOAD] = {"load", 12, .is_bold = true},
    [LETTERS_SMALL_LOAD] = {"small-load", 10, .is_bold = true},
    [LETTERS_TITLE] = {"title", 16, .is_bold = true},
};

/* Of the characters from the space to the tilde, in hundredths of the size. */
static const unsigned char plain_widths[] = {
    28, 28, 35, 56, 56, 89, 67, 19, 33,  33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
    56, 56, 28, 28, 58, 58, 58, 56, 102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78,
    67, 78, 72, 67, 61, 72, 67, 94, 67,  67, 61, 28, 28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28, 56,
    56, 22, 22, 50, 22, 83, 56, 56, 56,  56, 33, 50, 28, 56, 50, 72, 50, 50, 50, 33, 26, 33, 58};

/* Bold is wider by about so much. */
static const double boldness = 1.09;
/* Of the size, above and below the baseline. */
static const double ascent = 0.78, descent = 0.22;

/* By its first byte. From U+2000 on stand the arrows, the ellipsis and the scripts of East Asia. */
static int character_width(unsigned char byte)
{
    if (byte >= ' ' && byte <= '~')
        return plain_widths[byte - ' '];
    return byte >= 0xE2 ? 100 : byte >= 0xC0 ? 62 : byte >= 0x80 ? 0 : plain_widths[0];
}

double text_width(const char *text, LetterStyle style)
{
    double hundredths = 0;
    for (; *text; text++)
        hundredths += character_width((unsigned char)*text);
    return hundredths / 100 * typefaces[style].size * (typefaces[style].is_bold ? boldness : 1);
}

double widest_text(Strings texts, LetterStyle style)
{
    double widest = 0;
    for (size_t i = 0; i < texts.count; i++)
        widest = fmax(widest, text_width(texts.items[i], style));
    return widest;
}

Box lettering_box(Lettering lettering)
{
    double width = text_width(lettering.text, lettering.style), size = typefaces[lettering.style].size;
    return (Box){lettering.at.x - width / 2, lettering.at.y - ascent * size, width, size};
}

Box bounds_of_letterings(Letterings letterings)
{
    Box bounds = NO_BOX;
    for (size_t i = 0; i < letterings.count; i++)
        bounds = box_union(bounds, lettering_box(letterings.items[i]));
    return bounds;
}

Lettering lettering_around(const char *text, LetterStyle style, Spot centre)
{
    return (Lettering){text, style, {centre.x, centre.y + (ascent - descent) / 2 * typefaces[style].size}};
}

void centre_letterings(Letterings letterings, Spot centre)
{
    Spot shift = minus(centre, box_centre(bounds_of_letterings(letterings)));
    for (size_t i = 0; i < letterings.count; i++)
        letterings.items[i].at = plus(letterings.items[i].at, shift);
}

const char *shortened(Arena *arena, const char *text, size_t most)
{
    size_t characters = 0, cut = 0;
    for (size_t i = 0; text[i]; i++) {
        if (((unsigned char)text[i] & 0xC0) == 0x80)
            continue;
        if (++characters == most)
            cut = i;
        if (characters > most)
            return arena_format(arena, "%.*s…", (int)cut, text);
    }
    return text;
}
