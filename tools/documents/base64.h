/* Base64, as in section 4 of RFC 4648. */
#ifndef ORRERY_DOCUMENTS_BASE64_H
#define ORRERY_DOCUMENTS_BASE64_H

#include "base/text.h"

void base64_write(FILE *stream, const char *bytes, size_t size);
/* Adds to `bytes`. False unless the text is whole groups of four, with padding only at its end. */
bool base64_decode(Text *bytes, const char *text, size_t length);

#endif
