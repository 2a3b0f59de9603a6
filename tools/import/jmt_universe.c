/* The lines of an imported universe, and its text. */
#include "jmt_universe.h"

#include <math.h>

enum { MOST_BYTES = 32 << 20, COMMENT_WIDTH = 110 };
/* JMT draws its nodes smaller, and shows none of the blocks that route. */
static const double layout_scale = 2;

JmtLine *jmt_line(JmtUniverse *self, JmtLines *lines, const char *tag, const XmlElement *origin)
{
    Arena *arena = self->model->arena;
    JmtLine *line = ARENA_NEW(arena, JmtLine, 1);
    *line = (JmtLine){{arena}, origin ? origin->place : (Place){self->model->file->path}, .serial = lines->count};
    text_format(&line->text, "<%s", tag);
    PUSH(arena, *lines, line);
    return line;
}

void jmt_set(JmtUniverse *self, JmtLine *line, const char *name, const char *value)
{
    if (!value)
        return;
    self->size += strlen(name) + strlen(value);
    text_format(&line->text, " %s=\"", name);
    /* Less than xml_escape() does, so that formulas stay readable. */
    for (; *value; value++) {
        if (strchr("<&\"\t\n\r", *value))
            text_add(&line->text, *value == '<' ? "&lt;" : *value == '&' ? "&amp;" : *value == '"' ? "&quot;" : " ");
        else
            text_append(&line->text, (unsigned char)*value < ' ' ? "?" : value, 1);
    }
    text_add(&line->text, "\"");
}

void jmt_set_number(JmtUniverse *self, JmtLine *line, const char *name, double value, double usual)
{
    if (value != usual)
        jmt_set(self, line, name, jmt_number(self->model, value));
}

bool jmt_is_too_large(const JmtUniverse *self)
{
    return self->size > MOST_BYTES &&
           !report_error(self->model->diagnostics, CODE_OVER_LIMIT, (Place){self->model->file->path},
                         "its universe would be larger than %d MiB", MOST_BYTES >> 20);
}

static bool is_alike(const char *label, const char *name)
{
    while (*label && *name == (*label == ' ' ? '_' : *label))
        label++, name++;
    return !*label && !*name;
}

JmtLine *jmt_star(JmtUniverse *self, const JmtNode *node, const char *name, const char *class_name)
{
    JmtLine *star = jmt_line(self, &self->stars, "star", node->element);
    star->rank = node->rank;
    jmt_set(self, star, "name", name);
    jmt_set(self, star, "class", class_name);
    if (name == node->name && !is_alike(node->label, name))
        jmt_set(self, star, "doc", node->label);
    if (name == node->name && node->has_position) {
        JmtLine *place = jmt_line(self, &self->places, "place", node->element);
        jmt_set(self, place, "block", name);
        jmt_set_number(self, place, "x", 10 * round(node->x * layout_scale / 10), NAN);
        jmt_set_number(self, place, "y", 10 * round(node->y * layout_scale / 10), NAN);
    }
    return star;
}

void jmt_wire(JmtUniverse *self, const JmtNode *node, const char *from, const char *to)
{
    char *key = arena_format(self->model->arena, "%s %s", from, to);
    if (map_get(&self->known, key))
        return;
    map_put(self->model->arena, &self->known, key, key);
    JmtLine *wire = jmt_line(self, &self->wires, "connect", node->element);
    wire->rank = node->rank;
    jmt_set(self, wire, "from", from);
    jmt_set(self, wire, "to", to);
}

void jmt_append(JmtUniverse *self, JmtNode *node, const char *name)
{
    for (size_t i = 0; i < node->exits.count; i++)
        jmt_wire(self, node, node->exits.items[i], name);
    node->entry = node->entry ? node->entry : name;
    node->exits.count = 0;
    PUSH(self->model->arena, node->exits, name);
}

typedef struct {
    Text text;
    JmtText result;
    Place file;
} UniverseText;

static void add_line(UniverseText *page, Place origin, const char *indent, const char *text, const char *end)
{
    text_format(&page->text, "%s%s%s\n", indent, text, end);
    PUSH(page->text.arena, page->result.origins, origin);
}

static int by_rank(const void *a, const void *b)
{
    const JmtLine *first = *(JmtLine *const *)a, *second = *(JmtLine *const *)b;
    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    return (first->serial > second->serial) - (first->serial < second->serial);
}

static void add_lines(UniverseText *page, JmtLines lines, const char *indent)
{
    sort(lines.items, lines.count, sizeof(JmtLine *), by_rank);
    for (size_t i = 0; i < lines.count; i++)
        add_line(page, lines.items[i]->origin, indent, text_string(&lines.items[i]->text), "/>");
}

/* Its words are laid out afresh. A comment cannot hold two hyphens in a row. */
static void add_comment(UniverseText *page, const char *text)
{
    Text line = {page->text.arena};
    const char *indent = "  <!-- ";
    for (; *text; text++) {
        bool is_space = (unsigned char)*text <= ' ', follows_space = !line.count || line.items[line.count - 1] == ' ';
        if (is_space && line.count + strcspn(text + 1, " \n") > COMMENT_WIDTH && !follows_space) {
            add_line(page, page->file, indent, text_string(&line), "");
            line = (Text){line.arena};
            indent = "       ";
        } else if (is_space ? !follows_space : text[0] != '-' || text[1] != '-') {
            text_append(&line, is_space ? " " : text, 1);
        }
    }
    add_line(page, page->file, indent, text_string(&line), " -->");
}

JmtText jmt_text(const JmtUniverse *self, const JmtLine *attributes)
{
    const JmtModel *model = self->model;
    UniverseText page = {{model->arena}, .file = {model->file->path}};
    add_line(&page, page.file, "", text_string(&attributes->text), ">");
    if (model->description && *model->description)
        add_comment(&page, model->description);
    for (size_t i = 0; i < model->diagnostics->list.count; i++) /* so that they outlast the import */
        add_comment(&page, arena_format(model->arena, "Note: %s.", model->diagnostics->list.items[i].text));
    const JmtLines groups[] = {self->declarations, self->stars, self->wires, self->metrics};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if (groups[i].count && page.result.origins.count > 1)
            add_line(&page, page.file, "", "", "");
        add_lines(&page, groups[i], "  ");
    }
    if (self->places.count) {
        add_line(&page, page.file, "", "", "");
        add_line(&page, page.file, "  ", "<layout>", "");
        add_lines(&page, self->places, "    ");
        add_line(&page, page.file, "  ", "</layout>", "");
    }
    add_line(&page, page.file, "", "</universe>", "");
    page.result.text = text_string(&page.text);
    return page.result;
}
