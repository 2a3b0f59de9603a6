/* A network as its topology. With loads, each direction of a link is an arrow from its sender to the middle. Every
 * position is worked out here, in points, and Graphviz only renders them. */
#include "base/map.h"
#include "drawing.h"
#include "sites.h"

#include <orrery/roles.h>

#include <gvc.h>
#include <math.h>

enum { MOST_NAMED_NODES = 60, MOST_LABELLED_LINKS = 80, LONGEST_NAME = 22, LONGEST_LINE = 8 };

typedef struct {
    Diagram *diagram;
    Arena *arena;
    Sites sites;
    Map links_by_ends;
    Agnode_t **drawn;
    Spot *radii;
    bool is_detailed;
    VECTOR(Spot) labels;
    double fastest; /* bit/s */
} Atlas;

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
        atlas->diagram->has_loads |= !isnan(diagram_load(atlas->diagram, atlas->sites.links.items[i]));
    }
}

static void place_by_springs(Atlas *atlas)
{
    Agraph_t *graph = agopen("springs", Agstrictundirected, NULL);
    DEFER(draw_release, graph);
    agattr(graph, AGNODE, "shape", "point");
    draw_set(graph, "overlap", "true");
    Agnode_t **nodes = ARENA_NEW(atlas->arena, Agnode_t *, atlas->sites.nodes.count);
    for (size_t i = 0; i < atlas->sites.nodes.count; i++)
        nodes[i] = agnode(graph, arena_format(atlas->arena, "%zu", i), true);
    for (size_t i = 0; i < atlas->sites.links.count; i++)
        agedge(graph, nodes[atlas->sites.placement.spans[i].from], nodes[atlas->sites.placement.spans[i].to], NULL,
               true);
    atlas->diagram->lacks_neato = gvLayout(atlas->diagram->context, graph, atlas->is_detailed ? "neato" : "sfdp") != 0;
    if (!atlas->diagram->lacks_neato) {
        for (size_t i = 0; i < atlas->sites.nodes.count; i++)
            atlas->sites.placement.spots[i] = (Spot){ND_coord(nodes[i]).x, ND_coord(nodes[i]).y};
        gvFreeLayout(atlas->diagram->context, graph);
        if (atlas->is_detailed && atlas->sites.nodes.count > 3)
            placement_untangle(&atlas->sites.placement, atlas->arena);
        placement_lay_flat(&atlas->sites.placement);
    }
}

static void place_nodes(Atlas *atlas)
{
    size_t count = atlas->sites.nodes.count;
    if (placement_is_known(&atlas->sites.placement))
        placement_project(&atlas->sites.placement);
    else
        place_by_springs(atlas);
    double side = sqrt((double)count), width = 0;
    for (size_t i = 0; i < count; i++)
        width += 2 * atlas->radii[i].x / (double)count;
    double gap = width + (atlas->sites.links.count > MOST_LABELLED_LINKS ? 45 : 105);
    if (atlas->is_detailed)
        placement_fit(&atlas->sites.placement, 1.5 * gap * side, gap, atlas->arena);
    else
        placement_fit(&atlas->sites.placement, fmax(900, 55 * side), 20, atlas->arena);
}

static const char *spot_text(Arena *arena, Spot spot)
{
    return arena_format(arena, "%.1f,%.1f", spot.x, spot.y);
}

/* What stands in the brackets, broken at the space nearest its middle if it is long. */
static const char *name_markup(Arena *arena, const Block *node, Spot *radius)
{
    const char *inside = node->name + strlen("node[");
    const char *name = shortened(arena, arena_substring(arena, inside, strlen(inside) - 1), LONGEST_NAME);
    size_t length = strlen(name), widest = length, cut = 0;
    for (size_t i = 1; length > LONGEST_LINE && i + 1 < length; i++) {
        size_t longer = i > length - i - 1 ? i : length - i - 1;
        if (name[i] == ' ' && longer < widest) {
            widest = longer;
            cut = i;
        }
    }
    *radius = (Spot){fmax(18, (cut ? 4.4 : 4) * fmin((double)widest, LONGEST_NAME) + 9), cut ? 24 : 18};
    if (!cut)
        return arena_format(arena, "<B>%s</B>", draw_escaped(arena, name));
    return arena_format(arena, "<B>%s<BR/>%s</B>", draw_escaped(arena, arena_substring(arena, name, cut)),
                        draw_escaped(arena, name + cut + 1));
}

static void add_node(Atlas *atlas, size_t index)
{
    const Block *block = atlas->sites.nodes.items[index];
    Agnode_t *node = atlas->drawn[index] = draw_node(atlas->diagram, atlas->diagram->graph, block->path);
    Spot radius = {4, 4};
    if (atlas->is_detailed)
        draw_markup(node, "label", name_markup(atlas->arena, block, &radius));
    else
        draw_set(node, "label", "");
    atlas->radii[index] = radius;

    draw_set(node, "shape", "ellipse");
    draw_set(node, "fixedsize", "shape");
    draw_number(node, "width", radius.x / 36);
    draw_number(node, "height", radius.y / 36);
    draw_set(node, "style", "filled");
    draw_set(node, "fillcolor", orr_has_role(block, ORR_ROLE_ROUTER) ? "white" : "#d3e2f2");

    draw_tooltip(atlas->diagram, node, caption_tooltip(atlas->diagram, block));
    PUSH(atlas->arena, atlas->diagram->parts, (DiagramPart){draw_identify(atlas->diagram, node), block, 1});
}

static Spot between(Spot from, Spot to, double share)
{
    return (Spot){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/* Where the line to another node leaves this one's outline. */
static Spot rim(const Atlas *atlas, size_t node, size_t other)
{
    Spot from = atlas->sites.placement.spots[node], to = atlas->sites.placement.spots[other],
         radius = atlas->radii[node];
    return between(from, to, 1 / fmax(2.1, hypot((to.x - from.x) / radius.x, (to.y - from.y) / radius.y)));
}

static void set_line(Arena *arena, Agedge_t *edge, Spot from, Spot to, double arrow_length)
{
    Spot end = between(to, from, fmin(0.9, arrow_length / fmax(1, hypot(to.x - from.x, to.y - from.y))));
    const char *start = spot_text(arena, from), *stop = spot_text(arena, end);
    const char *tip = arrow_length > 0 ? arena_format(arena, "e,%s ", spot_text(arena, to)) : "";
    draw_set(edge, "pos", arena_format(arena, "%s%s %s %s %s", tip, start, start, stop, stop));
    draw_set(edge, "dir", arrow_length > 0 ? "forward" : "none");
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

static void set_label(Atlas *atlas, Agedge_t *edge, Spot from, Spot to, const char *markup)
{
    if (!atlas->is_detailed || atlas->sites.links.count > MOST_LABELLED_LINKS)
        return;
    Spot spot = clear_spot(atlas, from, to, 10 + 3 * (double)strlen(markup), atlas->labels.count);
    PUSH(atlas->arena, atlas->labels, spot);
    draw_markup(edge, "label",
                arena_format(atlas->arena,
                             "<TABLE BORDER=\"0\" BGCOLOR=\"white\" CELLSPACING=\"0\" CELLPADDING=\"1\"><TR><TD>"
                             "<FONT COLOR=\"" INK "\" POINT-SIZE=\"12\">%s</FONT></TD></TR></TABLE>",
                             markup));
    draw_set(edge, "lp", spot_text(atlas->arena, spot));
}

static void show_load(Atlas *atlas, Agedge_t *edge, const Block *link, Spot from, Spot to)
{
    double load = diagram_load(atlas->diagram, link);
    const LoadBand *band = load_band(load);
    bool is_idle = isnan(load) || link_is_down(link);
    draw_set(edge, "color", is_idle ? "#9aa5b1" : band->colour);
    draw_number(edge, "penwidth", band->width * (atlas->is_detailed ? 1 : 0.9));
    /* A wide pen blunts and lengthens the head, so the tip stops short. */
    double length = fmax(1, hypot(to.x - from.x, to.y - from.y));
    Spot tip = atlas->is_detailed ? between(to, from, fmin(0.5, 1.3 * band->width / length)) : to;
    set_line(atlas->arena, edge, from, tip, atlas->is_detailed ? 7 : 0);
    if (!isnan(load))
        set_label(atlas, edge, from, between(tip, from, fmin(0.5, 10 / length)),
                  link_is_down(link) ? "down" : arena_format(atlas->arena, "%.0f%%", 100 * load));
}

static void show_capacity(Atlas *atlas, Agedge_t *edge, const Block *link, const Block *back, Spot from, Spot to)
{
    double rate = number_setting(link, "rate"), back_rate = back ? number_setting(back, "rate") : rate;
    draw_set(edge, "color", "#52606d");
    draw_number(edge, "penwidth", (atlas->is_detailed ? 1 : 0.5) * (0.6 + 2.6 * fmin(1, sqrt(rate / atlas->fastest))));
    set_line(atlas->arena, edge, from, to, back ? 0 : 7);
    if (isnan(rate))
        return;
    Text label = {atlas->arena};
    text_add(&label, quantity_text(rate, "bit/s", 3).text);
    if (back_rate != rate)
        text_format(&label, " / %s", quantity_text(back_rate, "bit/s", 3).text);
    set_label(atlas, edge, from, to, text_string(&label));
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
    Agedge_t *edge = agedge(diagram->graph, atlas->drawn[span.from], atlas->drawn[span.to], NULL, true);
    Spot from = rim(atlas, span.from, span.to), to = rim(atlas, span.to, span.from);
    if (diagram->has_loads)
        show_load(atlas, edge, link, from, back ? meeting_point(atlas, span, from, to) : to);
    else
        show_capacity(atlas, edge, link, back, from, to);
    if (link_is_down(link) || (back && !diagram->has_loads && link_is_down(back)))
        draw_set(edge, "style", "dashed");
    draw_tooltip(diagram, edge, caption_tooltip(diagram, link));
    PUSH(atlas->arena, diagram->parts, (DiagramPart){draw_identify(diagram, edge), link, 1});
}

void draw_network(Diagram *diagram)
{
    Arena *arena = diagram->arena;
    Atlas atlas = {diagram, arena};
    read_network(&atlas, diagram->options.root);
    atlas.is_detailed = atlas.sites.nodes.count <= MOST_NAMED_NODES;

    draw_set(diagram->graph, "layout", "nop2");
    draw_set(diagram->graph, "overlap", "true");
    atlas.drawn = ARENA_NEW(atlas.arena, Agnode_t *, atlas.sites.nodes.count);
    atlas.radii = ARENA_NEW(atlas.arena, Spot, atlas.sites.nodes.count);
    for (size_t i = 0; i < atlas.sites.nodes.count; i++)
        add_node(&atlas, i);
    place_nodes(&atlas);
    for (size_t i = 0; i < atlas.sites.nodes.count; i++)
        draw_set(atlas.drawn[i], "pos", spot_text(arena, atlas.sites.placement.spots[i]));
    for (size_t i = 0; i < atlas.sites.links.count; i++)
        add_link(&atlas, i);
}
