#include "model/settings.h"

#include "model/changes.h"
#include "model/conform.h"
#include "model/fields.h"
#include "model/level_survey.h"
#include "model/overrides.h"

typedef enum { UNTOUCHED, UNDER_WAY, SETTLED, FOLLOWED } SettingState;

typedef struct {
    Scope scope; /* of the defaults */
    Loader *loader;
    Instance *instance;
    const BlockClass *class;
    Setting *settings;
    bool *failed;
    unsigned char *progress;
    /* Where given values come from: an element, evaluated in `outer`, or the class that this one replaces. */
    const XmlElement *element;
    const ScopeFrame *outer;
    const ScopeFrame *replaced;
    bool has_unknown; /* a misspelt parameter has been reported, which would explain a missing one */
    Moment moment;    /* at which all of those are read */
    bool is_following;
    Changes changes; /* that name this block */
} Settling;

static bool evaluate_default(Loader *loader, const BlockClass *class, size_t index, const Scope *scope, Value *value)
{
    XmlAttribute *given = class->galaxy ? class->galaxy->origins.items[index].value : NULL;
    *value = class->star ? class->defaults[index] : (Value){VALUE_NONE};
    return !given || evaluate_as(loader, &class->params[index], (PlacedAttribute){given, given->place}, scope, value);
}

/* An error about a value that is merely handed down belongs where the value was written. */
static Place origin_of(const ScopeFrame *frame, PlacedAttribute source)
{
    const Setting *setting = frame ? frame_setting(frame, source.attribute->value) : NULL;
    return setting && frame->block->parent ? setting->place : source.place;
}

/* The value that a <pass> hands down, if one does. */
static bool take_passed(Settling *settling, const OrrParam *param, Setting *setting)
{
    const ScopeFrame *outer = settling->outer;
    const XmlElement *pass = settling->element ? settling->element->children : NULL;
    const Setting *given = pass ? frame_setting(outer, param->name) : NULL;
    size_t index = given ? (size_t)(given - outer->settings) : 0;
    while (given && pass && !is_in_group(&outer->params[index], xml_value(pass, "group")))
        pass = pass->next;
    if (!given || !pass || (outer->params[index].joined_later && !is_in_group(param, outer->params[index].group)))
        return true;
    *setting = (Setting){param->name, value_at(settling->loader, given, &settling->moment),
                         outer->block->parent ? given->place : pass->place};
    return !outer->failed[index] && conform(settling->loader, param, &setting->value, setting->place);
}

/* A file that --set names is looked for from the working directory, also where a text of a group, which is meant to be
 * handed down, gets it from its namesake. */
static void keep_command_line_origin(const ScopeFrame *outer, const OrrParam *param, Setting *setting)
{
    const Setting *given =
        outer && param->group && param->field.type == ORR_TYPE_TEXT ? frame_setting(outer, param->name) : NULL;
    if (given && !given->is_default && !given->place.line && value_equal(&given->value, &setting->value))
        setting->place = given->place;
}

static bool evaluate_given(Settling *settling, size_t index, Setting *setting)
{
    const OrrParam *param = &settling->class->params[index];
    if (settling->replaced) {
        const Setting *given = frame_setting(settling->replaced, param->name);
        if (given)
            *setting = (Setting){given->name, value_at(settling->loader, given, &settling->moment), given->place,
                                 given->is_default};
        return conform(settling->loader, param, &setting->value, setting->place);
    }
    PlacedAttribute source = overridden(settling->loader, &settling->instance->block, settling->element, param->name);
    if (!source.attribute)
        return take_passed(settling, param, setting);
    setting->place = source.place = origin_of(settling->outer, source);
    setting->is_default = false;
    Scope scope = settling->outer ? settling->outer->scope : settling->scope;
    scope.levels.self = &settling->instance->block;
    if (!evaluate_as(settling->loader, param, source, &scope, &setting->value))
        return false;
    keep_command_line_origin(settling->outer, param, setting);
    return true;
}

static bool is_excused(Settling *settling, const OrrParam *param)
{
    Value other;
    Lookup lookup = param->unless ? settling->scope.name(&settling->scope, param->unless, &other) : LOOKUP_UNKNOWN;
    return lookup == LOOKUP_FAILED || (lookup == LOOKUP_FOUND && other.kind == VALUE_TEXT && *other.text);
}

/* `stated` is what a change has given it, or NULL. */
static bool evaluate_setting(Settling *settling, size_t index, const Value *stated, Setting *setting)
{
    const OrrParam *param = &settling->class->params[index];
    const Block *block = &settling->instance->block;
    *setting = (Setting){param->name, .place = block->place, .is_default = true};
    if (!block->parent)
        setting->place = settling->class->galaxy->origins.items[index].element->place;
    if (stated)
        setting->value = *stated;
    else if (!evaluate_given(settling, index, setting))
        return false;
    if (setting->value.kind != VALUE_NONE)
        return true;
    setting->is_default = true;
    if (param->value || param->optional)
        return evaluate_default(settling->loader, settling->class, index, &settling->scope, &setting->value);
    if (is_excused(settling, param))
        return true;
    if (!block->parent)
        return report_error(settling->loader->diagnostics, CODE_MISSING_PARAMETER, setting->place,
                            "'%s' has no value; give it one here, or with " OPTION("set") " %s=...", param->name,
                            param->name);
    return !settling->has_unknown && report_error(settling->loader->diagnostics, CODE_MISSING_PARAMETER, block->place,
                                                  "%s needs the parameter '%s'%s%s", block->path, param->name,
                                                  param->doc ? ": " : "", param->doc ? param->doc : "");
}

static bool settle(Settling *settling, size_t index)
{
    if (settling->progress[index] == UNDER_WAY)
        return report_error(settling->loader->diagnostics, CODE_CIRCULAR_DEFINITION, settling->settings[index].place,
                            "'%s' depends on itself", settling->class->params[index].name);
    if (settling->progress[index] == UNTOUCHED) {
        settling->progress[index] = UNDER_WAY;
        settling->failed[index] = !evaluate_setting(settling, index, NULL, &settling->settings[index]);
        if (settling->failed[index])
            settling->settings[index].value = (Value){VALUE_NONE};
        settling->progress[index] = SETTLED;
    }
    return !settling->failed[index];
}

/* ---- Changes during a run ---- */

/* The changes that name one parameter, as far as they have been made. */
typedef struct {
    size_t next;
    Change *latest;
    Value value;
} Stated;

/* Makes those that are due, and stops at the next one. */
static bool make_changes(Settling *settling, const OrrParam *param, Stated *stated)
{
    for (; stated->next < settling->changes.count; stated->next++) {
        Change *change = settling->changes.items[stated->next], *before = stated->latest;
        if (!same(change->setting.param, param->name))
            continue;
        change->setting.is_used = true;
        if (change->time > settling->moment.now) {
            settling->moment.until = change->time;
            break;
        }
        Value value;
        if (!evaluate_change(settling->loader, change, param, &value))
            return false;
        if (before && before->time == change->time && !change->option && !value_equal(&value, &stated->value))
            return report_error(settling->loader->diagnostics, CODE_PARAMETER_CONFLICT, change->setting.place,
                                "line %u gives '%s' another value at the same time", before->setting.place.line,
                                change->name);
        stated->latest = change;
        stated->value = value;
    }
    return true;
}

static void add_step(Settling *settling, Setting *setting, TimedValue step)
{
    Loader *loader = settling->loader;
    Graph *graph = &loader->model->graph;
    const Timeline *known = setting_timeline(graph, setting);
    if (value_equal(&step.value, known ? &known->steps.items[known->steps.count - 1].value : &setting->value))
        return;
    if (!known) {
        Timeline timeline = {&settling->instance->block, setting->name};
        PUSH(loader->arena, graph->timelines, arena_copy(loader->arena, &timeline, 1, sizeof timeline));
        PUSH(&loader->scratch, loader->timelines_read, false);
        setting->timeline = (uint32_t)graph->timelines.count;
    }
    PUSH(loader->arena, graph->timelines.items[setting->timeline - 1]->steps, step);
}

/* Evaluates a parameter again whenever a change names it, or something that it read changes. What is wrong with a later
 * value is told at the change that led to it. */
static void follow_steps(Settling *settling, size_t index)
{
    Diagnostics *diagnostics = settling->loader->diagnostics;
    Stated stated = {0};
    for (Moment due = {.until = BEFORE_CHANGES}; isfinite(due.until) && loader_goes_on(settling->loader);
         due = settling->moment) {
        settling->moment = moment_at(due.until);
        if (!make_changes(settling, &settling->class->params[index], &stated))
            return;
        TimedValue step = due.step ? *due.step : (TimedValue){0};
        if (stated.latest)
            step = (TimedValue){.cause = stated.latest->name, stated.latest->setting.place};
        size_t told = diagnostics->list.count;
        Setting later;
        if (!evaluate_setting(settling, index, stated.latest ? &stated.value : NULL, &later)) {
            for (; step.cause && told < diagnostics->list.count; told++)
                diagnostics->list.items[told].place = step.place;
            return;
        }
        if (step.cause)
            add_step(settling, &settling->settings[index],
                     (TimedValue){due.until, later.value, step.cause, step.place, stated.latest != NULL});
    }
}

static void follow(Settling *settling, size_t index)
{
    if (settling->progress[index] != SETTLED || settling->failed[index])
        return;
    Moment interrupted = settling->moment;
    settling->progress[index] = UNDER_WAY;
    follow_steps(settling, index);
    settling->progress[index] = FOLLOWED;
    settling->moment = interrupted;
}

static void follow_all(Settling *settling)
{
    const ScopeFrame *source = settling->replaced ? settling->replaced : settling->outer;
    if (!settling->replaced)
        settling->changes = changes_of(settling->loader, &settling->instance->block);
    settling->is_following = settling->changes.count || (source && frame_has_changes(source));
    for (size_t i = 0; settling->is_following && i < settling->class->param_count; i++)
        follow(settling, i);
}

/* ---- All of a block's parameters ---- */

static Lookup look_up_own(const Scope *scope, const char *name, Value *value)
{
    Settling *settling = scope->context;
    for (size_t i = 0; i < settling->class->param_count; i++) {
        if (!same(settling->class->params[i].name, name))
            continue;
        if (!settle(settling, i))
            return LOOKUP_FAILED;
        if (settling->is_following)
            follow(settling, i);
        *value = value_at(settling->loader, &settling->settings[i], &settling->moment);
        return LOOKUP_FOUND;
    }
    return LOOKUP_UNKNOWN;
}

static void suggest_own(const Scope *scope, Suggestion *suggestion)
{
    const BlockClass *class = ((const Settling *)scope->context)->class;
    for (size_t i = 0; i < class->param_count; i++)
        suggestion_offer(suggestion, class->params[i].name);
}

static void open_scope(Settling *settling)
{
    Loader *loader = settling->loader;
    Instance *instance = settling->instance;
    settling->moment = moment_at(BEFORE_CHANGES);
    settling->scope = (Scope){loader->arena,
                              loader->diagnostics,
                              loader->model->store,
                              settling,
                              look_up_own,
                              .suggest = suggest_own,
                              .fields = instance->fields,
                              .steps = &loader->steps,
                              level_scope(loader, &instance->block, &instance->block)};
}

static void settle_all(Settling *settling)
{
    Loader *loader = settling->loader;
    Instance *instance = settling->instance;
    size_t count = settling->class->param_count;
    loader->enclosing = instance->block.parent;
    read_fields(loader, instance, settling->class->galaxy);
    open_scope(settling);
    settling->settings = ARENA_NEW(loader->arena, Setting, count);
    settling->failed = ARENA_NEW(loader->arena, bool, count);
    settling->progress = arena_alloc(&loader->scratch, count, 1);
    for (size_t i = 0; i < count; i++)
        instance->is_faulty |= !settle(settling, i);
    if (loader->changes)
        follow_all(settling);
    instance->class = settling->class;
    instance->settings = settling->settings;
    instance->failed = settling->failed;
}

/* A class that lists a group's members itself may be older than this one. That does no harm while it is off. */
static bool check_later_member(Loader *loader, const BlockClass *class, const ScopeFrame *outer, size_t index,
                               Place place)
{
    const OrrParam *member = &outer->params[index];
    for (size_t i = 0; i < class->param_count; i++)
        if (same(class->params[i].name, member->name) && is_in_group(&class->params[i], member->group))
            return true;
    return outer->failed[index] || outer->settings[index].value.number == 0 ||
           report_error(loader->diagnostics, CODE_UNKNOWN_PARAMETER, place,
                        "'%s' is set, but %s does not have it in the group '%s'; declare that there with <params>",
                        member->name, class->name, member->group);
}

/* The class must take the whole group, so that no value is dropped silently. */
static bool check_pass(Loader *loader, const BlockClass *class, const XmlElement *pass, const ScopeFrame *outer)
{
    const XmlAttribute *group = xml_attribute(pass, "group");
    bool has_members = false;
    for (const OrrParam *param = outer->params; param && param < outer->params + outer->setting_count; param++) {
        if (!is_in_group(param, group->value))
            continue;
        if (param->joined_later
                ? !check_later_member(loader, class, outer, (size_t)(param - outer->params), group->place)
                : !find_param(loader, class->params, class->param_count, param->name, class->name, group->place))
            return false;
        has_members = true;
    }
    return has_members ||
           report_error(loader->diagnostics, CODE_UNKNOWN_PARAMETER, group->place,
                        "there is no group of parameters '%s' to pass on; declare it with <params>", group->value);
}

void settle_parameters(Loader *loader, Instance *instance, const XmlElement *element, const ScopeFrame *outer)
{
    const BlockClass *class = instance->class;
    Settling settling = {.loader = loader, .instance = instance, .class = class, .element = element};
    ScopeFrame timed;
    if (outer) {
        frame_at(&timed, outer, loader, &settling.moment);
        settling.outer = &timed;
    }
    /* The attributes of other elements are part of the language, which has checked them. */
    for (size_t i = 0; element && same(element->name, "star") && i < element->attribute_count; i++) {
        const XmlAttribute *attribute = &element->attributes[i];
        if (word_index(star_attribute_names, attribute->name) < 0)
            settling.has_unknown |=
                !find_param(loader, class->params, class->param_count, attribute->name, class->name, attribute->place);
    }
    for (const XmlElement *pass = element && outer ? element->children : NULL; pass; pass = pass->next)
        settling.has_unknown |= !check_pass(loader, class, pass, outer);
    settle_all(&settling);
    instance->is_faulty |= settling.has_unknown;
    instance->block.settings = instance->settings;
    instance->block.setting_count = class->param_count;
}

void follow_changes_of_universe(Loader *loader, Instance *universe)
{
    size_t count = universe->class->param_count;
    Settling settling = {.loader = loader,
                         universe,
                         universe->class,
                         (Setting *)universe->settings,
                         (bool *)universe->failed,
                         memset(arena_alloc(&loader->scratch, count + 1, 1), SETTLED, count)};
    open_scope(&settling);
    follow_all(&settling);
}

void adopt_class(Loader *loader, Instance *instance, const BlockClass *alternative)
{
    ScopeFrame replaced;
    frame_init(&replaced, loader, instance);
    settle_all(&(Settling){.loader = loader, .instance = instance, .class = alternative, .replaced = &replaced});
}

bool is_at_default(Loader *loader, const Instance *instance, size_t param)
{
    Moment start = moment_at(BEFORE_CHANGES);
    ScopeFrame own, frame;
    frame_init(&own, loader, instance);
    frame_at(&frame, &own, loader, &start);
    Value value;
    return instance->settings[param].is_default ||
           (evaluate_default(loader, instance->class, param, &frame.scope, &value) &&
            value_equal(&value, &instance->settings[param].value));
}
