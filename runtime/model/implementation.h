/* Stars that implement another class's interface, and the alternatives that a class therefore has. */
#ifndef MODEL_IMPLEMENTATION_H
#define MODEL_IMPLEMENTATION_H

#include "model/library.h"

/* A class that may stand in for another. */
typedef struct {
    unsigned methods;
    const char *class_name;
    const XmlElement *element; /* the <alternative> that names it, or NULL if its descriptor offers it */
} Alternative;

typedef VECTOR(Alternative) Alternatives;

/* The star with all that it takes from the class that it implements filled in, so that no other code need tell the two
 * kinds of descriptor apart. Its first parameters match its bindings one for one. NULL after an error. */
const OrrStarClass *star_completed(Library *library, const OrrStarClass *star);

/* In the order in which they are tried. */
Alternatives alternatives_of_star(const Library *library, const OrrStarClass *star);
Alternatives alternatives_of_galaxy(Library *library, const Galaxy *galaxy);

#endif
