/* A film has each job in one place, and as many in each block as the block itself counts. */
#include "pictures/film/film.h"

#include "builtin.h"
#include "pictures/diagram/diagram.h"
#include "study/owned.h"
#include "support/program.h"

#include <glob.h>

enum { MOVES = 3000 };

static const Model *drawn(const char *path)
{
    OrrRegistry *registry = registry_create(test_arena(), test_diagnostics());
    register_builtin_stars(registry);
    LoadOptions options = {path, .registry = registry, .as_drawn = true};
    const Model *model = model_load_into(test_arena(), &options, test_diagnostics());
    if (!model)
        fail_msg("%s", take_messages());
    return model;
}

static const Film *film_of(const Model *model, const Block *galaxy, OrrTime from)
{
    Film *film = ARENA_NEW(test_arena(), Film, 1);
    *film = (Film){test_arena(), test_diagnostics(), model, galaxy, from, MOVES};
    assert_true(film_start(film));
    while (!film->is_complete)
        assert_true(film_advance(film, INFINITY));
    return film;
}

/* By job: its last move, or NULL. */
typedef struct {
    const Move **of;
    size_t count;
} Whereabouts;

static Whereabouts whereabouts_for(const Film *film)
{
    size_t count = 1;
    for (size_t i = 0; i < film->moves.count; i++)
        count = film->moves.items[i].job >= count ? (size_t)film->moves.items[i].job + 1 : count;
    return (Whereabouts){ARENA_NEW(test_arena(), const Move *, count), count};
}

static void check_follows(const Film *film, const Move *last, const Move *move)
{
    const Block *place = last ? last->block : NULL;
    if (move->kind == MOVE_PRESENT || move->kind == MOVE_CREATED) {
        assert_null(last);
    } else if (move->kind == MOVE_SENT) {
        assert_ptr_equal(move->wire->from.block, place ? place : film->galaxy);
        assert_ptr_equal(move->wire->to.block, move->block ? move->block : film->galaxy);
    } else {
        assert_non_null(place);
        assert_ptr_equal(move->block, move->kind == MOVE_ENDED ? NULL : place);
    }
    if (place && last->kind != MOVE_PRESENT)
        assert_int_equal(last->state == JOB_PASSING, last->time == move->time);
}

static size_t check_galaxy(const Model *model, const Block *galaxy)
{
    const Film *film = film_of(model, galaxy, 0);
    Whereabouts jobs = whereabouts_for(film);
    for (size_t i = 0; i < film->moves.count; i++) {
        const Move *move = &film->moves.items[i];
        assert_true(i == 0 || move[-1].time <= move->time);
        check_follows(film, jobs.of[move->job], move);
        jobs.of[move->job] = move;
    }
    return film->moves.count;
}

TEST(in_every_universe_a_job_moves_on_only_from_where_it_is)
{
    glob_t found;
    assert_int_equal(glob(source_path("universes/*.xml"), 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const Model *model = drawn(found.gl_pathv[i]);
        const Block *universe = model->graph.universe;
        assert_true(check_galaxy(model, universe) > 0 || universe->connection_count == 0);
        size_t child = 0;
        while (child < universe->child_count && universe->children[child]->connection_count == 0)
            child++;
        if (child < universe->child_count)
            check_galaxy(model, universe->children[child]);
    }
    globfree(&found);
}

static double count_in(Whereabouts jobs, const char *block, JobState state)
{
    double count = 0;
    for (size_t i = 0; i < jobs.count; i++)
        count += jobs.of[i] && jobs.of[i]->block && same(jobs.of[i]->block->path, block) && jobs.of[i]->state == state;
    return count;
}

static size_t slot_of(const Catalog *catalog, const char *owner, const char *name)
{
    size_t i = 0;
    while (!same(catalog_metric(catalog, i).owner, owner) || !same(catalog_metric(catalog, i).name, name) ||
           catalog_metric(catalog, i).label)
        assert_true(++i < catalog_count(catalog));
    return catalog_metric(catalog, i).slot;
}

/* Against a second run, which stops at each instant to be read. */
static void check_levels(const Film *film, const char *queue, const char *server)
{
    Run *run = run_create_in(test_arena(), film->model, (RunOptions){0}, test_diagnostics());
    const Catalog *catalog = catalog_create_in(test_arena(), film->model, run, test_diagnostics());
    size_t waiting = slot_of(catalog, "desk.queue", "queue_length"), busy = slot_of(catalog, "desk.server", "busy");
    double *readings = ARENA_NEW(test_arena(), double, run_reading_count(run)), longest = 0;
    Whereabouts jobs = whereabouts_for(film);
    for (size_t i = 0; i < film->moves.count; i++) {
        const Move *move = &film->moves.items[i];
        jobs.of[move->job] = move;
        if (i + 1 < film->moves.count && move[1].time == move->time)
            continue;
        assert_true(run_until(run, move->time) && run_read_instant(run, readings));
        assert_exactly(count_in(jobs, queue, JOB_WAITING), readings[waiting]);
        assert_exactly(count_in(jobs, server, JOB_IN_SERVICE), readings[busy]);
        longest = fmax(longest, readings[waiting]);
    }
    assert_true(longest > 1);
}

TEST(the_jobs_in_a_station_are_as_many_as_its_queue_and_its_server_count)
{
    static const char *const stations[] = {"", "servers='2' buffer='3'", "discipline='lifo' preemptive='true'",
                                           "patience='exponential(2s)'", "discipline='random' buffer='80'"};
    for (size_t i = 0; i < COUNT_OF(stations); i++) {
        const Model *model = drawn(put_file(
            "m.xml", format("<universe stop='1h'><star name='in' class='Source' interval='exponential(1s)'/>"
                            "<star name='desk' class='station' service='exponential(1.2s)' %s/>"
                            "<star name='again' class='Delay' time='exponential(3s)'/>"
                            "<star name='way' class='Branch' weights='[1, 2]'/><star name='done' class='Sink'/>"
                            "<connect from='in' to='desk'/><connect from='desk' to='way'/>"
                            "<connect from='way.out[0]' to='again'/><connect from='again' to='desk'/>"
                            "<connect from='way.out[1]' to='done'/></universe>",
                            stations[i])));
        const Block *universe = model->graph.universe;
        for (int start = 0; start <= 300; start += 300) {
            OrrTime from = graph_ticks(&model->graph, start);
            check_levels(film_of(model, universe, from), "desk", "desk");
            check_levels(film_of(model, block_at(universe, "desk"), from), "desk.queue", "desk.server");
        }
    }
}

/* Each move as "time job move block state". */
static const char *story_of(const char *body, const char *options)
{
    put_file("story.xml", format("<universe stop='9s'>%s</universe>", body));
    const json_t *moves = member(ask(format("film story.xml %s", options)), "moves");
    Text story = {test_arena()};
    for (size_t i = 0; i < json_array_size(moves); i++) {
        const json_t *move = json_array_get(moves, i);
        text_format(&story, "%g %g %s", number(move, "time"), number(move, "job"), string(move, "move"));
        if (json_is_string(member(move, "block")))
            text_format(&story, " %s %s", string(move, "block"), string(move, "state"));
        text_add(&story, "\n");
    }
    return text_string(&story);
}

#define EVERY_SECOND "<star name='in' class='Source' interval='1s'/><star name='done' class='Sink'/>"
#define FULL_DESK                                                                \
    EVERY_SECOND "<star name='desk' class='station' service='2.5s' buffer='1'/>" \
                 "<connect from='in' to='desk'/><connect from='desk' to='done'/>"

TEST(a_job_that_finds_no_room_is_dropped_and_never_waits)
{
    const char *story = story_of(FULL_DESK, "");
    assert_contains(story, "2 2 created in passing\n2 2 sent desk waiting\n"
                           "3 3 created in passing\n3 3 sent desk passing\n3 3 dropped desk passing\n3 3 ended\n"
                           "3.5 1 sent done passing\n");
    assert_contains(story, "3.5 2 shifted desk in service\n");
    assert_contains(story_of(FULL_DESK "<connect from='desk.dropped' to='done'/>", ""),
                    "3 3 dropped desk passing\n3 3 sent done passing\n3 3 ended\n");
}

TEST(a_later_film_of_a_galaxy_starts_with_the_jobs_that_are_there_and_shows_no_signals)
{
    assert_string_equal(story_of(FULL_DESK, "--block desk --from 3.2s --moves 1"),
                        "3.2 1 present desk.server in service\n3.2 2 present desk.queue waiting\n"
                        "3.5 1 sent\n3.5 2 sent desk.server in service\n");
    assert_exactly(number(ask("film story.xml --block desk --from 3.2s --moves 1"), "next"), 4);
    assert_true(isnan(number(ask("film story.xml"), "next")));
}

TEST(a_copy_is_a_job_of_its_own_and_a_delayed_job_stays_in_its_delay)
{
    const char *story =
        story_of(EVERY_SECOND "<star name='way' class='Delay' time='0.5s'/><connect from='in' to='way'/>"
                              "<connect from='in' to='done'/><connect from='way' to='done'/>",
                 "--moves 6");
    assert_string_equal(story, "1 1 created in passing\n1 1 sent done passing\n1 2 created in passing\n"
                               "1 2 sent way held\n1 1 ended\n1.5 2 sent done passing\n1.5 2 ended\n");
}

TEST(what_cannot_be_filmed_is_refused)
{
    assert_contains(complaint(2, "film m.xml --from 2h"), "outside the run");
    assert_contains(complaint(2, "film m.xml --method analytic"), "only a simulation");
    assert_contains(complaint(1, "film m.xml --block dsk"), "desk");
    assert_contains(complaint(1, "film m.xml --set load=50 --from 1000s"), "too many jobs at once");
    put_file("crowd.xml", "<universe stop='1s'><star name='all' class='Population' users='30000' think='0s'/>"
                          "<star name='way' class='Delay' time='1s'/><connect from='all' to='way'/>"
                          "<connect from='way' to='all'/></universe>");
    assert_contains(complaint(1, "film crowd.xml"), "too many jobs at once");
}
