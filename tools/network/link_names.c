#include "network/link_names.h"

#include "base/text.h"

/* Longer than any two names that people write. */
enum { LONGEST_LINK_NAME = 300 };

bool is_node_name(const Network *network, const char *name, uint32_t *node)
{
    Network silent = *network;
    silent.diagnostics = NULL;
    return network_find_node(&silent, name, (Place){0}, node);
}

bool link_between(const Network *network, const char *from, const char *to, const Place *place, size_t *link)
{
    uint32_t ends[2];
    for (size_t i = 0; i < 2; i++)
        if (!(place ? network_find_node(network, i ? to : from, *place, &ends[i])
                    : is_node_name(network, i ? to : from, &ends[i])))
            return false;
    for (size_t arc = 0; arc < network->arc_count; arc++)
        if (network->arcs[arc].from == ends[0] && network->arcs[arc].to == ends[1]) {
            *link = arc / 2;
            return true;
        }
    return place && report_error(network->diagnostics, CODE_UNKNOWN_NAME, *place, "no link of %s joins %s and %s",
                                 network->path, from, to);
}

/* 0 unless the text starts with what may stand between two names. */
static size_t joint_length(const char *text)
{
    static const char *const joints[] = {"<->", "<>", "->", "--", " to ", "–", "—", "↔", "→", ":", "-", "/", "_", " "};
    for (size_t i = 0; i < COUNT_OF(joints); i++)
        if (starts_with(text, joints[i]))
            return strlen(joints[i]);
    return 0;
}

/* A node's name may hold a joint itself, so each is tried. */
bool link_named(const Network *network, const char *text, const Place *place, size_t *link)
{
    SCRATCH_ARENA(scratch);
    if (starts_with(text, "link[") && ends_with(text, "]"))
        text = arena_substring(&scratch, text + strlen("link["), strlen(text) - strlen("link[]"));
    const char *likeliest[2] = {0};
    size_t found = 0, most_known = 0, length = strlen(text);
    for (size_t at = 1; length <= LONGEST_LINK_NAME && at < length; at++) {
        size_t joint = joint_length(text + at), other = 0;
        if (!joint)
            continue;
        const char *from = trimmed(&scratch, text, at), *to = trimmed(&scratch, text + at + joint, length - at - joint);
        if (link_between(network, from, to, NULL, &other) && (!found || other != *link)) {
            found++;
            *link = other;
        }
        size_t known = (size_t)is_node_name(network, from, &(uint32_t){0}) + is_node_name(network, to, &(uint32_t){0});
        if (known > most_known || (known && known == most_known && text[at] != ' ')) {
            most_known = known;
            likeliest[0] = from;
            likeliest[1] = to;
        }
    }
    if (found == 1 || !place)
        return found == 1;
    if (found)
        return report_error(network->diagnostics, CODE_BAD_TABLE, *place,
                            "'%s' fits several links; put a colon between its ends", text);
    if (most_known)
        return link_between(network, likeliest[0], likeliest[1], place, link);
    return report_error(network->diagnostics, CODE_UNKNOWN_NAME, *place,
                        "'%s' names nothing in %s; a link is written as %s", text, network->path,
                        arc_label(network, 0));
}
