/* The galaxy whose inside a command shows. */
#ifndef ORRERY_OPERATIONS_INSIDE_H
#define ORRERY_OPERATIONS_INSIDE_H

#include "options.h"

/* The one that the option `block` names within `outermost`, or else that itself. NULL after an error. */
const Block *choose_galaxy(Invocation *invocation, const Block *outermost);

#endif
