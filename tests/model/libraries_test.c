/* Libraries: <import>, classes by path, and the fields that galaxies keep for themselves. */
#include "support/requests.h"
#include "support/simulate.h"

#include <orrery/job.h>

#define PORTS "<input name='in'/><output name='out'/>"

static void put(const char *path, const char *text)
{
    succeed("mkdir -p \"$(dirname %s)\"", path);
    put_file(path, text);
}

/* Jobs pass its blocks from `first` to `last`. */
static const char *galaxy(const char *name, const char *head, const char *chain)
{
    return format("<galaxy name='%s'>%s" PORTS
                  "%s<connect from='in' to='first'/><connect from='last' to='out'/></galaxy>",
                  name, head, chain);
}

static const char *wrapper(const char *name, const char *head, const char *inner)
{
    return galaxy(name, head, CHAIN(format("first %s", inner), "last Assign set='[]'"));
}

static const char *delay(const char *name, int seconds)
{
    return wrapper(name, "", format("Delay time='%ds'", seconds));
}

static const char *using(const char *head, const char *class)
{
    return format("%s%s", head, CHAIN("jobs Source interval='1s' limit='1'", format("it %s", class), "done Sink"));
}

static double latency(const char *head, const char *class)
{
    return metric(simulate(using(head, class)), "done.latency");
}

/* ---- Imports ---- */

TEST(a_class_comes_from_a_folder_from_a_file_or_by_its_path)
{
    put("lib/slow.xml", delay("slow", 3));
    put("lib/several.xml", format("<library>%s%s</library>", delay("one", 1), delay("two", 2)));
    put("lib/example.xml", "<universe stop='1s'><galaxy name='slow'/></universe>");
    assert_exactly(latency("<import src='lib'/>", "slow"), 3);
    assert_exactly(latency("<import src='lib/'/>", "two"), 2);
    assert_exactly(latency("<import src='lib/several.xml'/>", "one"), 1);
    assert_exactly(latency("", "lib/slow"), 3);
    assert_exactly(latency("", "lib/two"), 2);
    assert_contains(refusal(using("<import src='lib/several.xml'/>", "slow")), "add <import src=\"lib\"/>");
}

TEST(a_library_finds_its_own_siblings_imports_and_data_whatever_the_model_has)
{
    put("far/lib/outer.xml",
        galaxy("outer", "<import src='../base'/>", CHAIN("first sibling", "desk station service='1s'", "last based")));
    put("far/lib/sibling.xml", wrapper("sibling", "", "Delay time=\"empirical('times.csv')\""));
    put("far/lib/times.csv", "time (s)\n2\n2\n");
    put("far/base/based.xml", delay("based", 4));
    const char *rivals = format("%s%s%s", delay("sibling", 50), delay("based", 50), delay("station", 50));
    assert_exactly(latency(rivals, "far/lib/outer"), 7);
    assert_contains(refusal(using("<import src='far/lib'/>", "based")), "unknown class 'based'");
}

TEST(a_library_can_be_handed_a_class_of_the_model)
{
    put("lib/around.xml", wrapper("around", "<param name='kind' type='text'/>", "{kind}"));
    assert_exactly(latency(format("<import src='lib'/>%s", delay("mine", 2)), "around kind='mine'"), 2);
}

TEST(cycles_and_diamonds_of_imports_are_harmless)
{
    put("a/top.xml", wrapper("top", "<import src='../b'/><import src='.'/>", "middle"));
    put("a/bottom.xml", delay("bottom", 2));
    put("b/middle.xml", wrapper("middle", "<import src='../a'/><import src='../b/../a/bottom.xml'/>", "bottom"));
    assert_exactly(latency("<import src='a'/><import src='b'/><import src='./a'/>", "top"), 2);
    assert_lacks(take_messages(), "import");
}

TEST(a_name_from_two_imports_is_an_error_only_where_it_is_used)
{
    put("a/slow.xml", delay("slow", 1));
    put("b/all.xml", format("<library>%s%s</library>", delay("slow", 2), delay("other", 3)));
    const char *const orders[] = {"<import src='a'/><import src='b'/>", "<import src='b'/><import src='a'/>"};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        const char *messages = refusal(using(orders[i], "slow"));
        assert_contains(messages, "class=\"a/slow\"");
        assert_contains(messages, "class=\"b/slow\"");
        assert_exactly(latency(orders[i], "other"), 3);
        assert_exactly(latency(orders[i], "b/slow"), 2);
        assert_exactly(latency(format("%s%s", orders[i], delay("slow", 4)), "slow"), 4);
    }
}

TEST(an_import_may_take_a_built_in_name_without_changing_the_built_in_galaxies)
{
    put("lib/all.xml", format("<library>%s%s</library>", delay("Queue", 5), delay("FifoStation", 5)));
    assert_exactly(latency("<import src='lib'/>", "Queue"), 5);
    const char *model = using("<import src='lib'/>", "station service='1s'");
    assert_exactly(metric(simulate(model), "done.latency"), 1);
    assert_exactly(metric(simulate(model, .as_drawn = true), "done.latency"), 1);
}

TEST(mistakes_with_imports_are_named)
{
    put("lib/breaker.xml", delay("breaker", 1));
    put("torn/a.xml", "<galaxy name='a'>\n<star>");
    put("misspelt.xml", "<library><galxy name='a'/></library>");
    assert_contains(refusal(using("<import src='lib'/>", "braeker")), "did you mean 'breaker'?");
    assert_contains(refusal(using("", "lib/braeker")), "did you mean 'lib/breaker'?");
    assert_contains(refusal(using("", "none/breaker")), "there is no file none/breaker.xml");
    assert_contains(refusal("<import src='lbi'/>"), "model.xml:2: error: there is no folder or file 'lbi'");
    assert_contains(refusal("<import src=''/>"), "no folder or file");
    assert_contains(refusal("<import src='torn'/>"), "torn/a.xml:2");
    assert_contains(refusal("<import src='misspelt.xml'/>"), "did you mean 'galaxy'?");
}

TEST(imports_work_among_the_files_of_a_request)
{
    const json_t *answer = answer_to(
        0,
        format(
            "{`command`: `run`, `arguments`: [`my/m.xml`], `files`: {`my/m.xml`: `<universe stop='9s'>%s</universe>`, "
            "`lib/slow.xml`: `%s`}}",
            "<import src='../lib'/><star name='a' class='Source' interval='1s'/><star name='b' class='slow'/>"
            "<star name='c' class='Sink'/><connect from='a' to='b'/><connect from='b' to='c'/>",
            "<galaxy name='slow'>" PORTS "<star name='d' class='Delay' time='3s'/><connect from='in' to='d'/>"
            "<connect from='d' to='out'/></galaxy>"));
    assert_exactly(number(answer, "result/metrics/c.latency/value"), 3);
}

TEST(imported_files_are_inputs_that_commands_know_and_spare)
{
    put("lib/slow.xml", delay("slow", 3));
    put("own.xml",
        format("<universe stop='9s'><import src='lib'/><param name='n' value='1'/>%s</universe>",
               CHAIN("jobs Source interval='1s'", "it slow", "desk station service='0.1s' servers='n'", "done Sink")));
    assert_contains(succeed("orrery stars lib/slow"), "lib/slow (galaxy)");
    assert_contains(succeed("orrery schema own.xml"), "\"slow\"");
    assert_int_equal(shell("orrery run own.xml --format json -o lib/slow.xml").status, 1);
    assert_string_equal(get_file("lib/slow.xml"), delay("slow", 3));
    const char *sweep = "orrery sweep own.xml --vary n=1,0.5,2 --jobs 1 -o r.csv";
    shell("%s", sweep);
    assert_contains(shell("%s", sweep).err, "were taken");
    put("lib/slow.xml", delay("slow", 4));
    assert_lacks(shell("%s", sweep).err, "were taken");
}

/* ---- Fields ---- */

static const char *numbered(const char *pattern, int count)
{
    Text text = {test_arena()};
    for (int i = 1; i <= count; i++)
        for (const char *at = pattern; *at; at++)
            text_add(&text, *at == '#' ? format("%d", i) : format("%c", *at));
    return text_string(&text);
}

/* It counts a job's visits, and says what it found. */
static const char *counter(void)
{
    return galaxy("counter", "<field name='visits'/><metric name='most' from='last.max'/>",
                  CHAIN("first Assign set='[visits: job.visits + 1]'", "last Measure value='job.visits'"));
}

TEST(many_fields_survive_copies_forks_batches_calls_and_threads)
{
    enum { FIELDS = 40 };
    const char *model =
        format("%s%s%s<connect from='fork.out[0]' to='inner'/><connect from='inner.out[0]' to='call'/>"
               "<connect from='call.request' to='serve'/><connect from='far' to='call.reply'/>%s"
               "<connect from='pack.members' to='unpack.members'/>",
               numbered("<field name='f#'/>", FIELDS),
               CHAIN("jobs Source interval='1ms' limit='2000'",
                     format("mark Assign set='[%svalue: 0]'", numbered("f#: #, ", FIELDS)), "fork Fork copies='2'"),
               CHAIN("serve Assign set='[f40: 2 * job.f40]'", "far Delay time='1s'"),
               format("<star name='inner' class='Fork' copies='2'/>%s",
                      CHAIN("call Call", "pack Batch jobs='4'", "unpack Unbatch", "join Join", "rejoin Join",
                            "away Delay time='1s'", format("sum Measure value='%s0'", numbered("job.f# + ", FIELDS)),
                            "log Recorder file='jobs.csv'")));
    const Results *results = simulate(model, .study.run = {.threads = 2, .output_folder = "."});
    assert_exactly(metric(results, "sum.count"), 2000);
    assert_exactly(metric(results, "sum.min"), FIELDS * (FIELDS + 1) / 2.0 + FIELDS);
    assert_exactly(metric(results, "sum.max"), metric(results, "sum.min"));
    assert_contains(get_file("jobs.csv"), ",38,39,80\n");
}

TEST(a_long_particle_that_is_used_again_starts_at_0_in_every_region)
{
    const char *model =
        format("%s%s", numbered("<field name='f#'/>", 20),
               CHAIN("jobs Source interval='20us'", "mark Assign set='[f20: job.f20 + 1]'", "wire Delay time='10ms'",
                     "desk station service='1us'", "seen Measure value='job.f20'"));
    const Results *results = simulate(model, .stop = "4s", .study.run = {.threads = 2, .particle_limit = 200000});
    assert_true(results->spread.regions > 1);
    assert_exactly(metric(results, "seen.min"), 1);
    assert_exactly(metric(results, "seen.max"), 1);
}

TEST(forks_nest_five_deep_however_many_fields_there_are)
{
    for (int fields = 0; fields <= 7; fields++) {
        const char *model = format("%s<star name='jobs' class='Source' interval='1s' limit='1'/><star name='fork' "
                                   "class='Fork' count='5' copies='2'/>"
                                   "<star name='join' class='Join' count='5'/><star name='done' class='Sink'/><connect "
                                   "from='jobs' to='fork[0]'/>"
                                   "<for var='i' from='1' to='4'><connect from='fork[i - 1].out[0]' "
                                   "to='fork[i]'/><connect from='join[i]' to='join[i - 1]'/></for>"
                                   "<connect from='fork[4].out[0]' to='join[4]'/><connect from='join[0]' to='done'/>",
                                   numbered("<field name='f#'/>", fields));
        assert_exactly(metric(simulate(model), "done.count"), 1);
    }
}

TEST(each_instance_has_its_own_fields_which_last_while_the_job_is_away)
{
    const Results *results = simulate(
        format("<field name='visits'/>%s%s<connect from='again.else' to='own'/><connect from='again.out' to='a'/>"
               "<star name='own' class='Measure' value='job.visits'/>",
               counter(),
               CHAIN("jobs Source interval='1s' limit='1'", "mark Assign set='[visits: 7]'", "a counter", "b counter",
                     "wait Delay time='1s'", "again If test='job.age &lt; 3s'")));
    assert_exactly(metric(results, "a.most"), 3);
    assert_exactly(metric(results, "b.most"), 3);
    assert_exactly(metric(results, "own.mean"), 7);
}

TEST(an_imported_machine_has_its_own_fields_too)
{
    put("lib/watch.xml",
        "<machine name='watch' start='on'><field name='seen' unit='s'/>" PORTS
        "<input name='back'/><output name='done'/><state name='on'><on input='in' set='[job.seen: now]' send='out'/>"
        "<on input='back' set='[job.value: (now - job.seen) / 1s]' send='done'/></state></machine>");
    const Results *results = simulate(format("<import src='lib'/><field name='seen'/>%s<connect from='away' "
                                             "to='it.back'/><connect from='it.done' to='took'/>"
                                             "<star name='took' class='Measure' value='job.value + job.seen'/>",
                                             CHAIN("jobs Source interval='1s'", "it watch", "away Delay time='3s'")));
    assert_exactly(metric(results, "took.mean"), 3);
}

TEST(what_is_handed_to_a_galaxy_means_the_fields_of_whoever_wrote_it)
{
    const char *inner = galaxy("inner", "<field name='x'/><param name='read'/><param name='change'/>",
                               CHAIN("first Assign set='[x: 100]'", "theirs Measure value='read'",
                                     "edit Assign set='change'", "last Measure value='job.x'"));
    const Results *results =
        simulate(format("<field name='x'/>%s%s", inner,
                        CHAIN("jobs Source interval='1s'", "mark Assign set='[x: 1]'",
                              "it inner read='job.x' change='[x: 2]'", "after Measure value='job.x'")));
    assert_exactly(metric(results, "it.theirs.mean"), 1);
    assert_exactly(metric(results, "it.last.mean"), 100);
    assert_exactly(metric(results, "after.mean"), 2);
}

TEST(galaxies_can_share_a_field_if_they_agree_on_its_unit)
{
    const char *field = "<field name='start' unit='s' shared='true'/>";
    const char *model =
        format("%s%s%s", wrapper("stamp", field, "Assign set='[start: now]'"),
               wrapper("watch", field, "Measure value='now - job.start'"),
               CHAIN("jobs Source interval='1s'", "a stamp", "wait Delay time='2s'", "b watch", "done Sink"));
    assert_exactly(metric(simulate(model), "b.first.mean"), 2);
    assert_contains(refusal(format("<field name='start'/>%s", model)), "the shared field 'start' is a time here");
}

static const char *row_of_counters(int count, const char *end)
{
    return format(
        "%s<star name='jobs' class='Source' interval='1s' limit='1'/><star name='stage' class='counter' count='%d'/>"
        "<connect from='jobs' to='stage[0]'/><metric name='most' value='max(stage[*].most)'/>"
        "<for var='i' from='1' to='%d'><connect from='stage[i - 1]' to='stage[i]'/></for>%s",
        counter(), count, count - 1, end);
}

TEST(a_long_array_takes_turns_with_one_set_of_words)
{
    const Results *results = simulate(row_of_counters(1000, ""));
    assert_exactly(metric(results, "most"), 1);
    assert_int_equal(results->model->graph.field_words, 2);
}

TEST(a_job_that_returns_to_an_element_of_a_long_array_draws_a_warning)
{
    const char *back = "<star name='back' class='Delay' time='6s'/><connect from='stage[1]' to='back'/><connect "
                       "from='back' to='stage[0]'/>";
    assert_exactly(metric(simulate(row_of_counters(8, back)), "stage[0].most"), 2);
    assert_lacks(take_messages(), "came back");
    simulate(row_of_counters(9, back));
    assert_contains(take_messages(), "stage[0].first: a job came back with 'visits' at 0");
}

TEST(a_recorder_writes_the_fields_of_the_galaxies_around_it)
{
    const char *logger =
        galaxy("logger", "<field name='own'/>", CHAIN("first Assign set='[own: 7]'", "last Recorder file='jobs.csv'"));
    simulate(using(format("<field name='all'/>%s", logger), "logger"), .study.run.output_folder = ".");
    assert_contains(get_file("jobs.csv"), ",value,all,own\n");
    assert_contains(get_file("jobs.csv"), ",0,7\n");
}

TEST(a_job_has_room_for_400_fields)
{
    simulate(using(numbered("<field name='f#'/>", 400), "Batch jobs='1'"));
    assert_contains(refusal(numbered("<field name='f#'/>", 401)), "room for 400");
    assert_contains(refusal(using(format("%s%s", numbered("<field name='f#'/>", 400), counter()), "counter")),
                    "room for 400");
}

/* It makes its particle before the run knows how long particles are. */
typedef struct {
    OrrOutput out;
    OrrParticle *job;
} Early;

static void make_early(void *star)
{
    orr_release(star, orr_particle(star));
    ((Early *)star)->job = orr_particle(star);
}

static void send_copies(void *star)
{
    Early *self = star;
    orr_send(&self->out, orr_copy(star, self->job));
    orr_send(&self->out, self->job);
}

static void register_early(OrrRegistry *registry)
{
    static const OrrOutputPort outputs[] = {{"out", ORR_FIELD(Early, out)}};
    static const OrrStarClass early = {"Early", .size = sizeof(Early), .outputs = {outputs, 1, sizeof *outputs},
                                       .setup = make_early, .start = send_copies};
    orr_register_star(registry, &early);
}

TEST(a_particle_that_is_made_in_setup_has_room_for_everything)
{
    for (int fields = 0; fields <= 12; fields += 4) {
        const char *model =
            format("%s%s<connect from='fork.out[0]' to='join'/>%s", numbered("<field name='f#'/>", fields),
                   CHAIN("early Early", "fork Fork copies='2'"), CHAIN("join Join", "done Sink"));
        assert_exactly(metric(simulate(model, .register_more = register_early), "done.count"), 2);
    }
}
