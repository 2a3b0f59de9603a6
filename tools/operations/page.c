#include "page.h"

#include "idle_options.h"

bool wants_page(const Invocation *invocation)
{
    const char *path = option_value(invocation, "output");
    return path && (has_extension(path, "html") || has_extension(path, "htm"));
}

Status destination_or_page_read(Invocation *invocation, Destination *destination)
{
    if (!wants_page(invocation))
        return destination_read(invocation, destination);
    *destination = (Destination){FORMAT_TABLE, option_value(invocation, "output")};
    if (option_value(invocation, "format"))
        return usage_error(invocation, "'%s' names a page; leave out " OPTION("format") ", or name another file",
                           destination->path);
    return reserve_output(invocation, destination->path) ? STATUS_DONE : STATUS_FAILED;
}

/* The command as it was given, with the seed made explicit if the page is of nothing but one study. */
static Strings reproducing_words(const Invocation *invocation, const Model *model)
{
    Strings words = {0};
    PUSH(invocation->arena, words, "orrery");
    for (size_t i = 0; i < invocation->request.words.count; i++)
        PUSH(invocation->arena, words, invocation->request.words.items[i]);
    if (!invocation->result.write && !option_value(invocation, "seed") && model->graph.method == ORR_SIMULATION) {
        PUSH(invocation->arena, words, "--seed");
        PUSH(invocation->arena, words, arena_format(invocation->arena, "%llu", (unsigned long long)model->seed));
    }
    return words;
}

typedef struct {
    Page page;
    Strings show; /* the user's; the study gets more */
    Results *results;
    MethodAnswer theory;
} PageState;

static Status write_page(Invocation *invocation, void *state)
{
    const PageState *self = state;
    if (invocation->scheduler->progress->is_cancelled) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){self->page.path},
                       "no report is written of an interrupted run");
        return STATUS_INTERRUPTED;
    }
    ReportOptions options = {invocation->arena,
                             invocation->diagnostics,
                             &self->page.experiment.load,
                             self->results,
                             &self->theory,
                             reproducing_words(invocation, self->results->model),
                             ORRERY_VERSION,
                             self->show,
                             self->page.goals.items,
                             self->page.goals.count,
                             self->page.finding,
                             self->page.path};
    const char *page = report_page(&options);
    if (!page || !write_output(invocation, self->page.path, page, strlen(page)))
        return STATUS_FAILED;
    return self->page.status ? self->page.status : results_status(self->results);
}

static Status ask_theory(Invocation *invocation, void *state)
{
    PageState *self = state;
    if (!self->results)
        return STATUS_FAILED;
    warn_of_shortcomings(self->results, self->show, invocation->arena, invocation->diagnostics);
    if (!self->results->partial)
        theory_schedule(invocation->scheduler, &self->page.experiment.load, invocation->arena, &self->theory);
    schedule_stage(invocation, write_page, self);
    return STATUS_DONE;
}

/* In a large model only the percentiles that the study is asked for have intervals. */
static bool plan_goals(Invocation *invocation, PageState *self, const Model *model)
{
    SCRATCH_ARENA(scratch);
    const Catalog *catalog = self->page.goals.count ? study_catalog(model, &scratch, invocation->diagnostics) : NULL;
    for (size_t i = 0; i < self->page.goals.count; i++) {
        if (!catalog || !goal_check(&self->page.goals.items[i], catalog, &scratch, invocation->diagnostics))
            return false;
        PUSH(invocation->arena, self->page.experiment.study.show, self->page.goals.items[i].metric);
    }
    return true;
}

Status page_schedule(Invocation *invocation, const Page *page)
{
    Arena *arena = invocation->arena;
    PageState *self = ARENA_NEW(arena, PageState, 1);
    *self = (PageState){*page, page->experiment.study.show};
    self->page.experiment.study.show = strings_copy(arena, self->show);
    invocation->result = page->finding.document;
    /* The model is loaded several times, and must be the same each time. */
    LoadOptions *load = &self->page.experiment.load;
    if (!load->text)
        load->text = read_text_file(arena, load->path, (Place){0}, invocation->diagnostics);
    const Model *model = load->text ? model_load_into(arena, load, invocation->diagnostics) : NULL;
    if (model && !page->finding.document.write)
        warn_of_idle_options(invocation, &self->page.experiment, &model->graph);
    if (!model || !plan_goals(invocation, self, model) ||
        !report_plan(model, &self->page.experiment.study, arena, invocation->diagnostics))
        return STATUS_FAILED;
    study_schedule(invocation->scheduler, model, &self->page.experiment.study, arena, invocation->diagnostics,
                   &self->results);
    schedule_stage(invocation, ask_theory, self);
    return STATUS_DONE;
}
