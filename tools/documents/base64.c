#include "base64.h"

enum { DIGIT_COUNT = 64 };

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_write(FILE *stream, const char *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++)
            bits = bits << 8 | (at + i < size ? (unsigned char)bytes[at + i] : 0U);
        char group[] = "====";
        for (size_t i = 0; i < 4 && at + i <= size; i++)
            group[i] = digits[(bits >> (18 - 6 * i)) % DIGIT_COUNT];
        fputs(group, stream);
    }
}

bool base64_decode(Text *bytes, const char *text, size_t length)
{
    if (length % 4)
        return false;
    for (int padding = 0; padding < 2 && length && text[length - 1] == '='; padding++)
        length--;
    uint32_t bits = 0;
    for (size_t i = 0, bit_count = 0; i < length; i++) {
        const char *digit = memchr(digits, text[i], DIGIT_COUNT);
        if (!digit)
            return false;
        bits = bits << 6 | (uint32_t)(digit - digits);
        if ((bit_count += 6) >= 8)
            text_append(bytes, &(char){(char)(bits >> (bit_count -= 8))}, 1);
    }
    return true;
}
