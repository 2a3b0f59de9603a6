/* The files that <import> and class="lib/name" bring in, and which definition a class's name means in each file. */
#ifndef MODEL_IMPORTS_H
#define MODEL_IMPORTS_H

#include "base/map.h"
#include "base/text.h"
#include "model/galaxy.h"

/* A <galaxy> or <machine> in an imported file. */
typedef struct {
    struct ClassFile *file;
    XmlElement *element;
    const char *key; /* names no other class */
    Galaxy *galaxy;  /* NULL until it is first used */
} ClassDefinition;

/* Starts zeroed. Each file is read once, by however many ways it is reached. */
typedef struct {
    struct ClassFile *main; /* the first of the model's own */
    Map by_name;            /* the files, as Places name them */
    Map by_location;        /* the imported ones, by resolved path */
    Map folders;            /* likewise, to the classes that each offers */
} Imports;

/* What reading them takes. */
typedef struct {
    Imports *imports;
    Arena *arena;
    Diagnostics *diagnostics;
    const Map *texts; /* by path, in place of what those files hold; may be NULL */
    Strings *files;   /* gains those that define classes */
} Importer;

typedef struct {
    ClassDefinition *definition; /* NULL if no import gives the name its meaning */
    bool is_ambiguous;           /* which has been reported */
} ImportedClass;

/* Notes a file that the model has without importing it, and reads what that imports. */
void imports_add_own_file(const Importer *importer, XmlElement *root);
/* NULL until there is one. */
const char *main_file(const Imports *imports);
/* False if nothing is imported, or if the place lies in no file, as a built-in galaxy does. */
bool has_imported(const Imports *imports, Place place);
bool is_in_imported_file(const Imports *imports, Place place);
/* What a class's name means at a place, or in the main file if that has none. */
ImportedClass imports_find(const Importer *importer, const char *name, Place place);
/* For a file of classes, as a last resort: among all the files of its folder. */
ImportedClass imports_find_nearby(const Importer *importer, const char *name, Place place);

/* Adds the names of the classes that imports give to a place. One that needs its path to be told apart has that. */
void imports_list(const Importer *importer, Place place, Strings *names);
/* Adds those of a folder or file, each with that path before it. */
void imports_list_source(const Importer *importer, const char *source, Place place, Strings *names);

#endif
