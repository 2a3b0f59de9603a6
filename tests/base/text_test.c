#include "support/support.h"

#include "base/map.h"

TEST(numbers_in_names_sort_by_value)
{
    assert_true(natural_compare("desk[2]", "desk[10]") < 0);
    assert_true(natural_compare("desk[10]", "desk[9]") > 0);
    assert_true(natural_compare("desk", "desk[0]") < 0);
    assert_true(natural_compare("a01", "a1") != 0);
    assert_int_equal(natural_compare("link[3:4]", "link[3:4]"), 0);
}

TEST(brackets_are_plain_in_a_glob)
{
    assert_true(glob_matches("link[*].loss", "link[A:B].loss"));
    assert_true(glob_matches("*", ""));
    assert_true(glob_matches("d?sk.*", "desk.wait"));
    assert_false(glob_matches("desk[12]", "desk1"));
    assert_false(glob_matches("*.wait", "desk.wait_probability"));
}

TEST(a_near_miss_is_suggested_and_a_far_one_is_not)
{
    Suggestion near = {"servce"}, far = {"colour"};
    const char *words[] = {"servers", "service", "buffer"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        suggestion_offer(&near, words[i]);
        suggestion_offer(&far, words[i]);
    }
    assert_string_equal(spell_marks(test_arena(), suggestion_text(test_arena(), &near), SPELL_AS_FLAGS),
                        "; did you mean 'service'?");
    assert_string_equal(suggestion_text(test_arena(), &far), "");
}

TEST(numbers_are_written_short_and_whole)
{
    assert_string_equal(number_text(0.1).text, "0.1");
    assert_string_equal(number_text(0.1 + 0.2).text, "0.30000000000000004");
}

TEST(vectors_and_maps_keep_their_items_as_they_grow)
{
    VECTOR(const char *) names = {0};
    Map map = {0};
    for (int i = 0; i < 5000; i++) {
        PUSH(test_arena(), names, format("key%d", i));
        map_put(test_arena(), &map, names.items[i], (void *)names.items[i]);
    }
    for (int i = 0; i < 5000; i++)
        assert_ptr_equal(map_get(&map, format("key%d", i)), names.items[i]);
    assert_null(map_get(&map, "key5000"));
}
