#include "base/diagnostics.h"
#include "support/support.h"

static void fill_past_the_limit(void *arena)
{
    VECTOR(double) numbers = {0};
    for (int i = 0; i < 1 << 18; i++)
        PUSH(arena, numbers, i);
}

TEST(an_arena_gives_up_at_its_limit)
{
    Arena arena = {.limit = 1 << 20};
    assert_int_equal(guard(fill_past_the_limit, &arena), ESCAPE_OUT_OF_MEMORY);
    assert_between((double)arena.size, 1 << 20, 3 << 20);
    arena_free(&arena);
}

static char released[8];

static void note_release(void *letter)
{
    strncat(released, letter, 1);
}

TEST(an_arena_releases_what_it_owns_once_and_the_latest_first)
{
    *released = '\0';
    Arena arena = {0};
    arena_own(&arena, note_release, "a");
    arena_own(arena_child(&arena), note_release, "b");
    arena_own(&arena, note_release, "c");
    arena_free(&arena);
    arena_free(&arena);
    assert_string_equal(released, "cba");
}

static void own_without_room(void *context)
{
    (void)context;
    arena_own(&(Arena){.limit = 1}, note_release, "a");
}

TEST(what_an_arena_cannot_take_over_is_released_at_once)
{
    *released = '\0';
    assert_int_equal(guard(own_without_room, NULL), ESCAPE_OUT_OF_MEMORY);
    assert_string_equal(released, "a");
}

static void defer_and_escape(void *context)
{
    (void)context;
    DEFER(note_release, "a");
    {
        DEFER(note_release, "b");
    }
    DEFER(note_release, "c");
    escape(ESCAPE_REPORTED);
}

TEST(an_escape_releases_what_was_deferred_inside_its_guard_and_no_more)
{
    *released = '\0';
    DEFER(note_release, "x");
    assert_int_equal(guard(defer_and_escape, NULL), ESCAPE_REPORTED);
    assert_string_equal(released, "bca");
}

TEST(a_message_that_there_is_no_room_for_becomes_an_error)
{
    Diagnostics diagnostics = {.arena.limit = 1};
    report_warning(&diagnostics, CODE_NO_EFFECT, (Place){0}, "this is lost");
    report_warning(&diagnostics, CODE_NO_EFFECT, (Place){0}, "and so is this");
    assert_true(diagnostics.errors == 1 && diagnostics.list.count == 1);
    assert_int_equal(first_error(&diagnostics)->code, CODE_OUT_OF_MEMORY);
    diagnostics_free(&diagnostics);
}
