/* Finds galaxies by name: in a model, in folders, and among those that are registered. */
#ifndef MODEL_LIBRARY_H
#define MODEL_LIBRARY_H

#include "base/text.h"
#include "model/galaxy.h"

/* Starts with its first four members. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Strings folders;             /* searched in order */
    const OrrRegistry *registry; /* whose galaxies come after the folders' */
    Map galaxies;
    Map registered;   /* those of the registry that have been read, whether or not a file hides them */
    const Map *texts; /* by path, in place of what those files hold; may be NULL */
    Strings files;    /* that were read */
    unsigned depth;   /* of galaxies that wait for each other's groups */
} Library;

/* ORRERY_PATH's folders. */
Strings library_default_folders(Arena *arena);
/* NULL, with nothing reported, if there is none. */
const Galaxy *library_find(Library *library, const char *name);
/* The same for the registry's galaxies alone. */
const Galaxy *library_find_registered(Library *library, const char *name);
/* Whether it is the registry's, and so has no file. */
bool library_is_registered(const Library *library, const Galaxy *galaxy);
/* The names of the XML files in its folders, and of the galaxies registered or defined so far, in order and each once.
 */
Strings library_names(const Library *library);
void library_report_unknown_class(const Library *library, const char *name, Place place);

/* Reads a <galaxy> or <universe> element, and adds the galaxies that are defined inside it. */
const Galaxy *library_define(Library *library, XmlElement *element);
/* The two halves of that. Plug-ins that are loaded between them can own its groups of parameters. */
Galaxy *library_declare(Library *library, XmlElement *element);
void library_complete(Library *library, Galaxy *galaxy);

#endif
