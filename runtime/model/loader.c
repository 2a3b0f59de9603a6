#include "model/loader.h"

#include "base/limits.h"

enum { MOST_ERRORS = 1000 };

bool loader_goes_on(Loader *loader)
{
    loader->has_given_up |= loader->diagnostics->errors > MOST_ERRORS ||
                            (loader->diagnostics->errors && loader->steps > LIMIT_LOADING_STEPS);
    return !loader->has_given_up;
}

bool within_limit(Loader *loader, size_t *count, double more, int limit, const char *what, Place place)
{
    if (!loader->has_given_up && (double)*count + more > limit)
        loader->has_given_up = !report_error(loader->diagnostics, CODE_OVER_LIMIT, place,
                                             "the model would have more %s than the limit of %d", what, limit);
    if (!loader->has_given_up)
        *count += (size_t)more;
    return !loader->has_given_up;
}
