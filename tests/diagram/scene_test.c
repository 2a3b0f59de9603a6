/* The geometry that `orrery dot`, the report and the Studio share, as `orrery scene` gives it. */
#include "pictures/scene/plane.h"
#include "support/program.h"

typedef struct {
    const json_t *json;
    Spots points;
    Boxes labels;
    bool is_wire;
} Line;

typedef struct {
    const char *name;
    const json_t *json;
    Boxes boxes; /* the symbols and words of all parts */
    VECTOR(size_t) owners;
    VECTOR(Line) lines;
} Page;

static Spot spot_of(const json_t *json)
{
    return (Spot){number(json, "x"), number(json, "y")};
}

static Box box_of(const json_t *json)
{
    return (Box){number(json, "x"), number(json, "y"), number(json, "width"), number(json, "height")};
}

static Page page_of(const char *arguments)
{
    Page page = {arguments, ask(format("scene %s", arguments))};
    size_t i = 0, k = 0;
    const json_t *item = NULL, *inner = NULL;
    json_array_foreach(member(page.json, "parts"), i, item)
    {
        json_array_foreach(member(item, "figure/boxes"), k, inner)
        {
            PUSH(test_arena(), page.boxes, box_moved(box_of(inner), spot_of(item)));
            PUSH(test_arena(), page.owners, json_is_true(member(item, "is_carried")) && !k ? SIZE_MAX : i);
        }
    }
    json_array_foreach(member(page.json, "lines"), i, item)
    {
        Line line = {item, .is_wire = same(string(item, "kind"), "wire")};
        json_array_foreach(member(item, "points"), k, inner) PUSH(test_arena(), line.points, spot_of(inner));
        json_array_foreach(member(item, "labels"), k, inner) PUSH(test_arena(), line.labels, box_of(inner));
        PUSH(test_arena(), page.lines, line);
    }
    return page;
}

static const json_t *find(const Page *page, const char *list, const char *key, const char *name)
{
    for (size_t i = 0; i < json_array_size(member(page->json, list)); i++)
        if (same(string(page->json, format("%s/%zu/%s", list, i, key)), name))
            return member(page->json, format("%s/%zu", list, i));
    fail_msg("%s has no %s", page->name, name);
    return NULL;
}

static Spot place_of(const Page *page, const char *name)
{
    return spot_of(find(page, "parts", "name", name));
}

/* ---- Faults ---- */

static bool passes(const Line *line, Box box)
{
    for (size_t i = 1; i < line->points.count; i++)
        if (segment_meets_box(line->points.items[i - 1], line->points.items[i], box))
            return true;
    return false;
}

static bool share_port(const Line *one, const Line *other, const char *end)
{
    return json_equal(member(one->json, format("%s/block", end)), member(other->json, format("%s/block", end))) &&
           json_equal(member(one->json, format("%s/port", end)), member(other->json, format("%s/port", end)));
}

static void check_parts(const Page *page, Text *faults)
{
    for (size_t i = 0; i < page->boxes.count; i++) {
        size_t owner = page->owners.items[i];
        for (size_t k = 0; k < i; k++)
            if (owner != page->owners.items[k] && owner != SIZE_MAX && page->owners.items[k] != SIZE_MAX &&
                boxes_meet(page->boxes.items[i], page->boxes.items[k]))
                text_format(faults, "%s: parts %zu and %zu overlap\n", page->name, owner, page->owners.items[k]);
        const char *name = owner == SIZE_MAX ? NULL : string(page->json, format("parts/%zu/name", owner));
        bool is_symbol = !i || page->owners.items[i - 1] != owner;
        for (const Line *line = page->lines.items; name && line < page->lines.items + page->lines.count; line++)
            if (passes(line, page->boxes.items[i]) && !(is_symbol && (same(name, string(line->json, "from/block")) ||
                                                                      same(name, string(line->json, "to/block")))))
                text_format(faults, "%s: %s passes through %s\n", page->name, string(line->json, "id"), name);
    }
}

/* A wire's label touches no wire, and is nearer to its own than to any of another port. */
static void check_label(const Page *page, const Line *own, Box label, Text *faults)
{
    bool is_covered = false, is_astray = own->is_wire && !passes(own, box_grown(label, 5));
    for (size_t i = 0; i < page->boxes.count; i++)
        is_covered |= boxes_meet(label, page->boxes.items[i]);
    for (const Line *line = page->lines.items; line < page->lines.items + page->lines.count; line++) {
        is_covered |= passes(line, box_grown(label, -1));
        for (size_t i = 0; line != own && i < line->labels.count; i++)
            is_covered |= boxes_meet(box_grown(label, -1), line->labels.items[i]);
        is_astray |= own->is_wire && passes(line, box_grown(label, 4.5)) && !share_port(own, line, "from") &&
                     !share_port(own, line, "to");
    }
    if (is_covered || is_astray)
        text_format(faults, "%s: a label of %s is %s\n", page->name, string(own->json, "id"),
                    is_covered ? "covered" : "astray");
}

/* Gives their crossings. */
static int check_pair(const Page *page, const Line *one, const Line *other, Text *faults)
{
    int crossings = 0;
    bool run_together = false;
    for (size_t i = 1; i < one->points.count; i++) {
        for (size_t k = 1; k < other->points.count; k++) {
            const Spot *a = &one->points.items[i - 1], *b = &other->points.items[k - 1];
            crossings += segments_cross(a[0], a[1], b[0], b[1]);
            run_together |= (a[0].x == a[1].x) == (b[0].x == b[1].x) &&
                            boxes_meet(box_between(a[0], a[1]), box_between(b[0], b[1]));
        }
    }
    if (one->is_wire && other->is_wire && run_together && !share_port(one, other, "from") &&
        !share_port(one, other, "to"))
        text_format(faults, "%s: %s merges with %s\n", page->name, string(one->json, "id"), string(other->json, "id"));
    return crossings;
}

/* Gives the number of crossings. */
static int check_page(const Page *page, Text *faults)
{
    int crossings = 0;
    check_parts(page, faults);
    for (const Line *line = page->lines.items; line && line < page->lines.items + page->lines.count; line++) {
        for (size_t i = 1; line->is_wire && i < line->points.count; i++)
            if (line->points.items[i].x != line->points.items[i - 1].x &&
                line->points.items[i].y != line->points.items[i - 1].y)
                text_format(faults, "%s: %s slants\n", page->name, string(line->json, "id"));
        for (size_t i = 0; i < line->labels.count; i++)
            check_label(page, line, line->labels.items[i], faults);
        for (const Line *other = page->lines.items; other < line; other++)
            crossings += check_pair(page, line, other, faults);
    }
    return crossings;
}

/* Also the insides of its machines. */
static void check_model(const char *arguments, Text *faults)
{
    Page page = page_of(arguments);
    int crossings = check_page(&page, faults);
    if (crossings > 1 + (int)page.lines.count / 8)
        text_format(faults, "%s: %d crossings among %zu lines\n", arguments, crossings, page.lines.count);
    for (size_t i = 0; i < json_array_size(member(page.json, "parts")); i++) {
        const json_t *part = member(page.json, format("parts/%zu", i));
        if (same(string(part, "figure/shape/name"), "machine") && !json_is_true(member(part, "figure/is_stack")))
            check_model(format("%s --block '%s'", arguments, string(part, "name")), faults);
    }
}

TEST(no_shipped_diagram_has_overlaps_or_more_than_a_few_crossings)
{
    Text faults = {test_arena()};
    const char *files = succeed("grep -rlE '<(universe|galaxy|machine)' '%s' '%s' --include '*.xml'",
                                source_path("universes"), source_path("galaxies"));
    for (size_t length = 0; *files; files += length + 1)
        check_model(format("'%.*s'", (int)(length = strcspn(files, "\n")), files), &faults);
    assert_string_equal(text_string(&faults), "");
}

/* ---- Layout ---- */

static const char *fork_model(const char *layout)
{
    return put_file(
        "fork.xml",
        format("<universe stop='1s'><star name='jobs' class='Source' interval='1s'/>"
               "<star name='desk' class='station' service='1s' servers='3' buffer='2'/>"
               "<star name='pick' class='Branch' weights='[3, 1]'/><star name='a' class='Sink'/>"
               "<star name='b' class='Sink'/><star name='lost' class='Sink'/><connect from='jobs' to='desk'/>"
               "<connect from='desk' to='pick'/><connect from='desk.dropped' to='lost'/>"
               "<connect from='pick.out[0]' to='a'/><connect from='pick.out[1]' to='b'/>%s</universe>",
               layout));
}

TEST(a_branch_shows_its_chances_a_station_its_servers_and_drops_leave_the_queue)
{
    Page page = page_of(fork_model(""));
    assert_string_equal(string(find(&page, "lines", "id", "pick.out[0] -> a"), "labels/0/text"), "75%");
    assert_string_equal(string(find(&page, "lines", "id", "pick.out[1] -> b"), "labels/0/text"), "25%");
    const json_t *shape = member(find(&page, "parts", "name", "desk"), "figure/shape");
    assert_int_equal(json_array_size(member(shape, "seats")), 3);
    Spot start = spot_of(member(find(&page, "lines", "id", "desk.dropped -> lost"), "points/0"));
    assert_true(
        boxes_meet(box_around(start, 0, 0), box_moved(box_of(member(shape, "slots")), place_of(&page, "desk"))));
}

TEST(places_and_bends_are_honoured_unless_others_are_given)
{
    const char *model = fork_model("<layout><place block='jobs' x='0' y='0'/><place block='desk' x='300' y='200'/>"
                                   "<bends from='jobs' to='desk' at='70,0 70,200'/></layout>");
    Page page = page_of(model);
    assert_true(is_at(place_of(&page, "desk"), (Spot){300, 200}));
    assert_true(is_at(spot_of(member(find(&page, "lines", "id", "jobs -> desk"), "points/2")), (Spot){70, 200}));
    assert_contains(succeed("orrery dot %s -o fork.svg && cat fork.svg", model), "C70 197.3 72.7 200 76 200L");
    page = page_of(format("%s --places '{\"desk\": [400, 0]}' --bends '{\"jobs -> desk\": []}'", model));
    assert_int_equal(page.lines.items[0].points.count, 2);
    page = page_of(format("%s --afresh", model));
    assert_exactly(place_of(&page, "desk").y, place_of(&page, "jobs").y);
    assert_contains(complaint(2, "scene m.xml --places '{\"desk\": [1]}'"), "--places takes a JSON object");
    assert_contains(complaint(2, "scene m.xml --bends '{\"a\": [[1, 1e10]]}'"), "--bends takes a JSON object");
}

TEST(a_time_is_given_in_a_unit_in_which_it_is_round)
{
    const char *scene =
        succeed("orrery scene %s --format json",
                put_file("times.xml",
                         "<universe stop='1d' time_unit='h'><star name='a' class='Delay' time='exponential(10min)'/>"
                         "<star name='b' class='Delay' time='90min'/></universe>"));
    assert_contains(scene, "exponential(10 min)");
    assert_contains(scene, "1.5 h");
}

TEST(an_edit_takes_a_place_away)
{
    const char *text =
        succeed("orrery edit %s --do '{\"edit\": \"place\", \"block\": \"a\", \"x\": null, \"y\": null}'",
                fork_model("<layout><place block='a' x='0' y='0'/><place block='b' x='0' y='99'/></layout>"));
    assert_lacks(text, "block='a'");
    assert_contains(text, "block='b'");
}

TEST(storing_the_chosen_places_changes_nothing)
{
    static const char *const names[] = {"jackson", "retry_storm", "web_service"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = source_path(format("universes/%s.xml", names[i]));
        Page page = page_of(path);
        Text places = {test_arena()};
        for (size_t k = 0; k < json_array_size(member(page.json, "parts")); k++) {
            const json_t *part = member(page.json, format("parts/%zu", k));
            if (!json_is_true(member(part, "is_carried")))
                text_format(&places, "%s\"%s\": [%g, %g]", places.count ? ", " : "", string(part, "name"),
                            number(part, "x"), number(part, "y"));
        }
        assert_true(json_equal(page.json, ask(format("scene %s --places '{%s}'", path, text_string(&places)))));
    }
}

TEST(a_long_chain_is_folded)
{
    Text xml = {test_arena()};
    for (int i = 0; i < 100; i++)
        text_format(&xml, "<star name='s%d' class='Delay' time='1s'/>%s", i,
                    i ? format("<connect from='s%d' to='s%d'/>", i - 1, i) : "");
    Page page = page_of(put_file("chain.xml", format("<universe stop='1s'>%s</universe>", text_string(&xml))));
    Text faults = {test_arena()};
    assert_int_equal(check_page(&page, &faults), 0);
    assert_string_equal(text_string(&faults), "");
    Box all = NO_BOX;
    for (size_t i = 0; i < page.boxes.count; i++)
        all = box_union(all, page.boxes.items[i]);
    assert_between(all.width / all.height, 0.8, 3.2);
}

/* ---- Networks ---- */

TEST(routers_stand_as_their_links_join_them_whatever_they_are_called)
{
    Page page = page_of(source_path("universes/x25.xml"));
    Spot corner = place_of(&page, "node[11]"), across = minus(place_of(&page, "node[12]"), corner);
    Spot down = minus(place_of(&page, "node[21]"), corner);
    assert_exactly(across.x * down.x + across.y * down.y, 0);
    assert_true(is_at(place_of(&page, "node[22]"), plus(corner, plus(across, down))));
    assert_true(is_at(minus(place_of(&page, "node[23]"), place_of(&page, "node[13]")), down));

    page = page_of(source_path("universes/small_network.xml"));
    assert_between(distance_to_segment(place_of(&page, "to_far"), place_of(&page, "hub"), place_of(&page, "far")), 0,
                   10);
    page = page_of(format("%s --places '{\"to_far\": [0, 0]}'", source_path("universes/small_network.xml")));
    assert_string_equal(string(find(&page, "parts", "name", "to_far"), "figure/shape/name"), "station");
}

/* With k = 4, and names that say nothing: 0 to 15 are hosts, then come 8 edge, 8 aggregation and 4 core switches. */
static const char *name_of(int node)
{
    return format("n%d", node * 7 % 36);
}

static void add_link(Text *links, int one, int other)
{
    text_format(links, "%s,%s,1Gbit/s,1ms\n", name_of(one), name_of(other));
}

static Spot site_of(const Page *map, int node)
{
    return spot_of(find(map, "nodes", "name", name_of(node)));
}

TEST(a_fat_tree_stands_in_its_tiers_with_each_pod_together)
{
    Text links = {test_arena()};
    text_add(&links, "from,to,rate,delay\n");
    for (int i = 0; i < 16; i++) {
        add_link(&links, i, 16 + i / 2);
        add_link(&links, 16 + i / 2, 24 + i / 4 * 2 + i % 2);
        add_link(&links, 24 + i / 2, 32 + i % 4);
    }
    succeed("orrery generate %s --gravity 1Mbit/s -o net", put_file("links.csv", text_string(&links)));
    Page map = {"the map", ask("topology net/network.xml")};
    for (int node = 1; node < 36; node++) {
        double rise = site_of(&map, node).y - site_of(&map, node - 1).y;
        assert_true(node == 16 || node == 24 || node == 32 ? rise > 0 : rise == 0);
    }
    for (int host = 0; host < 16; host++)
        assert_between(fabs(site_of(&map, host).x - site_of(&map, 24 + host / 4 * 2).x), 0, 2.5 * 70 + 1);
}
