/* What the project ships for people to run does run: every universe, and every command in the manual,
 * which prints what the manual shows. */
#include "base/file.h"
#include "support/warnings.h"

#include <ctype.h>

static char *each_line(char **rest)
{
    char *line = strsep(rest, "\n");
    return line && (*line || *rest) ? line : NULL;
}

static char *lines_of(const char *command)
{
    return arena_string(test_arena(), succeed("cd '%s' && %s", source_path(""), command));
}

/* One that takes long says "slow" at its top, and is only checked. */
TEST(every_universe_runs_and_draws)
{
    char *list = lines_of("grep -rl '<universe' universes");
    size_t count = 0;
    for (const char *name = NULL; (name = each_line(&list)); count++) {
        const char *path = source_path(name), *text = get_file(path), *slow = strstr(text, "slow");
        bool is_slow = slow && slow < strstr(text, "<universe");
        const char *printed = succeed("orrery %s '%s'", is_slow ? "check" : "run --format csv", path);
        assert_true(is_slow || strchr(strchr(printed, '\n') + 1, '\n'));
        assert_contains(succeed("orrery dot '%s'", path), "graph");
    }
    assert_true(count >= 30);
}

/* A fenced block of a page. */
typedef struct {
    const char *place; /* FILE:LINE */
    const char *kind;  /* the word after the backticks */
    const char *text;
} Fence;

typedef VECTOR(Fence) Fences;

static char *manual_pages(void)
{
    return lines_of("find README.md doc -name '*.md' | sort");
}

static Fences fences_of(const char *page)
{
    Fences fences = {0};
    char *rest = arena_string(test_arena(), get_file(source_path(page)));
    size_t number = 1;
    for (const char *line = NULL; (line = each_line(&rest)); number++) {
        if (!starts_with(line, "```"))
            continue;
        const char *place = format("%s:%zu", page, number), *kind = line + strlen("```");
        Text text = {test_arena()};
        for (number++; (line = each_line(&rest)) && !same(line, "```"); number++)
            text_format(&text, "%s\n", line);
        if (!line)
            fail_msg("%s: the block is never closed", place);
        PUSH(test_arena(), fences, (Fence){place, kind, text_string(&text)});
    }
    return fences;
}

/* Each "..." in what is shown stands for some text; all else must be the same. */
static bool shows(const char *shown, const char *printed)
{
    const char *gap = strstr(shown, "...");
    if (!gap)
        return same(shown, printed);
    size_t length = (size_t)(gap - shown);
    if (strncmp(shown, printed, length) != 0)
        return false;
    for (printed += length; *printed; printed++)
        if (shows(gap + strlen("..."), printed + 1))
            return true;
    return false;
}

/* Gives what they print, on both streams. */
static const char *run_commands(const Fence *commands)
{
    Outcome outcome = shell("cd page && set -e && exec 2>&1\n%s", commands->text);
    if (outcome.status != 0)
        fail_msg("%s: exited with %d:\n%.800s", commands->place, outcome.status, outcome.out);
    return outcome.out;
}

/* A page's `sh` blocks run in turn, in a folder that holds copies of universes/, config/ and the course. An `output`
 * block shows what the last of them printed. A newcomer's pages must explain each warning. */
TEST(every_command_in_the_manual_works_and_prints_what_is_shown)
{
    char *pages = manual_pages();
    size_t run = 0, compared = 0;
    for (const char *page = NULL; (page = each_line(&pages));) {
        succeed("rm -rf page && mkdir page && cp -r '%s' '%s' page", source_path("universes"), source_path("config"));
        succeed("mkdir -p page/doc/course && cp '%s'/*.md page/doc/course", source_path("doc/course"));
        Fences fences = fences_of(page);
        bool is_for_newcomers = same(page, "README.md") || starts_with(page, "doc/course/");
        const char *printed = "";
        for (size_t i = 0; i < fences.count; i++) {
            const Fence *fence = &fences.items[i];
            if (same(fence->kind, "sh")) {
                printed = run_commands(fence);
                if (is_for_newcomers)
                    assert_warnings_explained(fence->place, printed, get_file(source_path(page)));
                run++;
            } else if (same(fence->kind, "output")) {
                if (!shows(fence->text, printed))
                    fail_msg("%s: the commands now print:\n%.800s", fence->place, printed);
                compared++;
            }
        }
    }
    assert_true(run >= 20 && compared >= 8);
}

/* An interval or a diagnostic. */
static bool looks_printed(const char *text)
{
    return strstr(text, "  ± ") || strstr(text, "\"ci95\":") || strstr(text, ": error: ") ||
           strstr(text, ": warning: ");
}

TEST(what_looks_printed_is_fenced_as_output)
{
    char *pages = manual_pages();
    for (const char *page = NULL; (page = each_line(&pages));) {
        Fences fences = fences_of(page);
        for (size_t i = 0; i < fences.count; i++)
            if (looks_printed(fences.items[i].text) && !same(fences.items[i].kind, "output"))
                fail_msg("%s: nothing compares this; make it the `output` of an `sh` block", fences.items[i].place);
    }
}

TEST(shown_output_may_leave_out_only_what_it_marks)
{
    static const char printed[] = "title\n\nwait 4 s\nloss 1%\n";
    assert_true(shows(printed, printed));
    assert_true(shows("...\nwait 4 s\n...\n", printed));
    assert_true(shows("...\nwait ... s\nloss 1%\n", printed));
    assert_false(shows("...\nwait 5 s\n...\n", printed));
    assert_false(shows("...\nwait 4\n...\n", printed));
    assert_false(shows("wait 4 s\n...\n", printed));
    assert_false(shows("...\nwait 4 s\n", printed));
    assert_false(shows("...\nloss 1%\n...\nwait 4 s\n", printed));
}

TEST(a_warning_is_explained_by_quoting_it)
{
    static const char printed[] = "wait 4 s\nm.xml:2: warning: desk never settles: lower its load\n";
    assert_null(unexplained_warning("wait 4 s\n", ""));
    assert_null(unexplained_warning(printed, "It warns that \"desk never\n   settles\", as it should."));
    assert_non_null(unexplained_warning(printed, "It warns."));
    assert_non_null(unexplained_warning(printed, "It warns of \"wait 4 s\"."));
    assert_non_null(unexplained_warning(printed, "The \"desk\" is busy."));
}

/* A heading's anchor is its letters and digits in lower case, with hyphens for spaces. */
static bool has_anchor(const char *page, const char *anchor)
{
    for (const char *at = page; (at = strstr(at, "\n#"));) {
        Text own = {test_arena()};
        for (at += strspn(at + 1, "#") + 2; *at && *at != '\n'; at++)
            if (isalnum((unsigned char)*at) || *at == ' ' || *at == '-' || *at == '_')
                text_format(&own, "%c", *at == ' ' ? '-' : tolower((unsigned char)*at));
        if (same(text_string(&own), anchor))
            return true;
    }
    return false;
}

TEST(every_link_to_a_section_finds_its_heading)
{
    char *list = lines_of(
        "grep -rnoE --include='*.md' --exclude-dir=node_modules '\\]\\([^)#:]*#[^)]+' README.md doc config tools");
    size_t count = 0;
    for (char *line = NULL; (line = each_line(&list)); count++) {
        char *anchor = strstr(line, "](") + 2;
        const char *page = strsep(&line, ":"), *target = strsep(&anchor, "#");
        if (!has_anchor(get_file(source_path(*target ? path_beside(test_arena(), page, target) : page)), anchor))
            fail_msg("%s links to %s#%s, which is not there", page, target, anchor);
    }
    assert_true(count >= 20);
}

TEST(every_link_in_the_manual_leads_to_a_file)
{
    char *list =
        lines_of("grep -rnoE --include='*.md' --exclude-dir=node_modules '\\]\\([^)#:]+' README.md doc config tools");
    size_t count = 0;
    for (char *line = NULL; (line = each_line(&list)); count++) {
        const char *target = strstr(line, "](") + 2, *page = strsep(&line, ":");
        if (!file_exists(source_path(path_beside(test_arena(), page, target))))
            fail_msg("%s links to %s, which is not there", page, target);
    }
    assert_true(count >= 20);
}

TEST(the_block_reference_is_what_the_descriptors_give)
{
    if (shell("orrery stars --format markdown | diff - '%s'", source_path("doc/blocks.md")).status != 0)
        fail_msg("run: build/orrery stars --format markdown > doc/blocks.md");
}
