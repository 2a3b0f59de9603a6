#include "study/warnings.h"

#include "base/text.h"

bool has_warning(const Diagnostics *diagnostics, Code code)
{
    for (size_t i = 0; diagnostics && i < diagnostics->list.count; i++)
        if (diagnostics->list.items[i].code == code)
            return true;
    return false;
}

static bool are_alike(const Diagnostic *a, const Diagnostic *b)
{
    return a->code == b->code && a->place.line == b->place.line &&
           (same(a->place.file ? a->place.file : "", b->place.file ? b->place.file : ""));
}

bool is_news(const Diagnostics *diagnostics, const Diagnostic *message)
{
    for (size_t i = 0; diagnostics && i < diagnostics->list.count; i++)
        if (are_alike(&diagnostics->list.items[i], message))
            return false;
    return true;
}

void keep_news(Diagnostics *messages, const Diagnostics *told)
{
    if (messages->errors) /* they are all worth seeing then */
        return;
    size_t kept = 0;
    for (size_t i = 0; i < messages->list.count; i++)
        if (is_news(told, &messages->list.items[i]))
            messages->list.items[kept++] = messages->list.items[i];
    messages->list.count = kept;
}
