/* Finds galaxies in their folders. */
#include "base/file.h"
#include "model/galaxy.h"

#include <dirent.h>
#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>

/* The shared library that holds this code, or else the program. */
static bool find_own_file(char path[PATH_MAX])
{
    static const char anchor = 0;
    Dl_info info;
    struct link_map *object = NULL;
    bool is_shared = dladdr1(&anchor, &info, (void **)&object, RTLD_DL_LINKMAP) && object->l_name[0];
    return realpath(is_shared ? object->l_name : "/proc/self/exe", path) != NULL;
}

Strings library_default_folders(Arena *arena)
{
    /* From the build folder, from bin or lib, and from a multiarch lib. */
    static const char *const places[] = {"share/orrery/galaxies", "../share/orrery/galaxies",
                                         "../../share/orrery/galaxies"};
    Strings folders = {0};
    const char *list = getenv("ORRERY_PATH");
    for (size_t length = 0; list && *(list += strspn(list, ":")); list += length) {
        length = strcspn(list, ":");
        PUSH(arena, folders, arena_substring(arena, list, length));
    }
    char own[PATH_MAX], found[PATH_MAX];
    for (size_t i = 0; i < COUNT_OF(places) && find_own_file(own); i++) {
        if (realpath(path_beside(arena, own, places[i]), found)) {
            PUSH(arena, folders, arena_string(arena, found));
            break;
        }
    }
    return folders;
}

static const Galaxy *read_galaxy(Library *library, const char *path, const char *name)
{
    static const Galaxy unreadable = {.is_faulty = true};
    XmlElement *root = xml_read(library->arena, path, (Place){path}, library->diagnostics);
    if (!root)
        return &unreadable;
    if (same(root->name, "universe")) /* station.xml may well be a model that uses the library's station */
        return NULL;
    const char *own_name = xml_value(root, "name");
    if (!same(root->name, "galaxy") || !own_name || !same(own_name, name)) {
        report_error(library->diagnostics, CODE_BAD_XML, root->place,
                     "this file should start with <galaxy name=\"%s\">", name);
        return &unreadable;
    }
    PUSH(library->arena, library->files, path);
    return library_define(library, root);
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
    for (size_t i = 0; i < library->folders.count; i++) {
        DIR *folder = opendir(*library->folders.items[i] ? library->folders.items[i] : ".");
        if (!folder)
            continue;
        for (const struct dirent *entry = NULL; (entry = readdir(folder));)
            if (ends_with(entry->d_name, ".xml"))
                PUSH(library->arena, names, arena_substring(library->arena, entry->d_name, strlen(entry->d_name) - 4));
        closedir(folder);
    }
    sort(names.items, names.count, sizeof *names.items, by_natural_order);
    size_t kept = 0;
    for (size_t i = 0; i < names.count; i++)
        if (!kept || !same(names.items[i], names.items[kept - 1]))
            names.items[kept++] = names.items[i];
    names.count = kept;
    return names;
}
