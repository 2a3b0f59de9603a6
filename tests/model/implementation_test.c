/* Stars that take their interface from the class that they implement. */
#include "builtin.h"
#include "model/implementation.h"
#include "support/simulate.h"

/* It reports what it was given. */
typedef struct {
    double speed, slip, jam;
    unsigned colour;
    OrrGauge seen;
} Echo;

static void echo(void *star)
{
    Echo *self = star;
    self->seen.value = self->speed;
}

#define ECHO .size = sizeof(Echo), .setup = echo
#define BOUND_SPEED "speed", ORR_FIELD(Echo, speed)

static const OrrStarClass belt = {
    "Belt", ECHO, .symbol = "delay",
    .params = ORR_PARAMS({BOUND_SPEED, "1/s", "2/s", "(0, 10]", "How fast"},
                         {"colour", ORR_FIELD(Echo, colour), .value = "red", .choices = "red blue"},
                         {"slip", ORR_FIELD(Echo, slip), .value = "0"}, {"jam", ORR_FIELD(Echo, jam), .value = "0"}),
    .metrics = ORR_METRICS({"seen", ORR_FIELD(Echo, seen), .unit = "1/s", .doc = "What it was given"})};

static const OrrStarClass analytic_belt = {"AnalyticBelt",
                                           ECHO,
                                           .methods = ORR_ANALYTIC,
                                           .implements = "Belt",
                                           .bindings =
                                               ORR_BINDINGS({BOUND_SPEED, .note = "its mean"}, ORR_IRRELEVANT("colour"),
                                                            ORR_IGNORED("slip", "a slip of {} is taken as none")),
                                           .metrics = ORR_METRICS({"seen", ORR_FIELD(Echo, seen)})};

static const char conveyor[] = "<galaxy name='conveyor'><param name='speed' value='3/s' range='(0, 5]'/>"
                               "<param name='spare' value='none'/><metric name='seen' value='0'/></galaxy>";

static const OrrStarClass fast_conveyor = {"FastConveyor", ECHO, .implements = "conveyor",
                                           .bindings = ORR_BINDINGS({BOUND_SPEED}),
                                           .metrics = ORR_METRICS({"seen", ORR_FIELD(Echo, seen)})};

static const OrrStarClass old_belt = {"OldBelt",
                                      ECHO,
                                      .methods = ORR_TFA,
                                      .replaces = "Belt",
                                      .params = ORR_PARAMS({BOUND_SPEED, "1/s"}),
                                      .metrics = ORR_METRICS({"seen", ORR_FIELD(Echo, seen)})};

static const OrrStarClass misspelt = {"Misspelt", ECHO, .implements = "conveyor", .methods = ORR_TFA,
                                      .bindings = ORR_BINDINGS({"sped", ORR_FIELD(Echo, speed)})};
static const OrrStarClass orphan = {"Orphan", ECHO, .implements = "Nothing"};

static void register_belts(OrrRegistry *registry)
{
    const OrrStarClass *const stars[] = {&analytic_belt, &belt, &fast_conveyor, &old_belt, &misspelt, &orphan};
    for (size_t i = 0; i < COUNT_OF(stars); i++)
        orr_register_star(registry, stars[i]);
    orr_register_galaxy(registry, "conveyor", conveyor);
}

#define BLOCK(class, attributes) "<star name='b' class='" class "' " attributes "/>", .register_more = register_belts
#define ANALYTIC .method = ORR_ANALYTIC

static const OrrStarClass *running(const Model *model)
{
    return block_child(model->graph.universe, "b")->star;
}

TEST(a_stand_in_gets_the_default_unit_and_range_of_the_class_that_it_implements)
{
    assert_string_equal(running(load(BLOCK("Belt", ""), ANALYTIC))->name, "AnalyticBelt");
    assert_exactly(metric(simulate(BLOCK("Belt", "speed='60/min'"), ANALYTIC), "b.seen"), 1);
    assert_exactly(metric(simulate(BLOCK("AnalyticBelt", ""), ANALYTIC), "b.seen"), 2);
    assert_contains(refusal(BLOCK("AnalyticBelt", "speed='11/s'"), ANALYTIC), "at most 10");
}

TEST(a_stand_in_gets_the_docs_and_symbol_of_the_class_that_it_implements)
{
    const OrrStarClass *star = running(load(BLOCK("AnalyticBelt", ""), ANALYTIC));
    assert_string_equal(star->params.items[0].doc, "How fast. Here: its mean");
    assert_string_equal(star->metrics.items[0].doc, "What it was given");
    assert_string_equal(star->metrics.items[0].unit, "1/s");
    assert_string_equal(star->symbol, "delay");
}

TEST(an_irrelevant_parameter_is_checked_and_changes_nothing)
{
    assert_exactly(metric(simulate(BLOCK("Belt", "colour='blue'"), ANALYTIC), "b.seen"), 2);
    assert_string_equal(take_messages(), "");
    assert_contains(refusal(BLOCK("AnalyticBelt", "colour='green'"), ANALYTIC), "it is one of: red blue");
}

TEST(an_ignored_parameter_draws_one_warning_however_many_blocks_set_it)
{
    assert_exactly(metric(simulate(BLOCK("Belt", "count='3' slip='0.5'"), ANALYTIC), "b[2].seen"), 2);
    assert_string_equal(take_messages(), "model.xml:2: warning: b[0]: a slip of 0.5 is taken as none\n");
}

TEST(a_parameter_without_a_binding_is_refused_when_it_is_set)
{
    assert_contains(refusal(BLOCK("Belt", "jam='1'"), ANALYTIC), "no formula for Belt with jam=\"1\"");
    assert_contains(refusal(BLOCK("AnalyticBelt", "jam='1'"), ANALYTIC), "unknown parameter 'jam'");
}

TEST(a_star_that_implements_a_galaxy_is_its_twin)
{
    assert_exactly(metric(simulate(BLOCK("conveyor", "")), "b.seen"), 3);
    assert_exactly(metric(simulate(BLOCK("FastConveyor", "")), "b.seen"), 3);
    assert_null(running(load(BLOCK("conveyor", ""), .as_drawn = true)));
    assert_null(running(load(BLOCK("conveyor", "spare='1'"))));
}

TEST(a_users_galaxy_hides_a_registered_one_and_has_its_twin_only_if_it_is_a_copy)
{
    put_file("conveyor.xml", "<galaxy name='conveyor'><param name='speed' value='4/s'/></galaxy>");
    assert_null(running(load(BLOCK("conveyor", ""))));
    assert_exactly(metric(simulate(BLOCK("FastConveyor", "")), "b.seen"), 3);
    put_file("conveyor.xml", conveyor);
    assert_non_null(running(load(BLOCK("conveyor", ""))));
}

TEST(a_twin_that_is_named_directly_has_its_galaxys_stand_ins)
{
    const char *link = "<star name='b' class='Link' rate='1Mbit/s'/>";
    assert_string_equal(running(load(link, ANALYTIC))->name, "AnalyticLink");
    assert_string_equal(running(load(link, .method = ORR_TFA))->name, "TfaLink");
    assert_contains(refusal("<star name='b' class='AnalyticLink' rate='1Mbit/s'/>"), "cannot be simulated");
}

TEST(a_star_with_parameters_of_its_own_still_replaces_a_class)
{
    assert_string_equal(running(load(BLOCK("Belt", ""), .method = ORR_TFA))->name, "OldBelt");
}

TEST(a_binding_or_a_class_that_does_not_exist_is_a_fault_of_the_descriptor)
{
    assert_contains(refusal(BLOCK("Misspelt", "")), "'sped' is no parameter of conveyor");
    assert_contains(refusal(BLOCK("Orphan", "")), "'Nothing' is no star or galaxy");
}

TEST(every_built_in_star_fits_the_interface_that_it_implements)
{
    OrrRegistry *registry = registry_create(test_arena(), test_diagnostics());
    register_builtin_stars(registry);
    Library library = {test_arena(), test_diagnostics(), .registry = registry};
    for (size_t i = 0; i < registry->stars.count; i++)
        if (!star_completed(&library, registry->stars.items[i]))
            fail_msg("%s", take_messages());
}
