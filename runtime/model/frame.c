#include "model/frame.h"

#include "model/level_survey.h"

const Setting *frame_setting(const ScopeFrame *frame, const char *name)
{
    for (size_t i = 0; i < frame->setting_count; i++)
        if (same(frame->settings[i].name, name))
            return &frame->settings[i];
    return NULL;
}

bool frame_has_changes(const ScopeFrame *frame)
{
    for (size_t i = 0; frame->graph->timelines.count && i < frame->setting_count; i++)
        if (frame->settings[i].timeline)
            return true;
    return false;
}

Value value_at(Loader *loader, const Setting *setting, Moment *moment)
{
    const Timeline *timeline = setting_timeline(&loader->model->graph, setting);
    if (!timeline)
        return setting->value;
    loader->timelines_read.items[setting->timeline - 1] = true;
    size_t taken = steps_until(timeline, moment->now);
    const TimedValue *next = &timeline->steps.items[taken];
    if (taken < timeline->steps.count && next->time < moment->until)
        *moment = (Moment){moment->now, next->time, timeline, next};
    return taken ? next[-1].value : setting->value;
}

static Lookup look_up_changing(const Scope *scope, const Setting *setting, Value *value)
{
    const ScopeFrame *frame = scope->context;
    if (frame->moment) {
        *value = value_at(frame->loader, setting, frame->moment);
        return LOOKUP_FOUND;
    }
    SCRATCH_ARENA(scratch);
    refuse_timeline(frame->graph, setting_timeline(frame->graph, setting),
                    arena_format(&scratch,
                                 "%s uses '%s' where one value must hold throughout, as in a <metric> or a <for>",
                                 frame->block->parent ? frame->block->path : "the universe", setting->name),
                    scope->diagnostics);
    return LOOKUP_FAILED;
}

/* A bus gives NAME_width, and any port NAME_wired. */
static Lookup look_up_port(const ScopeFrame *frame, const char *name, Value *value)
{
    for (size_t i = 0; i < frame->block->port_count; i++) {
        const Port *port = &frame->block->ports[i];
        const char *suffix = starts_with(name, port->name) ? name + strlen(port->name) : "";
        if (port->is_bus && same(suffix, "_width"))
            *value = value_number((double)port->width, DIMENSION_NONE);
        else if (same(suffix, "_wired"))
            *value = value_boolean(frame->wired && frame->wired[i]);
        else
            continue;
        return LOOKUP_FOUND;
    }
    return LOOKUP_UNKNOWN;
}

static Lookup look_up(const Scope *scope, const char *name, Value *value)
{
    const ScopeFrame *frame = scope->context;
    for (const ScopeFrame *loop = frame; loop->outer; loop = loop->outer) {
        if (same(loop->variable, name)) {
            *value = value_number(loop->value, DIMENSION_NONE);
            return LOOKUP_FOUND;
        }
    }
    const Setting *setting = frame_setting(frame, name);
    if (!setting && frame->is_test && same(name, "has_changes")) {
        *value = value_boolean(frame_has_changes(frame));
        return LOOKUP_FOUND;
    }
    if (!setting)
        return look_up_port(frame, name, value);
    if (frame->failed && frame->failed[setting - frame->settings])
        return LOOKUP_FAILED;
    if (setting->timeline)
        return look_up_changing(scope, setting, value);
    *value = setting->value;
    return LOOKUP_FOUND;
}

static void suggest(const Scope *scope, Suggestion *suggestion)
{
    const ScopeFrame *frame = scope->context;
    for (const ScopeFrame *loop = frame; loop->outer; loop = loop->outer)
        suggestion_offer(suggestion, loop->variable);
    for (size_t i = 0; i < frame->setting_count; i++)
        suggestion_offer(suggestion, frame->settings[i].name);
}

void frame_init(ScopeFrame *frame, Loader *loader, const Instance *instance)
{
    *frame = (ScopeFrame){{loader->arena, loader->diagnostics, loader->model->store, frame, look_up, .suggest = suggest,
                           .fields = instance->fields, .steps = &loader->steps,
                           level_scope(loader, &instance->block, &instance->block)},
                          &instance->block,
                          instance->class->params,
                          instance->settings,
                          instance->failed,
                          instance->class->param_count,
                          instance->wired,
                          .graph = &loader->model->graph};
}

void frame_extend(ScopeFrame *frame, const ScopeFrame *outer, const char *variable, double value)
{
    *frame = *outer;
    frame->scope.context = frame;
    frame->outer = outer;
    frame->variable = variable;
    frame->value = value;
}

void frame_at(ScopeFrame *frame, const ScopeFrame *original, Loader *loader, Moment *moment)
{
    *frame = *original;
    frame->scope.context = frame;
    frame->loader = loader;
    frame->moment = moment;
}

const Scope *frame_keep(Loader *loader, const ScopeFrame *frame)
{
    ScopeFrame *kept = arena_copy(loader->arena, frame, 1, sizeof *frame);
    kept->scope.context = kept;
    kept->scope.diagnostics = NULL;
    kept->scope.steps = NULL;
    kept->scope.levels = (LevelScope){0};
    if (frame->wired)
        kept->wired = arena_copy(loader->arena, frame->wired, frame->block->port_count, sizeof(bool));
    if (frame->outer)
        kept->outer = frame_keep(loader, frame->outer)->context;
    return &kept->scope;
}
