#include "model/wait_requests.h"

#include "expr/evaluator_percentile.h"

#include <ctype.h>

/* A request is a path or a glob for a block's path with this after it. */
#define ENDING ".wait_p"

typedef struct WaitRequests {
    Map all;
    Strings globs;
    size_t metrics_seen;
} WaitRequests;

static void add(Loader *loader, const char *request)
{
    WaitRequests *requests = loader->wait_requests;
    if (map_get(&requests->all, request))
        return;
    map_put(&loader->scratch, &requests->all, request, requests);
    if (strpbrk(request, "*?"))
        PUSH(&loader->scratch, requests->globs, request);
}

/* ---- Options ---- */

static const char *start_of_path(const char *text, const char *end)
{
    for (int depth = 0; end > text; end--) {
        unsigned char letter = (unsigned char)end[-1];
        depth += (letter == ']') - (letter == '[');
        if (depth < 0 || (depth == 0 && !isalnum(letter) && !strchr("_.*?[", letter)))
            break;
    }
    return end;
}

/* As in link[A:B].wait_p99, *_p9* and link*.wait*. A bare * asks for no more than there is. */
static void search_option(Loader *loader, const char *text)
{
    for (const char *at = text; *at; at++) {
        bool is_percentile = starts_with(at, "_p") && (isdigit((unsigned char)at[2]) || at[2] == '*' || at[2] == '?');
        const char *end = is_percentile               ? at + strlen("_p")
                          : starts_with(at, "wait*")  ? at + strlen("wait*")
                          : starts_with(at, "wait_*") ? at + strlen("wait_*")
                                                      : NULL;
        const char *start = end ? start_of_path(text, at) : NULL;
        if (start)
            add(loader, arena_substring(&loader->scratch, start, (size_t)(end - start)));
    }
}

/* ---- <metric> elements ---- */

static void add_within(Loader *loader, const Block *galaxy, const char *path, size_t length)
{
    add(loader,
        arena_format(&loader->scratch, "%s%s%.*s" ENDING, galaxy->path, *galaxy->path ? "." : "", (int)length, path));
}

/* Any subscript may stand for any element. */
static const char *glob_of(Arena *arena, const Expression *path)
{
    if (path->kind == SYNTAX_MEMBER)
        return arena_format(arena, "%s.%s", glob_of(arena, path->operands[0]), path->name);
    if (path->kind == SYNTAX_INDEX)
        return arena_format(arena, "%s[*]", glob_of(arena, path->operands[0]));
    return path->kind == SYNTAX_NAME ? path->name : "*";
}

static bool names_percentile(const char *member)
{
    return starts_with(member, "wait_p") && isdigit((unsigned char)member[strlen("wait_p")]);
}

static void search_expression(Loader *loader, const Block *galaxy, const Expression *node, bool in_percentile_call)
{
    if (node->kind == SYNTAX_MEMBER &&
        (names_percentile(node->name) || (in_percentile_call && same(node->name, "wait")))) {
        const char *glob = glob_of(&loader->scratch, node->operands[0]);
        add_within(loader, galaxy, glob, strlen(glob));
    }
    for (size_t i = 0; i < node->count; i++)
        search_expression(loader, galaxy, node->operands[i], in_percentile_call || is_percentile_call(node));
}

static void search_metric(Loader *loader, const MetricDefinition *metric)
{
    const char *dot = metric->from ? strrchr(metric->from, '.') : NULL;
    if (dot && names_percentile(dot + 1))
        add_within(loader, metric->block, metric->from, (size_t)(dot - metric->from));
    else if (metric->value)
        search_expression(loader, metric->block, metric->value, false);
}

/* ---- Blocks ---- */

static const WaitRequests *requests_so_far(Loader *loader)
{
    const LoadOptions *options = loader->options;
    if (!loader->wait_requests) {
        loader->wait_requests = ARENA_NEW(&loader->scratch, WaitRequests, 1);
        if (options->percentiles.count)
            add(loader, "*");
        for (size_t i = 0; i < options->metric_names.count; i++)
            search_option(loader, options->metric_names.items[i]);
    }
    WaitRequests *requests = loader->wait_requests;
    while (requests->metrics_seen < loader->model->metrics.count)
        search_metric(loader, &loader->model->metrics.items[requests->metrics_seen++]);
    return requests;
}

static bool is_requested(const WaitRequests *requests, const char *name)
{
    for (size_t i = 0; i < requests->globs.count; i++)
        if (glob_matches(requests->globs.items[i], name))
            return true;
    return map_get(&requests->all, name) != NULL;
}

void heed_wait_requests(Loader *loader, Instance *instance)
{
    const WaitRequests *requests = requests_so_far(loader);
    for (size_t i = 0; requests->all.count && !instance->is_faulty && i < instance->class->param_count; i++) {
        Setting *setting = (Setting *)&instance->settings[i];
        if (setting->value.kind == VALUE_BOOLEAN && same(setting->name, "wait_percentiles") &&
            is_requested(requests, arena_format(&loader->scratch, "%s" ENDING, instance->block.path))) {
            setting->value = value_boolean(true);
            setting->is_default = false;
        }
    }
}
