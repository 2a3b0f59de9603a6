#include "base/diagnostics.h"

#include "base/text.h"

#include <stdio.h>

enum { MOST_OF_A_KIND = 100, MOST_FOR_A_LINE = 6, LONGEST_MESSAGE = 2000 };

static const Diagnostic out_of_memory = {true, CODE_OUT_OF_MEMORY, .text = "out of memory"};

const char *code_name(Code code)
{
#define CODE_NAME(identifier, name) name,
    static const char *const names[] = {EACH_CODE(CODE_NAME)};
    return names[code];
}

Code code_named(const char *text, Code otherwise)
{
    for (Code code = 0; code < CODE_COUNT; code++)
        if (starts_with(text, code_name(code)) && strcspn(text, " ") == strlen(code_name(code)))
            return code;
    return otherwise;
}

static bool same_place(Place a, Place b)
{
    return a.line == b.line && same(a.file ? a.file : "", b.file ? b.file : "");
}

static bool is_worth_keeping(const Diagnostics *diagnostics, const Diagnostic *new)
{
    size_t of_its_kind = 0, for_its_line = 0;
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        const Diagnostic *old = &diagnostics->list.items[i];
        if (old->is_error != new->is_error)
            continue;
        of_its_kind++;
        if (!same_place(old->place, new->place))
            continue;
        if (same(old->text, new->text))
            return false;
        for_its_line += new->place.line > 0;
    }
    return of_its_kind < MOST_OF_A_KIND && for_its_line < MOST_FOR_A_LINE;
}

typedef struct {
    Diagnostics *diagnostics;
    Diagnostic diagnostic;
} Addition;

static void add_copy(void *context)
{
    Addition *addition = context;
    Arena *arena = &addition->diagnostics->arena;
    Diagnostic copy = addition->diagnostic;
    copy.text = arena_string(arena, copy.text);
    copy.place.file = copy.place.file ? arena_string(arena, copy.place.file) : NULL;
    copy.block = copy.block && *copy.block ? arena_string(arena, copy.block) : NULL;
    copy.suggestion = marked_suggestion(arena, copy.text);
    PUSH(arena, addition->diagnostics->list, copy);
}

void diagnostics_add(Diagnostics *diagnostics, Diagnostic diagnostic)
{
    if (!diagnostics)
        return;
    diagnostics->errors += diagnostic.is_error;
    if (diagnostics->list.items == &out_of_memory || !is_worth_keeping(diagnostics, &diagnostic) ||
        guard(add_copy, &(Addition){diagnostics, diagnostic}) == ESCAPE_NONE)
        return;
    diagnostics->list.items = (Diagnostic *)&out_of_memory; /* never written: nothing is added from now on */
    diagnostics->list.count = 1;
    diagnostics->errors += !diagnostic.is_error;
}

ORR_PRINTF(3, 0)
static void report(Diagnostics *diagnostics, Diagnostic diagnostic, const char *format, va_list arguments)
{
    if (!diagnostics)
        return;
    char text[LONGEST_MESSAGE + sizeof "..."];
    if (vsnprintf(text, LONGEST_MESSAGE + 1, format, arguments) > LONGEST_MESSAGE) {
        size_t end = LONGEST_MESSAGE - 1;
        while (end && (text[end] & 0xc0) == 0x80) /* not inside a UTF-8 character */
            end--;
        memcpy(text + end, "...", sizeof "...");
    }
    diagnostic.text = text;
    diagnostic.block = diagnostics->block;
    diagnostics_add(diagnostics, diagnostic);
}

bool report_error(Diagnostics *diagnostics, Code code, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, (Diagnostic){true, code, place}, format, arguments);
    va_end(arguments);
    return false;
}

void report_warning(Diagnostics *diagnostics, Code code, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, (Diagnostic){false, code, place}, format, arguments);
    va_end(arguments);
}

bool report_out_of_memory(Diagnostics *diagnostics)
{
    diagnostics_add(diagnostics, out_of_memory);
    return false;
}

void diagnostics_merge(Diagnostics *into, const Diagnostics *from)
{
    for (size_t i = 0; i < from->list.count; i++)
        diagnostics_add(into, from->list.items[i]);
}

const Diagnostic *first_error(const Diagnostics *diagnostics)
{
    for (size_t i = 0; i < diagnostics->list.count; i++)
        if (diagnostics->list.items[i].is_error)
            return &diagnostics->list.items[i];
    return NULL;
}

bool has_run_out_of_memory(const Diagnostics *diagnostics)
{
    for (size_t i = 0; diagnostics && i < diagnostics->list.count; i++)
        if (diagnostics->list.items[i].code == CODE_OUT_OF_MEMORY)
            return true;
    return false;
}

void escape_if_out_of_memory(const Diagnostics *diagnostics)
{
    if (has_run_out_of_memory(diagnostics))
        escape(ESCAPE_OUT_OF_MEMORY);
}

const char *diagnostic_text(Arena *arena, const Diagnostic *diagnostic)
{
    Text text = {arena};
    Place place = diagnostic->place;
    if (place.file && place.line)
        text_format(&text, "%s:%u: ", place.file, place.line);
    else if (place.file)
        text_format(&text, "%s: ", place.file);
    text_format(&text, "%s: %s", diagnostic->is_error ? "error" : "warning", diagnostic->text);
    return spell_marks(arena, text_string(&text), SPELL_AS_FLAGS);
}

void diagnostics_free(Diagnostics *diagnostics)
{
    arena_free(&diagnostics->arena);
    *diagnostics = (Diagnostics){0};
}

void diagnostics_release(void *diagnostics)
{
    diagnostics_free(diagnostics);
}

Diagnostics *diagnostics_in(Arena *arena)
{
    return arena_own(arena, diagnostics_release, ARENA_NEW(arena, Diagnostics, 1));
}

bool guard_reporting(Diagnostics *diagnostics, void (*action)(void *context), void *context)
{
    Escape ending = guard(action, context);
    if (ending == ESCAPE_OUT_OF_MEMORY)
        report_out_of_memory(diagnostics);
    return ending == ESCAPE_NONE;
}
