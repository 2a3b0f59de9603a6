/* Where links name their own nodes, a name that is spelt differently once would make a new node. */
#include "base/folding.h"
#include "base/text.h"
#include "import/import.h"

#include <ctype.h>

enum { LONGEST_COMPARED = 64, SHORTEST_SLIP = 4 };

typedef struct NodeSpelling {
    const char *name;
    const char *neighbour; /* NULL if it has several */
    size_t mentions;
    Place place;
    const struct NodeSpelling *meant;
} NodeSpelling;

typedef struct {
    Import *import;
    Map names;
    VECTOR(NodeSpelling *) all;
} NodeSpellings;

static void note_mention(NodeSpellings *spellings, const char *name, const char *neighbour, Place place)
{
    Arena *arena = spellings->import->arena;
    NodeSpelling *spelling = map_get(&spellings->names, name);
    if (!spelling) {
        spelling = ARENA_NEW(arena, NodeSpelling, 1);
        *spelling = (NodeSpelling){name, neighbour, .place = place};
        map_put(arena, &spellings->names, name, spelling);
        if (strlen(name) <= LONGEST_COMPARED)
            PUSH(arena, spellings->all, spelling);
    }
    if (spelling->neighbour && !same(spelling->neighbour, neighbour))
        spelling->neighbour = NULL;
    spelling->mentions++;
}

/* What tells hostA from hostB, "spine a" from "spine b" and r1 from r2. */
static bool is_counter(const char *name, size_t at)
{
    unsigned char before = at ? (unsigned char)name[at - 1] : ' ', letter = (unsigned char)name[at];
    bool starts_word = !isalpha(before) || (islower(before) && isupper(letter));
    return isdigit(letter) || (isalpha(letter) && starts_word && !islower((unsigned char)name[at + 1]) &&
                               !(isupper(letter) && isupper((unsigned char)name[at + 1])));
}

static const char *after_character(const char *text)
{
    text += *text != '\0';
    while ((*text & 0xc0) == 0x80)
        text++;
    return text;
}

/* One character is added, left out or replaced, or two are swapped. Short names are all so alike. */
static bool differs_by_slip(const char *a, const char *b)
{
    if (strlen(a) < SHORTEST_SLIP && strlen(b) < SHORTEST_SLIP)
        return false;
    size_t at = 0;
    while (a[at] && a[at] == b[at])
        at++;
    while (at && (a[at] & 0xc0) == 0x80)
        at--;
    const char *rest = after_character(a + at), *other = after_character(b + at);
    if (same(rest, b + at))
        return !is_counter(a, at);
    if (same(a + at, other))
        return !is_counter(b, at);
    bool is_swap = a[at] && b[at] && a[at] == b[at + 1] && a[at + 1] == b[at] && same(a + at + 2, b + at + 2);
    return (same(rest, other) || is_swap) && !is_counter(a, at) && !is_counter(b, at);
}

/* Of two spellings, the one that is less likely meant. The order of the file plays no part. */
static bool is_rarer(const NodeSpelling *a, const NodeSpelling *b)
{
    if (!a->neighbour != !b->neighbour)
        return a->neighbour != NULL;
    if (a->mentions != b->mentions)
        return a->mentions < b->mentions;
    if (strlen(a->name) != strlen(b->name))
        return strlen(a->name) > strlen(b->name);
    return strcmp(a->name, b->name) > 0;
}

typedef struct {
    const NodeSpelling *twin;      /* the likeliest that differs only in case and spaces */
    const NodeSpelling *lookalike; /* one that differs by a slip */
    size_t lookalikes;
} Likeness;

static Likeness find_likeness(const NodeSpellings *spellings, const NodeSpelling *spelling)
{
    Likeness found = {0};
    for (size_t i = 0; i < spellings->all.count; i++) {
        const NodeSpelling *other = spellings->all.items[i];
        if (other == spelling || (spelling->neighbour && same(spelling->neighbour, other->name)))
            continue;
        if (same_when_folded(spelling->name, other->name)) {
            if (is_rarer(found.twin ? found.twin : spelling, other))
                found.twin = other;
        } else if (spelling->neighbour && differs_by_slip(spelling->name, other->name)) {
            found.lookalike = other;
            found.lookalikes++;
        }
    }
    return found;
}

/* Two leaves of one node that look alike are siblings, and so are many that do. */
static bool is_likely_slip(const NodeSpelling *spelling, Likeness likeness)
{
    const NodeSpelling *other = likeness.lookalike;
    return likeness.lookalikes == 1 && is_rarer(spelling, other) &&
           !(other->neighbour && same(other->neighbour, spelling->neighbour));
}

static void judge_spellings(const NodeSpellings *spellings)
{
    const Import *import = spellings->import;
    Cases mended = {0}, twins = {0}, slips = {0};
    for (size_t i = 0; i < spellings->all.count; i++) {
        NodeSpelling *spelling = spellings->all.items[i];
        Likeness likeness = find_likeness(spellings, spelling);
        const NodeSpelling *twin = likeness.twin;
        if (twin && spelling->neighbour && !import->lists_nodes && strlen(spelling->name) > 1) {
            spelling->meant = twin;
            cases_add(&mended, spelling->place,
                      arena_format(import->arena, "'%s' for '%s'", spelling->name, twin->name));
        } else if (twin) {
            cases_add(&twins, spelling->place,
                      arena_format(import->arena, "'%s' and '%s'", spelling->name, twin->name));
        } else if (is_likely_slip(spelling, likeness)) {
            cases_add(&slips, spelling->place,
                      arena_format(import->arena, "'%s' and '%s'", spelling->name, likeness.lookalike->name));
        }
    }
    cases_warn(import->diagnostics, &mended, "names that differ once in letter case or spaces are taken for one node");
    cases_warn(import->diagnostics, &twins, "names that differ only in letter case or spaces stay separate nodes");
    cases_warn(import->diagnostics, &slips,
               "names that are one slip apart stay separate nodes, though one may be misspelt");
}

static const char *meant_name(const NodeSpellings *spellings, const char *name)
{
    const NodeSpelling *spelling = map_get(&spellings->names, name);
    return spelling->meant ? spelling->meant->name : name;
}

void mend_node_spellings(Import *import)
{
    NodeSpellings spellings = {import};
    for (size_t i = 0; i < import->links.count; i++) {
        const ListedLink *link = &import->links.items[i];
        note_mention(&spellings, link->from, link->to, link->place);
        note_mention(&spellings, link->to, link->from, link->place);
    }
    if (spellings.all.count > (size_t)2 * LIMIT_NETWORK_NODES) /* it will be refused */
        return;
    judge_spellings(&spellings);
    for (size_t i = 0; i < import->links.count; i++) {
        ListedLink *link = &import->links.items[i];
        link->from = meant_name(&spellings, link->from);
        link->to = meant_name(&spellings, link->to);
    }
}
