/* What the commands on generated networks share. */
#ifndef ORRERY_OPERATIONS_WHAT_IF_H
#define ORRERY_OPERATIONS_WHAT_IF_H

#include "documents/planning.h"
#include "page.h"

extern const Option what_if_options[];      /* --set, --config, --scale, --matrix-unit, --failures */
extern const Option outage_kind_options[];  /* --nodes, --groups */
extern const Option what_if_page_options[]; /* --method, --stop, --warmup */

/* The model that the first argument names, under the matrices that the others name. */
typedef struct {
    LoadedNetwork loaded;
    Offered *offered;
    Outages outages;
} WhatIf;

/* `kinds` are those that --failures brings. Anything but STATUS_DONE has been reported. */
Status what_if_read(Invocation *invocation, WhatIf *what_if, OutageKinds kinds);
/* The same for a command that reads the options of the model itself, and always has those outages. */
Status what_if_load(Invocation *invocation, WhatIf *what_if, const LoadOptions *load, OutageKinds kinds);
/* Refuses what_if_page_options unless a page is asked for. */
Status check_page_options(Invocation *invocation);

/* A page for the document. Its run is of the network under `load`, by the given method, or else by theory if that
 * applies. */
Page what_if_page(const Invocation *invocation, const char *title, Document document, LoadOptions load,
                  const char *run_title);
/* `utilizations` go by arc, and are not copied. */
void page_add_map(Page *page, const Network *network, const char *caption, LoadOptions load,
                  const double *utilizations);
/* For a caption: ", at its peak over all periods", or "". */
const char *peak_words(const WhatIf *what_if);

/* Reports bad usage unless the option is absent or names a unit of this dimension. */
bool check_unit_option(Invocation *invocation, const char *name, Dimension dimension);

#endif
