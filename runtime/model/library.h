/* Finds galaxies by name: in a model, in its imports, in folders, and among those that are registered. */
#ifndef MODEL_LIBRARY_H
#define MODEL_LIBRARY_H

#include "base/text.h"
#include "model/imports.h"

/* Starts with its first four members. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Strings folders;             /* searched in order */
    const OrrRegistry *registry; /* whose galaxies come after the folders' */
    Map galaxies;
    Map registered;   /* those of the registry that have been read, whether or not a file hides them */
    Map unclaimed;    /* the names of yielding stars for which no file has been found */
    const Map *texts; /* by path, in place of what those files hold; may be NULL */
    Strings files;    /* that were read */
    unsigned depth;   /* of galaxies that wait for each other's groups */
    Imports imports;
} Library;

/* At most one of the first two is set. */
typedef struct {
    const OrrStarClass *star;
    const Galaxy *galaxy;
    const char *key; /* names no other class */
} NamedClass;

/* ORRERY_PATH's folders. */
Strings library_default_folders(Arena *arena);
/* What a class's name means where it is written; a place without a file stands for the model's. Nothing is reported if
 * there is no such class. */
NamedClass library_find_class(Library *library, const char *name, Place place);
/* The galaxy that the name means in the model's file, even if a star has it too; NULL if there is none. */
const Galaxy *library_find(Library *library, const char *name);
/* The same for the registry's galaxies alone. */
const Galaxy *library_find_registered(Library *library, const char *name);
/* The user's galaxy that a built-in star of this name gives way to, or NULL. */
const Galaxy *library_find_namesake(Library *library, const char *name);
/* Whether it is the registry's, and so has no file. */
bool library_is_registered(const Library *library, const Galaxy *galaxy);
/* The names of the XML files in its folders, and of the galaxies imported, registered or defined so far, in order and
 * each once. */
Strings library_names(Library *library);
/* Those of the classes that an <import> of this folder or file would give, each with that path before it. */
Strings library_names_at(Library *library, const char *source);
void library_report_unknown_class(Library *library, const char *name, Place place);

/* Reads the root of one of the model's own files, and adds the galaxies that it defines or imports. */
const Galaxy *library_define(Library *library, XmlElement *root);
/* The three steps of that. Plug-ins that are loaded before the last can own its groups of parameters. */
Galaxy *library_declare(Library *library, XmlElement *element);
void library_import(Library *library, XmlElement *root);
void library_complete(Library *library, Galaxy *galaxy);

#endif
