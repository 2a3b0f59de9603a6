/* Accuracies and the notes that show them. */
#include "stats/remark.h"
#include "support/support.h"

static const char *note_of(Notebook *notebook, OrrAccuracy accuracy, const char *reason)
{
    OrrAnswer answer = orr_answer(1, (OrrBasis){accuracy, reason});
    Remark remark = remark_on_answer(&answer);
    assert_int_equal(remark.accuracy, accuracy);
    return remark_note(notebook, &remark);
}

TEST(a_note_starts_with_the_accuracy_and_is_kept_once)
{
    Notebook notebook = {test_arena(), test_arena()};
    const char *exact = note_of(&notebook, ORR_EXACT, "Erlang B");
    assert_string_equal(exact, "exact: Erlang B");
    assert_string_equal(note_of(&notebook, ORR_APPROXIMATE, "Erlang B"), "approximate: Erlang B");
    assert_ptr_equal(note_of(&notebook, ORR_EXACT, format("Erlang %c", 'B')), exact);
}

TEST(the_reason_of_an_answer_does_not_change_its_accuracy)
{
    Notebook notebook = {test_arena(), test_arena()};
    assert_string_equal(note_of(&notebook, ORR_UNSTATED, "unstable at first"), "unstable at first");
}

TEST(an_undefined_answer_has_no_note)
{
    OrrAnswer answer = orr_answer(NAN, (OrrBasis){ORR_UNSTABLE, "too much"});
    Remark remark = remark_on_answer(&answer);
    assert_int_equal(remark.accuracy, ORR_UNSTATED);
    assert_null(remark_note(&(Notebook){test_arena(), test_arena()}, &remark));
}

TEST(a_gauge_states_its_accuracy_by_the_first_word_of_its_note)
{
    Remark remark = remark_on_gauge(&(OrrGauge){INFINITY, NAN, "unstable, by my formula"});
    assert_int_equal(remark.accuracy, ORR_UNSTABLE);
    assert_string_equal(remark_note(&(Notebook){test_arena(), test_arena()}, &remark), "unstable, by my formula");
    assert_int_equal(remark_on_gauge(&(OrrGauge){1, 0.1, "not exact"}).accuracy, ORR_UNSTATED);
    assert_int_equal(remark_on_gauge(&(OrrGauge){1, 0.1}).accuracy, ORR_UNSTATED);
}
