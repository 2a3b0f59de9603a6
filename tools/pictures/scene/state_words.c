#include "state_words.h"

#include "expr/expression.h"

const char *trigger_words(Arena *arena, const XmlElement *on)
{
    const char *input = xml_value(on, "input"), *after = xml_value(on, "after"), *guard = xml_value(on, "if");
    const char *event = input ? input : after ? arena_format(arena, "after %s", after) : "?";
    return guard ? arena_format(arena, "%s [%s]", event, guard) : event;
}

static const char *job_words(Arena *arena, const char *job, const char *send)
{
    if (send && *send == '[' && ends_with(send, "]"))
        send = trimmed(arena, send + 1, strlen(send) - 2);
    if (job && same(job, "hold"))
        return send ? arena_format(arena, "hold, send %s", send) : job;
    if (job && same(job, "copy"))
        return send ? arena_format(arena, "send %s (copy of held)", send) : "copy held";
    if (job)
        return send ? arena_format(arena, "send %s (held)", send) : "take held";
    return send ? arena_format(arena, "send %s", send) : NULL;
}

Strings action_words(Arena *arena, const XmlElement *element)
{
    Strings words = {0};
    const char *set = xml_value(element, "set");
    WrittenParts written = set ? expression_parts(arena, set) : (WrittenParts){0};
    for (size_t i = 0; i < written.parts.count; i++) {
        const WrittenPart *part = &written.parts.items[i];
        PUSH(arena, words, part->label ? arena_format(arena, "%s := %s", part->label, part->text) : part->text);
    }
    if (set && !written.is_list)
        PUSH(arena, words, set);
    const char *job = job_words(arena, xml_value(element, "job"), xml_value(element, "send"));
    if (job)
        PUSH(arena, words, job);
    return words;
}
