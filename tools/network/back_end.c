#include "network/back_end.h"

#include "base/file.h"
#include "model/xml.h"

#include <string.h>

static bool is_port(const XmlElement *element, const char *direction, const char *name)
{
    const char *own = xml_value(element, "name");
    return same(element->name, direction) && own && (!name || same(own, name));
}

bool back_end_read(BackEnd *back_end, const char *path, Arena *arena, Diagnostics *diagnostics)
{
    static const char suffix[] = ".xml";
    *back_end = (BackEnd){0};
    if (!path)
        return true;
    const XmlElement *root = xml_read(arena, path, (Place){OPTION("back-end")}, diagnostics);
    if (!root)
        return false;
    bool has_in = false, has_out = false;
    for (const XmlElement *port = root->children; port; port = port->next) {
        has_in |= is_port(port, "input", "in");
        has_out |= is_port(port, "output", "out");
        if (is_port(port, "output", NULL) && !is_port(port, "output", "out"))
            PUSH(arena, back_end->refusals, xml_value(port, "name"));
    }
    if (!has_in || !has_out)
        return report_error(diagnostics, CODE_BAD_OPTION, root->place,
                            "a back end is a <galaxy> with the input 'in' and the output 'out', in a file of its own");
    const char *resolved = path_resolved(arena, path), *whole = resolved ? resolved : path;
    if (!ends_with(whole, suffix))
        return report_error(diagnostics, CODE_BAD_OPTION, (Place){OPTION("back-end")},
                            "the file of a galaxy is called NAME%s", suffix);
    back_end->class_path = arena_substring(arena, whole, strlen(whole) - strlen(suffix));
    return true;
}

/* The resolved path that the folder will have, with a slash after each name. */
static const char *future_path(Arena *arena, const char *folder)
{
    const char *resolved = path_resolved(arena, *folder ? folder : ".");
    if (resolved)
        return *resolved && !ends_with(resolved, "/") ? arena_format(arena, "%s/", resolved) : resolved;
    if (!*folder || same(folder, "/"))
        return folder;
    const char *slash = strrchr(folder, '/'), *name = slash ? slash + 1 : folder;
    const char *parent =
        future_path(arena, arena_substring(arena, folder, (size_t)(name - folder) - (slash && slash != folder)));
    if (same(name, "..") && *parent)
        return path_beside(arena, arena_substring(arena, parent, strlen(parent) - 1), "");
    return !*name || same(name, ".") ? parent : arena_format(arena, "%s%s/", parent, name);
}

void back_end_seen_from(BackEnd *back_end, const char *folder, Arena *arena)
{
    const char *from = future_path(arena, folder), *to = back_end->class_path;
    if ((*from == '/') != (*to == '/'))
        return;
    for (size_t length = 0; *from && strncmp(from, to, length = strcspn(from, "/") + 1) == 0; from += length)
        to += length;
    Text path = {arena};
    for (; *from; from++)
        if (*from == '/')
            text_add(&path, "../");
    text_format(&path, "%s%s", path.count ? "" : "./", to);
    back_end->class_path = text_string(&path);
}
