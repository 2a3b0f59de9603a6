#include "model/changes.h"

#include "base/limits.h"
#include "model/conform.h"
#include "model/path.h"

/* The changes that have one path. */
typedef struct {
    char *path;
    Changes changes;
} ChangeGroup;

typedef struct ChangeIndex {
    Changes all;
    size_t count;
    Map by_path;
    VECTOR(ChangeGroup *) globs;
    VECTOR(ChangeGroup *) deep; /* whose paths may lead into a galaxy */
} ChangeIndex;

/* ---- Reading ---- */

static ChangeGroup *group_of(Loader *loader, char *path)
{
    ChangeIndex *index = loader->changes;
    ChangeGroup *group = map_get(&index->by_path, path);
    if (group)
        return group;
    group = ARENA_NEW(&loader->scratch, ChangeGroup, 1);
    group->path = path;
    map_put(&loader->scratch, &index->by_path, path, group);
    if (strchr(path, '*'))
        PUSH(&loader->scratch, index->globs, group);
    if (strchr(path, '.'))
        PUSH(&loader->scratch, index->deep, group);
    return group;
}

static bool evaluate_time(Loader *loader, PlacedAttribute at, const ScopeFrame *frame, double *time)
{
    static const OrrParam param = {"at", {.type = ORR_TYPE_NUMBER}, "s", .range = "[0, inf)"};
    Value value;
    if (!evaluate_as(loader, &param, at, &frame->scope, &value))
        return false;
    *time = value.number;
    return value.kind != VALUE_NONE ||
           report_error(loader->diagnostics, CODE_WRONG_TYPE, at.place, "'at' cannot be none");
}

static void add_change(Loader *loader, Change change, PlacedAttribute at, const ScopeFrame *frame)
{
    Place place = change.setting.place;
    OrrMethod method = loader->model->graph.method;
    if (method != ORR_SIMULATION) {
        report_error(loader->diagnostics, CODE_WRONG_METHOD, place,
                     "the %s method gives a steady state, and has no formula for a change during a run; answer it by "
                     "simulation, or ask for each state with " OPTION("set"),
                     method_name(method));
        return;
    }
    if (!loader->changes)
        loader->changes = ARENA_NEW(&loader->scratch, ChangeIndex, 1);
    if (!within_limit(loader, &loader->changes->count, 1, LIMIT_CHANGES, "changes", place) ||
        !evaluate_time(loader, at, frame, &change.time))
        return;
    char *path = change.setting.path;
    change.name = arena_format(loader->arena, "%s%s%s", path, *path ? "." : "", change.setting.param);
    change.frame = frame_keep(loader, frame)->context;
    Change *kept = arena_copy(&loader->scratch, &change, 1, sizeof change);
    ChangeGroup *group = group_of(loader, path);
    PUSH(&loader->scratch, group->changes, kept);
    PUSH(&loader->scratch, loader->changes->all, kept);
}

/* The path is written as a <connect> writes one, so its subscripts may use the variables of loops. */
void add_change_element(Loader *loader, const XmlElement *element, const ScopeFrame *frame)
{
    PlacedAttribute set = attribute_of(element, "set");
    const char *text = set.attribute->value, *equals = find_outside(text, "=");
    if (!*equals) {
        report_error(loader->diagnostics, CODE_BAD_SYNTAX, set.place,
                     "write 'set' as NAME=VALUE, such as set=\"link[A:B].down=true\"");
        return;
    }
    if (!set.attribute->cache) {
        XmlAttribute left = {"set", trimmed(loader->arena, text, (size_t)(equals - text))};
        set.attribute->cache = arena_copy(loader->arena, &left, 1, sizeof left);
    }
    BlockPath path;
    if (!evaluate_path(loader, (PlacedAttribute){set.attribute->cache, set.place}, &frame->scope, &path))
        return;
    Override setting = override_of(arena_string(loader->arena, path_text(&loader->scratch, path)),
                                   trimmed(loader->arena, equals + 1, strlen(equals + 1)), set.place);
    add_change(loader, (Change){setting}, attribute_of(element, "at"), frame);
}

void add_change_options(Loader *loader, const Instance *universe)
{
    ScopeFrame frame;
    frame_init(&frame, loader, universe);
    for (size_t i = 0; i < loader->options->changes.count; i++) {
        const char *text = loader->options->changes.items[i];
        Place place = {arena_format(loader->arena, OPTION("change") " %.200s", text)};
        const char *colon = find_outside(text, ":="), *equals = *colon == ':' ? find_equals(colon) : NULL;
        if (!equals) {
            report_error(loader->diagnostics, CODE_USAGE, place,
                         "write it as TIME:NAME=VALUE, such as '10s:link[A:B].down=true'");
            continue;
        }
        XmlAttribute at = {"at", trimmed(loader->arena, text, (size_t)(colon - text))};
        Override setting = override_of(trimmed(loader->arena, colon + 1, (size_t)(equals - colon - 1)),
                                       trimmed(loader->arena, equals + 1, strlen(equals + 1)), place);
        add_change(loader, (Change){setting, .option = i + 1}, (PlacedAttribute){&at, place}, &frame);
    }
}

/* ---- A block's changes ---- */

static int by_time(const void *a, const void *b)
{
    const Change *first = *(Change *const *)a, *second = *(Change *const *)b;
    if (first->time != second->time)
        return first->time < second->time ? -1 : 1;
    if (first->option != second->option)
        return first->option < second->option ? -1 : 1;
    return strcmp(first->name, second->name);
}

static void add_group(Loader *loader, Changes *changes, const ChangeGroup *group)
{
    for (size_t i = 0; group && i < group->changes.count; i++, loader->steps++)
        PUSH(&loader->scratch, *changes, group->changes.items[i]);
}

Changes changes_of(Loader *loader, const Block *block)
{
    const ChangeIndex *index = loader->changes;
    Changes changes = {0};
    if (!index)
        return changes;
    add_group(loader, &changes, map_get(&index->by_path, block->path));
    for (size_t i = 0; i < index->globs.count; i++, loader->steps++)
        if (path_matches(index->globs.items[i]->path, block->path))
            add_group(loader, &changes, index->globs.items[i]);
    sort(changes.items, changes.count, sizeof *changes.items, by_time);
    return changes;
}

bool is_changed_inside(Loader *loader, const Block *block)
{
    for (size_t i = 0; loader->changes && i < loader->changes->deep.count; i++, loader->steps++)
        if (path_leads_into(loader->changes->deep.items[i]->path, block))
            return true;
    return false;
}

bool evaluate_change(Loader *loader, Change *change, const OrrParam *param, Value *value)
{
    Moment start = moment_at(BEFORE_CHANGES);
    ScopeFrame frame;
    frame_at(&frame, change->frame, loader, &start);
    frame.scope.diagnostics = loader->diagnostics;
    frame.scope.steps = &loader->steps;
    return evaluate_as(loader, param, (PlacedAttribute){&change->setting.attribute, change->setting.place},
                       &frame.scope, value);
}

/* ---- Checks ---- */

bool follows_changes(const OrrStarClass *star, const char *param)
{
    return star->changeable && word_index(star->changeable, param) >= 0;
}

static bool is_single(const Value *value)
{
    return value->kind == VALUE_NUMBER || value->kind == VALUE_BOOLEAN || value->kind == VALUE_NONE;
}

static bool is_always_single(const Setting *setting, const Timeline *timeline)
{
    for (size_t i = 0; i < timeline->steps.count; i++)
        if (!is_single(&timeline->steps.items[i].value))
            return false;
    return is_single(&setting->value);
}

void check_changes_of_star(Loader *loader, const Block *block)
{
    const Graph *graph = &loader->model->graph;
    for (size_t i = 0; loader->changes && i < block->star->params.count; i++) {
        const Setting *setting = &block->star_settings[i];
        const Timeline *timeline = setting_timeline(graph, setting);
        bool is_followed = follows_changes(block->star, setting->name);
        if (timeline && !(is_followed && is_always_single(setting, timeline)))
            refuse_timeline(graph, timeline,
                            arena_format(&loader->scratch,
                                         is_followed ? "%s follows '%s' only from one constant to another"
                                                     : "%s keeps the '%s' that it starts with",
                                         block->path, setting->name),
                            loader->diagnostics);
    }
}

/* Routers read the `cost` and `down` of any galaxy on their way. */
static bool is_in_vain(const Loader *loader, size_t index)
{
    const Timeline *timeline = loader->model->graph.timelines.items[index];
    return timeline->steps.items->is_stated && !timeline->block->star && !loader->timelines_read.items[index] &&
           !(timeline->block->parent && word_index("cost down", timeline->param) >= 0);
}

void report_unused_changes(Loader *loader)
{
    const Graph *graph = &loader->model->graph;
    for (size_t i = 0; loader->changes && i < loader->changes->all.count && loader_goes_on(loader); i++) {
        const Change *change = loader->changes->all.items[i];
        if (!change->setting.is_used)
            report_unused_override(loader, &change->setting);
        else if (change->option && change->time > graph->stop_seconds)
            report_warning(loader->diagnostics, CODE_NO_EFFECT, change->setting.place,
                           "the run stops before that, at %s", graph_time_text(graph, graph->stop_seconds).text);
    }
    for (size_t i = 0; i < graph->timelines.count; i++)
        if (is_in_vain(loader, i))
            refuse_timeline(graph, graph->timelines.items[i], "no block would follow it", loader->diagnostics);
}
