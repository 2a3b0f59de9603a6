#include "model/inquiry.h"

#include "model/conform.h"
#include "model/level_survey.h"

void offer_to_inquiry(Loader *loader, const Instance *instance, const ScopeFrame *outer)
{
    Inquiry *inquiry = loader->options->inquiry;
    if (!inquiry || inquiry->is_reached || !same(inquiry->block, instance->block.path))
        return;
    ScopeFrame own;
    frame_init(&own, loader, instance);
    Inquiry reached = *inquiry;
    reached.loader = loader;
    reached.instance = instance;
    reached.scope = outer ? &outer->scope : &own.scope;
    SCRATCH_DIAGNOSTICS(of_rehearsal);
    if (!loader->survey->is_complete)
        inquiry_evaluate(&reached, inquiry->text, &of_rehearsal, &(Value){0});
    escape_if_out_of_memory(&of_rehearsal);
    if (loader->level_reads && !loader->survey->is_complete) {
        loader->survey->has_put_off_inquiry = true;
        return;
    }
    inquiry->ask(&reached, inquiry->context);
    inquiry->is_reached = loader->has_given_up = true;
}

typedef struct {
    Loader *loader;
    Diagnostics *of_model;
} Diversion;

static void end_diversion(void *context)
{
    const Diversion *diversion = context;
    diversion->loader->diagnostics = diversion->of_model;
}

bool inquiry_evaluate(const Inquiry *inquiry, const char *text, Diagnostics *diagnostics, Value *value)
{
    static const OrrParam anything = {"the expression"};
    const Instance *instance = inquiry->instance;
    /* Its mistakes are kept apart from the model's. */
    Loader *loader = inquiry->loader;
    Diversion diversion = {loader, loader->diagnostics};
    DEFER(end_diversion, &diversion);
    Scope scope = *inquiry->scope;
    scope.levels.self = &instance->block;
    scope.diagnostics = loader->diagnostics = diagnostics;
    const BlockClass *class = instance->class;
    const OrrParam *param =
        inquiry->param ? find_param(loader, class->params, class->param_count, inquiry->param, class->name, (Place){0})
                       : &anything;
    /* Files are looked for beside the block's own. */
    Place place = *inquiry->block || !loader->options->text ? instance->block.place : (Place){0};
    bool is_known = param && evaluate_as(loader, param, (PlacedAttribute){&(XmlAttribute){param->name, text}, place},
                                         &scope, value);
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        Place *at = &diagnostics->list.items[i].place;
        if (at->file && place.file && same(at->file, place.file))
            *at = (Place){0}; /* the expression does not stand there */
    }
    if (is_known && inquiry->param && value->kind == VALUE_NONE &&
        instance->settings[param - class->params].is_default && !instance->failed[param - class->params])
        *value = instance->settings[param - class->params].value;
    return is_known;
}
