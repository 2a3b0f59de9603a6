/* A network as its map. With loads, each direction of a link is an arrow from its sender to the middle. */
#include "load_scale.h"
#include "painters.h"
#include "pictures/scene/sites.h"

#include <orrery/roles.h>

enum { MOST_NAMED_NODES = 60, MOST_LABELLED_LINKS = 80, LONGEST_NAME = 22, LONGEST_LINE = 8 };

typedef struct {
    Diagram *diagram;
    Drawing *drawing;
    Arena *arena;
    Sites sites;
    Map links_by_ends;
    DrawnElement **drawn;
    Letterings *names; /* about each node's centre */
    Spot *radii;
    bool is_detailed, has_one_rate;
    Spots labels;
    double fastest; /* bit/s */
} Atlas;

static double load_of(const Atlas *atlas, const Block *link)
{
    return diagram_metric(atlas->diagram->source, link, "utilization");
}

static const char *ends_key(Arena *arena, size_t from, size_t to)
{
    return arena_format(arena, "%zu %zu", from, to);
}

static void read_network(Atlas *atlas, const Block *root)
{
    Arena *arena = atlas->arena;
    atlas->sites = sites_read(root, arena);
    for (size_t i = 0; i < atlas->sites.links.count; i++) {
        map_put(arena, &atlas->links_by_ends,
                ends_key(arena, atlas->sites.placement.spans[i].from, atlas->sites.placement.spans[i].to),
                (void *)atlas->sites.links.items[i]);
        double rate = number_setting(atlas->sites.links.items[i], "rate");
        atlas->fastest = fmax(atlas->fastest, isfinite(rate) ? rate : 0);
        atlas->diagram->has_loads |= !isnan(load_of(atlas, atlas->sites.links.items[i]));
    }
}

static void place_nodes(Atlas *atlas)
{
    size_t count = atlas->sites.nodes.count;
    double side = sqrt((double)count), width = 0, widest = 0;
    for (size_t i = 0; i < count; i++) {
        width += 2 * atlas->radii[i].x / (double)count;
        widest = fmax(widest, 2 * atlas->radii[i].x);
    }
    bool has_labels = atlas->sites.links.count <= MOST_LABELLED_LINKS;
    double gap = width + (has_labels ? 105 : 45);
    MapScale scale = {1.5 * gap * side, gap, fmax(widest + 6, has_labels ? 80 : 0)};
    placement_find(&atlas->sites.placement, atlas->is_detailed ? scale : (MapScale){fmax(900, 55 * side), 20, 11},
                   atlas->arena);
    for (size_t i = 0; i < count; i++)
        atlas->sites.placement.spots[i].y *= -1;
}

/* Its name is broken at the space nearest its middle if it is long. Gives the radii that hold it. */
static Spot name_node(Arena *arena, const Block *node, Letterings *lines)
{
    const char *name = shortened(arena, site_name(arena, node), LONGEST_NAME);
    size_t length = strlen(name), widest = length, cut = 0;
    for (size_t i = 1; length > LONGEST_LINE && i + 1 < length; i++) {
        size_t longer = i > length - i - 1 ? i : length - i - 1;
        if (name[i] == ' ' && longer < widest) {
            widest = longer;
            cut = i;
        }
    }
    if (cut)
        PUSH(arena, *lines, (Lettering){arena_substring(arena, name, cut), LETTERS_NAME, {0, -LINE_HEIGHT - 1}});
    PUSH(arena, *lines, (Lettering){name + cut + (cut > 0), LETTERS_NAME});
    centre_letterings(*lines, (Spot){0, 0});
    return (Spot){fmax(18, bounds_of_letterings(*lines).width * (cut ? 0.6 : 0.5) + 7), cut ? 24 : 18};
}

static void add_node(Atlas *atlas, size_t index)
{
    const Block *block = atlas->sites.nodes.items[index];
    Spot at = atlas->sites.placement.spots[index], radius = atlas->radii[index];
    DrawnElement *node = atlas->drawn[index] =
        draw_element(atlas->drawing, ELEMENT_NODE, block->path, block_tooltip(atlas->diagram, block));
    node->box = box_around(at, 2 * radius.x, 2 * radius.y);
    draw_disc(atlas->drawing, node, node->box,
              (Paint){orr_has_role(block, ORR_ROLE_ROUTER) ? WHITE : "#d3e2f2", INK, 1.3});
    for (size_t i = 0; i < atlas->names[index].count; i++)
        draw_words(atlas->drawing, node, atlas->names[index].items[i], at, NULL);
    PUSH(atlas->arena, atlas->diagram->parts, (DiagramPart){node->id, block, 1});
}

/* Where the line to another node leaves this one's outline. */
static Spot rim(const Atlas *atlas, size_t node, size_t other)
{
    Spot from = atlas->sites.placement.spots[node], to = atlas->sites.placement.spots[other],
         radius = atlas->radii[node];
    return between(from, to, 1 / fmax(2.1, hypot((to.x - from.x) / radius.x, (to.y - from.y) / radius.y)));
}

/* The spot near the middle of a stretch of a link that is clearest of other links, and of the first so many labels. */
static Spot clear_spot(const Atlas *atlas, Spot from, Spot to, double room, size_t labels)
{
    Spot best = between(from, to, 0.5);
    double best_score = -INFINITY, length = hypot(to.x - from.x, to.y - from.y);
    for (int step = -8; step <= 8; step++) {
        double share = 0.5 + step * 0.04, clearance = fmin(room, 1.5 * length * fmin(share, 1 - share));
        Spot spot = between(from, to, share);
        for (size_t i = 0; i < atlas->sites.links.count; i++) {
            Span span = atlas->sites.placement.spans[i];
            if (distance_to_span(&atlas->sites.placement, from, span) +
                    distance_to_span(&atlas->sites.placement, to, span) >
                0.1)
                clearance = fmin(clearance, distance_to_span(&atlas->sites.placement, spot, span));
        }
        for (size_t i = 0; i < labels; i++)
            clearance =
                fmin(clearance, 0.7 * hypot(spot.x - atlas->labels.items[i].x, spot.y - atlas->labels.items[i].y));
        double score = clearance - 4 * fabs(share - 0.5);
        if (score > best_score) {
            best_score = score;
            best = spot;
        }
    }
    return best;
}

/* `edge` has its points. */
static void add_label(Atlas *atlas, DrawnElement *edge, double short_of_the_end, const char *text)
{
    if (!atlas->is_detailed || atlas->sites.links.count > MOST_LABELLED_LINKS)
        return;
    Spot from = edge->points.items[0], to = edge->points.items[1];
    Spot spot = clear_spot(atlas, from, towards(to, from, fmin(short_of_the_end, distance_between(from, to) / 2)),
                           10 + 3 * (double)strlen(text), atlas->labels.count);
    PUSH(atlas->arena, atlas->labels, spot);
    Lettering words = lettering_around(text, LETTERS_CAPTION, spot);
    draw_rectangle(atlas->drawing, edge, box_grown(lettering_box(words), 2), (Paint){WHITE});
    draw_words(atlas->drawing, edge, words, (Spot){0, 0}, NULL);
}

static void show_load(Atlas *atlas, DrawnElement *edge, const Block *link)
{
    double load = load_of(atlas, link);
    const LoadBand *band = load_band(load);
    bool is_down = link_is_down(link);
    Paint paint = {NULL, isnan(load) || is_down ? "#9aa5b1" : band->colour,
                   band->width * (atlas->is_detailed ? 1 : 0.9), is_down};
    (atlas->is_detailed ? draw_arrow : draw_line)(atlas->drawing, edge, edge->points, paint);
    if (!isnan(load))
        add_label(atlas, edge, 14, is_down ? "down" : load_text(atlas->arena, load));
}

static void show_capacity(Atlas *atlas, DrawnElement *edge, const Block *link, const Block *back)
{
    double rate = number_setting(link, "rate"), back_rate = back ? number_setting(back, "rate") : rate;
    double width = (atlas->is_detailed ? 1 : 0.5) *
                   (0.6 + (atlas->has_one_rate ? 0.9 : 2.6) * fmin(1, sqrt(rate / atlas->fastest)));
    Paint paint = {NULL, "#52606d", width, link_is_down(link) || (back && link_is_down(back))};
    (back ? draw_line : draw_arrow)(atlas->drawing, edge, edge->points, paint);
    if (isnan(rate) || atlas->has_one_rate)
        return;
    Text label = {atlas->arena};
    text_add(&label, quantity_text(rate, "bit/s", 3).text);
    if (back_rate != rate)
        text_format(&label, " / %s", quantity_text(back_rate, "bit/s", 3).text);
    add_label(atlas, edge, 0, text_string(&label));
}

/* Of a link's two directions, each of which must find the same one. */
static Spot meeting_point(const Atlas *atlas, Span span, Spot from, Spot to)
{
    if (!atlas->is_detailed || atlas->sites.links.count > MOST_LABELLED_LINKS)
        return between(from, to, 0.5);
    Spot first = span.from < span.to ? from : to, second = span.from < span.to ? to : from;
    return clear_spot(atlas, between(first, second, 0.25), between(first, second, 0.75), 22, 0);
}

static void add_link(Atlas *atlas, size_t index)
{
    Diagram *diagram = atlas->diagram;
    const Block *link = atlas->sites.links.items[index];
    Span span = atlas->sites.placement.spans[index];
    const Block *back = map_get(&atlas->links_by_ends, ends_key(atlas->arena, span.to, span.from));
    if (back && !diagram->has_loads && span.from > span.to)
        return;
    DrawnElement *edge = draw_element(atlas->drawing, ELEMENT_EDGE, link->path, block_tooltip(diagram, link));
    Spot from = rim(atlas, span.from, span.to), to = rim(atlas, span.to, span.from);
    edge->from = atlas->drawn[span.from];
    edge->to = atlas->drawn[span.to];
    PUSH(atlas->arena, edge->points, from);
    PUSH(atlas->arena, edge->points, back && diagram->has_loads ? meeting_point(atlas, span, from, to) : to);
    if (diagram->has_loads)
        show_load(atlas, edge, link);
    else
        show_capacity(atlas, edge, link, back);
    PUSH(atlas->arena, diagram->parts, (DiagramPart){edge->id, link, 1});
}

/* What the links do not say one by one, and what is left out. */
static void add_notes(const Atlas *atlas)
{
    const Block *root = atlas->diagram->options.root;
    size_t others = root->child_count - atlas->sites.nodes.count - atlas->sites.links.count;
    Strings notes = {0};
    if (atlas->has_one_rate)
        PUSH(atlas->arena, notes,
             arena_format(atlas->arena, "Every link has %s.", quantity_text(atlas->fastest, "bit/s", 3).text));
    if (others && !block_is_network(root))
        PUSH(atlas->arena, notes, arena_format(atlas->arena, "Other blocks, which are not shown: %zu.", others));
    Box bounds = drawing_bounds(atlas->drawing);
    if (notes.count)
        draw_words(atlas->drawing, draw_element(atlas->drawing, ELEMENT_NOTE, NULL, NULL),
                   (Lettering){listed(atlas->arena, notes, " "), LETTERS_PORT},
                   (Spot){box_centre(bounds).x, bounds.y + bounds.height + 26}, FAINT_INK);
}

void paint_map(Diagram *diagram, Drawing *drawing)
{
    Arena *arena = drawing->arena;
    Atlas atlas = {diagram, drawing, arena};
    read_network(&atlas, diagram->options.root);
    size_t count = atlas.sites.nodes.count;
    atlas.is_detailed = count <= MOST_NAMED_NODES;
    atlas.has_one_rate = true;
    for (size_t i = 0; i < atlas.sites.links.count; i++)
        atlas.has_one_rate &= number_setting(atlas.sites.links.items[i], "rate") == atlas.fastest;
    atlas.drawn = ARENA_NEW(arena, DrawnElement *, count);
    atlas.names = ARENA_NEW(arena, Letterings, count);
    atlas.radii = ARENA_NEW(arena, Spot, count);
    for (size_t i = 0; i < count; i++)
        atlas.radii[i] =
            atlas.is_detailed ? name_node(arena, atlas.sites.nodes.items[i], &atlas.names[i]) : (Spot){4, 4};
    place_nodes(&atlas);
    for (size_t i = 0; i < count; i++)
        add_node(&atlas, i);
    for (size_t i = 0; i < atlas.sites.links.count; i++)
        add_link(&atlas, i);
    add_notes(&atlas);
}
