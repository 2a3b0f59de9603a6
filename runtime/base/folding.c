#include "base/folding.h"

#include "base/text.h"

#include <ctype.h>
#include <wchar.h>

/* Unicode's canonical decompositions in Latin-1 and Latin Extended-A. */
static const struct {
    wchar_t accent;
    const char *letters;
    const wchar_t *lower, *upper;
} accented[] = {
    {L'\u0300', "aeiou", L"àèìòù", L"ÀÈÌÒÙ"},
    {L'\u0301', "aeiouyclnrsz", L"áéíóúýćĺńŕśź", L"ÁÉÍÓÚÝĆĹŃŔŚŹ"},
    {L'\u0302', "aeioucghjswy", L"âêîôûĉĝĥĵŝŵŷ", L"ÂÊÎÔÛĈĜĤĴŜŴŶ"},
    {L'\u0303', "anoiu", L"ãñõĩũ", L"ÃÑÕĨŨ"},
    {L'\u0304', "aeiou", L"āēīōū", L"ĀĒĪŌŪ"},
    {L'\u0306', "aegiou", L"ăĕğĭŏŭ", L"ĂĔĞĬŎŬ"},
    {L'\u0307', "cegz", L"ċėġż", L"ĊĖĠŻ"},
    {L'\u0308', "aeiouy", L"äëïöüÿ", L"ÄËÏÖÜŸ"},
    {L'\u030a', "au", L"åů", L"ÅŮ"},
    {L'\u030b', "ou", L"őű", L"ŐŰ"},
    {L'\u030c', "cdelnrstz", L"čďěľňřšťž", L"ČĎĚĽŇŘŠŤŽ"},
    {L'\u0327', "cgklnrst", L"çģķļņŗşţ", L"ÇĢĶĻŅŖŞŢ"},
    {L'\u0328', "aeiu", L"ąęįų", L"ĄĘĮŲ"},
};

typedef struct {
    const unsigned char *at;
    int accent; /* of the letter just given, or 0 */
} Cursor;

/* In bytes; 0 if the text starts with none. */
static size_t length_of_space(const char *text)
{
    static const char *const wide[] = {"\u00a0", "\u200b", "\u202f", "\u3000", "\ufeff"};
    for (size_t i = 0; *text & 0x80 && i < COUNT_OF(wide); i++)
        if (starts_with(text, wide[i]))
            return strlen(wide[i]);
    return *text == ' ' || *text == '\t' || *text == '\n';
}

/* Characters of three or four bytes have no case here, and are given byte by byte, negated. */
static int next_folded(Cursor *cursor)
{
    int letter = cursor->accent;
    cursor->accent = 0;
    if (letter)
        return letter;
    for (size_t length; (length = length_of_space((const char *)cursor->at));)
        cursor->at += length;
    letter = *cursor->at++;
    if (letter < 0x80)
        return tolower(letter);
    if (letter < 0xc2 || letter > 0xdf || !*cursor->at)
        return -letter;
    letter = (letter & 0x1f) << 6 | (*cursor->at++ & 0x3f);
    for (size_t i = 0; i < COUNT_OF(accented); i++)
        for (size_t k = 0; accented[i].letters[k]; k++)
            if (letter == accented[i].lower[k] || letter == accented[i].upper[k]) {
                cursor->accent = accented[i].accent;
                return accented[i].letters[k];
            }
    static const wchar_t upper[] = L"ÆÐØÞĐŁŒ", lower[] = L"æðøþđłœ";
    const wchar_t *found = wcschr(upper, letter);
    return found ? lower[found - upper] : letter;
}

bool same_when_folded(const char *a, const char *b)
{
    Cursor first = {(const unsigned char *)a}, second = {(const unsigned char *)b};
    for (int letter = 1; letter;)
        if ((letter = next_folded(&first)) != next_folded(&second))
            return false;
    return true;
}
