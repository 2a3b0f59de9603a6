#include "html_writer.h"

#include "model/xml.h"

static void end_paragraph(HtmlWriter *self)
{
    const char *line = text_string(&self->line);
    if (*line)
        text_format(&self->html, "<p%s>%s</p>\n",
                    !self->html.count ? " class=\"lead\""
                    : *line == '['    ? " class=\"note\""
                                      : "",
                    xml_escape(self->html.arena, line));
    self->line = (Text){self->line.arena};
}

void html_add_sentence(HtmlWriter *self, const char *sentence)
{
    for (; *sentence; sentence++) {
        if (*sentence == '\n')
            end_paragraph(self);
        else
            text_append(&self->line, sentence, 1);
    }
}

static bool is_pointed_at(const GridRow *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (starts_with(row->items[i].text, "<-"))
            return true;
    return false;
}

static void add_row(Text *html, const GridRow *row, size_t width, const char *tag)
{
    text_add(html, is_pointed_at(row) ? "<tr class=\"chosen\">" : "<tr>");
    for (size_t i = 0; i < width; i++) {
        GridCell cell = i < row->count ? row->items[i] : (GridCell){""};
        bool points = starts_with(cell.text, "<-");
        text_format(html, "<%s%s>%s%s</%s>", tag, cell.right ? "" : " class=\"left\"", points ? "←" : "",
                    xml_escape(html->arena, cell.text + (points ? 2 : 0)), tag);
    }
    text_add(html, "</tr>\n");
}

void html_add_grid(HtmlWriter *self, const Grid *grid)
{
    end_paragraph(self);
    size_t width = 0;
    for (size_t i = 0; i < grid->rows.count; i++)
        width = grid->rows.items[i].count > width ? grid->rows.items[i].count : width;
    if (!width)
        return;
    text_add(&self->html, "<div class=\"scroller\"><table>\n<thead>");
    add_row(&self->html, &grid->rows.items[0], width, "th");
    text_add(&self->html, "</thead>\n");
    for (size_t i = 1; i < grid->rows.count; i++)
        if (grid->rows.items[i].count)
            add_row(&self->html, &grid->rows.items[i], width, "td");
    text_add(&self->html, "</table></div>\n");
}
