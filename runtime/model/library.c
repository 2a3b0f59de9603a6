/* Finds galaxies: in their folders, and then among those that are registered. */
#include "base/file.h"
#include "model/galaxy.h"

static const Galaxy unreadable = {.is_faulty = true};

Strings library_default_folders(Arena *arena)
{
    Strings folders = {0};
    const char *list = host()->machine->variable("ORRERY_PATH");
    for (size_t length = 0; list && *(list += strspn(list, ":")); list += length) {
        length = strcspn(list, ":");
        PUSH(arena, folders, arena_substring(arena, list, length));
    }
    return folders;
}

static const Galaxy *define_named(Library *library, XmlElement *root, const char *name)
{
    if (!root)
        return &unreadable;
    const char *own_name = xml_value(root, "name");
    if (same(root->name, "galaxy") && own_name && same(own_name, name))
        return library_define(library, root);
    report_error(library->diagnostics, CODE_BAD_XML, root->place, "this file should start with <galaxy name=\"%s\">",
                 name);
    return &unreadable;
}

const Galaxy *library_find_registered(Library *library, const char *name)
{
    const Galaxy *galaxy = map_get(&library->registered, name);
    const GalaxyText *registered = galaxy ? NULL : registry_galaxy(library->registry, name);
    if (!registered)
        return galaxy;
    const char *file = arena_format(library->arena, "built-in %s.xml", name);
    galaxy = define_named(library, xml_parse(library->arena, registered->text, file, library->diagnostics), name);
    map_put(library->arena, &library->registered, registered->name, (void *)galaxy);
    return galaxy;
}

/* An unchanged copy of a registered galaxy is that galaxy, so the stars that implement it stand in for it. */
static const Galaxy *read_galaxy(Library *library, const char *path, const char *name)
{
    SCRATCH_ARENA(scratch);
    const char *text = read_text_file(&scratch, path, (Place){path}, library->diagnostics);
    const GalaxyText *registered = registry_galaxy(library->registry, name);
    if (text && registered && same(text, registered->text))
        return library_find_registered(library, name);
    XmlElement *root = text ? xml_parse(library->arena, text, path, library->diagnostics) : NULL;
    if (root && same(root->name, "universe")) /* station.xml may well be a model that uses the library's station */
        return NULL;
    PUSH(library->arena, library->files, path);
    return define_named(library, root, name);
}

const Galaxy *library_find(Library *library, const char *name)
{
    const Galaxy *galaxy = map_get(&library->galaxies, name);
    if (galaxy || strchr(name, '/'))
        return galaxy;
    for (size_t i = 0; !galaxy && i < library->folders.count; i++) {
        const char *folder = library->folders.items[i];
        const char *path =
            arena_format(library->arena, "%s%s%s.xml", folder, *folder && !ends_with(folder, "/") ? "/" : "", name);
        galaxy = file_exists(path) ? read_galaxy(library, path, name) : NULL;
    }
    if (!galaxy)
        galaxy = library_find_registered(library, name);
    if (galaxy)
        map_put(library->arena, &library->galaxies, arena_string(library->arena, name), (void *)galaxy);
    return galaxy;
}

Strings library_names(const Library *library)
{
    Strings names = {0};
    for (size_t i = 0; i < library->galaxies.capacity; i++)
        if (library->galaxies.entries[i].key)
            PUSH(library->arena, names, library->galaxies.entries[i].key);
    for (size_t i = 0; i < library->registry->galaxies.count; i++)
        PUSH(library->arena, names, library->registry->galaxies.items[i].name);
    for (size_t i = 0; i < library->folders.count; i++) {
        Strings files = folder_names(library->arena, *library->folders.items[i] ? library->folders.items[i] : ".");
        for (size_t k = 0; k < files.count; k++)
            if (ends_with(files.items[k], ".xml"))
                PUSH(library->arena, names,
                     arena_substring(library->arena, files.items[k], strlen(files.items[k]) - strlen(".xml")));
    }
    sort(names.items, names.count, sizeof *names.items, by_natural_order);
    size_t kept = 0;
    for (size_t i = 0; i < names.count; i++)
        if (!kept || !same(names.items[i], names.items[kept - 1]))
            names.items[kept++] = names.items[i];
    names.count = kept;
    return names;
}
