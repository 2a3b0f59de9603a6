/* Seeded random edits of the shipped universes. */
#include "editing/editing.h"

enum { EDITS_OF_A_MODEL = 12 };

static uint64_t state = 1;

static size_t below(size_t count)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(state >> 33) % count;
}

/* In turn as they are, with CRLF and tabs, and on one line. The folder gets the files that they read. */
static void for_each_universe(void (*check)(const char *text))
{
    succeed("cp %s/*.csv .", source_path("universes"));
    char *paths = arena_string(
        test_arena(), succeed("cd %s; LC_ALL=C ls *.xml queueing/*.xml course/*.xml", source_path("universes")));
    static const char *const forms[] = {"cat", "sed 's/  /\\t/g; s/$/\\r/'", "tr -d '\\n'"};
    size_t count = 0;
    for (const char *path = NULL; (path = strsep(&paths, "\n")) && *path; count++)
        check(succeed("%s < %s/%s", forms[count % COUNT_OF(forms)], source_path("universes"), path));
    assert_true(count > 30);
}

static const char *any_name(const json_t *sheet, const char *list, const char *key)
{
    size_t count = json_array_size(member(sheet, list));
    return count ? string(sheet, format("%s/%zu/%s", list, below(count), key)) : "none";
}

static const char *any_block(const json_t *sheet)
{
    return any_name(sheet, "blocks", "name");
}

static const char *layout_edit(const json_t *sheet)
{
    if (below(2) || !json_array_size(member(sheet, "wires")))
        return format("{`edit`: `place`, `block`: `%s`, `x`: %zu.5, `y`: -%zu}", any_block(sheet), below(999),
                      below(999));
    return format("{`edit`: `bend`, `wire`: `%s`, `bends`: %s}", any_name(sheet, "wires", "id"),
                  below(3) ? "[[1, 2], [3, 4]]" : "null");
}

static const char *addition(void)
{
    static const char *const classes[] = {"Source", "station", "Branch", "Sink", "routerPort"};
    return format("{`edit`: `add`, `class`: `%s`, `x`: 0, `y`: 0}", classes[below(COUNT_OF(classes))]);
}

static const char *any_edit(const json_t *sheet)
{
    const char *one = any_block(sheet), *other = any_block(sheet);
    const char *const edits[] = {
        addition(),
        layout_edit(sheet),
        format("{`edit`: `remove`, `blocks`: [`%s`]}", one),
        format("{`edit`: `remove`, `wires`: [`%s`]}", any_name(sheet, "wires", "id")),
        format("{`edit`: `connect`, `from`: {`block`: `%s`}, `to`: {`block`: `%s`}}", one, other),
        format("{`edit`: `set`, `block`: `%s`, `name`: `doc`, `value`: `<'&\\u0022>`}", one),
        format("{`edit`: `set`, `block`: `%s`, `name`: `count`, `value`: %s}", one, below(2) ? "`5`" : "null"),
        format("{`edit`: `rename`, `block`: `%s`, `name`: `name%zu`}", one, below(99)),
        format("{`edit`: `group`, `blocks`: [`%s`, `%s`]}", one, other),
        format("{`edit`: `own`, `block`: `%s`}", one),
        "{`edit`: `declare`, `name`: `load`, `attributes`: {`value`: `0.5`}}",
        "{`edit`: `paste`, `text`: `<star name='done' class='Sink'/>`, `dx`: 0, `dy`: 0}",
    };
    return edits[below(COUNT_OF(edits))];
}

/* Those that an edit may touch: they name its blocks or wires, or hold the layout or what does. */
static bool is_concerned(const char *tag, const char *edit)
{
    for (const char *at = strchr(strchr(edit, ','), '`'); at; at = strchr(strchr(at + 1, '`') + 1, '`')) {
        const char *word = arena_substring(test_arena(), at + 1, strcspn(at + 1, "`[. "));
        if (strstr(tag, word) && word_index("block blocks wire wires name class from to value x y", word) < 0)
            return true;
    }
    return starts_with(tag, "<layout") || starts_with(tag, "<for") || starts_with(tag, "<if") || starts_with(tag, "</");
}

/* Every comment and every tag that the edit does not concern is still there, to the byte and in order. */
static void assert_rest_unchanged(const char *before, const char *after, const char *edit)
{
    const char *rest = after;
    for (const char *at = before; (at = strchr(at, '<'));) {
        bool is_comment = starts_with(at, "<!--");
        const char *end = is_comment ? strstr(at, "-->") : strchr(at + 1, '<');
        const char *piece = trimmed(test_arena(), at, end ? (size_t)(end - at) : strlen(at));
        at += strlen(piece);
        if (!is_comment && is_concerned(piece, edit))
            continue;
        const char *found = strstr(rest, piece);
        if (!found)
            fail_msg("%s\nlost %s\nfrom %s\nin %s", edit, piece, before, after);
        rest = found ? found + strlen(piece) : rest;
    }
}

static void edit_at_random(const char *text)
{
    bool has_returns = strchr(text, '\r') != NULL;
    for (int i = 0; i < EDITS_OF_A_MODEL; i++) {
        const char *edit = any_edit(sheet_of(text, NULL));
        const json_t *answer = EDIT_IN(text, NULL, edit);
        if (first_error_of(answer)) {
            assert_string_equal(string(first_error_of(answer), "code"), "bad-edit");
            continue;
        }
        const char *after = text_after(text, answer);
        assert_rest_unchanged(text, after, edit);
        for (const char *at = after; has_returns && (at = strchr(at + 1, '\n'));)
            assert_int_equal(at[-1], '\r');
        text = after;
    }
    sheet_of(text, NULL);
}

TEST(random_edits_keep_the_text_readable_and_the_rest_of_it_unchanged)
{
    for_each_universe(edit_at_random);
}

static const char *any_edit_of_a_machine(const json_t *sheet)
{
    const char *one = any_block(sheet), *other = any_block(sheet), *wire = any_name(sheet, "wires", "id");
    const char *const edits[] = {
        "{`edit`: `add_state`, `x`: 0, `y`: 0}",
        format("{`edit`: `place`, `block`: `%s`, `x`: 1, `y`: 2}", one),
        format("{`edit`: `remove`, `blocks`: [`%s`], `wires`: [`%s`]}", one, wire),
        format("{`edit`: `connect`, `from`: {`block`: `%s`}, `to`: {`block`: `%s`}}", one, other),
        format("{`edit`: `connect`, `from`: {`block`: `%s`}, `to`: {`block`: `%s`}, `wire`: `%s`}", one, other, wire),
        format("{`edit`: `set`, `wire`: `%s`, `name`: `if`, `value`: %s}", wire, below(2) ? "`<'&`" : "null"),
        format("{`edit`: `declare`, `element`: `input`, `name`: `in`, `attributes`: %s}", below(2) ? "{}" : "null"),
        format("{`edit`: `paste`, `text`: `<state name='%s'><on goto='%s'/></state>`, `dx`: 0, `dy`: 0}", one, other),
    };
    return edits[below(COUNT_OF(edits))];
}

static const char *with_parts_renamed(const char *text, const char *block)
{
    const json_t *sheet = sheet_of(text, block), *members = member(sheet, "members");
    for (size_t i = 0; i < json_array_size(members); i++) {
        const json_t *part = json_array_get(members, i);
        const char *edit =
            format("{`edit`: `declare`, `element`: `%s`, `name`: `%s`, `attributes`: {`name`: `part%zu`}}",
                   string(part, "element"), string(part, "name"), i);
        text = text_after(text, EDIT_IN(text, block, edit));
    }
    const char *edit = format("{`edit`: `rename`, `block`: `%s`, `name`: `renamed`}", any_block(sheet));
    return text_after(text, EDIT_IN(text, block, edit));
}

TEST(a_machine_stays_sound_under_new_names_and_readable_under_any_edits)
{
    static const char *const machines[][2] = {
        {"machines/stop_and_wait", "near"}, {"machines/stop_and_wait", "far"}, {"service", "scaler"}};
    succeed("cp -r %s/resilience .", source_path("universes"));
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        const char *block = machines[i][1];
        const char *text =
            with_parts_renamed(succeed("cat %s/%s.xml", source_path("universes"), machines[i][0]), block);
        assert_null(first_error_of(outline_answer(text, NULL)));
        for (int turn = 0; turn < 2 * EDITS_OF_A_MODEL; turn++) {
            const json_t *answer = EDIT_IN(text, block, any_edit_of_a_machine(sheet_of(text, block)));
            if (first_error_of(answer))
                assert_string_equal(string(first_error_of(answer), "code"), "bad-edit");
            else
                text = text_after(text, answer);
        }
    }
}

static void add_and_remove(const char *text)
{
    const json_t *answer = EDIT_IN(text, NULL, addition());
    const char *name = string(answer, "result/added/0"), *after = text_after(text, answer);
    answer = EDIT_IN(after, NULL,
                     format("{`edit`: `connect`, `from`: {`block`: `%s`}, `to`: {`block`: `%s`}}",
                            any_block(sheet_of(text, NULL)), name));
    after = first_error_of(answer) ? after : text_after(after, answer);
    assert_string_equal(EDITED(after, format("{`edit`: `remove`, `blocks`: [`%s`]}", name)), text);
}

TEST(adding_a_block_and_removing_it_restores_the_bytes)
{
    for_each_universe(add_and_remove);
}

static const char *fingerprint_of(const char *text)
{
    return string(result_of_run(text, "`stop`: `2s`, `warmup`: `0s`, `threads`: 1"), "run/fingerprint");
}

static void lay_out_and_copy(const char *text)
{
    if (first_error_of(outline_answer(text, NULL))) /* it is meant for another method */
        return;
    const json_t *sheet = sheet_of(text, NULL);
    const char *copy = format("{`edit`: `copy`, `blocks`: [`%s`]}", any_block(sheet));
    assert_ptr_equal(EDITED(text, copy), text);
    assert_string_equal(fingerprint_of(EDITED(text, layout_edit(sheet), layout_edit(sheet), copy, layout_edit(sheet))),
                        fingerprint_of(text));
}

TEST(a_layout_and_a_copy_leave_the_fingerprint_alone)
{
    for_each_universe(lay_out_and_copy);
}

static const json_t *counts_of(const char *text)
{
    return member(answer_to(0, format("{`command`: `check`, `arguments`: [`%s`]}", put_file("counted.xml", text))),
                  "result");
}

static size_t groups_made, groups_refused;

/* With as many stars and wires from star to star as before. */
static void group_and_rename(const char *text)
{
    if (first_error_of(outline_answer(text, NULL)))
        return;
    const json_t *before = counts_of(text);
    for (int i = 0; i < 3; i++) {
        const json_t *sheet = sheet_of(text, NULL);
        const char *rename = format("{`edit`: `rename`, `block`: `%s`, `name`: `renamed%d`}", any_block(sheet), i);
        const char *group = format("{`edit`: `group`, `blocks`: [`%s`, `%s`]}", any_block(sheet), any_block(sheet));
        const json_t *answer = EDIT_IN(text, NULL, i == 1 ? rename : group);
        ++*(first_error_of(answer) ? &groups_refused : &groups_made);
        if (first_error_of(answer))
            print_message("%s: %s\n", group, string(first_error_of(answer), "message"));
        else
            text = text_after(text, answer);
        assert_true(json_equal(member(counts_of(text), "stars"), member(before, "stars")));
        assert_true(json_equal(member(counts_of(text), "wires"), member(before, "wires")));
    }
}

TEST(grouping_and_renaming_keep_a_model_sound_and_as_large)
{
    for_each_universe(group_and_rename);
    assert_true(groups_refused * 20 < groups_made);
}
