#include "targets.h"

#include "base/file.h"
#include "base/memory_files.h"
#include "base/text.h"

FuzzTarget *fuzz_target_named(const char *name)
{
    if (word_index("sndlib graph repetita json rocketfuel ns3", name) >= 0)
        return fuzz_network;
    static FuzzTarget *const targets[] = {fuzz_expression, fuzz_store,      fuzz_table,      fuzz_model,
                                          fuzz_jmt,        fuzz_table_file, fuzz_table_file, fuzz_table_file,
                                          fuzz_arrivals,   fuzz_arrivals,   fuzz_transfers,  fuzz_fabric,
                                          fuzz_lesson,     fuzz_groups,     fuzz_prices};
    int index = word_index(
        "expression store table model jmt log gzip workbook arrivals capture transfers fabric lesson groups prices",
        name);
    return index < 0 ? NULL : targets[index];
}

typedef struct {
    FuzzTarget *target;
    const FuzzInput *input;
    bool accepted;
} FileTrial;

static void run_file_trial(void *context)
{
    FileTrial *trial = context;
    SCRATCH_ARENA(arena); /* it may own open files, which must not outlive their file system */
    FuzzInput input = *trial->input;
    input.arena = &arena;
    trial->accepted = trial->target(&input);
}

static bool try_as_file(FuzzTarget *target, const FuzzInput *input)
{
    Host in_memory = *host();
    in_memory.files = memory_files_create(NULL);
    promise(in_memory.files && memory_files_give(in_memory.files, "input", input->bytes, input->size));
    FileTrial trial = {target, input};
    host_run(&in_memory, run_file_trial, &trial);
    memory_files_free(in_memory.files);
    return trial.accepted;
}

bool fuzz_try(FuzzTarget *target, const char *bytes, size_t size)
{
    Arena arena = {0};
    Diagnostics diagnostics = {0};
    FuzzInput input = {&arena, &diagnostics, bytes, size};
    bool takes_bytes = target == fuzz_table_file || target == fuzz_arrivals || target == fuzz_transfers ||
                       target == fuzz_groups || target == fuzz_prices;
    if (!takes_bytes)
        input.text = decode_text(&arena, bytes, size, "input", &diagnostics);
    bool accepted = takes_bytes ? try_as_file(target, &input) : input.text && target(&input);
    promise(accepted || diagnostics.errors);
    for (size_t i = 0; i < diagnostics.list.count; i++)
        promise(*diagnostic_text(&arena, &diagnostics.list.items[i]));
    diagnostics_free(&diagnostics);
    arena_free(&arena);
    return accepted;
}
