/* The version of each kind of file that Orrery writes, and the latest that it reads. See doc/formats.md. */
#ifndef BASE_FORMAT_VERSION_H
#define BASE_FORMAT_VERSION_H

#include "base/diagnostics.h"

enum { MODEL_VERSION = 1, STORE_VERSION = 1, RESULTS_VERSION = 1, JOURNAL_VERSION = 1 };

/* `stated` is NaN if it is no number. */
static inline bool check_format_version(double stated, int latest, Place place, Diagnostics *diagnostics)
{
    if (stated > latest)
        return report_error(diagnostics, CODE_FORMAT_VERSION, place,
                            "this file has format version %g, but this release reads up to %d; use a newer Orrery",
                            stated, latest);
    return (stated >= 1 && stated == (int)stated) ||
           report_error(diagnostics, CODE_FORMAT_VERSION, place, "format_version must be a whole number, such as %d",
                        latest);
}

#endif
