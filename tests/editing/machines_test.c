/* Machines, resources and formulas that read levels, as an editor sees, changes and plays them. */
#include "editing/editing.h"

#include <stdlib.h>

#define CONNECT(from, to) "{`edit`: `connect`, `from`: {`block`: `" from "`}, `to`: {`block`: `" to "`}}"
#define MOVE(wire, from, to) \
    "{`edit`: `connect`, `wire`: `" wire "`, `from`: {`block`: `" from "`}, `to`: {`block`: `" to "`}}"
#define RENAME(block, name) "{`edit`: `rename`, `block`: `" block "`, `name`: `" name "`}"
#define DECLARE(element, name, attributes) \
    "{`edit`: `declare`, `element`: `" element "`, `name`: `" name "`, `attributes`: " attributes "}"
#define ADD_STATE(name) "{`edit`: `add_state`, `name`: `" name "`, `x`: 0, `y`: 0}"
#define IN_GATE(text, ...) text_after(text, EDIT_IN(text, "door", __VA_ARGS__))

/* Jobs come at 1 s, 2 s and so on. Each second one passes, and shuts the gate for half a second. */
static const char gate[] = "<universe stop='10s'>\n"
                           "  <machine name='gate' start='open'>\n"
                           "    <input name='in'/> <output name='out'/>\n"
                           "    <var name='s' value='0'/>\n"
                           "    <state name='open'>\n"
                           "      <on input='in' set='[s: s + 1]'/> <!-- counts -->\n"
                           "      <on input='in' if='s &gt;= 1' set='[s: 0]' send='out' goto='shut'/>\n"
                           "    </state>\n"
                           "    <state name='shut'><on after='0.5 s' goto='open'/></state>\n"
                           "    <metric name='blocked' from='share[shut]'/>\n"
                           "  </machine>\n"
                           "  <star name='jobs' class='Source' interval='1s' start='1s'/>\n"
                           "  <star name='door' class='gate'/>\n"
                           "  <star name='done' class='Sink'/>\n"
                           "  <connect from='jobs' to='door'/>\n"
                           "  <connect from='door' to='done'/>\n"
                           "  <metric name='both' value='door.share[shut] + door.s + door.s_final'/>\n"
                           "</universe>\n";

/* With every `old` replaced; there must be one. */
static const char *with(const char *text, const char *old, const char *new)
{
    assert_non_null(strstr(text, old));
    Text changed = {test_arena()};
    for (const char *at = NULL; (at = strstr(text, old)); text = at + strlen(old))
        text_format(&changed, "%.*s%s", (int)(at - text), text, new);
    text_add(&changed, text);
    return text_string(&changed);
}

static void assert_sound(const char *text)
{
    const json_t *error = first_error_of(outline_answer(text, NULL));
    if (error)
        fail_msg("%s%s", text, string(error, "text"));
}

TEST(a_machine_is_a_sheet_of_states_and_transitions)
{
    const json_t *sheet = sheet_of(gate, "door");
    assert_string_equal(string(sheet, "kind"), "machine");
    assert_string_equal(names_in(member(sheet, "blocks")), "open, shut");
    assert_string_equal(names_in(member(sheet, "wires")), "open #1, open #2, shut #1");
    assert_string_equal(names_in(member(sheet, "members")), "in, out, s");
    assert_string_equal(string(sheet, "wires/0/to/block"), "open");
    assert_string_equal(string(sheet, "wires/1/to/block"), "shut");
    assert_string_equal(string(sheet, "wires/1/captions/0"), "in [s >= 1]");
    assert_true(number(sheet, "wires/1/source/from/0") == 7);
}

TEST(a_faulty_machine_still_shows_and_so_does_one_on_its_own)
{
    const char *faulty = with(with(gate, "goto='shut'", "goto='shot'"), "after='0.5 s'", "aftr='1s'");
    assert_string_equal(names_in(member(sheet_of(faulty, "door"), "wires")), "open #1, open #2, shut #1");
    const json_t *answer =
        outline_answer("<machine name='m'>\n<state name='a'>\n<on after='3B' goto='a'/></state></machine>", NULL);
    assert_string_equal(names_in(member(answer, "result/sheet/wires")), "a #1");
    assert_string_equal(string(first_error_of(answer), "code"), "wrong-unit");
    assert_true(number(first_error_of(answer), "line") == 3);
}

TEST(a_new_machine_runs_and_grows_by_states_and_transitions)
{
    const char *text =
        EDITED("<universe stop=\"100s\"/>", "{`edit`: `add_machine`, `name`: `door`, `x`: 0, `y`: 0}",
               "{`edit`: `add`, `class`: `Source`, `x`: 0, `y`: 0}", "{`edit`: `add`, `class`: `Sink`, `x`: 0, `y`: 0}",
               CONNECT("source", "door"), CONNECT("door", "sink"));
    assert_true(number(result_of_run(text, ""), "metrics/sink.count/value") > 0);
    const json_t *answer = EDIT_IN(text, "door", ADD_STATE("broken"), CONNECT("busy", "broken"),
                                   CONNECT("broken", "idle"), CONNECT("broken", "broken"));
    assert_string_equal(string(answer, "result/added/3"), "broken #2");
    text = text_after(text, answer);
    assert_non_null(strstr(text, "    <state name=\"broken\">\n"
                                 "      <on input=\"in\" goto=\"idle\"/>\n"
                                 "      <on after=\"1s\" goto=\"broken\"/>\n"
                                 "    </state>\n"));
    assert_sound(text);
}

TEST(all_that_names_a_state_variable_or_port_follows_its_new_name)
{
    assert_string_equal(IN_GATE(gate, RENAME("shut", "closed")), with(gate, "shut", "closed"));
    assert_string_equal(IN_GATE(gate, RENAME("open", "s")), with(gate, "open", "s"));
    const char *counted = with(with(with(gate, "'s' ", "'n' "), "[s: s +", "[n: n +"), "'s &gt;", "'n &gt;");
    assert_string_equal(IN_GATE(gate, DECLARE("var", "s", "{`name`: `n`}")),
                        with(with(counted, "[s: 0]", "[n: 0]"), "door.s + door.s_final", "door.n + door.n_final"));
    assert_string_equal(IN_GATE(gate, DECLARE("output", "out", "{`name`: `exit`}")),
                        with(with(gate, "'out'", "'exit'"), "from='door'", "from='door.exit'"));
    assert_string_equal(IN_GATE(gate, DECLARE("input", "in", "{`name`: `entry`}")),
                        with(with(gate, "'in'", "'entry'"), "to='door'", "to='door.entry'"));
}

TEST(a_transition_changes_in_place_and_moves_with_its_own_quotes)
{
    assert_string_equal(IN_GATE(gate, "{`edit`: `set`, `wire`: `open #2`, `name`: `if`, `value`: `s < 3`}"),
                        with(gate, "s &gt;= 1", "s &lt; 3"));
    assert_string_equal(IN_GATE(gate, MOVE("shut #1", "shut", "shut")), with(gate, "goto='open'", "goto='shut'"));
    assert_string_equal(IN_GATE(gate, MOVE("shut #1", "open", "shut")),
                        with(with(gate, "<on after='0.5 s' goto='open'/>", ""), "goto='shut'/>\n",
                             "goto='shut'/>\n      <on after='0.5 s' goto='shut'/>\n"));
}

TEST(a_state_takes_its_transitions_along_and_leaves_the_start_to_another)
{
    const json_t *sheet = sheet_of(IN_GATE(gate, "{`edit`: `remove`, `blocks`: [`open`]}"), "door");
    assert_string_equal(names_in(member(sheet, "blocks")), "shut");
    assert_string_equal(names_in(member(sheet, "wires")), "");
    assert_string_equal(string(sheet, "attributes/start"), "shut");
}

TEST(pasted_states_lead_to_each_other_and_a_pasted_block_brings_its_machine)
{
    const char *states =
        string(EDIT_IN(gate, "door", "{`edit`: `copy`, `blocks`: [`open`, `shut`]}"), "result/clipboard");
    const char *paste = "{`edit`: `paste`, `dx`: 0, `dy`: 0, `text`: `%s`}";
    const json_t *sheet = sheet_of(IN_GATE(gate, format(paste, with(states, "\n", ""))), "door");
    assert_string_equal(string(named(member(sheet, "wires"), "shut2 #1"), "to/block"), "open2");
    const char *block = string(EDIT_IN(gate, NULL, "{`edit`: `copy`, `blocks`: [`door`]}"), "result/clipboard");
    const char *text = EDITED("<universe stop='1s'/>", format(paste, with(block, "\n", "")));
    assert_string_equal(names_in(member(sheet_of(text, "door"), "blocks")), "open, shut");
}

TEST(edits_that_do_not_fit_the_sheet_are_refused)
{
    assert_non_null(strstr(REFUSED(gate, ADD_STATE("a")), "only a machine"));
    assert_non_null(strstr(REFUSED(gate, DECLARE("var", "a", "{}")), "no <var>"));
    assert_non_null(strstr(REFUSED(gate, DECLARE("star", "a", "{}")), "no <star>"));
    assert_non_null(strstr(refusal_in(EDIT_IN(gate, "door", "{`edit`: `group`, `blocks`: [`open`]}")), "is a machine"));
    assert_non_null(strstr(refusal_in(EDIT_IN(gate, "door", ADD_STATE("open"))), "is taken"));
    assert_non_null(strstr(refusal_in(EDIT_IN(gate, "door", DECLARE("input", "out", "{}"))), "is taken"));
    assert_non_null(strstr(refusal_in(EDIT_IN(gate, "door", CONNECT("open", "shot"))), "no state 'shot'"));
}

/* ---- Films ---- */

static const json_t *film_of(const char *text, const char *options)
{
    return member(answer_to(0, format("{`command`: `film`, `arguments`: [`m.xml`], `files`: {`m.xml`: `%s`}, "
                                      "`options`: {%s}}",
                                      with(text, "\n", ""), options)),
                  "result");
}

/* Each as "TIME:WHAT", where WHAT is a text or a number. */
static const char *changes_in(const json_t *list, const char *what)
{
    Text text = {test_arena()};
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *change = json_array_get(list, i), *value = member(change, what);
        text_format(&text, "%s%g:%s", i ? " " : "", number(change, "time"),
                    json_is_string(value) ? json_string_value(value) : format("%g", json_number_value(value)));
    }
    return text_string(&text);
}

TEST(a_film_has_each_transition_and_each_change_of_a_variable)
{
    const json_t *film = film_of(gate, "`block`: `door`, `stop`: `3s`");
    assert_string_equal(changes_in(member(film, "states"), "state"), "0:open 1:open 2:shut 2.5:open 3:open");
    assert_string_equal(changes_in(member(film, "levels"), "value"), "0:0 1:1 2:0 3:1");
    assert_string_equal(string(film, "states/2/transition"), "open #2");
    film = film_of(gate, "`from`: `2.2s`, `moves`: 1");
    assert_string_equal(changes_in(member(film, "states"), "state"), "2.2:shut 2.5:open");
    assert_true(number(film, "next") == 3);
    film = film_of(with(EDITED(gate, "{`edit`: `group`, `blocks`: [`door`]}"), "\"", "'"), "`stop`: `2s`");
    assert_string_equal(changes_in(member(film, "states"), "block"), "0:group.door 1:group.door 2:group.door");
}

/* ---- Resources and levels ---- */

static const char ward[] =
    "<universe stop='10s'>\n"
    "  <galaxy name='visit'>\n"
    "    <input name='in'/> <output name='out'/>\n"
    "    <star name='talk' class='Activity' needs='[nurse: 1]' time='1s'/>\n"
    "    <connect from='in' to='talk'/> <connect from='talk' to='out'/>\n"
    "  </galaxy>\n"
    "  <resource name='nurse' units='1'/>\n"
    "  <star name='jobs' class='Source' interval='4s' start='1s' job_class='nurse'/>\n"
    "  <star name='room' class='If' test='desk.in_system + nurse.in_use &lt; 5' doc='See desk.in_system'/>\n"
    "  <star name='desk' class='station' service='1s'/>\n"
    "  <star name='treat' class='Activity' needs='[nurse: 1]' time='1s'/>\n"
    "  <star name='round' class='visit'/>\n"
    "  <star name='done' class='Sink'/>\n"
    "  <connect from='jobs' to='room'/> <connect from='room' to='desk'/> <connect from='room.else' to='done'/>\n"
    "  <connect from='desk' to='treat'/> <connect from='treat' to='round'/> <connect from='round' to='done'/>\n"
    "</universe>\n";

TEST(a_block_tells_which_resources_it_needs_and_whose_levels_it_reads)
{
    const json_t *blocks = member(sheet_of(ward, NULL), "blocks");
    assert_string_equal(string(named(blocks, "room"), "refers_to/0"), "desk");
    assert_string_equal(string(named(blocks, "room"), "refers_to/1"), "nurse");
    assert_string_equal(string(named(blocks, "nurse"), "captions/0"), "for round, treat");
    assert_non_null(strstr(EDITED(ward, "{`edit`: `add`, `class`: `Resource`, `name`: `bed`, `x`: 0, `y`: 0}"),
                           "units='1'/>\n  <resource name=\"bed\""));
}

TEST(a_class_lists_the_levels_that_formulas_can_read_and_no_other_metric)
{
    char *levels = json_dumps(member(named(member(ask("outline"), "classes"), "station"), "levels"), 0);
    const char *listed = arena_string(test_arena(), levels);
    free(levels);
    assert_contains(listed, "\"in_system\"");
    assert_null(strstr(listed, "wait"));
}

TEST(needs_and_formulas_follow_a_new_name_but_texts_do_not)
{
    assert_string_equal(EDITED(ward, RENAME("nurse", "sister")),
                        with(with(ward, "nurse", "sister"), "job_class='sister'", "job_class='nurse'"));
    assert_string_equal(EDITED(ward, RENAME("desk", "till")), with(with(ward, "desk", "till"), "See till", "See desk"));
}

TEST(the_weights_of_a_transition_follow_its_places)
{
    static const char net[] =
        "<universe stop='1s'><star name='bin' class='Place' tokens='2'/><star name='end' class='Sink'/>"
        "<star name='use' class='Transition' takes='[bin: 2]' time='bin.tokens * 1s'/>"
        "<connect from='bin' to='use'/><connect from='use' to='end'/></universe>";
    assert_string_equal(EDITED(net, RENAME("bin", "store")), with(net, "bin", "store"));
}

TEST(grouping_carries_what_is_read_and_needed_or_else_is_refused)
{
    const char *text = EDITED(ward, "{`edit`: `group`, `blocks`: [`desk`, `treat`], `name`: `care`}");
    assert_non_null(strstr(text, "test='care.desk.in_system + nurse.in_use"));
    assert_sound(text);
    assert_non_null(strstr(REFUSED(ward, "{`edit`: `group`, `blocks`: [`nurse`, `desk`]}"), "nurse"));
}

TEST(a_film_has_the_units_in_use_after_each_instant)
{
    const json_t *levels = member(film_of(ward, "`stop`: `4.5s`"), "levels");
    assert_string_equal(changes_in(levels, "name"), "0:in_use 0:queue_length 2:in_use 4:in_use");
    assert_string_equal(changes_in(levels, "value"), "0:0 0:0 2:1 4:0");
}
