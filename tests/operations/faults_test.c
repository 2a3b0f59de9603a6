/* In every command, each place that allocates and each write fails in turn. That ends in a clean error, or changes
 * nothing; no memory is kept, and no file is lost or left half written. */
#include "base/map.h"
#include "base/memory_files.h"
#include "operations/operation.h"
#include "support/failing.h"
#include "support/program.h"

#include <execinfo.h>
#include <stdlib.h>

/* The test goes on, to show every fault at once. */
static size_t complaints;
#define COMPLAIN(pattern, ...) (complaints++, print_error(pattern "\n", __VA_ARGS__))

#define EARLIER "an earlier file\n"

static const char *const given[][2] = {
    {"m.xml", QUEUE_UNIVERSE},
    {"bad.xml",
     "<universe stop='1s'><star name='a' class='station' server='2'/><star class='Sunk' name='b'/></universe>"},
    {"files.xml", "<universe stop='9s'><config src='store.cfg'/><star name='in' class='TraceSource' file='series.csv'/>"
                  "<star name='log' class='Recorder' file='out/log.csv'/><star name='line' class='routerPort' "
                  "rate='cfg.rate * 1bit/s' queue='red' buffer='9'/><star name='way' class='Delay' "
                  "time=\"empirical('series.csv', 'time')\"/>"
                  "<star name='done' class='Sink'/><connect from='in' to='log'/><connect from='log' to='line'/>"
                  "<connect from='line' to='way'/><connect from='way' to='done'/><metric name='twice' value='2 * "
                  "done.count'/></universe>"},
    {"old.jmva",
     "<model><parameters><classes><closedclass name='A' population='1'/></classes><stations><listation name='a'>"
     "<servicetimes><servicetime customerclass='A'>1</servicetime></servicetimes><visits>"
     "<visit customerclass='A'>1</visit></visits></listation></stations></parameters></model>"},
    {"lesson.md",
     "# L\n[it](m.xml)\n## Exercises\n1. A?\n<details><summary>Answers</summary>\n1. **2 s**\n</details>\n"
     "## Task\nYou may change `a.interval`.\n1. `a -> b`, `b.count >= 4`\n"
     "<details><summary>Starting model</summary>\n```xml\n<universe stop='9s'><config src='store.cfg'/>\n"
     "<star name='a' class='Source' interval='3s'/>\n<star name='b' class='Sink'/><connect from='a' to='b'/>"
     "</universe>\n```\n</details>\n<details><summary>Solution</summary>\n```diff\n"
     "-<star name='a' class='Source' interval='3s'/>\n+<star name='a' class='Source' interval='2s'/>\n"
     "```\n</details>\n"},
    {"store.cfg", "int rate 9600\n"},
    {"designs.csv", "name,load\nlight,0.2\nheavy,0.4\n"},
    {"series.csv", "time (s),size (B)\n1,100\n2,300\n2.5,200\n4,700\n5,100\n7,400\n"},
    {"links.csv", "from,to,rate,delay\nA,B,1Mbit/s,1ms\nB,C,1Mbit/s,1ms\nA,C,1Mbit/s,1ms\n"},
    {"links.dot", "graph { A -- B [rate=\"1Mbit/s\", delay=\"1ms\"] }"},
    {"links.gml", "graph [ node [ id 0 label \"A\" ] node [ id 1 label \"B\" ] edge [ source 0 target 1 ] ]"},
    {"flows.csv", "from,to,start,size,tcp,class\nh0,h1,0,3kB,cubic,bulk\nh1,h0,9,inf,,\n"},
    {"matrix.csv", "from,to,rate\nA,B,100kbit/s\n"},
    {"edited/network.xml", EARLIER},
    {"edited/network.cfg", EARLIER},
    {"page.html", "<script type=\"application/json\" id=\"lab\"></script>"},
    {"hosts.xml", "<universe stop='1s'><star name='a' class='TransferHost' address='h0' tcp='cubic'/>"
                  "<star name='b' class='TransferHost' address='h1'/><star name='way' class='Delay' time='1ms'/>"
                  "<star name='listed' class='Transfers' file='flows.csv'/><connect from='a' to='way'/>"
                  "<star name='call' class='UdpSource' source='h0' destination='h1' rate='50kbit/s'/>"
                  "<connect from='call' to='way'/><connect from='way' to='b'/><connect from='b' to='a'/></universe>"},
    {"records.csv", "start,size,completion_time,slowdown\n0,1000,0.5,2\n"},
    {"r.csv", EARLIER},
    {"r.svg", EARLIER},
    {"r.html", EARLIER},
    {"trace.csv", EARLIER},
    {"out/log.csv", EARLIER},
};

/* A command, its arguments, and its options with ' for ", ~ for \" and ^ for '. All find the files that the first one
 * makes. */
static const char *const requests[][3] = {
    {"generate", "links.csv", "'matrix': 'matrix.csv', 'output': 'net', 'stop': '2s', 'warmup': '1s'"},
    {"generate", "links.dot", "'gravity': '1kbit/s', 'output': 'net'"},
    {"generate", "links.gml", "'gravity': '1kbit/s', 'link-rate': '1Mbit/s', 'link-delay': '1ms', 'output': 'edited'"},
    {"generate", "leafspine(leaves:1,spines:1,hosts:2,rate:1Mbit/s,delay:1ms)",
     "'flows': 'flows.csv', 'flow-size': '2kB', 'load': '10%', 'stop': '1s', 'output': 'fabric'"},
    {"check", "bad.xml", ""},
    {"evaluate", "exponential(2s) m.xml", "'alike': true, 'format': 'table'"},
    {"run", "m.xml",
     "'stop': '300s', 'warmup': 'auto', 'every': '100s', 'histogram': 'done.latency', 'output': 'r.csv'"},
    {"run", "m.xml", "'stop': '200s', 'replications': 3, 'at': '150s', 'as-drawn': true, 'output': 'r.svg'"},
    {"run", "files.xml", "'trace': 'trace.csv', 'verbose': '2', 'format': 'table'"},
    {"run", "m.xml",
     "'stop': '150s', 'set': ['load=0.2', 'buffer=3'], 'rare': 'desk.loss', 'max-replications': 8, 'jobs': 1"},
    {"run", "net/network.xml", ""},
    {"run", "hosts.xml", "'flow-records': 'r.csv'"},
    {"plot", "records.csv", "'output': 'r.svg'"},
    {"run", "net/network.xml", "'change': ['1.5s:link[A:B].down=true', '1.7s:node[C].down=true']"},
    {"compare", "net/network.xml", "'format': 'table'"},
    {"sweep", "m.xml", "'stop': '200s', 'vary': 'load=0.2,0.4', 'output': 'r.csv'"},
    {"sweep", "m.xml", "'stop': '200s', 'vary': 'load=0.2', 'replications': 2, 'output': 'r.svg'"},
    {"sweep", "m.xml", "'stop': '200s', 'scenarios': 'designs.csv', 'paired': true, 'each': true, 'replications': 2"},
    {"optimize", "m.xml",
     "'stop': '200s', 'vary': 'buffer=0:2', 'minimize': 'buffer', 'goal': 'desk.loss <= 20%', 'max-replications': 4, "
     "'output': 'r.json'"},
    {"size", "m.xml", "'method': 'analytic', 'vary': 'buffer=0:2', 'goal': 'desk.loss <= 20%'"},
    {"fit", "net/network.xml", "'rounds': 2, 'replications': 1"},
    {"failures", "net/network.xml", "'method': 'analytic'"},
    {"weights", "net/network.xml", "'effort': 0.001, 'nodes': true, 'output': 'r.cfg'"},
    {"peaks", "net/network.xml matrix.csv", ""},
    {"upgrade", "net/network.xml", "'goal': 'utilization <= 5%', 'rates': '10Mbit/s'"},
    {"import", "old.jmva", "'output': 'r.html'"},
    {"analyze", "series.csv", ""},
    {"analyze", "series.csv", "'by': 'size', 'profile': '2s', 'period': '4s'"},
    {"plot", "series.csv", "'output': 'r.svg'"},
    {"dot", "m.xml", "'depth': 2"},
    {"dot", "net/network.xml", "'output': 'r.svg'"},
    {"film", "m.xml", "'from': '50s', 'block': 'desk'"},
    {"topology", "net/network.xml", ""},
    {"report", "m.xml", "'stop': '120s', 'output': 'r.html'"},
    {"studio", "files.xml bad.xml lesson.md", "'page': 'page.html', 'output': 'r.html'"},
    {"scene", "bad.xml", "'places': '{~a~: [0, 0]}', 'bends': '{~a -> b~: [[1, 2]]}'"},
    {"scene", "m.xml", "'block': 'desk'"},
    {"lesson", "lesson.md", "'verify': true, 'output': 'task.xml'"},
    {"grade", "lesson.md", "'answer': '1=1s + 1s', 'reveal': true, 'format': 'table'"},
    {"outline", "", ""},
    {"outline", "bad.xml", "'block': 'a', 'format': 'table'"},
    {"outline", "net/network.xml", ""},
    {"edit", "m.xml",
     "'output': 'r.html', 'do': ['{~edit~: ~add~, ~class~: ~Delay~, ~x~: 1, ~y~: 2}', "
     "'{~edit~: ~connect~, ~from~: {~block~: ~desk~}, ~to~: {~block~: ~delay~}}', "
     "'{~edit~: ~own~, ~block~: ~desk~}', '{~edit~: ~group~, ~blocks~: [~desk~]}', "
     "'{~edit~: ~rename~, ~block~: ~group~, ~name~: ~shop~}', '{~edit~: ~copy~, ~blocks~: [~shop~]}', "
     "'{~edit~: ~paste~, ~text~: ~<star name=^a^ class=^Sink^/>~, ~dx~: 0, ~dy~: 0}', "
     "'{~edit~: ~remove~, ~blocks~: [~delay~]}']"},
    {"stars", "station", ""},
    {"schema", "", ""},
    {"new", "star Gadget", ""},
    {"manual", "", ""},
    {"completion", "", ""},
    {"commands", "", ""},
};

static const char *request_text(size_t index)
{
    Text text = {test_arena()};
    text_format(&text, "{'command': '%s', 'options': {%s}, 'arguments': [", requests[index][0], requests[index][2]);
    char *words = arena_string(test_arena(), requests[index][1]);
    for (const char *word = NULL; (word = strsep(&words, " ")) && *word;)
        text_format(&text, "'%s'%s", word, words ? ", " : "");
    text_add(&text, "]}");
    Text json = {test_arena()};
    for (const char *at = text.items; *at; at++)
        text_add(&json, *at == '\'' ? "\"" : *at == '~' ? "\\\"" : *at == '^' ? "'" : (char[]){*at, '\0'});
    return text_string(&json);
}

/* ---- A machine on which everything happens the same way each time, and quickly ---- */

static double stopped_clock(void)
{
    return 0;
}

static unsigned one_core(void)
{
    return 1;
}

static bool has_every_program(const char *name)
{
    (void)name;
    return true;
}

static bool pretend_to_plot(ChildProcess *child)
{
    child->receive(child->context, false, "<svg></svg>\n", strlen("<svg></svg>\n"));
    return child->succeeded = true;
}

/* ---- One attempt ---- */

typedef struct {
    char *answer;
    FileSystem *files;
    size_t allocations, writes;
} Ending;

static FileSystem *copy_of(FileSystem *files)
{
    FileSystem *copy = memory_files_create(NULL);
    const MemoryFile *file = NULL;
    for (size_t i = 0; (file = memory_files_at(files, i)); i++)
        memory_files_give(copy, file->path, file->bytes, file->size);
    return copy;
}

static Ending attempt(const char *request, FileSystem *before, FailingAllocator allocator, size_t failing_write)
{
    Machine machine = native_machine;
    machine.seconds = stopped_clock;
    machine.cores = one_core;
    machine.has_program = has_every_program;
    machine.run_program = pretend_to_plot;
    FailingFiles files = files_failing(copy_of(before), failing_write);
    char *answer = answer_request(&(Host){&allocator.allocator, &files.files, &machine}, request, NULL, NULL);
    Ending ending = {strdup(answer), files.beneath, allocator.requests, files.requests};
    orr_answer_free(answer);
    if (allocator.held)
        COMPLAIN("%s\nkeeps memory when allocation %zu or write %zu fails", request, allocator.failing, failing_write);
    return ending;
}

static void ending_free(Ending ending)
{
    free(ending.answer);
    memory_files_free(ending.files);
}

static void release_files(void *files)
{
    memory_files_free(files);
}

static FileSystem *starting_files(void)
{
    complaints = 0;
    FileSystem *files = memory_files_create(NULL);
    at_test_end(release_files, files);
    for (size_t i = 0; i < COUNT_OF(given); i++)
        memory_files_give(files, given[i][0], given[i][1], strlen(given[i][1]));
    Ending made = attempt(request_text(0), files, allocator_failing(0), 0);
    free(made.answer);
    at_test_end(release_files, made.files);
    return made.files;
}

/* ---- Judging it ---- */

static const char *content_of(FileSystem *files, const char *path)
{
    const MemoryFile *file = NULL;
    for (size_t i = 0; (file = memory_files_at(files, i)); i++)
        if (same(file->path, path))
            return file->bytes;
    return "(absent)";
}

/* A file of `listed` that is neither as in `one` nor as in `other`, or NULL. A journal may hold part of a record, and a
 * lock's file may stay. */
static const char *spoilt_file(FileSystem *listed, FileSystem *files, FileSystem *one, FileSystem *other)
{
    const MemoryFile *file = NULL;
    for (size_t i = 0; (file = memory_files_at(listed, i)); i++) {
        const char *now = content_of(files, file->path);
        if (!ends_with(file->path, ".journal") && !ends_with(file->path, ".lock") &&
            !same(now, content_of(one, file->path)) && !same(now, content_of(other, file->path)))
            return file->path;
    }
    return NULL;
}

/* Whether a network's two files are both as in `other`. */
static bool has_network_of(FileSystem *files, FileSystem *other, const char *folder)
{
    const char *universe = format("%s/network.xml", folder), *store = format("%s/network.cfg", folder);
    return same(content_of(files, universe), content_of(other, universe)) &&
           same(content_of(files, store), content_of(other, store));
}

/* Gives whether it failed. */
static bool judge(const char *request, const char *fault, FileSystem *before, Ending sound, Ending ending, Code code)
{
    bool has_failed = !same(ending.answer, sound.answer);
    if (has_failed && !(starts_with(ending.answer, "{\"status\": 1,") &&
                        strstr(ending.answer, format("\"error\", \"code\": \"%s\"", code_name(code)))))
        COMPLAIN("%s\nwhen %s fails, answers %.200s\n%.600s", request, fault, ending.answer,
                 strstr(ending.answer, "\"diagnostics\""));
    FileSystem *earlier = has_failed ? before : sound.files;
    const char *spoilt = spoilt_file(sound.files, ending.files, earlier, sound.files);
    if (spoilt || (spoilt = spoilt_file(ending.files, ending.files, earlier, sound.files)))
        COMPLAIN("%s\nwhen %s fails, spoils %s", request, fault, spoilt);
    static const char *const folders[] = {"net", "edited"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (!has_network_of(ending.files, before, folders[i]) && !has_network_of(ending.files, sound.files, folders[i]))
            COMPLAIN("%s\nwhen %s fails, mixes two networks in %s", request, fault, folders[i]);
    ending_free(ending);
    return has_failed;
}

/* ---- Which allocations to fail: the first from each chain of callers, as trying all takes the square of their number.
 * Under AddressSanitizer an arena makes one for each item, which reaches every line that allocates. ---- */

static VECTOR(size_t) chosen;
static Map callers_seen;

static void choose(size_t request)
{
    enum { DEPTH = 9 };
    void *callers[DEPTH] = {0};
    backtrace(callers, DEPTH);
    char key[DEPTH * 20] = "";
    for (size_t i = 0; i < DEPTH; i++)
        snprintf(key + strlen(key), 20, "%p", callers[i]);
    if (map_get(&callers_seen, key))
        return;
    map_put(test_arena(), &callers_seen, arena_string(test_arena(), key), &callers_seen);
    PUSH(test_arena(), chosen, request);
}

TEST(every_allocation_may_fail)
{
    FileSystem *before = starting_files();
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        const char *request = request_text(i);
        FailingAllocator watching = allocator_failing(0);
        watching.watch = choose;
        chosen.count = 0;
#ifndef __SANITIZE_ADDRESS__ /* there are then few enough for each request to try them again */
        callers_seen = (Map){0};
#endif
        Ending sound = attempt(request, before, watching, 0);
        size_t failures = 0;
        for (size_t k = 0; k < chosen.count; k++)
            failures += judge(request, format("allocation %zu", chosen.items[k]), before, sound,
                              attempt(request, before, allocator_failing(chosen.items[k]), 0), CODE_OUT_OF_MEMORY);
        assert_true(failures > 0);
        ending_free(sound);
    }
    assert_int_equal(complaints, 0);
}

TEST(every_write_may_fail)
{
    FileSystem *before = starting_files();
    size_t failures = 0;
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        const char *request = request_text(i);
        Ending sound = attempt(request, before, allocator_failing(0), 0);
        for (size_t write = 1; write <= sound.writes; write++)
            failures += judge(request, format("write %zu", write), before, sound,
                              attempt(request, before, allocator_failing(0), write), CODE_CANNOT_WRITE);
        ending_free(sound);
    }
    assert_true(failures > 50);
    assert_int_equal(complaints, 0);
}

TEST(the_requests_here_are_sound_and_cover_every_command)
{
    FileSystem *before = starting_files();
    Text commands = {test_arena()};
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        Ending sound = attempt(request_text(i), before, allocator_failing(0), 0);
        const json_t *answer = parse_json(sound.answer);
        double status = number(answer, "status");
        bool must_fail = same(requests[i][1], "bad.xml") && !same(requests[i][0], "scene"); /* which only draws */
        if (must_fail ? status != STATUS_FAILED : status != STATUS_DONE && status != STATUS_NOT_REACHED)
            fail_msg("%s\n%.2000s", request_text(i), sound.answer);
        text_format(&commands, "%s ", requests[i][0]);
        ending_free(sound);
    }
    for (const Command *const *command = all_commands; *command; command++)
        if (!same((*command)->name, "request"))
            assert_true(word_index(text_string(&commands), (*command)->name) >= 0);
}
