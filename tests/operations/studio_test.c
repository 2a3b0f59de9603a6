/* orrery studio: what a lab holds. A few tags stand in for the page, which a build need not have. */
#include "support/requests.h"

#include <orrery/orrery.h>

#include <stdlib.h>

#define LAB "<script type=\"application/json\" id=\"lab\">"

static const char page[] = "<script>let start = '" LAB "'; 1 < 2</script>" LAB "{\"models\": []}</script>end";
static const char trace[] = "time (s)\n1\n2\n3\n";

static void put(const char *path, const char *text)
{
    succeed("mkdir -p \"$(dirname %s)\"", path);
    put_file(path, text);
}

/* The block `in` feeds a sink. */
static const char *universe_of(const char *content)
{
    return format("<universe stop='9s'>%s<star name='done' class='Sink'/><connect from='in' to='done'/></universe>",
                  content);
}

static const char *replaying(const char *file)
{
    return universe_of(format("<star name='in' class='TraceSource' file='%s'/>", file));
}

static Outcome attempt(const char *arguments)
{
    put_file("page.html", page);
    return shell("ORRERY_PATH=$PWD/library orrery studio --page page.html -o lab.html %s", arguments);
}

/* The models of lab.html, as a browser finds them. */
static const json_t *models_in_lab(void)
{
    const char *lab = get_file("lab.html"), *start = strstr(strstr(lab, "</script>"), LAB) + strlen(LAB);
    const char *end = strchr(start, '<');
    assert_string_equal(end, "</script>end");
    return member(parse_json(arena_substring(test_arena(), start, (size_t)(end - start))), "models");
}

static const json_t *lab_of(const char *arguments)
{
    Outcome outcome = attempt(arguments);
    assert_string_equal(outcome.err, "");
    assert_int_equal(outcome.status, 0);
    return models_in_lab();
}

static const char *names_in(const json_t *model)
{
    Text names = {test_arena()};
    json_t *files = json_object_get(model, "files");
    for (void *at = json_object_iter(files); at; at = json_object_iter_next(files, at))
        text_format(&names, "%s%s", names.count ? " " : "", json_object_iter_key(at));
    return text_string(&names);
}

/* From the lab's files alone. */
static double jobs_in_run_of(const json_t *model)
{
    json_t *request = json_pack("{ss s[s] sO}", "command", "run", "arguments", string(model, "main"), "files",
                                json_object_get(model, "files"));
    char *text = json_dumps(request, 0);
    const json_t *answer = take_answer(orr_request(text, NULL, NULL));
    free(text);
    json_decref(request);
    return number(answer, "result/metrics/done.count/value");
}

static const char *refusal(const char *arguments)
{
    Outcome outcome = attempt(arguments);
    assert_int_equal(outcome.status, 1);
    assert_lacks(succeed("ls"), "lab.html");
    return outcome.err;
}

TEST(no_text_ends_the_script_and_all_of_it_arrives)
{
    const char *text = format("%s<!-- </script><script>alert(1)</script> <!- é -->", QUEUE_UNIVERSE);
    put("m.xml", text);
    assert_string_equal(string(lab_of("m.xml"), "0/files/m.xml"), text);
}

TEST(without_models_it_copies_the_page_and_a_lab_serves_as_one)
{
    put("m.xml", QUEUE_UNIVERSE);
    lab_of("m.xml");
    succeed("mv lab.html old.html && orrery studio --page old.html -o lab.html");
    assert_string_equal(get_file("lab.html"), page);
}

static void put_feed(void)
{
    put("library/feed.xml", "<galaxy name='feed'><output name='out'/><star name='t' class='TraceSource' "
                            "file='t.csv'/><connect from='t' to='out'/></galaxy>");
    put("library/t.csv", trace);
}

TEST(galaxies_stores_and_data_come_along_from_anywhere_and_name_no_folder_of_the_author)
{
    put_feed();
    put("course/common.cfg", "int rate 3\n");
    put("course/week/m.xml", universe_of("<config src='../common.cfg'/><star name='in' class='feed'/>"));
    const json_t *model = member(lab_of("$PWD/course/week/m.xml"), "0");
    assert_string_equal(names_in(model), "model/m.xml common.cfg model/t.csv model/feed.xml");
    assert_exactly(jobs_in_run_of(model), 3);
}

TEST(imports_keep_their_places_even_in_a_circle_or_from_a_full_path)
{
    put_feed();
    succeed("mv library shelf");
    put("lib/outer.xml", "<galaxy name='outer'><import src='../shelf'/><import src='../lib'/><output name='out'/>"
                         "<star name='f' class='feed'/><connect from='f' to='out'/></galaxy>");
    put("week/m.xml", universe_of("<import src='../lib'/><star name='in' class='outer'/>"));
    assert_exactly(jobs_in_run_of(member(lab_of("week/m.xml"), "0")), 3);
    const char *here = succeed("printf %%s \"$PWD\"");
    put("week/m.xml", universe_of(format("<star name='in' class='%s/lib/outer'/>", here)));
    assert_exactly(jobs_in_run_of(member(lab_of("week/m.xml"), "0")), 3);
    assert_lacks(get_file("lab.html"), here);
}

TEST(a_full_path_is_replaced_or_refused)
{
    const char *here = succeed("printf %%s \"$PWD\"");
    put("data/t1.csv", trace);
    put("m.xml", replaying(format("%s/data/t{0 + 1}.csv", here)));
    assert_contains(refusal("m.xml"), "t1.csv by its full path");
    put("m.xml", replaying(format("%s/data/t1.csv", here)));
    assert_exactly(jobs_in_run_of(member(lab_of("m.xml"), "0")), 3);
    assert_lacks(get_file("lab.html"), here);
}

TEST(a_name_that_is_put_together_is_found_and_bytes_that_are_no_text_survive)
{
    succeed("mkdir in && printf 'time (s)\\n1\\n2\\n' | iconv -t utf-16 > in/t1.csv");
    put("in/m.xml", replaying("t{0 + 1}.csv"));
    const json_t *model = member(lab_of("in/m.xml"), "0");
    assert_string_equal(string(model, "files/t1.csv/base64"), succeed("base64 -w0 in/t1.csv"));
    assert_exactly(jobs_in_run_of(model), 2);
}

TEST(a_branch_that_is_not_taken_has_its_files_but_outputs_comments_and_docs_bring_none)
{
    put_feed();
    put("log.csv", "an earlier run's");
    put("answers.csv", "secret");
    put("station.xml", QUEUE_UNIVERSE);
    put("m.xml",
        universe_of("<!-- <config src='answers.csv'/> --><if test='false'><star name='f' class='feed'/></if>"
                    "<star name='s' class='Source' interval='1s' doc='answers.csv'/>"
                    "<star name='log' class='Recorder' file='log.csv'/><star name='in' class='station' service='1s'/>"
                    "<connect from='s' to='log'/><connect from='log' to='in'/>"));
    assert_string_equal(names_in(member(lab_of("m.xml"), "0")), "m.xml t.csv feed.xml");
}

TEST(models_of_one_name_keep_their_own_files)
{
    put("a/m.xml", replaying("t.csv"));
    put("b/m.xml", replaying("t.csv"));
    put("a/t.csv", trace);
    put("b/t.csv", "time (s)\n1\n");
    const json_t *models = lab_of("a/m.xml b/m.xml");
    assert_string_equal(string(models, "1/main"), "m-2.xml");
    assert_exactly(jobs_in_run_of(member(models, "0")), 3);
    assert_exactly(jobs_in_run_of(member(models, "1")), 1);
}

TEST(two_files_that_would_share_a_name_are_refused)
{
    put_feed();
    put("t.csv", "time (s)\n1\n");
    put("m.xml", universe_of("<star name='in' class='feed'/><star name='own' class='TraceSource' file='t.csv'/>"
                             "<connect from='own' to='done'/>"));
    assert_contains(refusal("m.xml"), "two different files named 't.csv'");
}

TEST(a_model_to_be_mended_has_the_files_that_it_will_need)
{
    put_feed();
    put("own.csv", trace);
    put("m.xml", universe_of("\n<star name='in class='Source'/><star name='f' class='feed'/>"
                             "<star name='d' class='Delay' time=\"empirical('own.csv')\"/>"));
    Outcome outcome = attempt("m.xml");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "m.xml: warning: the lab has this model with its errors");
    assert_contains(outcome.err, "m.xml:2: ");
    assert_string_equal(names_in(member(models_in_lab(), "0")), "m.xml own.csv t.csv feed.xml");
}

TEST(what_is_no_model_or_needs_a_plug_in_is_refused_by_name)
{
    put_feed();
    put("m.xml", universe_of("<plugin src='blue.so'/>"));
    assert_contains(refusal("m.xml"), "the plug-in blue.so needs the native program");
    assert_contains(refusal("library/feed.xml"), "this is a galaxy");
    assert_contains(refusal("absent.xml"), "cannot read 'absent.xml'");
    assert_contains(shell("orrery studio --page m.xml -o lab.html").err, "not the Studio's page");
    assert_int_equal(shell("orrery studio m.xml").status, 2);
}

TEST(a_lab_replaces_none_of_its_inputs)
{
    put("lab.html", trace);
    put("m.xml", replaying("lab.html"));
    assert_contains(attempt("m.xml").err, "this is an input");
    assert_string_equal(get_file("lab.html"), trace);
}

TEST(the_page_is_found_beside_the_program_or_under_its_prefix)
{
    succeed("mkdir -p tree/bin && cp \"$(command -v orrery)\" tree/bin && cp tree/bin/orrery tree");
    Outcome lacking = shell("tree/bin/orrery studio -o lab.html");
    assert_int_equal(lacking.status, 1);
    assert_contains(lacking.err, "tools/build-studio");
    put("tree/share/orrery/studio.html", page);
    succeed(
        "tree/bin/orrery studio -o lab.html && mv tree/share/orrery/studio.html tree && tree/orrery studio -o b.html");
    assert_string_equal(get_file("b.html"), page);
}
