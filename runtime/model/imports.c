#include "model/imports.h"

#include "base/file.h"

/* In a Map by name. More than one is an error, if the name is used. */
typedef VECTOR(ClassDefinition *) Definitions;

typedef struct {
    const char *source; /* as it is written */
    const Map *classes;
} ImportedSource;

typedef struct ClassFile {
    const char *path;
    XmlElement *root; /* NULL for one of the model's own, whose classes the library keeps */
    Map classes;      /* all that it defines */
    VECTOR(ImportedSource) imports;
    bool has_read_imports;
    bool is_universe;
    const Map *nearby; /* the classes of its folder, once they have been needed */
    Map meanings;      /* of the names that have been looked for, to Definitions */
} ClassFile;

static void add_once(Arena *arena, Definitions *definitions, ClassDefinition *definition)
{
    if (!definitions->count || definitions->items[0] != definition)
        PUSH(arena, *definitions, definition);
}

static void add_all(Arena *arena, Definitions *definitions, const Map *classes, const char *name)
{
    const Definitions *more = classes ? map_get(classes, name) : NULL;
    for (size_t i = 0; more && i < more->count; i++)
        add_once(arena, definitions, more->items[i]);
}

static Definitions *entry_for(Arena *arena, Map *classes, const char *name)
{
    if (!map_get(classes, name))
        map_put(arena, classes, arena_string(arena, name), ARENA_NEW(arena, Definitions, 1));
    return map_get(classes, name);
}

static const char *path_within(Arena *arena, const char *folder, const char *name)
{
    return arena_format(arena, "%s%s%s", folder, *folder && !ends_with(folder, "/") ? "/" : "", name);
}

/* ---- Reading files and folders ---- */

static void index_classes(Arena *arena, ClassFile *file, XmlElement *element)
{
    const char *name = defines_class(element) ? xml_value(element, "name") : NULL;
    if (name) {
        ClassDefinition definition = {file, element, arena_format(arena, "%s/%s", file->path, name)};
        PUSH(arena, *entry_for(arena, &file->classes, name), arena_copy(arena, &definition, 1, sizeof definition));
    }
    for (XmlElement *inner = element->children; inner; inner = inner->next)
        if (defines_class(inner))
            index_classes(arena, file, inner);
}

static XmlElement *read_root(const Importer *importer, const char *path, Place named_at)
{
    const char *text = importer->texts ? map_get(importer->texts, path) : NULL;
    XmlElement *root = text ? xml_parse(importer->arena, text, path, importer->diagnostics)
                            : xml_read(importer->arena, path, named_at, importer->diagnostics);
    /* A class's own form is checked when it is used. */
    bool needs_check = root && (same(root->name, "library") || (defines_class(root) && !xml_value(root, "name")));
    return needs_check && galaxy_read(importer->arena, root, importer->diagnostics)->is_faulty ? NULL : root;
}

/* NULL if there is none, or after an error. */
static ClassFile *file_at(const Importer *importer, const char *path, Place named_at)
{
    Imports *imports = importer->imports;
    Arena *arena = importer->arena;
    const char *location = file_status(path).kind == FILE_REGULAR ? path_resolved(arena, path) : NULL;
    ClassFile *file = location ? map_get(&imports->by_location, location) : NULL;
    XmlElement *root = location && !file ? read_root(importer, path, named_at) : NULL;
    if (!root)
        return file;
    file = ARENA_NEW(arena, ClassFile, 1);
    *file = (ClassFile){root->place.file, root};
    index_classes(arena, file, root);
    map_put(arena, &imports->by_location, location, file);
    if (!map_get(&imports->by_name, file->path))
        map_put(arena, &imports->by_name, file->path, file);
    if (file->classes.count)
        PUSH(arena, *importer->files, file->path);
    return file;
}

/* What is defined inside a galaxy or a universe is that one's own affair, unless its file is imported by name. */
static void add_offers(Arena *arena, Map *offers, const ClassFile *file)
{
    for (const MapEntry *entry = file->classes.entries; entry && entry < file->classes.entries + file->classes.capacity;
         entry++) {
        const Definitions *definitions = entry->value;
        for (size_t i = 0; entry->key && i < definitions->count; i++) {
            const XmlElement *outer = definitions->items[i]->element->parent;
            if (!outer || same(outer->name, "library"))
                add_once(arena, entry_for(arena, offers, entry->key), definitions->items[i]);
        }
    }
}

static Map *read_folder(const Importer *importer, const char *folder, Place named_at)
{
    Arena *arena = importer->arena;
    Map *offers = ARENA_NEW(arena, Map, 1);
    Strings names = folder_names(arena, *folder ? folder : ".");
    sort((void *)names.items, names.count, sizeof *names.items, by_natural_order);
    for (size_t i = 0; i < names.count; i++) {
        bool is_model = ends_with(names.items[i], ".xml") && *names.items[i] != '.';
        const ClassFile *file =
            is_model ? file_at(importer, path_within(arena, folder, names.items[i]), named_at) : NULL;
        if (file)
            add_offers(arena, offers, file);
    }
    return offers;
}

/* The classes of a folder, or of a file, whose .xml may be left out. NULL if there is neither. */
static const Map *classes_at(const Importer *importer, const char *path, Place named_at)
{
    static const Map none;
    Arena *arena = importer->arena;
    const char *location = file_status(path).kind == FILE_FOLDER ? path_resolved(arena, path) : NULL;
    if (location && !map_get(&importer->imports->folders, location))
        map_put(arena, &importer->imports->folders, location, read_folder(importer, path, named_at));
    if (location)
        return map_get(&importer->imports->folders, location);
    path = file_exists(path) ? path : arena_format(arena, "%s.xml", path);
    const ClassFile *file = file_at(importer, path, named_at);
    return file ? &file->classes : file_status(path).kind == FILE_REGULAR ? &none : NULL;
}

static void report_missing(const Importer *importer, const XmlAttribute *source, const char *path)
{
    Arena *arena = importer->arena;
    Strings names = folder_names(arena, path_beside(arena, path, "."));
    Suggestion suggestion = {source->value};
    for (size_t i = 0; i < names.count; i++)
        suggestion_offer(&suggestion, path_beside(arena, source->value, names.items[i]));
    report_error(importer->diagnostics, CODE_CANNOT_READ, source->place, "there is no folder or file '%s' to import%s",
                 path, suggestion.best ? suggestion_text(arena, &suggestion) : "; 'src' is relative to this file");
}

static void read_import(const Importer *importer, ClassFile *file, const XmlAttribute *source)
{
    const char *path = path_beside(importer->arena, file->path, source->value);
    size_t errors = importer->diagnostics ? importer->diagnostics->errors : 0;
    const Map *classes = *source->value ? classes_at(importer, path, source->place) : NULL;
    if (!classes)
        report_missing(importer, source, *source->value ? path : "");
    else if (classes->count)
        PUSH(importer->arena, file->imports, (ImportedSource){source->value, classes});
    else if (importer->diagnostics && importer->diagnostics->errors == errors)
        report_warning(importer->diagnostics, CODE_NO_EFFECT, source->place,
                       "'%s' has no galaxy or machine to import; folders inside a folder are imported by name", path);
}

/* Wherever it stands, an <import> serves its whole file. */
static void read_imports(const Importer *importer, ClassFile *file, const XmlElement *parent)
{
    file->has_read_imports = true;
    for (const XmlElement *element = parent->children; element; element = element->next) {
        if (same(element->name, "import") && xml_attribute(element, "src"))
            read_import(importer, file, xml_attribute(element, "src"));
        else if (defines_class(element))
            read_imports(importer, file, element);
    }
}

void imports_add_own_file(const Importer *importer, XmlElement *root)
{
    Imports *imports = importer->imports;
    ClassFile *file = map_get(&imports->by_name, root->place.file);
    if (!file) {
        file = arena_copy(importer->arena, &(ClassFile){root->place.file}, 1, sizeof *file);
        map_put(importer->arena, &imports->by_name, file->path, file);
    }
    imports->main = imports->main ? imports->main : file;
    file->meanings = (Map){0};
    file->is_universe = same(root->name, "universe");
    read_imports(importer, file, root);
}

/* ---- Finding a class ---- */

static ClassFile *file_of(const Imports *imports, Place place)
{
    return place.file ? map_get(&imports->by_name, place.file) : imports->main;
}

const char *main_file(const Imports *imports)
{
    return imports->main ? imports->main->path : NULL;
}

bool has_imported(const Imports *imports, Place place)
{
    return imports->by_location.count && file_of(imports, place);
}

bool is_in_imported_file(const Imports *imports, Place place)
{
    return has_imported(imports, place) && file_of(imports, place)->root;
}

static void add_from_file(const Importer *importer, Definitions *found, const char *stem, const char *name, Place place)
{
    const ClassFile *file = file_at(importer, arena_format(importer->arena, "%s.xml", stem), place);
    if (file && !same(file->root->name, "universe"))
        add_all(importer->arena, found, &file->classes, name);
}

/* lib/breaker is in lib/breaker.xml, or else among what `lib` has to import. */
static Definitions look_along_path(const Importer *importer, const char *from, const char *class, Place place)
{
    Arena *arena = importer->arena;
    char *path = arena_string(arena, path_beside(arena, from, class)), *slash = strrchr(path, '/');
    if (ends_with(path, ".xml"))
        path[strlen(path) - strlen(".xml")] = '\0';
    Definitions found = {0};
    add_from_file(importer, &found, path, slash + 1, place);
    *slash = '\0';
    if (!found.count && *path)
        add_all(arena, &found, classes_at(importer, path, place), slash + 1);
    return found;
}

/* In the file, then beside it, then in its imports. For the model's own files only the last matters here: the library
 * looks in the others. */
static Definitions look_around(const Importer *importer, const ClassFile *file, const char *name, Place place)
{
    Arena *arena = importer->arena;
    Definitions near = {0}, imported = {0};
    for (size_t i = 0; i < file->imports.count; i++)
        add_all(arena, &imported, file->imports.items[i].classes, name);
    add_all(arena, &near, &file->classes, name);
    if (!near.count && (file->root || imported.count))
        add_from_file(importer, &near, path_beside(arena, file->path, name), name, place);
    return near.count ? near : imported;
}

static const char *path_to(Arena *arena, const ClassFile *file, const ClassDefinition *definition, const char *name)
{
    for (const ImportedSource *import = file->imports.items;
         import && import < file->imports.items + file->imports.count; import++) {
        const Definitions *offered = map_get(import->classes, name);
        if (offered && offered->count == 1 && offered->items[0] == definition)
            return path_within(arena, import->source, name);
    }
    size_t folder = strlen(path_beside(arena, file->path, ""));
    return definition->key + (strncmp(definition->key, file->path, folder) == 0 ? folder : 0);
}

static ImportedClass choose(const Importer *importer, const ClassFile *file, const Definitions *found, Place place)
{
    if (found->count < 2)
        return (ImportedClass){found->count ? found->items[0] : NULL};
    const ClassDefinition *first = found->items[0], *second = found->items[1];
    const char *name = xml_value(first->element, "name");
    Arena *arena = importer->arena;
    report_error(importer->diagnostics, CODE_DUPLICATE_NAME, place, "'%s' is defined both at %s:%u and at %s:%u; %s",
                 name, first->file->path, first->element->place.line, second->file->path, second->element->place.line,
                 first->file == second->file
                     ? "rename one"
                     : arena_format(arena, "say which, as class=\"%s\" or class=\"%s\"",
                                    path_to(arena, file, first, name), path_to(arena, file, second, name)));
    return (ImportedClass){.is_ambiguous = true};
}

/* An imported file's own imports are read only once it is used. So no chain of them is followed, nor any circle. */
static ImportedClass opened(const Importer *importer, ImportedClass class)
{
    ClassFile *file = class.definition ? class.definition->file : NULL;
    if (file && !file->has_read_imports)
        read_imports(importer, file, file->root);
    return class;
}

ImportedClass imports_find(const Importer *importer, const char *name, Place place)
{
    bool has_path = strchr(name, '/') != NULL;
    ClassFile *file = file_of(importer->imports, place);
    if (!file && !has_path)
        return (ImportedClass){0};
    file = file ? file : &(ClassFile){""};
    Definitions *found = map_get(&file->meanings, name);
    if (!found) {
        found = entry_for(importer->arena, &file->meanings, name);
        *found =
            has_path ? look_along_path(importer, file->path, name, place) : look_around(importer, file, name, place);
    }
    return opened(importer, choose(importer, file, found, place));
}

/* The folder may hold anything else, so what is wrong there is not reported. */
static const Map *classes_nearby(const Importer *importer, ClassFile *file)
{
    if (file->nearby)
        return file->nearby;
    SCRATCH_DIAGNOSTICS(ignored);
    Importer quiet = *importer;
    quiet.diagnostics = &ignored;
    file->nearby = read_folder(&quiet, path_beside(importer->arena, file->path, ""), (Place){0});
    escape_if_out_of_memory(&ignored);
    return file->nearby;
}

ImportedClass imports_find_nearby(const Importer *importer, const char *name, Place place)
{
    ClassFile *file = file_of(importer->imports, place);
    const Definitions *found = file && !file->is_universe ? map_get(classes_nearby(importer, file), name) : NULL;
    return found ? opened(importer, choose(importer, file, found, place)) : (ImportedClass){0};
}

/* ---- Listing ---- */

static void add_names(Arena *arena, Strings *names, const Map *classes)
{
    for (size_t i = 0; classes && i < classes->capacity; i++)
        if (classes->entries[i].key)
            PUSH(arena, *names, classes->entries[i].key);
}

void imports_list(const Importer *importer, Place place, Strings *names)
{
    Arena *arena = importer->arena;
    ClassFile *file = file_of(importer->imports, place);
    if (!file)
        return;
    add_names(arena, names, &file->classes);
    add_names(arena, names, file->root ? classes_nearby(importer, file) : NULL);
    for (size_t i = 0; i < file->imports.count; i++) {
        Strings offered = {0};
        add_names(arena, &offered, file->imports.items[i].classes);
        for (size_t k = 0; k < offered.count; k++) {
            const char *name = offered.items[k];
            const Definitions *definitions = map_get(file->imports.items[i].classes, name);
            bool is_plain = look_around(importer, file, name, place).count < 2;
            for (size_t n = 0; n < definitions->count; n++)
                PUSH(arena, *names, is_plain ? name : path_to(arena, file, definitions->items[n], name));
        }
    }
}

void imports_list_source(const Importer *importer, const char *source, Place place, Strings *names)
{
    Arena *arena = importer->arena;
    const ClassFile *file = file_of(importer->imports, place);
    Strings offered = {0};
    add_names(arena, &offered, classes_at(importer, path_beside(arena, file ? file->path : NULL, source), place));
    for (size_t i = 0; i < offered.count; i++)
        PUSH(arena, *names, path_within(arena, source, offered.items[i]));
}
