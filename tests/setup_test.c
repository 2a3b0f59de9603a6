/* The scripts that set Orrery up, against stand-ins for the package manager and for the project. */
#include "support/support.h"
#include "support/tools.h"

static void put_script(const char *name, const char *body)
{
    succeed("mkdir -p \"$(dirname %s)\"", name);
    succeed("chmod +x %s", put_file(name, format("#!/bin/sh\n%s\n", body)));
}

/* What tools/setup asks of apt-get, on a machine that lacks only the neato plug-in. */
static const char *installed_when(const char *candidate)
{
    put_script("bin/dpkg-query", "case $* in *neato*) exit 1 ;; *) echo install ok installed ;; esac");
    put_script("bin/apt-cache", format("echo '  Candidate: %s'", candidate));
    put_script("bin/apt-get", "echo \"$@\" >> asked");
    put_script("bin/sudo", "exec \"$@\"");
    succeed(": > asked; PATH=$PWD/bin:$PATH '%s' build", source_path("tools/setup"));
    return get_file("asked");
}

TEST(the_neato_plug_in_is_installed_only_where_it_is_offered)
{
    assert_contains(installed_when("14.1.2-1"), "--no-install-recommends libgvplugin-neato-layout8\n");
    assert_string_equal(installed_when("(none)"), "");
}

TEST(npm_is_installed_only_if_no_node_js_has_brought_it)
{
    static const char command[] = ": > asked; PATH=$PWD/bin '%s' studio; cat asked";
    installed_when("9.2.0");
    put_script("bin/dpkg-query", "exit 1");
    succeed("for tool in bash env; do ln -s \"$(command -v $tool)\" bin; done");
    assert_contains(succeed(command, source_path("tools/setup")), "--no-install-recommends npm\n");
    put_script("bin/npm", "");
    assert_string_equal(succeed(command, source_path("tools/setup")), "");
}

/* A project with one optional package. It writes down what it found, and its program does nothing. */
static void put_project(void)
{
    put_script("tools/setup", "");
    put_script("build/orrery", "");
    succeed("mkdir packages && cp '%s' tools", source_path("tools/quickstart"));
    put_file("CMakeLists.txt",
             "cmake_minimum_required(VERSION 3.18)\n"
             "project(Small NONE)\n"
             "option(ORRERY_TESTS \"\" ON)\n"
             "find_package(PkgConfig REQUIRED)\n"
             "pkg_check_modules(Extra orrery-extra)\n"
             "add_custom_target(orrery ALL)\n"
             "add_custom_target(module ALL echo tests=${ORRERY_TESTS} extra=${Extra_FOUND} >built)\n");
}

static const char *quickstart(void)
{
    return succeed("PKG_CONFIG_PATH=$PWD/packages tools/quickstart >&2 && cat build/built");
}

TEST(quickstart_notices_a_package_that_came_or_went)
{
    put_project();
    assert_string_equal(quickstart(), "tests=OFF extra=\n");
    put_file("packages/orrery-extra.pc", "Name: extra\nDescription: optional\nVersion: 1\n");
    assert_string_equal(quickstart(), "tests=OFF extra=1\n");
    succeed("rm packages/orrery-extra.pc");
    assert_string_equal(quickstart(), "tests=OFF extra=\n");
}

TEST(quickstart_keeps_the_options_that_the_user_chose)
{
    put_project();
    succeed("cmake -S . -B build -DORRERY_TESTS=ON");
    assert_string_equal(quickstart(), "tests=ON extra=\n");
}

/* The next test runs this one with a PATH that has no CMake. */
TEST(a_tool_that_is_there_lets_the_test_go_on)
{
    require_tool("CMake", "command -v cmake");
    assert_contains(succeed("cmake --version"), "cmake version");
}

TEST(a_missing_tool_skips_a_test_but_fails_it_in_ci)
{
    static const char command[] = "CI=%s PATH=/nowhere \"$ORRERY_BUILD/tests/test_setup\" 'a_tool_that_is_there*' 2>&1";
    Outcome at_home = shell(command, ""), in_ci = shell(command, "true");
    assert_int_equal(at_home.status, 0);
    assert_contains(at_home.out, "SKIPPED");
    assert_int_equal(in_ci.status, 1);
    assert_contains(in_ci.out, "this test needs CMake");
}

TEST(a_missing_tool_skips_the_check_of_the_package_but_fails_it_in_ci)
{
    succeed("mkdir bin && for tool in bash dirname realpath mktemp rm; do ln -s \"$(command -v $tool)\" bin; done");
    const char *check = source_path("tools/check-package");
    assert_int_equal(shell("CI= PATH=$PWD/bin '%s' deb .", check).status, 77);
    Outcome in_ci = shell("CI=true PATH=$PWD/bin '%s' deb .", check);
    assert_int_equal(in_ci.status, 1);
    assert_contains(in_ci.err, "needs dpkg-dev");
}

TEST(no_test_skips_by_itself)
{
    assert_string_equal(succeed("cd '%s' && grep -rlE --include='*.[ch]' '\\<skip\\(\\)'", source_path("tests")),
                        "support/tools.c\n");
}
