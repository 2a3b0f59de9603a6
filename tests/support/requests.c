#include "support/requests.h"

#include <orrery/orrery.h>

const char *request_text(const char *sketch)
{
    Text text = {test_arena()};
    for (const char *at = sketch; *at; at++) {
        if (!starts_with(at, "MODEL")) {
            text_append(&text, *at == '`' ? "\"" : at, 1);
            continue;
        }
        at += strlen("MODEL") - 1;
        text_add(&text, "\"");
        for (const char *letter = QUEUE_UNIVERSE; *letter; letter++)
            text_append(&text, *letter == '\n' ? "\\n" : letter, *letter == '\n' ? 2 : 1);
        text_add(&text, "\"");
    }
    return text_string(&text);
}

const json_t *take_answer(char *text)
{
    assert_non_null(text);
    const char *copy = arena_string(test_arena(), text);
    orr_answer_free(text);
    return parse_json(copy);
}

const json_t *answer_to(int status, const char *sketch)
{
    const json_t *answer = take_answer(orr_request(request_text(sketch), NULL, NULL));
    if (number(answer, "status") != status)
        fail_msg("%s\ngave status %g, not %d: %s", sketch, number(answer, "status"), status,
                 json_dumps(member(answer, "diagnostics"), 0));
    return answer;
}
