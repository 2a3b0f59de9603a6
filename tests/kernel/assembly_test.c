/* An object that stars put together, and that is completed once. */
#include "support/simulate.h"

#include <orrery/wiring.h>

typedef struct {
    double weight;
    OrrAnswer share;
    double seen_after_setup;
} Member;

typedef struct {
    VECTOR(Member *) members;
    double completions;
} Club;

static void share_out(void *assembly)
{
    Club *club = assembly;
    double total = 0;
    for (size_t i = 0; i < club->members.count; i++)
        total += club->members.items[i]->weight;
    if (total == 0)
        orr_fail(club->members.items[0], NULL, "nobody has any weight");
    for (size_t i = 0; i < club->members.count; i++) {
        Member *member = club->members.items[i];
        member->share = orr_answer(member->weight / total, (OrrBasis){ORR_EXACT, "by weight"});
    }
    club->completions++;
}

static Club *club_of(void *star)
{
    return orr_assembly(star, "club", sizeof(Club), share_out);
}

static void join(void *star)
{
    Member *self = star;
    if (self->weight < 0)
        orr_fail(star, "weight", "too light");
    Club *club = club_of(star);
    STAR_PUSH(star, club->members, self);
}

static void look(void *star)
{
    ((Member *)star)->seen_after_setup = club_of(star)->completions;
}

static void join_late(void *star)
{
    club_of(star);
}

static const OrrStarClass member = {
    .name = "Member",
    .size = sizeof(Member),
    .params = ORR_PARAMS({"weight", ORR_FIELD(Member, weight)}),
    .metrics = ORR_METRICS({"share", ORR_FIELD(Member, share)}, {"completions", ORR_FIELD(Member, seen_after_setup)}),
    .setup = join,
    .after_setup = look,
};
static const OrrStarClass latecomer = {.name = "Latecomer", .start = join_late};

static void register_club(OrrRegistry *registry)
{
    orr_register_star(registry, &member);
    orr_register_star(registry, &latecomer);
}

static const char *pair(double first, double second)
{
    return format("<star name='a' class='Member' weight='%g'/><star name='b' class='Member' weight='%g'/>", first,
                  second);
}

TEST(it_is_completed_once_between_the_setups_and_after_setup)
{
    const Results *results = simulate(pair(1, 3), .register_more = register_club);
    assert_exactly(metric(results, "a.share"), 0.25);
    assert_exactly(metric(results, "a.completions"), 1);
    assert_exactly(metric(results, "b.completions"), 1);
    Metric share;
    assert_true(catalog_find(results->catalog, "b.share", &share));
    assert_string_equal(results->notes[share.slot], "exact: by weight");
}

TEST(it_is_not_completed_after_a_setup_has_failed)
{
    assert_contains(refusal(pair(0, 0), .register_more = register_club), "nobody has any weight");
    const char *message = refusal(pair(0, -1), .register_more = register_club);
    assert_contains(message, "too light");
    check_contains(message, "nobody", false, __FILE__, __LINE__);
}

TEST(it_is_refused_once_the_run_has_started)
{
    assert_contains(refusal("<star name='a' class='Latecomer'/>", .register_more = register_club), "only in setup");
}
