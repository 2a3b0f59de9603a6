#include "model/symbols.h"

#include "base/limits.h"

struct SymbolSet {
    const char *name;
    Map symbols; /* to OrrSymbol */
};

const OrrSymbol *intern_symbol(Loader *loader, const char *family_name, const char *name)
{
    size_t at = 0;
    while (at < loader->families.count && !same(loader->families.items[at].name, family_name))
        at++;
    if (at == loader->families.count)
        PUSH(&loader->scratch, loader->families, (struct SymbolSet){family_name});
    struct SymbolSet *family = &loader->families.items[at];
    OrrSymbol *symbol = map_get(&family->symbols, name);
    if (!symbol) {
        symbol = ARENA_NEW(loader->arena, OrrSymbol, 1);
        map_put(&loader->scratch, &family->symbols, arena_string(loader->arena, name), symbol);
    }
    return symbol;
}

void number_symbols(Loader *loader)
{
    for (size_t i = 0; i < loader->families.count; i++) {
        const struct SymbolSet *family = &loader->families.items[i];
        intern_symbol(loader, family->name, "");
        SymbolFamily numbered = {family->name};
        for (size_t k = 0; k < family->symbols.capacity; k++)
            if (family->symbols.entries[k].key)
                PUSH(loader->arena, numbered.symbols, family->symbols.entries[k].key);
        sort(numbered.symbols.items, numbered.symbols.count, sizeof(const char *), by_natural_order);
        for (size_t k = 0; k < numbered.symbols.count; k++)
            ((OrrSymbol *)map_get(&family->symbols, numbered.symbols.items[k]))->number = (uint32_t)k;
        if (same(family->name, "job_class") && numbered.symbols.count > LIMIT_JOB_CLASSES + 1)
            report_error(loader->diagnostics, CODE_OVER_LIMIT, loader->model->graph.universe->place,
                         "there are more job classes than the limit of %d", LIMIT_JOB_CLASSES);
        PUSH(loader->arena, loader->model->graph.families, numbered);
    }
}
