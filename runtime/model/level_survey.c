#include "model/level_survey.h"

#include "base/limits.h"
#include "model/level_search.h"

enum { MOST_PASSES = 16, MOST_REFUSALS = 50, MOST_REFUSALS_ON_A_LINE = 3 };

/* One path, as one galaxy reads it in this pass. */
typedef struct {
    const char *key, *path;
    LevelScope scope;
    Place place;
    Value value;
    LevelFinding finding; /* among this pass's blocks */
} LevelRead;

typedef struct LevelReads {
    VECTOR(LevelRead *) all;
    Map by_key;
    Map levels; /* the model's, by path */
} LevelReads;

/* ---- During a pass ---- */

static Value formula_of_level(Loader *loader, const LevelRead *read, const ReadLevel *found, bool is_item)
{
    ReadLevel *level = map_get(&loader->level_reads->levels, found->path);
    if (!level) {
        level = ARENA_NEW(loader->arena, ReadLevel, 1);
        *level = (ReadLevel){arena_string(loader->arena, found->path), found->dimension};
        map_put(&loader->scratch, &loader->level_reads->levels, level->path, level);
    }
    return formula_value(loader->arena, (Formula){FORMULA_LEVEL, .level = level}, level->dimension,
                         is_item ? level->path : read->path);
}

static Value value_of(Loader *loader, const LevelRead *read, const LevelFinding *earlier)
{
    if (!earlier || earlier->state != FINDING_FOUND)
        return formula_value(loader->arena, (Formula){FORMULA_PENDING}, DIMENSION_NONE, read->path);
    Value *items = ARENA_NEW(loader->arena, Value, earlier->levels.count);
    for (size_t i = 0; i < earlier->levels.count; i++)
        items[i] = formula_of_level(loader, read, &earlier->levels.items[i], earlier->is_list);
    return earlier->is_list ? (Value){VALUE_LIST, .count = (uint32_t)earlier->levels.count, .items = items} : *items;
}

static bool read_level(const Scope *scope, const char *path, Place place, Value *value)
{
    const LevelScope *view = &scope->levels;
    Loader *loader = view->context;
    Arena *scratch = &loader->scratch;
    if (!loader->level_reads)
        loader->level_reads = ARENA_NEW(scratch, LevelReads, 1);
    const char *key = arena_format(scratch, "%s\n%s\n%s", view->galaxy->path,
                                   starts_with(path, "self.") ? view->self->path : "", path);
    const LevelFinding *earlier = loader->survey ? map_get(&loader->survey->findings, key) : NULL;
    LevelRead *read = map_get(&loader->level_reads->by_key, key);
    if (!read) {
        read = ARENA_NEW(scratch, LevelRead, 1);
        *read = (LevelRead){key, arena_string(loader->arena, path), *view, place};
        read->value = value_of(loader, read, earlier);
        map_put(scratch, &loader->level_reads->by_key, key, read);
        PUSH(scratch, loader->level_reads->all, read);
    }
    *value = read->value;
    return !earlier || earlier->state != FINDING_REFUSED ||
           report_error(scope->diagnostics, earlier->code, place, "%s", earlier->message);
}

LevelScope level_scope(Loader *loader, const Block *galaxy, const Block *self)
{
    return (LevelScope){read_level, loader, galaxy, self};
}

bool is_read_inside(const Loader *loader, const Block *galaxy)
{
    return loader->survey && map_get(&loader->survey->drawn, galaxy->path);
}

/* ---- After it ---- */

static bool findings_agree(const LevelFinding *a, const LevelFinding *b)
{
    if (a->state != b->state)
        return false;
    if (a->state == FINDING_REFUSED)
        return same(a->message, b->message);
    bool agree = a->is_list == b->is_list && a->levels.count == b->levels.count;
    for (size_t i = 0; agree && i < a->levels.count; i++)
        agree = same(a->levels.items[i].path, b->levels.items[i].path) &&
                dimension_equal(a->levels.items[i].dimension, b->levels.items[i].dimension);
    return agree;
}

/* Only what does not point into this pass's model. */
static void keep_finding(LevelSurvey *survey, const LevelRead *read)
{
    const LevelFinding *found = &read->finding;
    LevelFinding *kept = ARENA_NEW(&survey->arena, LevelFinding, 1);
    *kept = (LevelFinding){found->state, found->is_list, .code = found->code,
                           .message = found->message ? arena_string(&survey->arena, found->message) : NULL};
    for (size_t i = 0; i < found->levels.count; i++)
        PUSH(&survey->arena, kept->levels,
             (ReadLevel){arena_string(&survey->arena, found->levels.items[i].path), found->levels.items[i].dimension});
    map_put(&survey->arena, &survey->findings, arena_string(&survey->arena, read->key), kept);
}

/* A twin works ahead of the clock, so it stands aside. What it lacks, its galaxy may well have. */
static void draw_twins(LevelSurvey *survey, LevelFinding *finding)
{
    for (size_t i = 0; i < finding->twins.count; i++) {
        const Block *galaxy = finding->twins.items[i];
        if (!map_get(&survey->drawn, galaxy->path))
            map_put(&survey->arena, &survey->drawn, arena_string(&survey->arena, galaxy->path), survey);
        bool is_twin = galaxy->star && ((const Instance *)galaxy)->method <= ORR_SIMULATION;
        if (is_twin && finding->state == FINDING_REFUSED)
            finding->state = FINDING_OPEN;
    }
}

/* Whether it has found anything new. An open finding leaves the earlier one, which may be why its block is faulty. */
static bool revise(Loader *loader, const Map *definitions, LevelRead *read)
{
    LevelSurvey *survey = loader->survey;
    size_t drawn = survey->drawn.count;
    read->finding = search_levels(loader, definitions, &read->scope, read->path);
    draw_twins(survey, &read->finding);
    const LevelFinding *earlier = map_get(&survey->findings, read->key);
    bool is_new = read->finding.state != FINDING_OPEN && !(earlier && findings_agree(earlier, &read->finding));
    if (is_new)
        keep_finding(survey, read);
    return is_new || survey->drawn.count > drawn;
}

static void refuse_unsettled(Loader *loader, const LevelRead *read)
{
    report_error(loader->diagnostics, CODE_CIRCULAR_DEFINITION, read->place,
                 "what '%s' is depends on itself, or on too long a chain of other levels", read->path);
}

static void lead_to_stars(Loader *loader, const LevelRead *read)
{
    if (read->finding.state != FINDING_FOUND) {
        refuse_unsettled(loader, read);
        return;
    }
    for (size_t i = 0; i < read->finding.levels.count; i++) {
        const ReadLevel *found = &read->finding.levels.items[i];
        ReadLevel *level = map_get(&loader->level_reads->levels, found->path);
        Block *star = (Block *)found->star;
        if (level->star)
            continue;
        level->star = star;
        level->metric = found->metric;
        level->label = found->label ? arena_string(loader->arena, found->label) : NULL;
        level->when = found->when;
        level->next = star->read_levels;
        star->read_levels = level;
    }
}

/* A read that has found something new, or NULL. A refusal is slow, as it looks for what was meant, so after the first
 * few the others are left open. */
static const LevelRead *revise_all(Loader *loader)
{
    const LevelReads *reads = loader->level_reads;
    Map definitions = index_metric_definitions(loader->model, &loader->scratch);
    const LevelRead *unsettled = NULL;
    VECTOR(Place) refused = {0};
    for (size_t i = 0; i < reads->all.count && refused.count < MOST_REFUSALS; i++) {
        LevelRead *read = reads->all.items[i];
        size_t on_its_line = 0;
        for (size_t k = 0; k < refused.count; k++)
            on_its_line += refused.items[k].file == read->place.file && refused.items[k].line == read->place.line;
        if (on_its_line == MOST_REFUSALS_ON_A_LINE)
            continue;
        if (loader->steps > LIMIT_LOADING_STEPS) {
            report_error(loader->diagnostics, CODE_OVER_LIMIT, read->place,
                         "loading takes more than the limit of %d steps; read fewer lists of blocks",
                         LIMIT_LOADING_STEPS);
            return NULL;
        }
        unsettled = revise(loader, &definitions, read) ? read : unsettled;
        if (read->finding.state == FINDING_REFUSED)
            PUSH(&loader->scratch, refused, read->place);
    }
    return unsettled;
}

void survey_levels(Loader *loader)
{
    const LevelReads *reads = loader->level_reads;
    LevelSurvey *survey = loader->survey;
    if (!reads || survey->is_complete)
        return;
    const LevelRead *unsettled = revise_all(loader);
    survey->is_complete = !unsettled || ++survey->passes == MOST_PASSES;
    survey->wants_pass = !survey->is_complete || survey->has_put_off_inquiry;
    if (unsettled && survey->is_complete)
        refuse_unsettled(loader, unsettled);
    for (size_t i = 0; !survey->wants_pass && !loader->diagnostics->errors && i < reads->all.count; i++)
        lead_to_stars(loader, reads->all.items[i]);
}
