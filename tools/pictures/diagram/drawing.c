#include "drawing.h"

#include "documents/utf8.h"

void draw_release(void *graph)
{
    agclose(graph);
}

void draw_set(void *object, const char *name, const char *value)
{
    agsafeset(object, (char *)name, (char *)value, "");
}

void draw_number(void *object, const char *name, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.5g", value);
    draw_set(object, name, text);
}

void draw_markup(void *object, const char *name, const char *markup)
{
    /* cgraph knows markup from text by a mark on its shared copy of the string. */
    draw_set(object, name, agstrdup_html(agraphof(object), (char *)markup));
}

/* Graphviz decodes a tooltip's entities once, and its backslashes twice. */
static void add_tooltip_line(Text *tooltip, const char *line)
{
    for (line = utf8_printable(tooltip->arena, line); *line; line++) {
        if (*line == '\\')
            text_add(tooltip, "\\\\\\\\");
        else if (*line == '&')
            text_add(tooltip, "&amp;");
        else
            text_append(tooltip, line, 1);
    }
}

void draw_tooltip(const Diagram *diagram, void *object, const char *text)
{
    Text tooltip = {diagram->arena};
    while (*text) {
        size_t length = strcspn(text, "\n");
        add_tooltip_line(&tooltip, arena_substring(diagram->arena, text, length));
        text_add(&tooltip, text[length] ? "\\n" : "");
        text += length + (text[length] != '\0');
    }
    draw_set(object, "tooltip", text_string(&tooltip));
}

const char *draw_escaped(Arena *arena, const char *text)
{
    Text markup = {arena};
    for (text = *text ? utf8_printable(arena, text) : " "; *text; text++) {
        if (*text == '\\')
            text_add(&markup, "\\\\");
        else if (*text == '&')
            text_add(&markup, "&amp;");
        else if (strchr("<>\"", *text))
            text_format(&markup, "&#%d;", *text);
        else
            text_append(&markup, text, 1);
    }
    return text_string(&markup);
}

const char *draw_identify(const Diagram *diagram, void *object)
{
    const char *prefix = diagram->options.id_prefix ? diagram->options.id_prefix : "";
    const char *kind = AGTYPE(object) == AGRAPH ? "galaxy" : AGTYPE(object) == AGNODE ? "block" : "wire";
    const char *id = arena_format(diagram->arena, "%s%s%u", prefix, kind, (unsigned)AGSEQ(object));
    draw_set(object, "id", id);
    return id;
}

Agnode_t *draw_node(const Diagram *diagram, Agraph_t *graph, const char *name)
{
    if (strpbrk(name, "\\\"&<>%#\n") || agnode(diagram->graph, (char *)name, false))
        name = arena_format(diagram->arena, "#%d", agnnodes(diagram->graph));
    return agnode(graph, (char *)name, true);
}
