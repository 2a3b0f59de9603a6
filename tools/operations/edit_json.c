#include "edit_json.h"

#include "options.h"

#include <math.h>

static const char kinds[] =
    "add add_port remove connect set rename declare place bend group copy paste own add_machine add_state";

/* The members of each kind. One that is required may still be null if it is among the optional ones too. */
static const struct {
    const char *required, *optional;
} forms[] = {
    [EDIT_ADD] = {"class x y", "name"},
    [EDIT_ADD_PORT] = {"is_input x y", "name"},
    [EDIT_REMOVE] = {"", "blocks wires"},
    [EDIT_CONNECT] = {"from to", "wire"},
    [EDIT_SET] = {"name value", "block wire value"},
    [EDIT_RENAME] = {"block name", ""},
    [EDIT_DECLARE] = {"name attributes", "element attributes"},
    [EDIT_PLACE] = {"block x y", "x y"},
    [EDIT_BEND] = {"wire bends", "bends"},
    [EDIT_GROUP] = {"blocks", "name"},
    [EDIT_COPY] = {"blocks", ""},
    [EDIT_PASTE] = {"text dx dy", ""},
    [EDIT_OWN] = {"block", ""},
    [EDIT_ADD_MACHINE] = {"x y", "name"},
    [EDIT_ADD_STATE] = {"x y", "name"},
};

/* Each of these gives NULL, or else what the value should have been. */

static const char *read_text(const json_t *json, const char **text)
{
    if (!(*text = json_string_value(json)))
        return "a string";
    for (const char *at = *text; *at; at++)
        if (((unsigned char)*at < ' ' && !strchr("\t\n\r", *at)) || starts_with(at, "\xef\xbf\xbe") ||
            starts_with(at, "\xef\xbf\xbf"))
            return "a string without control characters, which XML cannot hold";
    return NULL;
}

static const char *read_coordinate(const json_t *json, double *number)
{
    *number = json_number_value(json);
    return json_is_number(json) && fabs(*number) <= FARTHEST_COORDINATE ? NULL : "a number within 1e9 of 0";
}

static const char *read_names(Arena *arena, const json_t *json, Strings *names)
{
    for (size_t i = 0; json_is_string(json_array_get(json, i)); i++)
        PUSH(arena, *names, json_string_value(json_array_get(json, i)));
    return json_is_array(json) && names->count == json_array_size(json) ? NULL : "a list of strings";
}

static const char *read_end(const json_t *json, EditEnd *end)
{
    const json_t *port = json_object_get(json, "port"), *slot = json_object_get(json, "slot");
    *end =
        (EditEnd){json_string_value(json_object_get(json, "block")), json_string_value(port), json_string_value(slot)};
    bool is_sound =
        end->block && (end->port || !port || json_is_null(port)) && (end->slot || !slot || json_is_null(slot));
    return is_sound ? NULL : "an object with the string \"block\", and perhaps \"port\" and \"slot\"";
}

bool point_from_json(const json_t *pair, LayoutPoint *point)
{
    return json_array_size(pair) == 2 && !read_coordinate(json_array_get(pair, 0), &point->x) &&
           !read_coordinate(json_array_get(pair, 1), &point->y);
}

static const char *read_bends(Arena *arena, const json_t *json, LayoutPoints *points)
{
    for (size_t i = 0; i < json_array_size(json); i++) {
        LayoutPoint point;
        if (point_from_json(json_array_get(json, i), &point))
            PUSH(arena, *points, point);
    }
    return json_is_array(json) && points->count == json_array_size(json) ? NULL : "a list of corners, each [x, y]";
}

static const char *read_attributes(Arena *arena, json_t *json, Edit *edit)
{
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const json_t *value = json_object_iter_value(at);
        if (json_is_null(value) || !read_text(value, &(const char *){NULL}))
            PUSH(arena, edit->attributes, (EditAttribute){json_object_iter_key(at), json_string_value(value)});
    }
    return json_is_object(json) && edit->attributes.count == json_object_size(json)
               ? NULL
               : "an object of strings that XML can hold";
}

static const char *read_member(Arena *arena, const char *name, json_t *json, Edit *edit)
{
    const char **texts[] = {&edit->block, &edit->wire, &edit->name,   &edit->class_name,
                            &edit->value, &edit->text, &edit->element};
    int text = word_index("block wire name class value text element", name);
    if (text >= 0)
        return read_text(json, texts[text]);
    if (word_index("x y dx dy", name) >= 0)
        return read_coordinate(json, ends_with(name, "x") ? &edit->point.x : &edit->point.y);
    if (word_index("blocks wires", name) >= 0)
        return read_names(arena, json, same(name, "blocks") ? &edit->blocks : &edit->wires);
    if (word_index("from to", name) >= 0)
        return read_end(json, same(name, "from") ? &edit->from : &edit->to);
    if (same(name, "bends"))
        return read_bends(arena, json, &edit->bends);
    if (same(name, "attributes"))
        return read_attributes(arena, json, edit);
    edit->is_input = json_is_true(json);
    return json_is_boolean(json) ? NULL : "true or false";
}

/* Gives what is wrong, or NULL. */
static const char *read_members(Arena *arena, json_t *json, Edit *edit)
{
    const char *required = forms[edit->kind].required, *optional = forms[edit->kind].optional;
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const char *name = json_object_iter_key(at);
        json_t *value = json_object_iter_value(at);
        bool is_optional = word_index(optional, name) >= 0;
        edit->removes |= json_is_null(value) && word_index("x y bends attributes", name) >= 0;
        if (same(name, "edit") || (is_optional && json_is_null(value)))
            continue;
        if (!is_optional && word_index(required, name) < 0)
            return arena_format(arena, "has no member \"%.40s\"", name);
        const char *wanted = read_member(arena, name, value, edit);
        if (wanted)
            return arena_format(arena, "takes as \"%s\" %s", name, wanted);
    }
    Strings names = *required ? split_list(arena, required, ' ') : (Strings){0};
    for (size_t i = 0; i < names.count; i++)
        if (!json_object_get(json, names.items[i]))
            return arena_format(arena, "needs \"%s\"", names.items[i]);
    return NULL;
}

bool edit_from_json(Invocation *invocation, const char *text, Edit *edit)
{
    json_error_t error = {0};
    json_t *json = tree_parse(invocation->arena, text, strlen(text), JSON_REJECT_DUPLICATES, &error);
    const char *kind = json_string_value(json_object_get(json, "edit"));
    if (!kind || word_index(kinds, kind) < 0) {
        usage_error(invocation, OPTION("do") " takes a JSON object whose \"edit\" is one of: %s%s%s", kinds,
                    json ? "" : "; ", json ? "" : error.text);
        return false;
    }
    *edit = (Edit){(EditKind)word_index(kinds, kind)};
    const char *fault = read_members(invocation->arena, json, edit);
    if (fault)
        usage_error(invocation, "the edit \"%s\" %s", kind, fault);
    return !fault;
}
