/* JMT's models, imported and held to formulas. */
#include "builtin.h"
#include "import/jmt.h"
#include "support/simulate.h"

/* ---- JMT's XML. Java's packages are left out of the class names. ---- */

static const char *value(const char *name, const char *text)
{
    return format("<subParameter name='%s'><value>%s</value></subParameter>", name, text);
}

static const char *part(const char *type, const char *inner)
{
    return format("<subParameter classPath='jmt.%s' name='%s'>%s</subParameter>", type, type, inner);
}

static const char *parameter(const char *name, const char *inner)
{
    return format("<parameter name='%s'>%s</parameter>", name, inner);
}

static const char *setting(const char *name, int number)
{
    return parameter(name, format("<value>%d</value>", number));
}

/* The arguments are names and values in turn. */
static const char *distribution(const char *type, const char *arguments)
{
    Text text = {test_arena()};
    char *words = arena_string(test_arena(), arguments);
    for (const char *name = NULL; (name = strsep(&words, " ")) && words;)
        text_add(&text, value(name, strsep(&words, " ")));
    return format("%s%s", part(type, ""), part("Par", text_string(&text)));
}

static const char *law(const char *type, const char *arguments)
{
    return part("ServiceTimeStrategy", distribution(type, arguments));
}

static const char *rate(double lambda)
{
    return law("Exponential", format("lambda %.17g", lambda));
}

static const char *both(const char *first, const char *second)
{
    return format("<refClass>A</refClass>%s<refClass>B</refClass>%s", first, second);
}

#define NEVER part("ServiceTimeStrategy", "<value>null</value>")
#define RANDOM part("RandomStrategy", "")
#define TUNNEL "<section className='ServiceTunnel'/>"

static const char *section(const char *name, const char *inner)
{
    return format("<section className='%s'>%s</section>", name, inner);
}

static const char *node(const char *name, const char *first, const char *second, const char *third)
{
    return format("<node name='%s'>%s%s%s</node>\n", name, first, second, third);
}

/* Two strategies are enough for every model here, as those beyond the classes are not read. */
static const char *router(const char *strategy)
{
    return section("Router", parameter("RoutingStrategy", format("%s%s", strategy, strategy)));
}

static const char *source(const char *laws)
{
    return node("in", section("RandomSource", parameter("ServiceStrategy", laws)), TUNNEL, router(RANDOM));
}

static const char *station(const char *name, const char *queue, const char *laws)
{
    return node(name, section("Queue", queue), section("Server", parameter("ServiceStrategy", laws)), router(RANDOM));
}

static const char *delay(const char *name, const char *laws)
{
    return node(name, section("Queue", ""), section("Delay", parameter("ServiceStrategy", laws)), router(RANDOM));
}

static const char *limited(int size, const char *rule)
{
    return format("%s%s", setting("size", size), parameter("dropStrategies", value("dropStrategy", rule)));
}

static const char *measure(const char *name, const char *type, const char *at, const char *job_class)
{
    return format("<measure name='%s' type='%s' nodeType='%s' referenceNode='%s' referenceUserClass='%s'/>\n", name,
                  type, same(at, "region") ? "region" : "station", at, job_class);
}

/* "a>b>c d>e" */
static const char *links(const char *paths)
{
    Text text = {test_arena()};
    char *words = arena_string(test_arena(), paths);
    for (char *path = NULL; (path = strsep(&words, " "));)
        for (const char *from = strsep(&path, ">"), *to = NULL; (to = strsep(&path, ">")); from = to)
            text_format(&text, "<connection source='%s' target='%s'/>\n", from, to);
    return text_string(&text);
}

#define OPEN "<userClass name='A' type='open'/>\n"
#define TWO_OPEN "<userClass name='A' type='open' priority='1'/><userClass name='B' type='open' priority='0'/>\n"
#define CLOSED(customers, at) \
    "<userClass name='A' type='closed' customers='" #customers "' referenceSource='" at "'/>\n"
#define SINK "<node name='out'><section className='JobSink'/></node>\n"
#define SIM(...) sim_of((const char *[]){__VA_ARGS__, NULL})

static const char *sim_of(const char *const *parts)
{
    Text text = {test_arena()};
    for (; *parts; parts++)
        text_add(&text, *parts);
    return format("<sim>\n%s</sim>", text_string(&text));
}

static const char *one_station(const char *arrivals, const char *queue, const char *service, const char *more)
{
    return SIM(OPEN, source(arrivals), station("desk", queue, service), SINK, links("in>desk>out"), more);
}

/* ---- Importing ---- */

static bool try_import(const char *text, ImportedModel *imported)
{
    OrrRegistry *registry = registry_create(test_arena(), test_diagnostics());
    register_builtin_stars(registry);
    JmtFile file = {"old.jsimg", text, "new.xml", "old.jsimg", "new.xml", registry};
    return jmt_import(imported, &file, test_arena(), test_diagnostics());
}

static ImportedModel imported(const char *text)
{
    ImportedModel model = {0};
    if (!try_import(text, &model))
        fail_msg("%s", take_messages());
    put_file("new.xml", model.text);
    return model;
}

static const char *refused(const char *text)
{
    assert_false(try_import(text, &(ImportedModel){0}));
    return take_messages();
}

static const Results *by_theory(const char *text)
{
    imported(text);
    return simulate("new.xml", .method = ORR_ANALYTIC);
}

static const Results *by_simulation(const char *text)
{
    imported(text);
    return simulate("new.xml", .stop = "30000s", .warmup = "500s");
}

static double measured(const Results *results, const char *name)
{
    return metric(results, format("measure[%s]", name));
}

/* Within four standard errors, which must be small enough to tell something. */
static void assert_measures(const Results *results, const char *name, double want)
{
    double margin = 2 * metric_ci95(results, format("measure[%s]", name));
    assert_between(margin, 0, 0.15 * want);
    assert_within(measured(results, name), want, margin);
}

TEST(each_distribution_has_the_mean_and_variance_of_its_arguments_in_jmt)
{
    static const struct {
        const char *type, *arguments;
        double mean, variance;
    } laws[] = {
        {"Exponential", "lambda 3", 1 / 3.0, 1 / 9.0},
        {"DeterministicDistr", "t 0.5", 0.5, 0},
        {"Erlang", "alpha 8 r 4", 0.5, 4 / 64.0},
        {"GammaDistr", "alpha 2 lambda 0.25", 0.5, 0.125},
        {"Pareto", "alpha 3 k 0.2", 0.3, 0.03},
        {"HyperExp", "p 0.25 lambda1 1 lambda2 4", 0.4375, 0.59375 - 0.4375 * 0.4375},
        {"CoxianDistr", "lambda0 4 lambda1 0.5 phi0 0.875", 0.5, 1},
        {"Uniform", "min 0.2 max 0.8", 0.5, 0.03},
        {"Normal", "mean 0 standardDeviation 1", 0.7978845608, 1 - 2 / M_PI},
        {"Lognormal", "mu -1 sigma 1", 0.6065306597, 0.6321205588},
        {"Weibull", "alpha 1 r 2", 0.8862269255, 1 - M_PI / 4},
    };
    for (size_t i = 0; i < COUNT_OF(laws); i++) {
        const Results *results = by_theory(
            one_station(rate(0.5), "", law(laws[i].type, laws[i].arguments), measure("W", "Queue Time", "desk", "A")));
        double mean = laws[i].mean; /* Pollaczek and Khinchine */
        assert_near(measured(results, "W"), 0.5 * (laws[i].variance + mean * mean) / (2 * (1 - 0.5 * mean)), 1e-5);
    }
}

TEST(a_size_counts_the_job_in_service)
{
    const char *measures =
        format("%s%s", measure("N", "Number of Customers", "desk", ""), measure("lost", "System Drop Rate", "", ""));
    const Results *results = by_theory(one_station(rate(1), limited(3, "drop"), rate(1), measures));
    assert_near(measured(results, "N"), 1.5, 1e-9);
    assert_near(measured(results, "lost"), 0.25, 1e-9);
    assert_near(measured(by_theory(one_station(rate(1), limited(3, "waiting queue"), rate(2), measures)), "N"), 1,
                1e-9);
}

TEST(a_closed_class_counts_its_whole_cycle)
{
    const char *model = SIM(CLOSED(2, "users"), delay("users", rate(1)), station("desk", "", rate(1)),
                            links("users>desk>users"), measure("R", "System Response Time", "", "A"));
    assert_near(measured(by_theory(model), "R"), 2 / 0.8, 1e-9); /* Erlang B gives an idle share of 1/5 */
    assert_contains(get_file("new.xml"), "<star name=\"users\" class=\"Population\" users=\"2\"");
}

TEST(a_class_takes_its_priority_along_and_loses_it_at_a_class_switch)
{
    const char *queue =
        parameter("QueuePutStrategy", both(part("TailStrategyPriority", ""), part("TailStrategyPriority", "")));
    const char *desk = station("desk", queue, both(rate(1), rate(1))), *wait = measure("W", "Queue Time", "desk", "A");
    const char *direct = SIM(TWO_OPEN, source(both(rate(0.25), rate(0.25))), desk, SINK, links("in>desk>out"), wait);
    assert_near(measured(by_theory(direct), "W"), 0.5 / 0.75, 1e-9); /* Cobham */
    const char *row = part("Float", both(value("cell", "0.5"), value("cell", "0.5")));
    const char *sort =
        node("sort", section("Queue", ""), section("ClassSwitch", parameter("matrix", both(row, row))), router(RANDOM));
    const char *switched =
        SIM(TWO_OPEN, source(both(NEVER, rate(0.5))), sort, desk, SINK, links("in>sort>desk>out"), wait);
    assert_measures(by_simulation(switched), "W", 0.5 / 0.75);
}

static const char *two_desks(const char *strategy)
{
    return SIM(OPEN, source(rate(1)), node("pick", section("Queue", ""), TUNNEL, router(strategy)),
               station("a", "", rate(1)), station("b", "", rate(1)), SINK, links("in>pick>a>out pick>b>out"),
               measure("X", "Throughput", "a", ""), measure("R", "System Response Time", "", ""));
}

TEST(each_routing_strategy_becomes_its_block)
{
    const char *entries =
        format("%s%s", part("Entry", format("%s%s", value("stationName", "b"), value("probability", "0.7"))),
               part("Entry", format("%s%s", value("stationName", "a"), value("probability", "0.3"))));
    assert_near(measured(by_theory(two_desks(part("EmpiricalStrategy", part("Array", entries)))), "X"), 0.3, 1e-9);
    /* E2/M/1, whose root is (3 - sqrt(5)) / 2. */
    assert_near(measured(by_theory(two_desks(part("RoundRobinStrategy", ""))), "R"), 2 / (sqrt(5) - 1), 1e-6);
    /* Between M/M/2 and the turns. */
    assert_between(measured(by_simulation(two_desks(part("ShortestQueueLengthRoutingStrategy", ""))), "R"), 4 / 3.0,
                   1.6);
    assert_string_equal(take_messages(), "");
    assert_contains(imported(two_desks(part("LeastUtilizationRoutingStrategy", ""))).text, "<!-- Note: the routing");
    assert_contains(take_messages(),
                    "old.jsimg:4: warning: the routing 'LeastUtilizationRoutingStrategy' of 'pick' is only");
}

TEST(a_full_station_blocks_those_before_it)
{
    /* Three jobs, and room for one at b: the states are 3-0, 2-1 and blocked, all equally likely. */
    const char *model =
        SIM(CLOSED(3, "a"), station("a", "", rate(1)), station("b", limited(1, "BAS blocking"), rate(1)),
            links("a>b>a"), measure("X", "System Throughput", "", ""));
    assert_measures(by_simulation(model), "X", 2 / 3.0);
    const char *arrivals = measure("X", "Throughput", "desk", "");
    assert_measures(by_simulation(one_station(rate(0.5), limited(1, "BAS blocking"), rate(1), arrivals)), "X", 0.5);
}

static const char *range(int from, const char *function)
{
    return part("LDParameter", format("%s%s%s", value("from", format("%d", from)),
                                      distribution("Exponential", "lambda 1"), value("function", function)));
}

static const char *by_load(const char *ranges)
{
    return part("LoadDependentStrategy", part("Array", ranges));
}

TEST(a_load_dependent_time_goes_by_the_jobs_present_when_service_starts)
{
    /* With room for two, every service starts with one job there, so it is M/M/1/2 with a mean of 1. */
    const char *service = by_load(format("%s%s", range(1, "2 / (n + 1)"), range(2, "100")));
    const char *model =
        one_station(rate(1), limited(2, "drop"), service, measure("N", "Number of Customers", "desk", ""));
    assert_measures(by_simulation(model), "N", 1);
    assert_contains(refused(one_station(rate(1), "", by_load(range(1, "sin(n)")), "")), "'sin(n)'");
}

TEST(jobs_renege_balk_and_try_again)
{
    /* Patience as long as service makes the number present Poisson, so the share e^-1 of the arrivals reneges. */
    const char *reneging = parameter("Impatience", part("Reneging", distribution("Exponential", "lambda 1")));
    assert_near(
        measured(by_theory(one_station(rate(1), reneging, rate(1), measure("r", "Reneging Rate", "desk", ""))), "r"),
        exp(-1), 1e-6);
    /* All balk at two that wait: M/M/1/3. */
    const char *balking = parameter("Impatience", part("Balking", by_load(range(2, "1.0"))));
    assert_measures(by_simulation(one_station(rate(1), balking, rate(1), measure("b", "Balking Rate", "desk", ""))),
                    "b", 0.25);
    /* The M/M/1 retrial queue has rho (rho + lambda / theta) / (1 - rho) in its orbit. */
    const char *retrial = format("%s%s", limited(1, "retrial"), parameter("retrialDistributions", rate(1)));
    const char *orbit = measure("o", "Retrial Orbit Size", "desk", "");
    imported(one_station(rate(0.3), retrial, rate(1), orbit));
    assert_measures(simulate("new.xml", .stop = "200000s", .warmup = "500s"), "o", 0.3 * 0.6 / 0.7);
}

static const char *forking(const char *fork, const char *join)
{
    return SIM(OPEN, source(rate(0.5)), node("split", section("Queue", ""), TUNNEL, section("Fork", fork)),
               delay("a", rate(1)), delay("b", rate(1)), node("meet", section("Join", join), TUNNEL, router(RANDOM)),
               SINK, links("in>split>a>meet>out split>b>meet"), measure("R", "Fork Join Response Time", "split", ""));
}

static const char *branch(const char *to, const char *chance, const char *tasks)
{
    return part(
        "OutPath",
        format("%s%s", part("Entry", format("%s%s", value("stationName", to), value("probability", chance))),
               part("Array", part("Entry", format("%s%s", value("numbers", tasks), value("probability", "1"))))));
}

static const char *by_branches(const char *first, const char *second)
{
    return format("%s%s", parameter("isSimplifiedFork", "<value>false</value>"),
                  parameter("ForkStrategy", part("ProbabilitiesFork", part("Array", format("%s%s", first, second)))));
}

TEST(a_join_waits_for_the_tasks_that_its_fork_made)
{
    /* The greatest of n exponential times is 1 + 1/2 + ... + 1/n. */
    assert_measures(by_simulation(forking(setting("jobsPerLink", 2), "")), "R", 25 / 12.0);
    assert_measures(by_simulation(forking(by_branches(branch("a", "1", "2"), branch("b", "1", "1")), "")), "R",
                    11 / 6.0);
    assert_measures(by_simulation(forking(by_branches(branch("a", "1", "1"), branch("b", "0.5", "1")), "")), "R", 1.25);
    const char *first = parameter("JoinStrategy", part("PartialJoin", value("numRequired", "1")));
    assert_measures(by_simulation(forking(setting("jobsPerLink", 1), first)), "R", 0.5);
    /* One job at a time is M/G/1, with a time of mean 1.5 and mean square 3.5. */
    const char *one_by_one = format("%s%s", setting("jobsPerLink", 1), setting("block", 1));
    imported(forking(one_by_one, ""));
    assert_measures(simulate("new.xml", .stop = "60000s", .warmup = "500s", .set = {"in.interval=exponential(4s)"}),
                    "R", 1.5 + 0.25 * 3.5 / (2 * 0.625));
}

static const char *in_region(const char *drops)
{
    const char *region = format("<blockingRegion name='region'><regionNode nodeName='a'/><regionNode nodeName='b'/>"
                                "<globalConstraint maxJobs='4'/><classWeight jobClass='A' weight='2'/>"
                                "<dropRules jobClass='A' dropThisClass='%s'/></blockingRegion>",
                                drops);
    return SIM(OPEN, source(rate(1)), delay("a", rate(2)), delay("b", rate(2)), delay("c", rate(1)), SINK,
               links("in>a>b>c>out"), region, measure("lost", "Drop Rate", "region", ""),
               measure("N", "Number of Customers", "region", "A"));
}

TEST(a_region_holds_so_much_weight)
{
    const Results *results = by_simulation(in_region("true"));
    assert_measures(results, "lost", 0.2); /* Erlang B, for two places */
    assert_measures(results, "N", 0.8);
    assert_measures(by_simulation(in_region("false")), "N", 1);
}

TEST(a_group_of_classes_shares_its_limit)
{
    const char *region =
        "<blockingRegion name='region'><regionNode nodeName='a'/><globalConstraint maxJobs='-1'/>"
        "<dropRules jobClass='A' dropThisClass='true'/><groupConstraint jobGroup='G' maxJobsPerGroup='1'/>"
        "<groupClassList><groupClass jobGroup='G' jobClass='A'/></groupClassList></blockingRegion>";
    const Results *results = by_simulation(
        SIM(TWO_OPEN, source(both(rate(1), rate(1))), delay("a", both(rate(1), rate(1))), SINK, links("in>a>out"),
            region, measure("A", "Throughput", "a", "A"), measure("B", "Throughput", "a", "B")));
    assert_measures(results, "A", 0.5);
    assert_measures(results, "B", 1);
}

static const char *arcs(const char *name, const char *place, const char *tokens)
{
    const char *vector =
        part("Vector", format("%s%s", value("stationName", place), part("Entries", value("entry", tokens))));
    return parameter(name, part("Matrix", part("Vectors", vector)));
}

static const char *transition(const char *name, const char *enabling, const char *time, const char *firing)
{
    const char *timing =
        format("%s%s%s", parameter("modeNames", value("modeName", "Mode 1")),
               parameter("numbersOfServers", value("servers", "1")), parameter("timingStrategies", time));
    return node(name, section("Enabling", enabling), section("Timing", timing), section("Firing", firing));
}

TEST(an_inhibitor_arc_bounds_a_place)
{
    const char *model =
        SIM(OPEN, node("line", section("Storage", ""), TUNNEL, section("Linkage", "")), SINK,
            transition("come", arcs("inhibitingConditions", "line", "3"), rate(1), arcs("firingOutcomes", "line", "1")),
            transition("go", arcs("enablingConditions", "line", "1"), rate(1), arcs("firingOutcomes", "out", "1")),
            links("line>come>line>go>out"), measure("N", "Number of Customers", "line", "A"),
            measure("X", "Firing Throughput", "go", "Mode 1"));
    const Results *results = by_simulation(model);
    assert_measures(results, "N", 1.5); /* M/M/1/3 */
    assert_measures(results, "X", 0.75);
}

TEST(any_name_stays_text)
{
    const char *model =
        SIM(OPEN, source(rate(1)), station("Süd-1", "", rate(2)), station("Sud/1", "", rate(2)),
            station("inf", "", rate(2)), station("1&lt;&quot;{x}", "", rate(2)), station("窓口", "", rate(2)), SINK,
            links("in>Süd-1>Sud/1>inf>1&lt;&quot;{x}>窓口>out"), measure("{a]&quot;&amp;%s", "Utilization", "窓口", ""),
            measure("U", "Utilization", "inf", ""), measure("U", "Throughput", "inf", ""));
    const Results *results = by_theory(model);
    assert_near(measured(results, "{a]\"&%s"), 0.5, 1e-9);
    assert_near(measured(results, "U 2"), 1, 1e-9);
    assert_near(metric(results, "Sud_1_2.utilization"), 0.5, 1e-9);
    assert_contains(get_file("new.xml"), "name=\"Sud_1\" class=\"station\" doc=\"Süd-1\"");
}

TEST(what_cannot_be_carried_over_is_named_at_its_line)
{
    assert_contains(refused(one_station(rate(1), parameter("QueuePutStrategy", part("LJFStrategy", "")), rate(2), "")),
                    "old.jsimg:4: error: cannot carry over the discipline LJFStrategy of 'desk'");
    assert_contains(refused(one_station(rate(1), "", law("Burst", ""), "")), "the distribution 'Burst' at 'desk'");
    assert_contains(refused(one_station(rate(1), setting("novelty", 3), rate(2), "")),
                    "the setting 'novelty' of 'desk'");
    assert_contains(refused(SIM(OPEN, node("s", section("Semaphore", ""), TUNNEL, ""))), "the Semaphore of 's'");
    assert_contains(refused(one_station(rate(1), "", law("Uniform", "min 2 max 1"), "")), "old.jsimg:4: error");
    assert_contains(refused(one_station(rate(1), "", law("Exponential", "lambda fast"), "")), "not 'fast'");
    assert_contains(refused(SIM(OPEN, source(rate(1)), station("desk", "", rate(2)), links("in>desk"))), "no way on");
    assert_contains(refused("<universe/>"), "no model of JMT's");
    imported(one_station(rate(1), "", rate(2), measure("late", "Tardiness", "desk", "")));
    assert_contains(take_messages(), "warning: the measure 'late' is left out");
}

TEST(a_replayer_finds_its_file_by_name)
{
    const char *model = one_station(rate(0.1), "", law("Replayer", "fileName C:\\me\\times.txt"),
                                    measure("U", "Utilization", "desk", ""));
    assert_contains(refused(model), "reads 'times.txt'; put that file beside this one");
    put_file("times.txt", "1\n2\n3\n");
    assert_measures(by_simulation(model), "U", 0.2);
}

TEST(a_what_if_becomes_a_sweep_over_a_parameter)
{
    const char *archive = format(
        "<archive>%s<jmodel><station name='desk'><position x='100' y='50'/></station>"
        "<parametric classPath='jmt.ArrivalRateParametricAnalysis' enabled='true'><field name='Steps' value='3'/>"
        "<field name='To' value='0.9'/><field name='Is single class' value='true'/><field name='Class' value='A'/>"
        "</parametric></jmodel></archive>",
        one_station(law("Erlang", "alpha 1 r 2"), "", rate(1), measure("U", "Utilization", "desk", "")));
    ImportedModel model = imported(archive);
    assert_string_equal(model.what_if, "orrery sweep new.xml --vary arrival_rate=0.5/s,0.7/s,0.9/s --show 'measure*'");
    assert_contains(model.text, model.what_if);
    assert_contains(model.text, "<place block=\"desk\" x=\"200\" y=\"100\"/>");
    assert_near(measured(simulate("new.xml", .method = ORR_ANALYTIC, .set = {"arrival_rate=0.9/s"}), "U"), 0.9, 1e-9);
    assert_contains(succeed("%s --method analytic", model.what_if), "70%");
}

TEST(a_what_if_over_the_capacity_leaves_the_server_out)
{
    const char *archive =
        format("<archive>%s<jmodel><parametric classPath='TotalStationCapacityParametricAnalysis' "
               "enabled='true'><field name='Steps' value='10'/><field name='From' value='1'/>"
               "<field name='To' value='10'/><field name='Station' value='desk'/></parametric></jmodel></archive>",
               one_station(rate(1), limited(1, "drop"), rate(1), ""));
    assert_string_equal(imported(archive).what_if, "orrery sweep new.xml --vary desk.buffer=0:9:1");
}

TEST(the_run_is_as_long_for_a_slow_model_as_for_a_fast_one)
{
    static const double rates[] = {1e-6, 1, 1e6};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        assert_between(imported(one_station(rate(rates[i]), "", rate(2 * rates[i]), "")).stop * rates[i], 1e6, 1e7);
}

/* ---- JMVA ---- */

static const char *centre(const char *kind, const char *name, const char *times, double visits, const char *more)
{
    return format("<%s name='%s'><servicetimes><servicetime customerclass='A'>%s</servicetime>%s</servicetimes>"
                  "<visits><visit customerclass='A'>%g</visit>%s</visits></%s>",
                  kind, name, times, more, visits, *more ? "<visit customerclass='B'>1</visit>" : "", kind);
}

static const char *jmva(const char *classes, const char *first, const char *second, const char *more)
{
    return format("<model><description>a -- b</description><parameters><classes>%s</classes><stations>%s%s</stations>"
                  "</parameters>%s</model>",
                  classes, first, second, more);
}

TEST(visits_become_routes)
{
    const char *cpu = centre("listation", "cpu", "0.1", 5, ""), *disk = centre("listation", "disk", "0.2", 2.5, "");
    const Results *open = by_theory(jmva("<openclass name='A' rate='1'/>", cpu, disk, ""));
    assert_near(measured(open, "cpu_A_Throughput"), 5, 1e-9);
    assert_near(measured(open, "disk_A_Residence Time"), 0.5 / (1 - 0.5), 1e-9);
    /* A balanced network of K stations has the throughput N / ((N + K - 1) D). */
    const char *what_if = "<whatIf className='A' type='Customer Numbers' values='1;2;3;4;5;6'/>";
    const char *closed = jmva("<closedclass name='A' population='3'/>", cpu, disk, what_if);
    assert_contains(imported(closed).what_if, "--vary customers=1:6:1");
    assert_near(measured(by_theory(closed), "A_System Throughput"), 3 / (4 * 0.5), 1e-9);
    assert_near(
        measured(simulate("new.xml", .method = ORR_ANALYTIC, .set = {"customers=6"}), "disk_A_Number of Customers"), 3,
        1e-9);
}

TEST(a_load_dependent_station_gets_its_speeds)
{
    /* Times of 1/n are those of a delay. */
    const Results *results =
        by_theory(jmva("<closedclass name='A' population='2'/>", centre("delaystation", "a", "3", 1, ""),
                       centre("ldstation", "b", "1;0.5", 1, ""), ""));
    assert_near(measured(results, "b_A_Number of Customers"), 0.5, 1e-9);
}

TEST(a_mixed_model_is_answered_by_theory)
{
    /* The open class takes half of the server, so the one closed job needs 2 s there, and is there half of the time. */
    const char *model = jmva("<closedclass name='A' population='1'/><openclass name='B' rate='2'/>",
                             centre("delaystation", "a", "2", 1, ""),
                             centre("listation", "b", "1", 1, "<servicetime customerclass='B'>0.25</servicetime>"), "");
    const Results *results = by_theory(model);
    assert_near(measured(results, "b_A_Number of Customers"), 0.5, 1e-9);
    assert_near(measured(results, "B_System Response Time"), 0.25 * (1 + 0.5) / 0.5, 1e-9);
    assert_measures(by_simulation(model), "B_System Response Time", 0.75);
}
