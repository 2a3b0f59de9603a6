/* orrery scene: where a diagram has each block, wire and word of a model, however faulty. */
#include "documents/json_tree.h"
#include "operations/destination.h"
#include "operations/edit_json.h"
#include "pictures/outline/scene_json.h"
#include "study/owned.h"

/* From {"NAME": [x, y], ...}, or with lists of those. */
static bool read_spots(Invocation *invocation, const char *option, bool are_lists, Map *by_name)
{
    Arena *arena = invocation->arena;
    const char *text = option_value(invocation, option);
    json_t *json = text ? tree_parse(arena, text, strlen(text), JSON_REJECT_DUPLICATES, &(json_error_t){0}) : NULL;
    bool is_sound = !text || json_is_object(json);
    for (void *at = json_object_iter(json); at && is_sound; at = json_object_iter_next(json, at)) {
        const json_t *value = json_object_iter_value(at);
        size_t count = are_lists ? json_array_size(value) : 1;
        Spots spots = {ARENA_NEW(arena, Spot, count), count, count};
        is_sound = json_is_array(value);
        for (size_t i = 0; i < count && is_sound; i++) {
            LayoutPoint point = {0};
            is_sound = point_from_json(are_lists ? json_array_get(value, i) : value, &point);
            spots.items[i] = (Spot){point.x, point.y};
        }
        map_put(arena, by_name, json_object_iter_key(at),
                are_lists ? arena_copy(arena, &spots, 1, sizeof spots) : spots.items);
    }
    if (!is_sound)
        usage_error(invocation, "%s takes a JSON object such as %s, with numbers within 1e9 of 0",
                    are_lists ? OPTION("bends") : OPTION("places"),
                    are_lists ? "{\"desk -> done\": [[220, 40], [220, 120]]}" : "{\"desk\": [160, 40]}");
    return is_sound;
}

/* Only a resource's caption needs the whole model, to tell which galaxies use it. NULL if that is faulty. */
static const Model *model_for_resources(Arena *arena, const Draft *draft)
{
    for (size_t i = 0; i < draft->blocks.count; i++)
        if (same(draft->blocks.items[i]->element->name, "resource")) {
            Diagnostics *faults = diagnostics_in(arena);
            const Model *model = model_load_into(arena, draft->loader->options, faults);
            escape_if_out_of_memory(faults);
            return model;
        }
    return NULL;
}

static Status scene(Invocation *invocation)
{
    Destination destination;
    LoadOptions load;
    SceneOptions options = {.is_afresh = option_value(invocation, "afresh") != NULL};
    Status status = destination_read_without_csv(invocation, &destination);
    if (status != STATUS_DONE || (status = read_load_options(invocation, &load)) != STATUS_DONE)
        return status;
    if (!read_spots(invocation, "places", false, &options.places) ||
        !read_spots(invocation, "bends", true, &options.bends))
        return STATUS_USAGE;
    const char *path = option_value(invocation, "block");
    Draft *draft = draft_load(invocation->arena, &load, path ? path : "", invocation->diagnostics);
    if (!draft)
        return STATUS_FAILED;
    options.model = model_for_resources(invocation->arena, draft);
    return deliver_document(invocation, destination, (Document){write_scene, scene_create(draft, &options)},
                            STATUS_DONE);
}

static const Option scene_options[] = {
    {"block", OPTION_TEXT, "PATH", "the inside of this galaxy or machine: 'node[K]'"},
    {"places", OPTION_TEXT, "JSON", "places that go before the model's: {\"desk\": [160, 40]}"},
    {"bends", OPTION_TEXT, "JSON", "bends that go before the model's: {\"desk -> done\": [[220, 40], [220, 120]]}"},
    {"afresh", OPTION_FLAG, NULL, "ignore the model's <layout>"},
    {"format", OPTION_CHOICE, "FORMAT", "table (the default) or json", .choices = "table json"},
    {0},
};

const Command scene_command = {
    .name = "scene",
    .arguments = "MODEL",
    .summary = "list where a diagram has each block, for an editor",
    .details = "It is what `orrery dot` draws, and the model may be faulty. JSON has the symbols, wires and words too.",
    .example = "orrery scene universes/mm1.xml --places '{\"desk\": [160, 40]}'",
    .option_groups = (const Option *const[]){scene_options, model_options, NULL},
    .run = scene,
};
