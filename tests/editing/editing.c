#include "editing/editing.h"

#include <orrery/orrery.h>

#include <stdlib.h>

/* It takes the options over. */
static const json_t *answer_about(const char *command, const char *text, json_t *options)
{
    json_t *request = json_pack("{ss s[s] s{ss} sb so}", "command", command, "arguments", "m.xml", "files", "m.xml",
                                text, "overlay", true, "options", options);
    char *written = json_dumps(request, 0);
    json_decref(request);
    char *answer = orr_request(written, NULL, NULL);
    free(written);
    return take_answer(answer);
}

static const char *with_quotes(const char *sketch)
{
    char *text = arena_string(test_arena(), sketch);
    for (char *at = text; (at = strchr(at, '`'));)
        *at = '"';
    return text;
}

const json_t *outline_answer(const char *text, const char *block)
{
    return answer_about("outline", text, json_pack("{ss?}", "block", block));
}

const json_t *sheet_of(const char *text, const char *block)
{
    const json_t *answer = outline_answer(text, block);
    if (json_is_null(member(answer, "result")))
        fail_msg("%s\n%s", text, string(first_error_of(answer), "text"));
    return member(answer, "result/sheet");
}

static const char *name_of(const json_t *item)
{
    return string(item, json_object_get(item, "id") ? "id" : "name");
}

const json_t *named(const json_t *list, const char *name)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (same(name_of(json_array_get(list, i)), name))
            return json_array_get(list, i);
    fail_msg("no '%s' among: %s", name, names_in(list));
    return NULL;
}

const char *names_in(const json_t *list)
{
    Text names = {test_arena()};
    for (size_t i = 0; i < json_array_size(list); i++)
        text_format(&names, "%s%s", i ? ", " : "", name_of(json_array_get(list, i)));
    return text_string(&names);
}

const json_t *first_error_of(const json_t *answer)
{
    const json_t *diagnostics = member(answer, "diagnostics");
    for (size_t i = 0; i < json_array_size(diagnostics); i++)
        if (same(string(json_array_get(diagnostics, i), "severity"), "error"))
            return json_array_get(diagnostics, i);
    return NULL;
}

const json_t *edit_answer(const char *text, const char *block, const char *const *edits)
{
    json_t *list = json_array();
    for (; *edits; edits++)
        json_array_append_new(list, json_string(with_quotes(*edits)));
    return answer_about("edit", text, json_pack("{ss? so}", "block", block, "do", list));
}

const char *text_after(const char *text, const json_t *answer)
{
    if (first_error_of(answer))
        fail_msg("%s\n%s", text, string(first_error_of(answer), "text"));
    const json_t *changed = json_object_get(member(answer, "result/texts"), "m.xml");
    return changed ? json_string_value(changed) : text;
}

const char *refusal_in(const json_t *answer)
{
    assert_true(json_is_null(member(answer, "result")));
    return string(first_error_of(answer), "message");
}

const json_t *result_of_run(const char *text, const char *options)
{
    const json_t *answer = answer_about("run", text, json_loads(with_quotes(format("{%s}", options)), 0, NULL));
    if (first_error_of(answer))
        fail_msg("%s\n%s", text, string(first_error_of(answer), "text"));
    return member(answer, "result");
}
