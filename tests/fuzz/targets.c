#include "targets.h"

#include "base/file.h"
#include "base/text.h"

FuzzTarget *fuzz_target_named(const char *name)
{
    static FuzzTarget *const targets[] = {fuzz_expression, fuzz_store,     fuzz_table, fuzz_network,
                                          fuzz_network,    fuzz_model,     fuzz_jmt,   fuzz_table_file,
                                          fuzz_table_file, fuzz_table_file};
    int index = word_index("expression store table sndlib graph model jmt log gzip workbook", name);
    return index < 0 ? NULL : targets[index];
}

bool fuzz_try(FuzzTarget *target, const char *bytes, size_t size)
{
    Arena arena = {0};
    Diagnostics diagnostics = {0};
    FuzzInput input = {&arena, &diagnostics, bytes, size};
    bool takes_bytes = target == fuzz_table_file;
    if (!takes_bytes)
        input.text = decode_text(&arena, bytes, size, "input", &diagnostics);
    bool accepted = (takes_bytes || input.text) && target(&input);
    promise(accepted || diagnostics.errors);
    for (size_t i = 0; i < diagnostics.list.count; i++)
        promise(*diagnostic_text(&arena, &diagnostics.list.items[i]));
    diagnostics_free(&diagnostics);
    arena_free(&arena);
    return accepted;
}
