#include "support/support.h"

#include "base/file.h"

#include <ftw.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_TESTS = 500 };

typedef struct {
    void (*release)(void *object);
    void *object;
} Cleanup;

static struct CMUnitTest tests[MOST_TESTS];
static void (*bodies[MOST_TESTS])(void);
static size_t test_count;

static struct {
    Arena arena;
    Diagnostics diagnostics;
    VECTOR(Cleanup) cleanups;
    char *folder;
} current;

static int enter_scratch_folder(void **state)
{
    (void)state;
    const char *temporary = getenv("TMPDIR");
    current.folder = arena_format(&current.arena, "%s/orrery-test-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(current.folder))
        return -1;
    const char *inner = format("%s/work", current.folder);
    return make_folders(inner, NULL) ? chdir(inner) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int leave_scratch_folder(void **state)
{
    (void)state;
    for (size_t i = current.cleanups.count; i-- > 0;)
        current.cleanups.items[i].release(current.cleanups.items[i].object);
    int failed = chdir("/") || nftw(current.folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    arena_free(&current.arena); /* a run that it owns may still warn */
    diagnostics_free(&current.diagnostics);
    memset(&current, 0, sizeof current);
    return failed;
}

static void run_body(void **state)
{
    (*(void (**)(void)) * state)();
}

void add_test(const char *name, void (*body)(void))
{
    if (test_count == MOST_TESTS)
        abort();
    bodies[test_count] = body;
    tests[test_count] =
        (struct CMUnitTest){name, run_body, enter_scratch_folder, leave_scratch_folder, &bodies[test_count]};
    test_count++;
}

int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    unsetenv("ORRERY_PATH");
    return test_count == 0 || _cmocka_run_group_tests(argv[0], tests, test_count, NULL, NULL) != 0;
}

Arena *test_arena(void)
{
    return &current.arena;
}

Diagnostics *test_diagnostics(void)
{
    return &current.diagnostics;
}

const char *take_messages(void)
{
    Text text = {test_arena()};
    for (size_t i = 0; i < current.diagnostics.list.count; i++)
        text_format(&text, "%s\n", diagnostic_text(test_arena(), &current.diagnostics.list.items[i]));
    diagnostics_free(&current.diagnostics);
    return text_string(&text);
}

void at_test_end(void (*release)(void *object), void *object)
{
    PUSH(test_arena(), current.cleanups, (Cleanup){release, object});
}

const char *format(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *text = arena_vformat(test_arena(), pattern, arguments);
    va_end(arguments);
    return text;
}

const char *put_file(const char *name, const char *text)
{
    FILE *stream = fopen(name, "wb");
    assert_non_null(stream);
    fputs(text, stream);
    assert_int_equal(fclose(stream), 0);
    return name;
}

const char *get_file(const char *name)
{
    FILE *stream = fopen(name, "rb");
    if (!stream)
        fail_msg("there is no file %s", name);
    Text text = {test_arena()};
    char block[4096];
    for (size_t got = 0; (got = fread(block, 1, sizeof block, stream)) > 0;)
        text_append(&text, block, got);
    fclose(stream);
    return text_string(&text);
}

static const char *from_environment(const char *name)
{
    const char *value = getenv(name);
    if (!value)
        fail_msg("%s is not set: run the tests through ctest", name);
    return value;
}

const char *source_path(const char *relative)
{
    return format("%s/%s", from_environment("ORRERY_SOURCE"), relative);
}

void check_between(const char *what, double got, double low, double high, const char *file, int line)
{
    if (got >= low && got <= high)
        return;
    print_error("%s is %.12g, wanted %.12g to %.12g\n", what, got, low, high);
    _fail(file, line);
}

void check_near(const char *what, double got, double want, double relative, double margin, const char *file, int line)
{
    double allowed = isinf(want) ? 0 : relative * fabs(want) + margin;
    check_between(what, got, want - allowed, want + allowed, file, line);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    if (text && (strstr(text, part) != NULL) == wanted)
        return;
    print_error("\"%s\" should %sbe in:\n%.900s\n", part, wanted ? "" : "not ", text ? text : "(NULL)");
    _fail(file, line);
}

static Outcome run_in_shell(const char *command)
{
    const char *out = format("%s/out", current.folder), *err = format("%s/err", current.folder);
    const char *line =
        format("PATH='%s':$PATH; { %s\n} </dev/null >'%s' 2>'%s'", from_environment("ORRERY_BUILD"), command, out, err);
    int status = system(line); /* NOLINT(cert-env33-c): running a command line is the point */
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1, get_file(out), get_file(err)};
}

Outcome shell(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *command = arena_vformat(test_arena(), pattern, arguments);
    va_end(arguments);
    return run_in_shell(command);
}

const char *succeed(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *command = arena_vformat(test_arena(), pattern, arguments);
    va_end(arguments);
    Outcome outcome = run_in_shell(command);
    if (outcome.status != 0)
        fail_msg("%.200s\nexited with %d: %.700s", command, outcome.status, outcome.err);
    return outcome.out;
}
