#include "network/back_end.h"

#include "base/file.h"
#include "model/xml.h"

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
