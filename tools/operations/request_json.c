/* A request from JSON. Whatever the format does not define is refused. */
#include "request.h"

#include "base/memory_files.h"
#include "documents/base64.h"
#include "documents/json_tree.h"
#include "documents/memory_stream.h"

#include <errno.h>

static const char members[] =
    "command arguments options files overlay inline result table infinities annotated spelling";

static const char *type_name(const json_t *json)
{
    static const char *const names[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list", [JSON_STRING] = "a string", [JSON_INTEGER] = "a number",
        [JSON_REAL] = "a number",    [JSON_TRUE] = "true",    [JSON_FALSE] = "false",     [JSON_NULL] = "null"};
    return names[json_typeof(json)];
}

static bool refuse_type(Invocation *invocation, const char *subject, const char *wanted, const json_t *json)
{
    usage_error(invocation, "%s takes %s, not %s", subject, wanted, type_name(json));
    return false;
}

/* A member that is null counts as absent. */
static json_t *member_of(const json_t *object, const char *name)
{
    json_t *member = json_object_get(object, name);
    return json_is_null(member) ? NULL : member;
}

/* NULL after an error. */
static const char *read_string(Invocation *invocation, const char *subject, const json_t *json)
{
    if (!json_is_string(json))
        refuse_type(invocation, subject, "a string", json);
    else if (strlen(json_string_value(json)) < json_string_length(json))
        usage_error(invocation, "%s holds a NUL character; only a file may", subject);
    else
        return arena_string(invocation->arena, json_string_value(json));
    return NULL;
}

static bool read_switch(Invocation *invocation, const json_t *root, const char *name, bool *value)
{
    const json_t *json = member_of(root, name);
    if (json && !json_is_boolean(json))
        return refuse_type(invocation, arena_format(invocation->arena, "'%s'", name), "true or false", json);
    *value = json ? json_is_true(json) : *value;
    return true;
}

static bool check_members(Invocation *invocation, json_t *root)
{
    Arena *arena = invocation->arena;
    for (void *at = json_object_iter(root); at; at = json_object_iter_next(root, at)) {
        Suggestion suggestion = {json_object_iter_key(at)};
        if (word_index(members, suggestion.word) >= 0)
            continue;
        suggestion_offer_words(&suggestion, arena, members);
        const char *hint = suggestion_text(arena, &suggestion);
        usage_error(invocation, "a request has no member '%s'%s", suggestion.word,
                    *hint ? hint : arena_format(arena, "; it has: %s", members));
        return false;
    }
    return true;
}

static bool read_spelling(Invocation *invocation, const json_t *json)
{
    const char *name = json ? read_string(invocation, "'spelling'", json) : "flags";
    if (name && word_index("flags keywords", name) < 0) {
        usage_error(invocation, "'spelling' takes flags or keywords, not '%s'", name);
        return false;
    }
    invocation->request.spelling = name && same(name, "keywords") ? SPELL_AS_KEYWORDS : SPELL_AS_FLAGS;
    return name != NULL;
}

static bool read_command(Invocation *invocation, const json_t *json)
{
    if (!json) {
        usage_error(invocation, "a request needs a 'command', as in {\"command\": \"commands\"}, which lists them");
        return false;
    }
    const char *name = read_string(invocation, "'command'", json);
    if (!name || request_choose_command(invocation, name) != STATUS_DONE)
        return false;
    PUSH(invocation->arena, invocation->request.words, name);
    return true;
}

static bool read_arguments(Invocation *invocation, const json_t *json)
{
    if (json && !json_is_array(json))
        return refuse_type(invocation, "'arguments'", "a list of strings", json);
    for (size_t i = 0; i < json_array_size(json); i++) {
        const char *argument = read_string(invocation, "an item of 'arguments'", json_array_get(json, i));
        if (!argument)
            return false;
        PUSH(invocation->arena, invocation->request.arguments, argument);
        PUSH(invocation->arena, invocation->request.words, argument);
    }
    return true;
}

/* ---- Options ---- */

/* As a command line would give it; NULL after an error. */
static const char *read_value(Invocation *invocation, const Option *option, const json_t *json)
{
    Arena *arena = invocation->arena;
    const char *subject = arena_format(arena, OPTION("%s"), option->name);
    bool takes_number = option->kind == OPTION_TEXT || option->kind == OPTION_WHOLE ||
                        option->kind == OPTION_QUANTITY || option->kind == OPTION_LIST;
    if (takes_number && json_is_integer(json))
        return arena_format(arena, "%" JSON_INTEGER_FORMAT, json_integer_value(json));
    if (takes_number && json_is_real(json))
        return arena_string(arena, number_text(json_real_value(json)).text);
    if (!json_is_string(json))
        refuse_type(invocation, subject,
                    arena_format(arena, "%s as a string%s", option->argument, takes_number ? " or a number" : ""),
                    json);
    else if (!json_string_length(json))
        usage_error(invocation, "%s needs a value: %s", subject, option->argument);
    else
        return read_string(invocation, subject, json);
    return NULL;
}

static void add_value(Invocation *invocation, const Option *option, const char *value)
{
    request_add_option(invocation, option, value);
    PUSH(invocation->arena, invocation->request.words, arena_format(invocation->arena, "--%s", option->name));
    if (option->kind != OPTION_FLAG)
        PUSH(invocation->arena, invocation->request.words, value);
}

static bool read_option(Invocation *invocation, const Option *option, const json_t *json)
{
    Arena *arena = invocation->arena;
    if (option->kind == OPTION_FLAG) {
        if (json_is_true(json))
            add_value(invocation, option, "");
        return json_is_boolean(json) ||
               refuse_type(invocation, arena_format(arena, OPTION("%s"), option->name), "true or false", json);
    }
    bool repeats = option_repeats(invocation->request.command, option);
    bool is_list = json_is_array(json) && (repeats || option->kind == OPTION_LIST || json_array_size(json) <= 1);
    Text joined = {arena};
    for (size_t i = 0; i < (is_list ? json_array_size(json) : 1); i++) {
        const char *value = read_value(invocation, option, is_list ? json_array_get(json, i) : json);
        if (!value)
            return false;
        if (repeats)
            add_value(invocation, option, value);
        else
            text_format(&joined, "%s%s", i ? "," : "", value);
    }
    if (joined.count)
        add_value(invocation, option, text_string(&joined));
    return true;
}

static bool refuse_option(Invocation *invocation, Options options, const char *name)
{
    Suggestion suggestion = {name + strspn(name, "-")};
    for (size_t i = 0; i < options.count; i++)
        suggestion_offer(&suggestion, options.items[i]->name);
    usage_error(invocation, "unknown option '%s'%s", name, suggestion_text(invocation->arena, &suggestion));
    return false;
}

static bool read_options(Invocation *invocation, json_t *json)
{
    if (json && !json_is_object(json))
        return refuse_type(invocation, "'options'", "an object", json);
    Options options = options_of(invocation->request.command, invocation->arena);
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const Option *option = find_option(options, json_object_iter_key(at));
        const json_t *value = json_object_iter_value(at);
        if (!option)
            return refuse_option(invocation, options, json_object_iter_key(at));
        if (!json_is_null(value) && !read_option(invocation, option, value))
            return false;
    }
    return true;
}

/* ---- Files ---- */

static bool give_file(Invocation *invocation, const char *path, const json_t *json)
{
    SCRATCH_ARENA(scratch);
    const json_t *encoded = json_object_size(json) == 1 ? json_object_get(json, "base64") : NULL;
    const char *subject = arena_format(&scratch, "the file '%s'", path);
    if (!json_is_string(json) && !json_is_string(encoded))
        return refuse_type(invocation, subject, "a string, or {\"base64\": \"...\"}", json);
    Text decoded = {&scratch};
    if (encoded && !base64_decode(&decoded, json_string_value(encoded), json_string_length(encoded))) {
        usage_error(invocation, "%s is not in base64 as RFC 4648 has it, with padding and without line breaks",
                    subject);
        return false;
    }
    if (memory_files_give(invocation->request.files, path, encoded ? text_string(&decoded) : json_string_value(json),
                          encoded ? decoded.count : json_string_length(json)))
        return true;
    if (errno == ENOMEM)
        escape(ESCAPE_OUT_OF_MEMORY);
    usage_error(invocation, "'%s' cannot name a file: %s", path, strerror(errno));
    return false;
}

static bool read_files(Invocation *invocation, const json_t *root)
{
    Request *request = &invocation->request;
    json_t *json = member_of(root, "files");
    bool is_overlay = false;
    if (!read_switch(invocation, root, "overlay", &is_overlay))
        return false;
    if (!json)
        return true;
    if (!json_is_object(json))
        return refuse_type(invocation, "'files'", "an object", json);
    request->files = memory_files_in(invocation->arena, is_overlay ? host()->files : NULL);
    request->is_sealed = !is_overlay;
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
        if (!give_file(invocation, json_object_iter_key(at), json_object_iter_value(at)))
            return false;
    return true;
}

static bool read_inline(Invocation *invocation, const json_t *root)
{
    Request *request = &invocation->request;
    bool is_inline = false;
    if (!read_switch(invocation, root, "inline", &is_inline))
        return false;
    if (!is_inline || request->is_sealed)
        return true;
    const Option *output = find_option(options_of(request->command, invocation->arena), "output");
    if (!output || !same(output->argument, "FILE")) {
        usage_error(invocation,
                    "'inline' is for a command whose output is one file; give 'files' to keep all in memory");
        return false;
    }
    request->output_files = memory_files_in(invocation->arena, NULL);
    return true;
}

Status request_from_json(Invocation *invocation, const char *text, size_t length)
{
    SCRATCH_ARENA(scratch);
    json_error_t error;
    json_t *root =
        tree_parse(&scratch, text, length, JSON_DECODE_ANY | JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &error);
    if (!root)
        return usage_error(invocation, "the request is not JSON: %s, at line %d, column %d", error.text, error.line,
                           error.column);
    if (!json_is_object(root))
        return usage_error(invocation, "a request is an object such as {\"command\": \"commands\"}, not %s",
                           type_name(root));
    invocation->request.is_answered = invocation->request.wants_result = true;
    bool is_read = read_spelling(invocation, member_of(root, "spelling")) && check_members(invocation, root) &&
                   read_command(invocation, member_of(root, "command")) &&
                   read_arguments(invocation, member_of(root, "arguments")) &&
                   read_options(invocation, member_of(root, "options")) && read_files(invocation, root) &&
                   read_inline(invocation, root) &&
                   read_switch(invocation, root, "result", &invocation->request.wants_result) &&
                   read_switch(invocation, root, "table", &invocation->request.wants_table) &&
                   read_switch(invocation, root, "infinities", &invocation->request.wants_infinities) &&
                   read_switch(invocation, root, "annotated", &invocation->request.wants_annotations);
    return is_read ? request_check(invocation) : STATUS_USAGE;
}
