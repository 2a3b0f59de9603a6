#include "program.h"

#include <stdlib.h>

static void release(void *json)
{
    json_decref(json);
}

const json_t *parse_json(const char *text)
{
    json_error_t error;
    json_t *json = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    if (!json)
        fail_msg("line %d: %s\n%s", error.line, error.text, text);
    at_test_end(release, json);
    return json;
}

const json_t *ask(const char *arguments)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    return parse_json(succeed("orrery %s --format json", arguments));
}

const char *complaint(int status, const char *arguments)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    Outcome outcome = shell("orrery %s", arguments);
    if (outcome.status != status)
        fail_msg("orrery %s gave status %d, not %d: %s", arguments, outcome.status, status, outcome.err);
    return outcome.err;
}

const json_t *member(const json_t *json, const char *path)
{
    size_t length = strcspn(path, "/");
    const char *key = arena_substring(test_arena(), path, length);
    const json_t *child =
        json_is_array(json) ? json_array_get(json, strtoul(key, NULL, 10)) : json_object_get(json, key);
    if (!child)
        fail_msg("the JSON has no %s", key);
    return path[length] ? member(child, path + length + 1) : child;
}

double number(const json_t *json, const char *path)
{
    return json_is_number(member(json, path)) ? json_number_value(member(json, path)) : NAN;
}

const char *string(const json_t *json, const char *path)
{
    assert_true(json_is_string(member(json, path)));
    return json_string_value(member(json, path));
}
