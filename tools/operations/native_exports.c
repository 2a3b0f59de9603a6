/* The one call that the library makes of the dynamic linker about itself. */
#include "classes.h"

#ifdef ORRERY_PLUGINS
#include <dlfcn.h>
#endif

void show_functions_to_plugins(void)
{
#ifdef ORRERY_PLUGINS
    void *library = dlopen(ORRERY_SONAME, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL);
    if (library)
        dlclose(library);
#endif
}
