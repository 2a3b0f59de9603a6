/* Requests in one call: their answers, their files and their mistakes. */
#include "base/file.h"
#include "operations/command.h"
#include "support/requests.h"

#include <orrery/orrery.h>

#include <pthread.h>
#include <stdlib.h>

static const char *text_or_empty(const json_t *answer, const char *name)
{
    return json_is_null(member(answer, name)) ? "" : string(answer, name);
}

static Outcome printed_answer(const char *environment, const char *sketch)
{
    return shell("%s orrery request < %s", environment, put_file("request.json", request_text(sketch)));
}

/* ---- The same as the command line ---- */

typedef struct {
    const char *command, *arguments, *options; /* as JSON */
    const char *words;                         /* the same for a shell */
    bool has_formats;
    const char *file; /* that it writes, or NULL */
} Use;

static const Use uses[] = {
    {"analyze", "`s.csv`", "`column`: 1, `unit`: `ms`", "s.csv --column 1 --unit ms", true},
    {"check", "`m.xml`", "`as-drawn`: true, `allow-plugins`: false", "m.xml --as-drawn"},
    {"commands", "", "`quiet`: null", "", true},
    {"compare", "`m.xml`", "`method`: [`simulation`, `analytic`], `format`: `csv`",
     "m.xml --method analytic --format csv"},
    {"completion", "", "", ""},
    {"dot", "`m.xml`", "`depth`: 2", "m.xml --depth 2"},
    {"edit", "`m.xml`", "`do`: `{\\`edit\\`: \\`own\\`, \\`block\\`: \\`desk\\`}`, `format`: `table`",
     "m.xml --do '{\"edit\": \"own\", \"block\": \"desk\"}'"},
    {"evaluate", "`exponential(load)`, `m.xml`", "`alike`: true, `format`: `table`",
     "'exponential(load)' m.xml --alike"},
    {"failures", "`net/network.xml`", "`method`: `analytic`", "net/network.xml --method analytic", true},
    {"film", "`m.xml`", "`block`: `desk`, `from`: 50, `moves`: 9", "m.xml --block desk --from 50 --moves 9", true},
    {"fit", "`net/network.xml`", "`rounds`: 2, `replications`: 2, `set`: `off_time=exponential(4s)`",
     "net/network.xml --rounds 2 --replications 2 --set 'off_time=exponential(4s)'", .file = "net/network.cfg"},
    {"generate", "`links.csv`", "`gravity`: `1Mbit/s`, `output`: `new`", "links.csv --gravity 1Mbit/s -o new",
     .file = "new/network.cfg"},
    {"grade", "`l.md`", "`answer`: `1=4s`, `format`: `table`", "l.md --answer 1=4s"},
    {"import", "`shop.jsimg`", "`output`: `shop.xml`", "shop.jsimg -o shop.xml", .file = "shop.xml"},
    {"lesson", "`l.md`", "`output`: `shop.xml`, `format`: `table`", "l.md -o shop.xml", .file = "shop.xml"},
    {"manual", "", "", ""},
    {"new", "`universe`, `shop`", "", "universe shop", .file = "shop.xml"},
    {"optimize", "`m.xml`", "`vary`: [`servers=1:3`], `minimize`: `servers + desk.in_system`, `method`: `analytic`",
     "m.xml --vary servers=1:3 --minimize 'servers + desk.in_system' --method analytic", true},
    {"outline", "`m.xml`", "`block`: `desk`, `format`: `table`", "m.xml --block desk"},
    {"peaks", "`net/network.xml`", "`scale`: 1.5", "net/network.xml --scale 1.5", true},
    {"plot", "`s.csv`", "`output`: `p.svg`, `y`: [2]", "s.csv -o p.svg --y 2", .file = "p.svg"},
    {"report", "`m.xml`", "`output`: `r.html`", "m.xml --output r.html", .file = "r.html"},
    {"run", "`m.xml`", "`set`: [`load=0.7`], `at`: [200, `300s`], `seed`: 3",
     "m.xml --set load=0.7 --at 200,300s --seed 3", true},
    {"scene", "`m.xml`", "`block`: `desk`, `format`: `table`", "m.xml --block desk"},
    {"schema", "", "", ""},
    {"size", "`m.xml`", "`vary`: [`buffer=0:30`], `goal`: `desk.loss <= 1%`, `method`: `analytic`",
     "m.xml --vary buffer=0:30 --goal 'desk.loss <= 1%' --method analytic", true},
    {"stars", "`Delay`", "`format`: `markdown`", "Delay --format markdown"},
    {"studio", "`m.xml`", "`page`: `page.html`, `output`: `r.html`", "m.xml --page page.html -o r.html",
     .file = "r.html"},
    {"sweep", "`m.xml`", "`vary`: `load=0.2,0.4`", "m.xml --vary load=0.2,0.4", true},
    {"topology", "`net/network.xml`", "`set`: `growth=2`", "net/network.xml --set growth=2", true},
    {"upgrade", "`net/network.xml`", "`goal`: `utilization <= 5%`, `rates`: [`STM-1`, `10GE`]",
     "net/network.xml --goal 'utilization <= 5%' --rates STM-1,10GE", true},
    {"weights", "`net/network.xml`", "`effort`: 0.01, `failures`: true", "net/network.xml --effort 0.01 --failures",
     true},
};

static void put_inputs(void)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    put_file("links.csv", "from,to,rate,delay\nA,B,10Mbit/s,1ms\n");
    put_file("shop.jsimg", get_file(source_path("universes/jmt/shop.jsimg")));
    put_file("l.md", get_file(source_path("doc/course/two-desks.md")));
    put_file("page.html", "<script type=\"application/json\" id=\"lab\"></script>");
    succeed("rm -rf new shop.xml p.svg r.html; seq 200 | awk '{ print $1 * 7 %% 31 + 1 \",\" $1 }' > s.csv && orrery "
            "generate "
            "links.csv --gravity 2Mbit/s --set 'off_time=exponential(2s)' --stop 20s --warmup 2s -o net");
}

static const json_t *answer_use(const Use *use, int status, const char *further)
{
    return answer_to(status, format("{`command`: `%s`, `arguments`: [%s], `options`: {%s%s}}", use->command,
                                    use->arguments, use->options, further));
}

static void assert_same_in_each_format(const Use *use)
{
    const json_t *printed = parse_json(succeed("orrery %s %s --format json", use->command, use->words));
    const json_t *answer = answer_use(use, 0, "");
    assert_true(json_equal(member(answer, "result"), printed));
    assert_true(json_is_null(member(answer, "text")));
    static const char *const formats[] = {"table", "csv"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        answer = answer_use(use, 0, format(", `format`: `%s`", formats[i]));
        assert_string_equal(string(answer, "text"),
                            succeed("orrery %s %s --format %s", use->command, use->words, formats[i]));
        assert_true(json_equal(member(answer, "result"), printed));
    }
}

static void assert_same_text_and_file(const Use *use)
{
    Outcome printed = shell("orrery %s %s", use->command, use->words);
    assert_true(printed.status == STATUS_DONE || printed.status == STATUS_NOT_REACHED);
    const char *written = use->file ? get_file(use->file) : NULL;
    put_inputs();
    assert_string_equal(text_or_empty(answer_use(use, printed.status, ""), "text"), printed.out);
    if (written)
        assert_string_equal(get_file(use->file), written);
    put_inputs();
}

TEST(every_command_answers_as_it_prints)
{
    put_inputs();
    const Use *use = uses;
    for (size_t i = 0; all_commands[i]; i++) {
        if (same(all_commands[i]->name, "request"))
            continue;
        assert_true(use < uses + COUNT_OF(uses));
        assert_string_equal(all_commands[i]->name, use->command);
        (use->has_formats ? assert_same_in_each_format : assert_same_text_and_file)(use);
        use++;
    }
}

TEST(the_program_answers_on_standard_output_with_the_answers_status)
{
    static const char *const sketches[] = {"{`command`: `run`, `arguments`: [`m`], `files`: {`m`: MODEL}}",
                                           "{`command`: `run`, `arguments`: [`absent.xml`]}", "{`command`: `fly`}"};
    for (int status = 0; status < 3; status++) {
        Outcome outcome = printed_answer("", sketches[status]);
        assert_int_equal(outcome.status, status);
        assert_string_equal(outcome.err, "");
        assert_true(json_equal(parse_json(outcome.out), answer_to(status, sketches[status])));
    }
}

TEST(commands_that_print_a_summary_have_a_result_too)
{
    put_inputs();
    const json_t *checked = answer_to(0, "{`command`: `check`, `arguments`: [`m.xml`], `options`: {`quiet`: true}}");
    assert_exactly(number(checked, "result/stars"), 3);
    assert_exactly(number(checked, "result/wires"), 2);
    const json_t *made = answer_to(
        0, "{`command`: `generate`, `arguments`: [`links.csv`], `options`: {`gravity`: `3Mbit/s`, `output`: `n`}}");
    assert_exactly(number(made, "result/nodes"), 2);
    assert_near(number(made, "result/traffic"), 3e6, 1e-9);
    assert_exactly(number(made, "result/links/1/rate"), 10e6);
    const json_t *fitted = answer_to(3, "{`command`: `fit`, `arguments`: [`net/network.xml`], `options`: {`rounds`: 1, "
                                        "`set`: `off_time=exponential(40s)`}}");
    assert_true(json_is_false(member(fitted, "result/met")));
    assert_exactly(number(fitted, "result/rounds/0/round"), 1);
}

TEST(the_log_comes_back_and_the_result_can_be_left_out)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    const json_t *answer = answer_to(0, "{`command`: `run`, `arguments`: [`m.xml`], `result`: false, `options`: "
                                        "{`verbose`: 3, `stop`: 110, `quiet`: true}}");
    assert_string_equal(string(answer, "log"), shell("orrery run m.xml --verbose 3 --stop 110 -q").err);
    assert_true(json_is_null(member(answer, "result")));
}

TEST(the_table_of_commands_has_each_option_that_the_help_has)
{
    const json_t *commands = member(answer_to(0, "{`command`: `commands`}"), "result/commands");
    assert_int_equal(json_array_size(commands), COUNT_OF(uses) + 1);
    for (size_t i = 0; i < json_array_size(commands); i++) {
        const json_t *command = json_array_get(commands, i), *options = member(command, "options");
        Text flags = {test_arena()};
        for (size_t k = 0; k < json_array_size(options); k++)
            text_format(&flags, "--%s\n", string(json_array_get(options, k), "name"));
        assert_string_equal(
            format("%s--help\n", text_string(&flags)),
            succeed("orrery %s --help | sed -nE 's/^  (-., )?(--[a-z-]+).*/\\2/p'", string(command, "name")));
    }
}

/* ---- Files ---- */

static const json_t *file_in(const json_t *answer, const char *path)
{
    const json_t *file = json_object_get(member(answer, "files"), path);
    if (!file)
        fail_msg("the answer has no file %s", path);
    return file;
}

static const char *json_text(const json_t *json)
{
    char *text = json_dumps(json, JSON_ENCODE_ANY);
    at_test_end(free, text);
    return text;
}

TEST(what_one_request_writes_in_memory_another_can_read)
{
    const json_t *made = answer_to(
        0, "{`command`: `generate`, `arguments`: [`l.csv`], `options`: {`gravity`: `2Mbit/s`, `output`: `net`},"
           "`files`: {`l.csv`: `from,to,rate,delay\\nA,B,10Mbit/s,1ms`}}");
    assert_int_equal(json_object_size(member(made, "files")), 2);
    const char *request = format("{\"command\": \"peaks\", \"arguments\": [\"net/network.xml\"], \"files\": %s}",
                                 json_text(member(made, "files")));
    assert_near(number(take_answer(orr_request(request, NULL, NULL)), "result/links/0/peak"), 1e6, 0.1);
    assert_string_equal(succeed("ls"), "");
}

TEST(given_files_hide_the_disk_its_plugins_and_its_galaxies)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    assert_string_equal(
        string(answer_to(1, "{`command`: `check`, `arguments`: [`m.xml`], `files`: {}}"), "diagnostics/0/code"),
        "cannot-read");
    const char *plugin =
        format("{`command`: `stars`, `arguments`: [`blue`], `options`: {`plugin`: `%s/examples/blue.so`}",
               getenv("ORRERY_BUILD"));
    assert_contains(printed_answer("", format("%s}", plugin)).out, "\"name\": \"blue\"");
    assert_contains(printed_answer("", format("%s, `files`: {}}", plugin)).out, "bad-plugin");
    static const char galaxy[] =
        "{`command`: `stars`, `arguments`: [`own`], `files`: {`lib/own.xml`: `<galaxy name='own'/>`}, `overlay`: %s}";
    assert_int_equal(printed_answer("ORRERY_PATH=lib", format(galaxy, "true")).status, 0);
    assert_int_equal(printed_answer("ORRERY_PATH=lib", format(galaxy, "false")).status, 1);
}

TEST(an_overlay_hides_only_its_own_names_and_writes_to_disk)
{
    put_file("m.xml", "not a model");
    put_file("empty.cfg", "");
    const json_t *answer =
        answer_to(0, "{`command`: `run`, `arguments`: [`m.xml`], `files`: {`m.xml`: MODEL}, `overlay`: true,"
                     "`options`: {`config`: `empty.cfg`, `output`: `r.json`}}");
    assert_true(json_equal(parse_json(get_file("r.json")), member(answer, "result")));
    assert_int_equal(json_object_size(member(answer, "files")), 0);
}

TEST(an_inline_output_comes_back_and_is_not_written)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    const json_t *answer = answer_to(0, "{`command`: `sweep`, `arguments`: [`m.xml`], `inline`: true, `options`: "
                                        "{`vary`: `load=0.2,0.4`, `output`: `s.svg`}}");
    assert_contains(json_string_value(file_in(answer, "s.svg")), "<svg");
    assert_int_equal(json_array_size(member(answer, "result/points")), 2);
    assert_string_equal(succeed("ls"), "m.xml\n");
}

TEST(files_that_are_not_text_go_both_ways_in_base64)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    for (int extra = 0; extra < 3; extra++) { /* each length of padding */
        const char *model = succeed("{ cat m.xml; printf '%%%ds' ''; } | iconv -t UTF-16 | base64 -w0", extra);
        const json_t *answer = answer_to(0, format("{`command`: `dot`, `arguments`: [`m`], `options`: {`output`: "
                                                   "`m.png`}, `files`: {`m`: {`base64`: `%s`}}}",
                                                   model));
        assert_string_equal(string(file_in(answer, "m.png"), "base64"),
                            succeed("orrery dot m.xml -o m.png && base64 -w0 m.png"));
    }
}

/* ---- Mistakes ---- */

TEST(a_mistake_in_a_model_is_data)
{
    const json_t *first =
        member(answer_to(1, "{`command`: `check`, `arguments`: [`m.xml`], `files`: {`m.xml`: `<universe stop='1s'>\\n"
                            "<star name='desk' class='station' service='1s' server='2'/></universe>`}}"),
               "diagnostics/0");
    assert_string_equal(string(first, "severity"), "error");
    assert_string_equal(string(first, "code"), "unknown-parameter");
    assert_string_equal(string(first, "file"), "m.xml");
    assert_exactly(number(first, "line"), 2);
    assert_exactly(number(first, "column"), 1 + strlen("<star name='desk' class='station' service='1s' "));
    assert_string_equal(string(first, "block"), "desk");
    assert_string_equal(string(first, "suggestion"), "servers");
    assert_string_equal(string(first, "text"), format("m.xml:2: error: %s", string(first, "message")));
}

TEST(an_option_is_no_file_and_is_spelt_as_the_caller_spells_it)
{
    static const char sketch[] =
        "{`command`: `run`, `arguments`: [`m`], `files`: {`m`: MODEL}, `spelling`: `%s`, `options`: {%s}}";
    const json_t *unknown = member(answer_to(1, format(sketch, "flags", "`set`: `lode=1`")), "diagnostics/0");
    assert_true(json_is_null(member(unknown, "file")));
    assert_string_equal(string(unknown, "option"), "set");
    const json_t *flags = member(answer_to(2, format(sketch, "flags", "`max-replications`: 1")), "diagnostics/0");
    assert_true(starts_with(string(flags, "message"), "--max-replications takes"));
    assert_true(json_is_null(member(flags, "file")));
    const json_t *keywords = member(answer_to(2, format(sketch, "keywords", "`max-replications`: 1")), "diagnostics/0");
    assert_true(starts_with(string(keywords, "message"), "`max_replications` takes"));
    assert_string_equal(string(keywords, "option"), "max-replications");
    assert_contains(string(answer_to(2, format(sketch, "keywords", "`title`: `T`")), "diagnostics/0/message"),
                    "add `output` FILE.svg");
}

TEST(a_bad_request_is_refused_with_its_cause)
{
    static const char *const cases[][3] = {
        {"", "not JSON"},
        {"{`command`: `run`,}", "line 1, column 19"},
        {"{`command`: `run`, `command`: `run`}", "duplicate"},
        {"{`command`: `caf\xe9\xf8`}", "not JSON"},
        {"[]", "not a list"},
        {"{}", "needs a 'command'"},
        {"{`command`: 1}", "'command' takes a string, not a number"},
        {"{`command`: `swep`}", "unknown command", "sweep"},
        {"{`command`: `request`}", "cannot hold another"},
        {"{`command`: `run`, `option`: {}}", "no member 'option'", "options"},
        {"{`command`: `run`}", "is missing"},
        {"{`command`: `run`, `arguments`: `m`}", "a list of strings"},
        {"{`command`: `run`, `arguments`: [`m\\u0000.xml`]}", "NUL"},
        {"{`command`: `run`, `arguments`: [`a`, `b`]}", "unexpected 'b'"},
        {"{`command`: `run`, `options`: []}", "an object"},
        {"{`command`: `run`, `options`: {`as_drawn`: true}}", "unknown option", "as-drawn"},
        {"{`command`: `run`, `options`: {`--stop`: 1}}", "unknown option", "stop"},
        {"{`command`: `run`, `options`: {`help`: true}}", "unknown option"},
        {"{`command`: `run`, `options`: {`as-drawn`: 1}}", "--as-drawn takes true or false"},
        {"{`command`: `run`, `options`: {`stop`: true}}", "a string or a number, not true"},
        {"{`command`: `run`, `options`: {`stop`: [1, 2]}}", "not a list"},
        {"{`command`: `run`, `options`: {`stop`: ``}}", "needs a value"},
        {"{`command`: `run`, `options`: {`output`: 1}}", "FILE as a string, not a number"},
        {"{`command`: `run`, `options`: {`set`: {`load`: 1}}}", "NAME=EXPR as a string, not an object"},
        {"{`command`: `run`, `arguments`: [`m`], `options`: {`jobs`: 1.5}}", "whole number"},
        {"{`command`: `run`, `files`: []}", "an object"},
        {"{`command`: `run`, `files`: {`m`: 1}}", "the file 'm' takes a string"},
        {"{`command`: `run`, `files`: {`m`: {`base64`: `QQ=`}}}", "not in base64"},
        {"{`command`: `run`, `files`: {`m`: {`base64`: `Q===`}}}", "not in base64"},
        {"{`command`: `run`, `files`: {`a/`: ``}}", "cannot name a file"},
        {"{`command`: `run`, `overlay`: `yes`}", "true or false"},
        {"{`command`: `new`, `inline`: true}", "one file"},
        {"{`command`: `run`, `spelling`: `python`}", "flags or keywords"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const json_t *answer = answer_to(2, cases[i][0]);
        assert_int_equal(json_array_size(member(answer, "diagnostics")), 1);
        assert_string_equal(string(answer, "diagnostics/0/code"), "usage");
        assert_contains(string(answer, "diagnostics/0/message"), cases[i][1]);
        if (cases[i][2])
            assert_string_equal(string(answer, "diagnostics/0/suggestion"), cases[i][2]);
    }
    assert_contains(shell("printf '{\"command\": \"manual\"}\\0' | orrery request").out, "not JSON");
}

TEST(a_name_that_is_not_utf8_reaches_no_output)
{
    put_file("caf\xe9.xml", QUEUE_UNIVERSE);
    assert_contains(succeed("orrery check caf\xe9.xml"), "caf?.xml is valid");
    assert_contains(shell("orrery check th\xe9.xml").err, "'th?.xml'");
}

/* ---- Threads ---- */

typedef struct {
    const char *request;
    char *answers[4];
} Asker;

static void *ask_repeatedly(void *context)
{
    Asker *asker = context;
    for (size_t i = 0; i < COUNT_OF(asker->answers); i++)
        asker->answers[i] = orr_request(asker->request, NULL, NULL);
    return NULL;
}

TEST(threads_that_use_graphviz_at_once_get_what_each_gets_alone)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    put_file("t.dot", "graph { edge [rate=\"10Mbit/s\", delay=\"1ms\"]; A -- B -- C -- D -- A }");
    succeed("orrery generate t.dot --gravity 1Mbit/s -o net");
    Asker askers[] = {
        {request_text(
            "{`command`: `dot`, `arguments`: [`m.xml`], `options`: {`depth`: 2, `output`: `m.svg`}, `inline`: true}")},
        {request_text(
            "{`command`: `dot`, `arguments`: [`net/network.xml`], `options`: {`output`: `n.svg`}, `inline`: true}")},
        {request_text("{`command`: `dot`, `arguments`: [`m.xml`]}")},
        {request_text(
            "{`command`: `generate`, `arguments`: [`t.dot`], `options`: {`gravity`: `1Mbit/s`, `output`: `other`}}")}};
    pthread_t threads[COUNT_OF(askers)];
    for (size_t i = 0; i < COUNT_OF(askers); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, ask_repeatedly, &askers[i]), 0);
    for (size_t i = 0; i < COUNT_OF(askers); i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < COUNT_OF(askers); i++) {
        const json_t *alone = parse_json(succeed("orrery request < %s", put_file("request.json", askers[i].request)));
        for (size_t k = 0; k < COUNT_OF(askers[i].answers); k++)
            assert_true(json_equal(take_answer(askers[i].answers[k]), alone));
    }
}
