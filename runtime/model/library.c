#include "model/library.h"

#include "base/file.h"
#include "base/limits.h"

static Galaxy *unreadable_galaxy(const Library *library)
{
    return arena_copy(library->arena, &(Galaxy){.is_faulty = true}, 1, sizeof(Galaxy));
}

#define IMPORTER(library) \
    (&(Importer){&(library)->imports, (library)->arena, (library)->diagnostics, (library)->texts, &(library)->files})

/* ---- Reading galaxies ---- */

void library_import(Library *library, XmlElement *root)
{
    imports_add_own_file(IMPORTER(library), root);
}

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
    /* station.xml may well be a model that uses the built-in station. */
    if (root && word_index("universe library", root->name) >= 0)
        return NULL;
    PUSH(library->arena, library->files, path);
    if (root)
        library_import(library, root);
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

/* ---- What a name means ---- */

static NamedClass as_class(Library *library, ImportedClass imported)
{
    ClassDefinition *definition = imported.definition;
    if (!definition)
        return (NamedClass){.galaxy = imported.is_ambiguous ? unreadable_galaxy(library) : NULL, .key = ""};
    if (!definition->galaxy)
        definition->galaxy = galaxy_read(library->arena, definition->element, library->diagnostics);
    return (NamedClass){.galaxy = definition->galaxy, .key = definition->key};
}

static bool is_defined_in(const Library *library, const char *name, const char *file)
{
    const Galaxy *galaxy = map_get(&library->galaxies, name);
    return galaxy && galaxy->element && file && same(galaxy->element->place.file, file);
}

/* The model's imports also serve the files beside it, but no built-in galaxy. */
static NamedClass look_in_imports(Library *library, const char *name, Place place)
{
    const Imports *imports = &library->imports;
    if (!strchr(name, '/') && (!has_imported(imports, place) || is_defined_in(library, name, place.file)))
        return (NamedClass){0};
    NamedClass class = place.file ? as_class(library, imports_find(IMPORTER(library), name, place)) : (NamedClass){0};
    if (class.galaxy || (place.file && strchr(name, '/')) || is_defined_in(library, name, main_file(imports)))
        return class;
    return as_class(library, imports_find(IMPORTER(library), name, (Place){0}));
}

/* What a library was written with goes before all that the model has. */
static NamedClass look_from_imported_file(Library *library, const char *name, Place place)
{
    NamedClass class = as_class(library, imports_find(IMPORTER(library), name, place));
    if (class.galaxy || strchr(name, '/') || (class.star = registry_star(library->registry, name)))
        return class;
    if ((class.galaxy = look_up_registered(library, name)))
        return (NamedClass){.galaxy = class.galaxy, .key = class.galaxy->element->place.file};
    return as_class(library, imports_find_nearby(IMPORTER(library), name, place));
}

const Galaxy *library_find_namesake(Library *library, const char *name)
{
    if (!star_yields(library->registry, name))
        return NULL;
    const Galaxy *galaxy = map_get(&library->galaxies, name);
    if (galaxy || map_get(&library->unclaimed, name))
        return galaxy;
    galaxy = look_up(library, name);
    if (!galaxy)
        map_put(library->arena, &library->unclaimed, arena_string(library->arena, name), library);
    return galaxy;
}

static NamedClass look_up_class(Library *library, const char *name, Place place)
{
    if (is_in_imported_file(&library->imports, place)) {
        NamedClass class = look_from_imported_file(library, name, place);
        return class.star || class.galaxy || strchr(name, '/') ? class : look_up_class(library, name, (Place){0});
    }
    NamedClass class = look_in_imports(library, name, place);
    if (class.galaxy)
        return class;
    if ((class.galaxy = library_find_namesake(library, name)))
        return (NamedClass){.galaxy = class.galaxy, .key = arena_format(library->arena, "own %s", name)};
    class.star = registry_star(library->registry, name);
    const Galaxy *galaxy = class.star ? map_get(&library->galaxies, name) : NULL;
    if (galaxy && galaxy->element)
        report_error(library->diagnostics, CODE_DUPLICATE_NAME, galaxy->element->place,
                     "a star is named '%s' already; give the %s another name", name, galaxy->element->name);
    class.galaxy = class.star ? NULL : look_up(library, name);
    class.key = class.galaxy ? class.galaxy->name : NULL;
    return class.star || class.galaxy || !place.file
               ? class
               : as_class(library, imports_find_nearby(IMPORTER(library), name, place));
}

/* ---- Groups of parameters ---- */

static Galaxy *with_groups(Library *library, Galaxy *galaxy);

static GroupOwner find_group_owner(Library *library, const XmlAttribute *from)
{
    NamedClass class = look_up_class(library, from->value, from->place);
    if (class.star)
        return (GroupOwner){class.star->params.items, NULL, class.star->params.count, true};
    Galaxy *galaxy = (Galaxy *)class.galaxy;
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

const Galaxy *library_define(Library *library, XmlElement *root)
{
    Galaxy *galaxy = library_declare(library, root);
    library_import(library, root);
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

NamedClass library_find_class(Library *library, const char *name, Place place)
{
    NamedClass class = look_up_class(library, name, place);
    with_groups(library, (Galaxy *)class.galaxy);
    return class;
}

const Galaxy *library_find(Library *library, const char *name)
{
    Galaxy *imported = (Galaxy *)look_in_imports(library, name, (Place){0}).galaxy;
    return with_groups(library, imported ? imported : look_up(library, name));
}

const Galaxy *library_find_registered(Library *library, const char *name)
{
    return with_groups(library, look_up_registered(library, name));
}

bool library_is_registered(const Library *library, const Galaxy *galaxy)
{
    return galaxy->name && map_get(&library->registered, galaxy->name) == galaxy;
}

static Strings in_order_and_once(Strings names)
{
    sort(names.items, names.count, sizeof *names.items, by_natural_order);
    size_t kept = 0;
    for (size_t i = 0; i < names.count; i++)
        if (!kept || !same(names.items[i], names.items[kept - 1]))
            names.items[kept++] = names.items[i];
    names.count = kept;
    return names;
}

Strings library_names(Library *library)
{
    Strings names = {0};
    imports_list(IMPORTER(library), (Place){0}, &names);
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
    return in_order_and_once(names);
}

Strings library_names_at(Library *library, const char *source)
{
    Strings names = {0};
    imports_list_source(IMPORTER(library), source, (Place){0}, &names);
    return in_order_and_once(names);
}

/* ---- Unknown classes ---- */

static const char *advice_on_path(Library *library, const char *name, Place place)
{
    Arena *arena = library->arena;
    const char *source = arena_substring(arena, name, (size_t)(strrchr(name, '/') - name));
    Strings names = {0};
    imports_list_source(IMPORTER(library), *source ? source : "/", place, &names);
    names = in_order_and_once(names);
    Suggestion suggestion = {name};
    for (size_t i = 0; i < names.count; i++)
        if (!same(names.items[i], name))
            suggestion_offer(&suggestion, names.items[i]);
    if (suggestion.best)
        return suggestion_text(arena, &suggestion);
    const char *path =
        path_beside(arena, place.file, ends_with(name, ".xml") ? name : arena_format(arena, "%s.xml", name));
    return arena_format(
        arena, file_exists(path) ? "; %s defines no galaxy or machine of that name" : "; there is no file %s", path);
}

/* A folder beside the place's, which was not imported. NULL if there is none. */
static const char *forgotten_import(Library *library, const char *name, Place place)
{
    Arena *arena = library->arena;
    Strings entries = in_order_and_once(folder_names(arena, path_beside(arena, place.file, ".")));
    for (size_t i = 0; i < entries.count; i++) {
        const char *path = arena_format(arena, "%s/%s.xml", entries.items[i], name);
        if (*path != '.' && file_exists(path_beside(arena, place.file, path)))
            return entries.items[i];
    }
    return NULL;
}

static const char *advice_on_name(Library *library, const char *name, Place place)
{
    const char *folder = place.line ? forgotten_import(library, name, place) : NULL;
    if (folder)
        return arena_format(library->arena, "; to use %s/%s.xml, add <import src=\"%s\"/>", folder, name, folder);
    const OrrRegistry *registry = library->registry;
    Suggestion suggestion = {name};
    Strings galaxies = library_names(library);
    imports_list(IMPORTER(library), place, &galaxies);
    galaxies = in_order_and_once(galaxies);
    for (size_t i = 0; i < galaxies.count; i++)
        if (!same(galaxies.items[i], name))
            suggestion_offer(&suggestion, galaxies.items[i]);
    for (size_t i = 0; i < registry->stars.count; i++)
        suggestion_offer(&suggestion, registry->stars.items[i]->name);
    if (suggestion.best)
        return suggestion_text(library->arena, &suggestion);
    return arena_format(library->arena,
                        "; `orrery stars` lists the blocks, and a galaxy of your own goes in %s.xml beside the model, "
                        "or comes by <import>; a plug-in's star needs " OPTION("plugin"),
                        name);
}

void library_report_unknown_class(Library *library, const char *name, Place place)
{
    report_error(library->diagnostics, CODE_UNKNOWN_CLASS, place, "unknown class '%s'%s", name,
                 (strchr(name, '/') ? advice_on_path : advice_on_name)(library, name, place));
}
