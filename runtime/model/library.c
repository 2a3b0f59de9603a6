#include "model/library.h"

#include "base/file.h"
#include "base/limits.h"

static Galaxy *unreadable_galaxy(const Library *library)
{
    return arena_copy(library->arena, &(Galaxy){.is_faulty = true}, 1, sizeof(Galaxy));
}

/* ---- Reading galaxies ---- */

Galaxy *library_declare(Library *library, XmlElement *element)
{
    Galaxy *galaxy = galaxy_read(library->arena, element, library->diagnostics);
    for (XmlElement *inner = element->children; inner; inner = inner->next) {
        if (!defines_class(inner))
            continue;
        const char *name = xml_value(inner, "name");
        const Galaxy *earlier = map_get(&library->galaxies, name);
        if (earlier && earlier->element)
            report_error(library->diagnostics, CODE_DUPLICATE_NAME, inner->place,
                         "the %s '%s' is also defined at %s:%u", inner->name, name, earlier->element->place.file,
                         earlier->element->place.line);
        else
            map_put(library->arena, &library->galaxies, name, library_declare(library, inner));
    }
    return galaxy;
}

static Galaxy *declare_named(Library *library, XmlElement *root, const char *name)
{
    if (!root)
        return unreadable_galaxy(library);
    const char *own_name = xml_value(root, "name");
    if (defines_class(root) && own_name && same(own_name, name))
        return library_declare(library, root);
    report_error(library->diagnostics, CODE_BAD_XML, root->place, "this file should start with <%s name=\"%s\">",
                 defines_class(root) ? root->name : "galaxy", name);
    return unreadable_galaxy(library);
}

static Galaxy *look_up_registered(Library *library, const char *name)
{
    Galaxy *galaxy = map_get(&library->registered, name);
    const GalaxyText *registered = galaxy ? NULL : registry_galaxy(library->registry, name);
    if (!registered)
        return galaxy;
    const char *file = arena_format(library->arena, "built-in %s.xml", name);
    galaxy = declare_named(library, xml_parse(library->arena, registered->text, file, library->diagnostics), name);
    map_put(library->arena, &library->registered, registered->name, galaxy);
    return galaxy;
}

/* An unchanged copy of a registered galaxy is that galaxy, so the stars that implement it stand in for it. */
static Galaxy *read_galaxy(Library *library, const char *path, const char *name)
{
    SCRATCH_ARENA(scratch);
    const char *text = library->texts ? map_get(library->texts, path) : NULL;
    if (!text)
        text = read_text_file(&scratch, path, (Place){path}, library->diagnostics);
    const GalaxyText *registered = registry_galaxy(library->registry, name);
    if (text && registered && same(text, registered->text))
        return look_up_registered(library, name);
    XmlElement *root = text ? xml_parse(library->arena, text, path, library->diagnostics) : NULL;
    if (root && same(root->name, "universe")) /* station.xml may well be a model that uses the library's station */
        return NULL;
    PUSH(library->arena, library->files, path);
    return declare_named(library, root, name);
}

static Galaxy *look_up(Library *library, const char *name)
{
    Galaxy *galaxy = map_get(&library->galaxies, name);
    if (galaxy || strchr(name, '/'))
        return galaxy;
    for (size_t i = 0; !galaxy && i < library->folders.count; i++) {
        const char *folder = library->folders.items[i];
        const char *path =
            arena_format(library->arena, "%s%s%s.xml", folder, *folder && !ends_with(folder, "/") ? "/" : "", name);
        galaxy = file_exists(path) ? read_galaxy(library, path, name) : NULL;
    }
    if (!galaxy)
        galaxy = look_up_registered(library, name);
    if (galaxy)
        map_put(library->arena, &library->galaxies, arena_string(library->arena, name), galaxy);
    return galaxy;
}

/* ---- Groups of parameters ---- */

static Galaxy *with_groups(Library *library, Galaxy *galaxy);

static GroupOwner find_group_owner(Library *library, const XmlAttribute *from)
{
    const OrrStarClass *star = registry_star(library->registry, from->value);
    if (star)
        return (GroupOwner){star->params.items, NULL, star->params.count, true};
    Galaxy *galaxy = look_up(library, from->value);
    if (!galaxy)
        library_report_unknown_class(library, from->value, from->place);
    else if (galaxy->groups == GROUPS_BEING_FOUND || library->depth > LIMIT_GALAXY_DEPTH)
        report_error(library->diagnostics, CODE_CIRCULAR_DEFINITION, from->place,
                     "the parameters of %s come from itself, or through too long a chain of galaxies", from->value);
    else if (!with_groups(library, galaxy)->is_faulty)
        return (GroupOwner){galaxy->params.items, galaxy->origins.items, galaxy->params.count, true};
    return (GroupOwner){0};
}

static Galaxy *with_groups(Library *library, Galaxy *galaxy)
{
    if (!galaxy || galaxy->groups != GROUPS_WANTED)
        return galaxy;
    galaxy->groups = GROUPS_BEING_FOUND;
    library->depth++;
    VECTOR(GroupOwner) owners = {0};
    for (const XmlElement *element = galaxy->element->children; element; element = element->next)
        if (same(element->name, "params"))
            PUSH(library->arena, owners, find_group_owner(library, xml_attribute(element, "from")));
    library->depth--;
    galaxy_read_groups(library->arena, galaxy, owners.items, library->diagnostics);
    return galaxy;
}

void library_complete(Library *library, Galaxy *galaxy)
{
    with_groups(library, galaxy);
    for (const XmlElement *inner = galaxy->element->children; inner; inner = inner->next) {
        Galaxy *defined = defines_class(inner) ? map_get(&library->galaxies, xml_value(inner, "name")) : NULL;
        if (defined && defined->element == inner)
            library_complete(library, defined);
    }
}

const Galaxy *library_define(Library *library, XmlElement *element)
{
    Galaxy *galaxy = library_declare(library, element);
    library_complete(library, galaxy);
    return galaxy;
}

/* ---- Finding them ---- */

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

const Galaxy *library_find(Library *library, const char *name)
{
    return with_groups(library, look_up(library, name));
}

const Galaxy *library_find_registered(Library *library, const char *name)
{
    return with_groups(library, look_up_registered(library, name));
}

bool library_is_registered(const Library *library, const Galaxy *galaxy)
{
    return galaxy->name && map_get(&library->registered, galaxy->name) == galaxy;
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

void library_report_unknown_class(const Library *library, const char *name, Place place)
{
    const OrrRegistry *registry = library->registry;
    Suggestion suggestion = {name};
    Strings galaxies = library_names(library);
    for (size_t i = 0; i < galaxies.count; i++)
        if (!same(galaxies.items[i], name))
            suggestion_offer(&suggestion, galaxies.items[i]);
    for (size_t i = 0; i < registry->stars.count; i++)
        suggestion_offer(&suggestion, registry->stars.items[i]->name);
    report_error(library->diagnostics, CODE_UNKNOWN_CLASS, place, "unknown class '%s'%s", name,
                 suggestion.best ? suggestion_text(library->arena, &suggestion)
                                 : arena_format(library->arena,
                                                "; `orrery stars` lists the blocks, and a galaxy of your own goes in "
                                                "%s.xml beside the model; a plug-in's star needs " OPTION("plugin"),
                                                name));
}
