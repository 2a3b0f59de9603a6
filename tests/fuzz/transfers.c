/* The input as a table of transfers, and as the expression of a fabric. */
#include "base/text.h"
#include "net/transfer_table.h"
#include "network/topology.h"
#include "targets.h"

bool fuzz_transfers(const FuzzInput *input)
{
    OrrTransferTable table;
    if (!transfer_table_read(&table, input->arena, "input", (Place){0}, input->diagnostics))
        return false;
    for (const OrrTransferRow *row = table.rows; row < table.rows + table.count; row++)
        promise(row->size >= 1 && row->stop > row->start && !same(row->from, row->to) &&
                row->start >= (row > table.rows ? row[-1].start : 0));
    return true;
}

bool fuzz_fabric(const FuzzInput *input)
{
    Import import = {input->arena, input->diagnostics, input->text};
    Network network = {input->arena, input->diagnostics};
    return read_fabric(&import, input->text) &&
           topology_build(&network, &import, &(TopologyOptions){.link_rate = 1e6, .link_delay = 1e-3});
}
