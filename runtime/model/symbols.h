/* The names that a model uses as addresses, job classes and the like, numbered within each family. */
#ifndef MODEL_SYMBOLS_H
#define MODEL_SYMBOLS_H

#include "model/loader.h"

/* The same for each use of a name. It has its number only after number_symbols(). */
const OrrSymbol *intern_symbol(Loader *loader, const char *family_name, const char *name);
/* In order of name, so that the order of a model's elements does not matter. */
void number_symbols(Loader *loader);

#endif
