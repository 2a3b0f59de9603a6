#include "drawing.h"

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

static bool is_control(char byte)
{
    return (unsigned char)byte < ' ';
}

void draw_tooltip(const Diagram *diagram, void *object, const char *text)
{
    /* Graphviz decodes a tooltip's entities once, and its backslashes twice. */
    Text tooltip = {diagram->arena};
    for (; *text; text++) {
        if (*text == '\n')
            text_add(&tooltip, "\\n");
        else if (*text == '\\')
            text_add(&tooltip, "\\\\\\\\");
        else if (*text == '&')
            text_add(&tooltip, "&amp;");
        else
            text_append(&tooltip, is_control(*text) ? " " : text, 1);
    }
    draw_set(object, "tooltip", text_string(&tooltip));
}

const char *draw_escaped(Arena *arena, const char *text)
{
    Text markup = {arena};
    for (text = *text ? text : " "; *text; text++) {
        if (*text == '\\')
            text_add(&markup, "\\\\");
        else if (*text == '&')
            text_add(&markup, "&amp;");
        else if (strchr("<>\"", *text))
            text_format(&markup, "&#%d;", *text);
        else
            text_append(&markup, is_control(*text) ? " " : text, 1);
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
