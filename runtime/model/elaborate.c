#include "model/elaborate.h"

#include "base/limits.h"
#include "model/alternatives.h"
#include "model/body.h"
#include "model/changes.h"
#include "model/connect.h"
#include "model/machine_block.h"
#include "model/wait_requests.h"

static int by_name(const void *a, const void *b)
{
    const Block *first = *(const Block *const *)a, *second = *(const Block *const *)b;
    int order = natural_compare(first->name, second->name);
    return order ? order : (first->place.line > second->place.line) - (first->place.line < second->place.line);
}

static void adopt_children(GalaxyBody *body)
{
    Block *galaxy = &body->galaxy->block;
    const Block **children = body->children.items;
    sort(children, body->children.count, sizeof *children, by_name);
    for (size_t i = 0; i < body->children.count; i++) {
        const Block *child = children[i], *before = i ? children[i - 1] : NULL;
        ((Instance *)child)->serial = ++body->loader->serial;
        body->loader->diagnostics->block = child->path;
        if (before && same(before->name, child->name) && before->place.line == child->place.line)
            report_error(body->loader->diagnostics, CODE_DUPLICATE_NAME, child->place,
                         "there are two blocks named '%s'; in a loop, put its variable in the name, as in desk[{i}]",
                         child->name);
        else if (before && same(before->name, child->name))
            report_error(body->loader->diagnostics, CODE_DUPLICATE_NAME, child->place,
                         "a block named '%s' stands on line %u already", child->name, before->place.line);
        else if (block_port(galaxy, child->array ? child->array : child->name))
            report_error(body->loader->diagnostics, CODE_DUPLICATE_NAME, child->place,
                         "'%s' names both a block and a port of %s", child->name, galaxy->class_name);
    }
    body->loader->diagnostics->block = galaxy->path;
    galaxy->children = children;
    galaxy->child_count = body->children.count;
}

static void implement(Loader *loader, Instance *instance)
{
    Block *block = &instance->block;
    loader->diagnostics->block = block->path;
    heed_wait_requests(loader, instance);
    choose_implementation(loader, instance);
    if (instance->is_faulty)
        return;
    if (instance->class->star) {
        block->star = instance->class->star;
        block->star_settings = instance->settings;
        check_changes_of_star(loader, block);
    } else if (!instance->class->galaxy->machine) {
        elaborate(loader, instance);
        return;
    } else if (!implement_machine(loader, instance)) {
        return;
    }
    block->index = loader->model->graph.stars.count;
    PUSH(loader->arena, loader->model->graph.stars, block);
}

GalaxyBody elaborate_children(Loader *loader, Instance *galaxy)
{
    GalaxyBody body = carry_out_galaxy(loader, galaxy);
    adopt_children(&body);
    galaxy->is_whole = !body.is_incomplete && !loader->has_given_up;
    if (galaxy->is_whole)
        connect_children(loader, galaxy, &body.wires, &body.arrays);
    return body;
}

void elaborate(Loader *loader, Instance *galaxy)
{
    if (galaxy->depth > LIMIT_GALAXY_DEPTH) {
        loader->has_given_up =
            !report_error(loader->diagnostics, CODE_OVER_LIMIT, galaxy->block.place,
                          "galaxies are nested deeper than the limit of %d; does '%s' contain itself?",
                          LIMIT_GALAXY_DEPTH, galaxy->class->name);
        return;
    }
    GalaxyBody body = elaborate_children(loader, galaxy);
    for (size_t i = 0; i < body.children.count && !loader->has_given_up; i++)
        implement(loader, (Instance *)body.children.items[i]);
}
