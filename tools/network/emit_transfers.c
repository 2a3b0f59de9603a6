/* What transfers add to a generated network: parameters, blocks, keys of the store, and a copy of their table. */
#include "network/emit.h"
#include "tables/cells.h"

static const char common_parameters[] = "<network>"
                                        "<param name='size_bands' value='[10kB, 100kB, 1MB, 10MB]' unit='B'"
                                        " doc='The sizes at which a new band of the figures of transfers begins'/>"
                                        "</network>";

static const char pattern_parameters[] =
    "<network>"
    "<param name='flow_size' value='none' unit='B' doc='The size of a transfer'/>"
    "<param name='load' value='none' type='number' range='[0, 10]'"
    " doc='The share of the lines of the hosts that the data fills; without it, each sender starts one transfer'/>"
    "<param name='pattern' value='uniform' choices='uniform permutation incast'"
    " doc='A random receiver for each transfer; one for each sender; or many senders to a receiver at once'/>"
    "<param name='fan_in' value='none' type='integer' range='[1, 1e6]'"
    " doc='How many senders each receiver of an incast has; by default all'/>"
    "<param name='flows_until' value='inf' type='number' unit='s' range='(0, inf]'"
    " doc='When the last transfer may start, and endless ones stop; the rest of the run lets them finish'/>"
    "</network>";

void declare_transfer_parameters(Parameters *parameters)
{
    if (parameters->transfers.has_table || parameters->transfers.has_pattern)
        parameters_declare(parameters, common_parameters);
    if (parameters->transfers.has_pattern)
        parameters_declare(parameters, pattern_parameters);
}

void write_transfer_host(Text *xml, const TransferPlan *plan)
{
    static const char node[] = "node[{cfg.node[i][0]}]", host[] = "host[{cfg.node[i][0]}]";
    text_format(xml,
                "    <if test=\"cfg.is_host[i] == 1\">\n"
                "      <star name=\"%s\" class=\"TransferHost\" address=\"cfg.node[i][0]\"\n"
                "            ecn_share=\"ecn_share\" size_bands=\"size_bands\"",
                host);
    for (size_t i = 0; i < plan->variants.count; i++)
        text_format(xml, "%s%s, ", i ? "" : " tcp=\"[", plan->variants.items[i]);
    text_format(xml,
                "%s>\n"
                "        <pass group=\"tcp\"/>\n"
                "      </star>\n"
                "      <connect from=\"%s.local\" to=\"%s\"/>\n"
                "      <connect from=\"%s\" to=\"%s\"/>\n"
                "    </if>\n",
                plan->variants.count ? "tcp[length(tcp) - 1]]\"" : "", node, host, host, node);
}

void write_transfer_traffic(Text *xml, const TransferPlan *plan)
{
    if (plan->has_table)
        text_add(xml, "  <star name=\"listed\" class=\"Transfers\" file=\"" TRANSFER_TABLE_FILE "\"/>\n");
    if (plan->has_pattern)
        text_format(xml,
                    "  <star name=\"drawn\" class=\"Transfers\" size=\"flow_size\""
                    " load=\"load == none ? none : growth * load\"\n"
                    "        pattern=\"pattern\" fan_in=\"fan_in\" stop=\"flows_until\"%s%s/>\n",
                    plan->sends ? " senders=\"cfg.senders\"" : "",
                    plan->receives ? " receivers=\"cfg.receivers\"" : "");
}

static void write_names(Text *cfg, const Network *network, const char *key, const bool *marks)
{
    if (!marks)
        return;
    text_format(cfg, "string %s", key);
    for (size_t i = 0; i < network->node_count; i++)
        if (marks[i])
            text_format(cfg, " %s", store_quote(network->arena, network->nodes[i].name));
    text_add(cfg, "\n");
}

void write_transfer_keys(Text *cfg, const Network *network, const TransferPlan *plan)
{
    text_add(cfg, "\n# 1 for each node that can send and receive transfers.\nint is_host");
    for (size_t i = 0; i < network->node_count; i++)
        text_add(cfg, plan->is_host[i] ? " 1" : " 0");
    text_add(cfg, "\n");
    write_names(cfg, network, "senders", plan->sends);
    write_names(cfg, network, "receivers", plan->receives);
}

static void write_name(Text *csv, const char *name, const char *after)
{
    const char *opening = csv_opening(name);
    text_add(csv, opening);
    for (const char *at = name; *at; at++)
        text_append(csv, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    text_format(csv, "%s%s", *opening ? "\"" : "", after);
}

const char *emit_transfer_table(Arena *arena, const OrrTransferTable *table)
{
    bool has_stop = false, has_tcp = false, has_class = false;
    for (const OrrTransferRow *row = table->rows; row < table->rows + table->count; row++) {
        has_stop |= isfinite(row->stop);
        has_tcp |= *row->tcp != '\0';
        has_class |= *row->job_class != '\0';
    }
    Text csv = {arena};
    text_format(&csv, "from,to,start (s),size (B)%s%s%s\n", has_stop ? ",stop (s)" : "", has_tcp ? ",tcp" : "",
                has_class ? ",class" : "");
    for (const OrrTransferRow *row = table->rows; row < table->rows + table->count; row++) {
        write_name(&csv, row->from, ",");
        write_name(&csv, row->to, ",");
        text_format(&csv, "%s,%s", number_text(row->start).text, number_text(row->size).text);
        if (has_stop)
            text_format(&csv, ",%s", number_text(row->stop).text);
        if (has_tcp)
            text_format(&csv, ",%s", row->tcp);
        text_add(&csv, has_class ? "," : "");
        write_name(&csv, row->job_class, "\n");
    }
    return text_string(&csv);
}
