/* Putting a generated network into its folder. */
#include "base/memory_files.h"
#include "network/generate.h"
#include "network/keeping.h"
#include "study/owned.h"
#include "study/study.h"

enum { STORE, UNIVERSE, TRANSFERS, FILE_COUNT };

static const struct {
    const char *name, *comment_opening, *comment_closing;
} forms[FILE_COUNT] = {{"network.cfg", "# ", ""}, {"network.xml", "<!-- ", " -->"}, {TRANSFER_TABLE_FILE, "# ", ""}};

typedef struct {
    LoadOptions load;
    Diagnostics *messages;
} NetworkTrial;

static void set_up_as_check_does(void *context)
{
    const NetworkTrial *trial = context;
    SCRATCH_ARENA(scratch);
    const Model *model = model_load_into(&scratch, &trial->load, trial->messages);
    if (model)
        study_catalog(model, &scratch, trial->messages);
}

static void release_files(void *files)
{
    memory_files_free(files);
}

/* The new files are laid over the folder, so that galaxies which lie there count. */
static bool passes_check(const Rewrite *files, size_t count, const LoadOptions *load, Diagnostics *diagnostics)
{
    Host overlaid = *host();
    overlaid.files = memory_files_create(host()->files);
    DEFER(release_files, overlaid.files);
    for (size_t i = 0; i < count; i++)
        if (!overlaid.files ||
            !memory_files_give(overlaid.files, files[i].path, files[i].after.items, files[i].after.count))
            return overlaid.files ? report_unwritable(files[i].path, diagnostics) : report_out_of_memory(diagnostics);
    SCRATCH_DIAGNOSTICS(messages);
    NetworkTrial trial = {{files[UNIVERSE].path, .registry = load->registry, .library = load->library}, &messages};
    if (host_run(&overlaid, set_up_as_check_does, &trial) != ESCAPE_NONE)
        escape(ESCAPE_OUT_OF_MEMORY);
    escape_if_out_of_memory(&messages);
    const Diagnostic *error = first_error(&messages);
    return !error || report_error(diagnostics, error->code, (Place){0},
                                  "nothing is written, as the network would not run: %s", error->text);
}

/* A file from before there were stamps holds no work either, if it is the new one without its stamp. */
static bool holds_work(const Rewrite *file, size_t form, const char *unstamped)
{
    return file->before.items &&
           !is_as_stamped(&file->before, forms[form].comment_opening, forms[form].comment_closing) &&
           !(file->before.count == strlen(unstamped) && same(file->before.items, unstamped));
}

static bool keep_earlier(const Rewrite *files, size_t count, Arena *arena, Diagnostics *diagnostics)
{
    const char *folder = keep_copies(files, count, COPY_BEFORE, "earlier", arena, diagnostics);
    if (folder)
        report_warning(diagnostics, CODE_KEPT_COPY, (Place){files[UNIVERSE].path},
                       "the network that was here had been edited or fitted, so a copy of it is in %s", folder);
    return folder != NULL;
}

bool generated_save(const Generated *generated, const LoadOptions *load, const char *folder)
{
    Diagnostics *diagnostics = generated->network.diagnostics;
    SCRATCH_ARENA(arena);
    const char *texts[FILE_COUNT] = {generated->store, generated->universe, generated->transfer_table};
    size_t count = generated->transfer_table ? FILE_COUNT : TRANSFERS;
    Rewrite fresh[FILE_COUNT] = {0}, files[FILE_COUNT];
    for (size_t i = 0; i < count; i++)
        fresh[i] = (Rewrite){arena_format(&arena, "%s/%s", folder, forms[i].name),
                             .after = stamped(&arena, texts[i], forms[i].comment_opening, forms[i].comment_closing)};
    Rewrite trial[FILE_COUNT] = {fresh[STORE], {fresh[UNIVERSE].path, .after = {&arena}}, fresh[TRANSFERS]};
    text_add(&trial[UNIVERSE].after, generated->trial_universe);
    if (!passes_check(trial, count, load, diagnostics) || !make_folders(folder, diagnostics) ||
        !lock_network(fresh[STORE].path, &arena, diagnostics))
        return false;
    bool has_work = false;
    for (size_t i = 0; i < count; i++) {
        if (!output_try(fresh[i].path, diagnostics) || !rewrite_begin(&files[i], fresh[i].path, &arena, diagnostics))
            return false;
        files[i].after = fresh[i].after;
        has_work |= holds_work(&files[i], i, texts[i]);
    }
    return (!has_work || keep_earlier(files, count, &arena, diagnostics)) && rewrite_all(files, count, diagnostics);
}
