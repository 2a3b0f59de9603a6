/* Reading a table of transfers. */
#ifndef NET_TRANSFER_TABLE_H
#define NET_TRANSFER_TABLE_H

#include "base/diagnostics.h"

#include <orrery/transfers.h>

enum { LIMIT_TRANSFER_ROWS = 5000000 };

/* Keeps nothing in `arena` but the result, in which equal names are one pointer. */
bool transfer_table_read(OrrTransferTable *transfers, Arena *arena, const char *path, Place named_at,
                         Diagnostics *diagnostics);

#endif
