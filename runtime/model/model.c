/* Loads a universe: its parameters, its times, and then everything in it. */
#include "model/model.h"

#include "base/file.h"
#include "base/limits.h"
#include "model/changes.h"
#include "model/doubts.h"
#include "model/elaborate.h"
#include "model/fields.h"
#include "model/flatten.h"
#include "model/level_survey.h"
#include "model/logs.h"
#include "model/opening.h"
#include "model/overrides.h"
#include "model/symbols.h"
#include "model/timing.h"
#include "model/wanted_percentiles.h"

static bool has_no_errors(const Loader *loader)
{
    return !loader->diagnostics->errors && !loader->has_given_up;
}

/* A pipe gives its text once, and there may be another pass. */
static bool keep_piped_universe(Loader *loader)
{
    LevelSurvey *survey = loader->survey;
    const LoadOptions *options = loader->options;
    if (options->text || options->texts || file_status(options->path).kind != FILE_SPECIAL)
        return true;
    if (!survey->piped_text)
        survey->piped_text = read_text_file(&survey->arena, options->path, (Place){0}, loader->diagnostics);
    LoadOptions *own = arena_copy(&loader->scratch, options, 1, sizeof *options);
    own->text = survey->piped_text;
    loader->options = own;
    return own->text != NULL;
}

static void load(void *context)
{
    Loader *loader = context;
    Model *model = loader->model;
    Instance *universe = keep_piped_universe(loader) ? open_universe(loader) : NULL;
    if (!universe)
        return;
    read_times(loader, universe, universe->class->galaxy->element);
    elaborate(loader, universe);
    loader->diagnostics->block = NULL;
    survey_levels(loader);
    if (loader->survey->wants_pass)
        return;
    if (has_no_errors(loader)) {
        report_unused_overrides(loader);
        report_unused_changes(loader);
    }
    if (!has_no_errors(loader))
        return;
    report_doubts(loader);
    read_logs(loader);
    number_symbols(loader);
    place_fields(loader);
    gather_percentiles(loader);
    flatten(loader);
    if (has_no_errors(loader))
        graph_order(&model->graph, loader->arena, loader->diagnostics);
    for (size_t i = 0; i < loader->library.files.count; i++)
        PUSH(loader->arena, model->files, loader->library.files.items[i]);
}

static void load_unless_memory_runs_out(Loader *loader)
{
    loader->arena->limit = LIMIT_MODEL_BYTES;
    loader->scratch.limit = LIMIT_MODEL_BYTES / 2;
    loader->place = (Place){loader->options->path};
    bool has_escaped = guard(load, loader) != ESCAPE_NONE;
    if (has_escaped && (loader->arena->size > loader->arena->limit || loader->scratch.size > loader->scratch.limit))
        report_error(loader->diagnostics, CODE_OVER_LIMIT, loader->place,
                     "the model would take more memory than the limit of %d MiB; make its arrays or lists shorter",
                     LIMIT_MODEL_BYTES >> 20);
    else if (has_escaped)
        report_error(loader->diagnostics, CODE_OUT_OF_MEMORY, loader->place, "out of memory");
    loader->arena->limit = 0;
}

/* A pass that wants another gives neither a model nor messages. */
static Model *load_once(const LoadOptions *options, LevelSurvey *survey, Diagnostics *diagnostics)
{
    survey->wants_pass = false;
    Model *model = host_allocate(sizeof *model);
    if (!model) {
        report_error(diagnostics, CODE_OUT_OF_MEMORY, (Place){options->path}, "out of memory");
        return NULL;
    }
    SCRATCH_DIAGNOSTICS(own);
    Loader loader = {model, &model->arena, .options = options, .diagnostics = &own, .survey = survey};
    load_unless_memory_runs_out(&loader);
    survey->wants_pass &= !has_run_out_of_memory(&own);
    bool loaded = has_no_errors(&loader) && !survey->wants_pass;
    if (!survey->wants_pass)
        diagnostics_merge(diagnostics, &own);
    arena_free(&loader.scratch);
    if (loaded)
        return model;
    model_free(model);
    return NULL;
}

Model *model_load(const LoadOptions *options, Diagnostics *diagnostics)
{
    LevelSurvey survey = {0};
    Model *model = NULL;
    do
        model = load_once(options, &survey, diagnostics);
    while (survey.wants_pass);
    arena_free(&survey.arena);
    return model;
}

void model_free(Model *model)
{
    if (model)
        arena_free(&model->arena);
    host_release(model);
}
