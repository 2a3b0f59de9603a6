#include "model/frame.h"

#include "model/level_survey.h"

const Setting *frame_setting(const ScopeFrame *frame, const char *name)
{
    for (size_t i = 0; i < frame->setting_count; i++)
        if (same(frame->settings[i].name, name))
            return &frame->settings[i];
    return NULL;
}

static const Port *port_measured_by(const Block *block, const char *name)
{
    for (const Port *port = block->ports; port && port < block->ports + block->port_count; port++)
        if (port->is_bus && starts_with(name, port->name) && same(name + strlen(port->name), "_width"))
            return port;
    return NULL;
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
    const Port *port = setting ? NULL : port_measured_by(frame->block, name);
    if (setting && frame->failed && frame->failed[setting - frame->settings])
        return LOOKUP_FAILED;
    if (!setting && !port)
        return LOOKUP_UNKNOWN;
    *value = setting ? setting->value : value_number((double)port->width, DIMENSION_NONE);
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
                          instance->class->param_count};
}

void frame_extend(ScopeFrame *frame, const ScopeFrame *outer, const char *variable, double value)
{
    *frame = *outer;
    frame->scope.context = frame;
    frame->outer = outer;
    frame->variable = variable;
    frame->value = value;
}

const Scope *frame_keep(Loader *loader, const ScopeFrame *frame)
{
    ScopeFrame *kept = arena_copy(loader->arena, frame, 1, sizeof *frame);
    kept->scope.context = kept;
    kept->scope.diagnostics = NULL;
    kept->scope.steps = NULL;
    kept->scope.levels = (LevelScope){0};
    if (frame->outer)
        kept->outer = frame_keep(loader, frame->outer)->context;
    return &kept->scope;
}
