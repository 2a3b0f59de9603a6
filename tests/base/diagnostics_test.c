#include "support/support.h"

TEST(each_way_in_spells_an_option_as_its_users_do)
{
    const char *text = "add " OPTION("allow-plugins") " to a--b, or " OPTION("stop");
    assert_string_equal(spell_marks(test_arena(), text, SPELL_AS_FLAGS), "add --allow-plugins to a--b, or --stop");
    assert_string_equal(spell_marks(test_arena(), text, SPELL_AS_KEYWORDS), "add `allow_plugins` to a--b, or `stop`");
}

TEST(a_suggestion_is_data_but_a_users_words_never_become_one)
{
    Suggestion suggestion = {"server"};
    suggestion_offer(&suggestion, "servers");
    Diagnostics *diagnostics = test_diagnostics();
    report_error(diagnostics, CODE_UNKNOWN_NAME, (Place){0}, "no%s", suggestion_text(test_arena(), &suggestion));
    report_error(diagnostics, CODE_UNKNOWN_NAME, (Place){0}, "no '%s'", "; did you mean 'x'?");
    assert_string_equal(diagnostics->list.items[0].suggestion, "servers");
    assert_null(diagnostics->list.items[1].suggestion);
    assert_contains(take_messages(), "error: no; did you mean 'servers'?\n");
}

TEST(the_manual_lists_every_code_and_no_other)
{
    const char *page = get_file(source_path("doc/messages.md"));
    for (Code code = 0; code < CODE_COUNT; code++)
        assert_contains(page, format("\n| `%s` | ", code_name(code)));
    size_t rows = 0;
    for (page = strstr(page, "| Code |"); (page = strstr(page + 1, "\n| `"));)
        rows++;
    assert_int_equal(rows, CODE_COUNT);
}

TEST(a_code_is_found_by_its_whole_name_alone)
{
    assert_int_equal(code_named("usage", CODE_COUNT), CODE_USAGE);
    assert_int_equal(code_named("unknown-node A", CODE_COUNT), CODE_UNKNOWN_NODE);
    assert_int_equal(code_named("usages", CODE_COUNT), CODE_COUNT);
}
