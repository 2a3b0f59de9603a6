/* The man page and bash completion, which come from the commands' tables. */
#include "support/support.h"

TEST(the_man_page_is_clean_roff_and_holds_every_option)
{
    Outcome outcome = shell("orrery manual | groff -man -ww -Kutf8 -Tutf8 -P-cbou");
    assert_string_equal(outcome.err, "");
    assert_contains(outcome.out, "orrery run MODEL");
    assert_contains(outcome.out, "--set NAME=EXPR");
    assert_contains(outcome.out, "--gravity TOTAL");
    assert_contains(outcome.out, "or 'auto'");
}

static const char *offers(const char *words)
{
    return succeed("orrery completion > orrery.bash && bash -c '. ./orrery.bash; COMP_WORDS=(orrery %s);"
                   " COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _orrery; echo \"${COMPREPLY[*]}\"'",
                   words);
}

TEST(bash_completes_commands_and_their_own_options)
{
    assert_string_equal(offers("gen"), "generate\n");
    assert_string_equal(offers("generate --gr"), "--gravity --gravity-nodes\n");
    assert_string_equal(offers("run --gr"), "\n");
    assert_string_equal(offers("run m.xml --method a"), "analytic\n");
    assert_string_equal(offers("run uni"), "\n");
}
