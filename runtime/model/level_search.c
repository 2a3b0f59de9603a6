#include "model/level_search.h"

#include "model/path.h"

typedef VECTOR(const Block *) BlockList;

typedef struct {
    Loader *loader;
    Arena *arena;
    const Map *definitions;
    const char *path; /* as it is written */
    LevelFinding finding;
} LevelSearch;

/* A metric of a block, followed through galaxies' exports as far as it goes. */
typedef struct {
    enum { METRIC_OPEN, METRIC_UNKNOWN, METRIC_RESULT, METRIC_LEVEL } state;
    ReadLevel level;
} TracedMetric;

/* A metric that a star has, or may add in setup. */
typedef struct {
    const OrrMetric *metric;
    const OrrAddition *addition;
} DeclaredMetric;
typedef VECTOR(DeclaredMetric) DeclaredMetrics;

ORR_PRINTF(3, 4) static bool refuse(LevelSearch *search, Code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    search->finding.message = arena_vformat(search->arena, format, arguments);
    va_end(arguments);
    search->finding.state = FINDING_REFUSED;
    search->finding.code = code;
    return false;
}

/* Whether loading has got far enough to say what the block has, and what it lacks. */
static bool is_known(const Block *block)
{
    return block->star || ((const Instance *)block)->is_whole;
}

/* ---- Metrics ---- */

Map index_metric_definitions(const Model *model, Arena *arena)
{
    Map index = {0};
    for (size_t i = model->metrics.count; i-- > 0;)
        if (i == 0 || model->metrics.items[i - 1].block != model->metrics.items[i].block)
            map_put(arena, &index, model->metrics.items[i].block->path, &model->metrics.items[i]);
    return index;
}

/* The galaxy's first one if `before` is NULL; NULL after its last. */
static const MetricDefinition *next_definition(const LevelSearch *search, const Block *galaxy,
                                               const MetricDefinition *before)
{
    const Model *model = search->loader->model;
    const MetricDefinition *next = before ? before + 1 : map_get(search->definitions, galaxy->path);
    return next && next < model->metrics.items + model->metrics.count && next->block == galaxy ? next : NULL;
}

static void declare(Arena *arena, DeclaredMetrics *declared, const OrrMetrics *metrics, const OrrAddition *addition)
{
    const OrrMetric *items = descriptor_items(arena, metrics->items, metrics->count, metrics->item_size, sizeof *items);
    for (size_t i = 0; i < metrics->count; i++)
        PUSH(arena, *declared, (DeclaredMetric){&items[i], addition});
}

static DeclaredMetrics declared_metrics(const LevelSearch *search, const Block *block, Arena *arena)
{
    const OrrStarClass *star = block->star;
    DeclaredMetrics declared = {0};
    declare(arena, &declared, &star->metrics, NULL);
    for (size_t i = 0; i < star->added_metrics.count; i++) {
        const OrrAddition *addition = &star->added_metrics.items[i];
        if (addition->metrics && (!addition->name || *addition->name == '*'))
            declare(arena, &declared, addition->metrics, addition);
    }
    for (size_t i = 0; i < star->params.count; i++) {
        const OrrParam *param = &star->params.items[i];
        const Value *value = &block->star_settings[i].value;
        if (param->field.type == ORR_TYPE_MODULE && value->kind == VALUE_WORD)
            declare(arena, &declared,
                    &registry_module(search->loader->model->graph.registry, param->family, value->text)->metrics, NULL);
    }
    return declared;
}

static Dimension dimension_of(const Block *star, DeclaredMetric declared)
{
    const char *unit_of = declared.addition ? declared.addition->unit_of : NULL;
    for (size_t i = 0; unit_of && i < star->star->params.count; i++)
        if (same(star->star_settings[i].name, unit_of))
            return star->star_settings[i].value.dimension;
    Quantity unit;
    return unit_parse(declared.metric->unit, &unit) ? unit.dimension : DIMENSION_NONE;
}

static TracedMetric trace_in_star(const LevelSearch *search, const Block *star, const char *name, const char *label)
{
    SCRATCH_ARENA(scratch);
    DeclaredMetrics declared = declared_metrics(search, star, &scratch);
    for (size_t i = 0; i < declared.count; i++) {
        DeclaredMetric own = declared.items[i];
        if (same(own.metric->name, name))
            return (TracedMetric){metric_is_level(own.metric) ? METRIC_LEVEL : METRIC_RESULT,
                                  {NULL, dimension_of(star, own), star, own.metric->name, label,
                                   own.addition ? own.addition->when : NULL}};
    }
    return (TracedMetric){METRIC_UNKNOWN};
}

static void note_twin(LevelSearch *search, const Block *block)
{
    if (block->has_twin)
        PUSH(search->arena, search->finding.twins, block);
}

static TracedMetric trace(LevelSearch *search, const Block *block, const char *written, const char *label);

/* An export brings its labelled forms along. */
static TracedMetric trace_export(LevelSearch *search, const Block *block, const char *from, const char *label)
{
    const Block *galaxy = block;
    for (const char *dot = NULL; *(dot = find_outside(from, ".")); from = dot + 1) {
        const Block *child = block_child(block, arena_substring(search->arena, from, (size_t)(dot - from)));
        if (!child)
            return (TracedMetric){is_known(block) && !block->star ? METRIC_UNKNOWN : METRIC_OPEN};
        note_twin(search, block = child);
    }
    return block == galaxy ? (TracedMetric){METRIC_RESULT} : trace(search, block, from, label);
}

/* `written` may have a label of its own, as in share[idle]. */
static TracedMetric trace(LevelSearch *search, const Block *block, const char *written, const char *label)
{
    if (!is_known(block))
        return (TracedMetric){METRIC_OPEN};
    size_t stem = strcspn(written, "[");
    const char *name = arena_substring(search->arena, written, stem);
    if (written[stem] && (label || !ends_with(written, "]")))
        return (TracedMetric){METRIC_UNKNOWN};
    if (written[stem])
        label = arena_substring(search->arena, written + stem + 1, strlen(written) - stem - 2);
    if (block->star)
        return trace_in_star(search, block, name, label);
    for (const MetricDefinition *own = NULL; (own = next_definition(search, block, own));) {
        bool is_whole_name = written[stem] && same(own->name, written);
        if (is_whole_name || same(own->name, name))
            return own->from ? trace_export(search, block, own->from, is_whole_name ? NULL : label)
                             : (TracedMetric){METRIC_RESULT};
    }
    return (TracedMetric){METRIC_UNKNOWN};
}

static Strings metric_names(const LevelSearch *search, const Block *block)
{
    Strings names = {0};
    DeclaredMetrics declared = block->star ? declared_metrics(search, block, search->arena) : (DeclaredMetrics){0};
    for (size_t i = 0; i < declared.count; i++)
        PUSH(search->arena, names, declared.items[i].metric->name);
    for (const MetricDefinition *own = NULL; !block->star && (own = next_definition(search, block, own));)
        PUSH(search->arena, names, own->name);
    return names;
}

static bool refuse_metric(LevelSearch *search, const Block *block, const char *written, bool is_result)
{
    enum { MOST_LISTED = 200 };
    Arena *arena = search->arena;
    Strings names = metric_names(search, block);
    Suggestion suggestion = {arena_substring(arena, written, strcspn(written, "["))};
    Text levels = {arena};
    for (size_t i = 0; i < names.count && levels.count < MOST_LISTED; i++) {
        if (trace(search, block, names.items[i], NULL).state != METRIC_LEVEL)
            continue;
        suggestion_offer(&suggestion, names.items[i]);
        text_format(&levels, "%s%s", levels.count ? ", " : "", names.items[i]);
    }
    const char *owner = block->parent ? block->name : "the universe";
    const char *offer = levels.count ? arena_format(arena, "; the levels of %s are: %s", owner, text_string(&levels))
                                     : arena_format(arena, "; %s has no levels, but a Counter can count jobs", owner);
    if (is_result)
        return refuse(search, CODE_WRONG_TYPE, "'%s' is a result of the run, not a level that a formula can read%s",
                      search->path, offer);
    return refuse(search, CODE_UNKNOWN_METRIC, "unknown level '%s'%s", search->path,
                  suggestion.best ? suggestion_text(arena, &suggestion) : offer);
}

/* A twin books what is still to come, so its levels are true only at the end of an instant, and change by no event. */
static bool works_ahead(const Block *star)
{
    return !star->has_twin && star->star->implements && star->star->settle;
}

static bool add_level(LevelSearch *search, const Block *block, const char *written)
{
    TracedMetric traced = trace(search, block, written, NULL);
    const Block *star = traced.level.star;
    for (const Block *at = star ? star : block; at; at = at->parent)
        if (((const Instance *)at)->method > ORR_SIMULATION)
            return refuse(search, CODE_WRONG_METHOD,
                          "'%s' cannot be read, as %s is answered by the %s method; simulate it", search->path,
                          at->path, method_name(((const Instance *)at)->method));
    if (traced.state == METRIC_OPEN)
        return false;
    if (star && works_ahead(star))
        return refuse(search, CODE_WRONG_TYPE,
                      "'%s' cannot be read, as a %s works ahead of the clock; give %s the class '%s'", search->path,
                      star->star->name, star->path, star->star->implements);
    if (traced.state != METRIC_LEVEL)
        return refuse_metric(search, block, written, traced.state == METRIC_RESULT);
    traced.level.path = arena_format(search->arena, "%s%s%s", block->path, *block->path ? "." : "", written);
    PUSH(search->arena, search->finding.levels, traced.level);
    return true;
}

/* ---- Blocks ---- */

static void add_children(LevelSearch *search, const Block *galaxy, const char *name, BlockList *found)
{
    const Block *child = block_child(galaxy, name);
    if (child)
        PUSH(search->arena, *found, child);
    if (child || !strchr(name, '*'))
        return;
    search->finding.is_list = true;
    search->loader->steps += galaxy->child_count;
    for (size_t i = 0; i < galaxy->child_count; i++)
        if (glob_matches(name, galaxy->children[i]->name))
            PUSH(search->arena, *found, galaxy->children[i]);
}

/* With `outwards`, the galaxies around this one were searched too. */
static bool refuse_block(LevelSearch *search, const Block *galaxy, const char *name, bool outwards)
{
    Suggestion suggestion = {name};
    const Block *element = NULL;
    const char *where = outwards ? "" : arena_format(search->arena, " in %s", galaxy->path);
    for (const Block *at = galaxy; at; at = outwards ? at->parent : NULL) {
        if (!is_known(at))
            return false;
        for (size_t i = 0; i < at->child_count; i++) {
            const Block *child = at->children[i];
            suggestion_offer(&suggestion, child->name);
            if (!element && child->array && same(child->array, name))
                element = child;
        }
    }
    if (outwards)
        suggestion_offer(&suggestion, "self");
    const char *hint = suggestion_text(search->arena, &suggestion);
    if (element)
        hint =
            arena_format(search->arena, "; name one of that array, as in %s, or all, as in %s[*]", element->name, name);
    else if (!suggestion.best && strchr(name, '.'))
        hint = "; a subscript is worked out once, when the model is loaded";
    else if (!suggestion.best && outwards && !strchr(name, '['))
        hint = "; if it is meant as text, that needs 'quotes'";
    return refuse(search, CODE_UNKNOWN_BLOCK, "there is no block '%s'%s for '%s' to read%s", name, where, search->path,
                  hint);
}

/* The nearest galaxy that has such a block decides. A block that is called `self` hides the word in its own galaxy. */
static bool find_first_blocks(LevelSearch *search, const LevelScope *scope, const char *name, BlockList *found)
{
    add_children(search, scope->galaxy, name, found);
    if (!found->count && same(name, "self"))
        PUSH(search->arena, *found, scope->self);
    for (const Block *galaxy = scope->galaxy; !found->count && galaxy->parent && is_known(galaxy);)
        add_children(search, galaxy = galaxy->parent, name, found);
    return found->count || refuse_block(search, scope->galaxy, name, true);
}

static bool find_inner_blocks(LevelSearch *search, const char *name, BlockList *blocks)
{
    BlockList found = {0};
    for (size_t i = 0; i < blocks->count; i++)
        note_twin(search, blocks->items[i]);
    for (size_t i = 0; i < blocks->count; i++) {
        size_t before = found.count;
        add_children(search, blocks->items[i], name, &found);
        if (found.count == before)
            return refuse_block(search, blocks->items[i], name, false);
    }
    *blocks = found;
    return true;
}

/* Theory has no levels, but a star may work a formula out for each number of its own jobs. */
static bool add_own_jobs(LevelSearch *search, const LevelScope *scope, const BlockList *blocks, const char *rest)
{
    const Block *self = scope->self;
    if (search->loader->model->graph.method != ORR_ANALYTIC || search->finding.is_list || !blocks->count ||
        blocks->items[0] != self || !self->star || !same(rest, "in_system"))
        return false;
    PUSH(search->arena, search->finding.levels,
         (ReadLevel){arena_format(search->arena, "%s.in_system", self->path), DIMENSION_NONE, self, "in_system"});
    return true;
}

static bool follow_path(LevelSearch *search, const LevelScope *scope)
{
    OrrMethod method = search->loader->model->graph.method;
    const char *rest = search->path;
    BlockList blocks = {0};
    for (const char *dot = NULL; *(dot = find_outside(rest, ".")); rest = dot + 1) {
        const char *name = arena_substring(search->arena, rest, (size_t)(dot - rest));
        if (!(blocks.count ? find_inner_blocks(search, name, &blocks)
                           : find_first_blocks(search, scope, name, &blocks)))
            return false;
        if (add_own_jobs(search, scope, &blocks, dot + 1))
            return true;
        if (method != ORR_SIMULATION)
            return refuse(search, CODE_WRONG_METHOD,
                          "the %s method cannot answer a formula that reads the level '%s'; answer it by simulation",
                          method_name(method), search->path);
    }
    if (!blocks.count || strchr(rest, '*'))
        return refuse(search, CODE_BAD_SUBSCRIPT,
                      "'%s' cannot be read; name the blocks, and then one level with its label in full", search->path);
    for (size_t i = 0; i < blocks.count; i++)
        note_twin(search, blocks.items[i]);
    for (size_t i = 0; i < blocks.count; i++)
        if (!add_level(search, blocks.items[i], rest))
            return false;
    return true;
}

LevelFinding search_levels(Loader *loader, const Map *definitions, const LevelScope *scope, const char *path)
{
    LevelSearch search = {loader, &loader->scratch, definitions, path};
    if (follow_path(&search, scope))
        search.finding.state = FINDING_FOUND;
    return search.finding;
}
