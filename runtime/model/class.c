#include "model/class.h"

#include "model/conform.h"

const BlockClass *class_of_star(Loader *loader, const OrrStarClass *registered)
{
    const char *key = registered == loader->model->graph.registry->resource ? "<resource>" : registered->name;
    BlockClass *class = map_get(&loader->classes, key);
    const OrrStarClass *star = class ? NULL : star_completed(&loader->library, registered);
    if (!star)
        return class;
    size_t inputs = star->inputs.count, outputs = star->outputs.count;
    Port *ports = ARENA_NEW(loader->arena, Port, inputs + outputs);
    for (size_t i = 0; i < inputs; i++)
        ports[i] =
            (Port){star->inputs.items[i].name, true, star->inputs.items[i].bus, .width = !star->inputs.items[i].bus};
    for (size_t i = 0; i < outputs; i++) {
        const OrrOutputPort *output = &star->outputs.items[i];
        bool is_bus = output->field.type == ORR_TYPE_BUS;
        ports[inputs + i] = (Port){output->name, false, is_bus, output->optional, !is_bus};
    }
    class = ARENA_NEW(loader->arena, BlockClass, 1);
    *class = (BlockClass){star->name,
                          star->doc,
                          star->symbol,
                          star,
                          NULL,
                          star->params.items,
                          star->params.count,
                          ports,
                          inputs + outputs,
                          ARENA_NEW(loader->arena, Value, star->params.count),
                          alternatives_of_star(&loader->library, star),
                          ARENA_NEW(&loader->scratch, bool, star->bindings.count)};
    for (size_t i = 0; i < star->params.count; i++)
        star_default(loader, &star->params.items[i], (Place){star->name}, &class->defaults[i]);
    map_put(&loader->scratch, &loader->classes, key, class);
    return class;
}

const BlockClass *class_of_galaxy(Loader *loader, const Galaxy *galaxy)
{
    BlockClass *class = ARENA_NEW(loader->arena, BlockClass, 1);
    *class = (BlockClass){galaxy->name,
                          galaxy->doc,
                          galaxy->symbol,
                          NULL,
                          galaxy,
                          galaxy->params.items,
                          galaxy->params.count,
                          galaxy->ports.items,
                          galaxy->ports.count,
                          .alternatives = alternatives_of_galaxy(&loader->library, galaxy)};
    return class;
}

const BlockClass *find_class(Loader *loader, const char *name, Place place)
{
    NamedClass named = library_find_class(&loader->library, name, place);
    const Galaxy *galaxy = named.galaxy;
    if (named.star)
        return class_of_star(loader, named.star);
    if (!galaxy)
        library_report_unknown_class(&loader->library, name, place);
    if (!galaxy || (galaxy->is_faulty && !(loader->is_draft && galaxy_has_text(galaxy))))
        return NULL;
    const BlockClass *class = map_get(&loader->classes, named.key);
    if (!class) {
        class = class_of_galaxy(loader, galaxy);
        map_put(&loader->scratch, &loader->classes, named.key, (void *)class);
    }
    return class;
}
