#include "study/identity.h"

#include "graph/plugin.h"

#include <inttypes.h>

uint64_t strings_hash(uint64_t hash, Strings strings)
{
    for (size_t i = 0; i < strings.count; i++)
        hash = text_hash(text_hash(hash, strings.items[i]), "\n");
    return text_hash(hash, "\f");
}

uint64_t options_hash(const LoadOptions *load, const StudyOptions *study, const char *version, const Model *model,
                      Arena *arena)
{
    const char *const texts[] = {version, load->text, load->stop, load->warmup, load->seed, load->slot};
    uint64_t hash = text_hash(
        TEXT_HASH_START, arena_format(arena, "%d %d %" PRIu64 " %" PRIu64 " %a", (int)model->graph.method,
                                      load->as_drawn, study->replications, study->most_replications, study->precision));
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        hash = text_hash(text_hash(hash, texts[i] ? texts[i] : ""), "\n");
    hash = text_hash(text_hash(hash, study->keeps_each ? "each" : ""), study->keeps_deviations ? "deviations" : "");
    if (study->rare)
        hash = text_hash(text_hash(text_hash(hash, study->rare), "\n"), study->level ? study->level : "");
    hash = plugins_hash(hash, model->graph.registry);
    if (load->changes.count)
        hash = strings_hash(hash, load->changes);
    return strings_hash(strings_hash(strings_hash(hash, load->sets), study->show), study->watch);
}
