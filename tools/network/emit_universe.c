/* Writing network.xml. */
#include "network/emit.h"

enum { LINE_WIDTH = 116 };

/* Those that differ from node to node, and come from the store or from --set on one node. */
static const char own_to_a_node[] =
    "address peers clients bulk targets udp_peers udp_rates down x y tcp_trace tcp_trace_peer tcp_trace_connection";
static const char node_class[] = "clientServerNode";
static const char shared_by_links[] =
    "buffer buffer_bytes queue scheduler class_buffer class_queue delivery_trace framing wait_percentiles";

static const char network_parameters[] =
    "<network>"
    "<param name='growth' value='1' type='number' range='[0, inf)' doc='Multiplies the clients and the targets'/>"
    "<param name='udp_share' value='0' type='number' range='[0, 1]' doc='The share of each target that UDP carries'/>"
    "<param name='servers' value='none' type='integer' range='[1, inf)'"
    " doc='Web servers at every node; by default each has its own number, from the store'/>"
    "<param name='lan_rate' value='none' type='number' unit='bit/s' range='(0, inf]'"
    " doc='The rate of the internal links at every node; by default each has its own, from the store'/>"
    "</network>";

Parameter *parameters_find(const Parameters *parameters, const char *name)
{
    for (size_t i = 0; i < parameters->list.count; i++)
        if (same(parameters->list.items[i].name, name))
            return &parameters->list.items[i];
    return NULL;
}

static Parameter *declare(Parameters *parameters, const char *name, const char *value, const XmlElement *declaration)
{
    if (!parameters_find(parameters, name))
        PUSH(parameters->arena, parameters->list, (Parameter){name, value, value, declaration});
    return parameters_find(parameters, name);
}

static Parameter *declare_as_in(Parameters *parameters, const Galaxy *galaxy, size_t index)
{
    const OrrParam *param = &galaxy->params.items[index];
    return declare(parameters, param->name, param->value, galaxy->origins.items[index].element);
}

void parameters_declare(Parameters *parameters, const char *text)
{
    SCRATCH_DIAGNOSTICS(problems);
    const XmlElement *own = xml_parse(parameters->arena, text, "", &problems);
    if (!own) /* the text is the program's own */
        escape(ESCAPE_OUT_OF_MEMORY);
    for (const XmlElement *declaration = own->children; declaration; declaration = declaration->next)
        declare(parameters, xml_value(declaration, "name"), xml_value(declaration, "value"), declaration);
}

bool parameters_init(Parameters *parameters, Arena *arena, const LoadOptions *load, Diagnostics *diagnostics)
{
    *parameters = (Parameters){arena, .stop = "700s", .warmup = "100s", .seed = "1"};
    Library library = {arena, diagnostics, load->library, load->registry};
    const Galaxy *node = library_find(&library, node_class), *port = library_find(&library, "routerPort");
    if (!node || !port)
        return report_error(diagnostics, CODE_UNKNOWN_CLASS, (Place){0},
                            "the galaxies clientServerNode and routerPort are not in the library; check ORRERY_PATH");
    parameters_declare(parameters, network_parameters);
    size_t own_count = parameters->list.count;
    for (size_t i = 0; i < port->params.count; i++)
        if (word_index(shared_by_links, port->params.items[i].name) >= 0)
            declare_as_in(parameters, port, i)->for_links = true;
    for (size_t i = 0; i < node->params.count; i++) {
        if (word_index(own_to_a_node, node->params.items[i].name) >= 0)
            continue;
        Parameter *parameter = declare_as_in(parameters, node, i);
        parameter->for_nodes = parameter >= parameters->list.items + own_count;
        if (same(parameter->declaration->name, "params"))
            parameter->group = node->params.items[i].group;
    }
    return true;
}

/* The members of a group stand together, and share their declaration. */
static bool begins_group(const Parameters *parameters, const Parameter *parameter)
{
    return parameter->group &&
           (parameter == parameters->list.items || parameter[-1].declaration != parameter->declaration);
}

static void write_group(Text *xml, const Parameters *parameters, const Parameter *first, bool with_values)
{
    Text defaults = {xml->arena};
    for (const Parameter *member = first; member < parameters->list.items + parameters->list.count; member++)
        if (with_values && member->declaration == first->declaration && member->value != member->usual)
            text_format(&defaults, "    <default name=\"%s\" value=\"%s\"/>\n", member->name,
                        xml_escape(xml->arena, member->value));
    text_format(xml, "  <params from=\"%s\" group=\"%s\"", node_class, xml_escape(xml->arena, first->group));
    if (defaults.count)
        text_format(xml, ">\n%s  </params>\n", text_string(&defaults));
    else
        text_add(xml, "/>\n");
}

static void write_param(Text *xml, const Parameter *parameter, bool with_value)
{
    text_add(xml, "  <param");
    for (size_t i = 0; i < parameter->declaration->attribute_count; i++) {
        const XmlAttribute *attribute = &parameter->declaration->attributes[i];
        const char *value = with_value && same(attribute->name, "value") ? parameter->value : attribute->value;
        text_format(xml, " %s=\"%s\"", attribute->name, xml_escape(xml->arena, value));
    }
    text_add(xml, "/>\n");
}

static void write_declarations(Text *xml, const Parameters *parameters, bool with_values)
{
    for (size_t i = 0; i < parameters->list.count; i++) {
        const Parameter *parameter = &parameters->list.items[i];
        if (begins_group(parameters, parameter))
            write_group(xml, parameters, parameter, with_values);
        else if (!parameter->group)
            write_param(xml, parameter, with_values);
    }
}

/* Ends a <star> with name="name" for each parameter that it is passed, on lines of their own, and a <pass> for each
 * group. */
static void pass_on(Text *xml, const Parameters *parameters, bool to_links, int indent, const char *except)
{
    Text passes = {xml->arena};
    size_t line_start = 0;
    for (size_t i = 0; i < parameters->list.count; i++) {
        const Parameter *parameter = &parameters->list.items[i];
        if (!(to_links ? parameter->for_links : parameter->for_nodes) || word_index(except, parameter->name) >= 0)
            continue;
        if (begins_group(parameters, parameter))
            text_format(&passes, "        <pass group=\"%s\"/>\n", xml_escape(xml->arena, parameter->group));
        if (parameter->group)
            continue;
        if (xml->count - line_start + 2 * strlen(parameter->name) + sizeof "=\"\"" > LINE_WIDTH) {
            line_start = xml->count;
            text_format(xml, "\n%*s", indent - 1, "");
        }
        const char *type = xml_value(parameter->declaration, "type");
        text_format(xml, type && same(type, "text") ? " %s=\"{%s}\"" : " %s=\"%s\"", parameter->name, parameter->name);
    }
    if (passes.count)
        text_format(xml, ">\n%s      </star>\n", text_string(&passes));
    else
        text_add(xml, "/>\n");
}

static void write_back_end(Text *xml, const BackEnd *back_end)
{
    static const char node[] = "node[{cfg.node[i][0]}]", block[] = "back_end[{cfg.node[i][0]}]";
    text_format(xml,
                "      <star name=\"%s\" class=\"%s\"/>\n"
                "      <connect from=\"%s.request\" to=\"%s\"/>\n"
                "      <connect from=\"%s\" to=\"%s.reply\"/>\n",
                block, xml_escape(xml->arena, back_end->class_path), node, block, block, node);
    for (size_t i = 0; i < back_end->refusals.count; i++)
        text_format(xml, "      <connect from=\"%s.%s\" to=\"%s.failed\"/>\n", block,
                    xml_escape(xml->arena, back_end->refusals.items[i]), node);
}

/* The places of a port at that rate, where the store does not give them. */
static const char *usual_buffer(const Parameters *parameters, const char *rate)
{
    if (!parameters_find(parameters, "buffer_time"))
        return "buffer";
    return arena_format(parameters->arena, "(buffer != none ? buffer : max(32, round(buffer_time * %s / 1500B)))",
                        rate);
}

static void write_nodes(Text *xml, const Parameters *parameters, StoreKeys keys)
{
    const char *place = keys.coordinates ? "\n            x=\"cfg.x[i][0] == inf ? none : cfg.x[i][0]\""
                                           " y=\"cfg.y[i][0] == inf ? none : cfg.y[i][0]\""
                                         : "";
    text_format(xml,
                "  <for var=\"i\" from=\"0\" to=\"rows(cfg.node) - 1\">\n"
                "    <if test=\"cfg.servers[i][0] == 0\">\n"
                "      <star name=\"node[{cfg.node[i][0]}]\" class=\"coreNode\" address=\"cfg.node[i][0]\""
                " routing=\"routing\"%s%s/>\n"
                "    </if>\n"
                "    <if test=\"cfg.servers[i][0] > 0\">\n"
                "      <star name=\"node[{cfg.node[i][0]}]\" class=\"clientServerNode\" address=\"cfg.node[i][0]\"%s\n"
                "            peers=\"cfg.peers[i]\" clients=\"apportion(growth * cfg.clients[i])\""
                " targets=\"growth * cfg.targets[i]\"%s\n"
                "            udp_peers=\"udp_share > 0 ? cfg.peers[i] : []\"\n"
                "            udp_rates=\"udp_share > 0 ? udp_share * growth * cfg.sends[i] : []\"\n"
                "            servers=\"servers == none ? cfg.servers[i][0] : servers\"\n"
                "            lan_rate=\"lan_rate == none ? cfg.lan_rate[i][0] : lan_rate\"",
                parameters_find(parameters, "convergence") ? "\n            convergence=\"convergence\"" : "", place,
                place, keys.bulk ? " bulk=\"cfg.bulk[i]\"" : "");
    bool has_buffer_time = parameters_find(parameters, "buffer_time");
    if (has_buffer_time)
        text_format(xml, "\n            buffer=\"%s\"",
                    usual_buffer(parameters, "(lan_rate == none ? cfg.lan_rate[i][0] * 1bit/s : lan_rate)"));
    pass_on(xml, parameters, false, 12, has_buffer_time ? "buffer" : "");
    if (parameters->back_end.class_path)
        write_back_end(xml, &parameters->back_end);
    text_add(xml, "    </if>\n");
    if (parameters->transfers.is_host)
        write_transfer_host(xml, &parameters->transfers);
    text_add(xml, "  </for>\n\n");
}

static void write_links(Text *xml, const Parameters *parameters, StoreKeys keys)
{
    static const char link[] = "link[{cfg.link[i][0]}:{cfg.link[i][1]}]";
    text_format(xml,
                "  <for var=\"i\" from=\"0\" to=\"rows(cfg.link) - 1\">%s\n"
                "    <star name=\"%s\" class=\"routerPort\"\n"
                "          rate=\"cfg.rate[i][0]\" delay=\"cfg.delay[i][0]\" down=\"cfg.down[i] == 1\"%s",
                keys.one_way ? "<if test=\"cfg.rate[i][0] > 0\">" : "", link,
                keys.costs ? " cost=\"cfg.cost[i][0]\""
                           : "\n          cost=\"has(cfg.cost[i][0]) ? cfg.cost[i][0] : none\"");
    bool has_own_buffer = keys.buffers || parameters_find(parameters, "buffer_time");
    if (has_own_buffer)
        text_format(xml, "\n          buffer=\"%s%s\"",
                    keys.buffers ? "cfg.buffer[i][0] >= 0 ? cfg.buffer[i][0] : " : "",
                    usual_buffer(parameters, "cfg.rate[i][0] * 1bit/s"));
    text_add(
        xml,
        "\n          queue=\"has(cfg.queue[i][0]) ? cfg.queue[i][0] : queue\""
        "\n          scheduler=\"has(cfg.scheduler[i][0]) ? cfg.scheduler[i][0] : scheduler\""
        "\n          delivery_trace=\"{has(cfg.delivery_trace[i][0]) ? cfg.delivery_trace[i][0] : delivery_trace}\"");
    pass_on(xml, parameters, true, 10,
            has_own_buffer ? "buffer queue scheduler delivery_trace" : "queue scheduler delivery_trace");
    text_format(xml,
                "    <connect from=\"node[{cfg.link[i][0]}].out[{cfg.link[i][1]}]\" to=\"%s\"/>\n"
                "    <connect from=\"%s\" to=\"node[{cfg.link[i][1]}]\"/>\n"
                "  %s</for>\n\n",
                link, link, keys.one_way ? "</if>" : "");
}

const char *emit_universe(const Network *network, const Parameters *parameters, const char *name)
{
    Arena *arena = network->arena;
    Text xml = {arena};
    text_format(&xml,
                "<!-- Written by orrery generate. The nodes, links and traffic are in network.cfg. -->\n"
                "<universe name=\"%s\" format_version=\"1\" stop=\"%s\" warmup=\"%s\" seed=\"%s\"\n"
                "          doc=\"A network of %zu nodes and %zu links\">\n"
                "  <config src=\"network.cfg\"/>\n\n",
                xml_escape(arena, name), xml_escape(arena, parameters->stop), xml_escape(arena, parameters->warmup),
                xml_escape(arena, parameters->seed), network->node_count, network->arc_count / 2);
    write_declarations(&xml, parameters, true);
    text_add(&xml, "\n");
    StoreKeys keys = store_keys(network);
    write_nodes(&xml, parameters, keys);
    write_links(&xml, parameters, keys);
    write_transfer_traffic(&xml, &parameters->transfers);
    if (keys.flows)
        text_add(&xml, "  <star name=\"traffic\" class=\"trafficSummary\"/>\n");
    text_add(&xml, "</universe>\n");
    return text_string(&xml);
}

const char *emit_specimen(const Parameters *parameters)
{
    Text xml = {parameters->arena};
    text_add(&xml, "<universe name=\"specimen\" stop=\"1s\">\n");
    write_declarations(&xml, parameters, false);
    for (int i = 0; i < 2; i++) {
        char here = i ? 'B' : 'A', there = i ? 'A' : 'B';
        text_format(&xml,
                    "<star name=\"%c\" class=\"clientServerNode\" address=\"'%c'\" peers=\"['%c']\" clients=\"1\""
                    " targets=\"1kbit/s\"",
                    here, here, there);
        pass_on(&xml, parameters, false, 1, "");
        text_format(&xml, "<star name=\"from_%c\" class=\"routerPort\" rate=\"1Gbit/s\" delay=\"1ms\"", here);
        pass_on(&xml, parameters, true, 1, "scheduler class_buffer class_queue"); /* it lacks the network's classes */
        text_format(&xml, "<connect from=\"%c.out[0]\" to=\"from_%c\"/><connect from=\"from_%c\" to=\"%c\"/>\n", here,
                    here, here, there);
    }
    text_add(&xml, "</universe>\n");
    return text_string(&xml);
}
