/* What a diagnostic knows besides its words, and loading with no disk. */
#include "base/memory_files.h"
#include "builtin.h"
#include "model/model.h"
#include "support/support.h"

static Model *load_file(const char *path, const char *text, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(arena);
    OrrRegistry *registry = registry_create(&arena, diagnostics);
    register_builtin_stars(registry);
    return model_load(&(LoadOptions){path, text, registry}, diagnostics);
}

/* The elements start on line 4. */
static const Diagnostic *first_about(const char *elements)
{
    diagnostics_free(test_diagnostics());
    assert_null(load_file("shop.xml", format("<universe stop='1s'>\n\n\n%s</universe>", elements), test_diagnostics()));
    return &test_diagnostics()->list.items[0];
}

TEST(a_misspelt_parameter_has_its_code_column_block_and_suggestion)
{
    const Diagnostic *first = first_about("<star name='desk' class='station' server='2' service='1s'/>");
    assert_int_equal(first->code, CODE_UNKNOWN_PARAMETER);
    assert_int_equal(first->place.line, 4);
    assert_int_equal(first->place.column, sizeof "<star name='desk' class='station' ");
    assert_string_equal(first->block, "desk");
    assert_string_equal(first->suggestion, "servers");
}

TEST(a_diagnostic_names_the_innermost_block_that_it_is_about)
{
#define SHOP(inside) "<galaxy name='g'>" inside "</galaxy><star name='shop' class='g'/>"
    assert_string_equal(first_about(SHOP("<star name='a' class='Delay' time='-1s'/>"))->block, "shop.a");
    assert_string_equal(first_about(SHOP("<star name='a' class='Sink'/><connect from='b' to='a'/>"))->block, "shop");
    assert_null(first_about("<star name='a' class='Sink'/><connect from='b' to='a'/>")->block);
}

TEST(each_kind_of_bad_value_has_its_own_code)
{
    const struct {
        const char *value;
        Code code;
    } cases[] = {{"1B", CODE_WRONG_UNIT},    {"true", CODE_WRONG_TYPE}, {"1sek", CODE_UNKNOWN_UNIT},
                 {"-1s", CODE_OUT_OF_RANGE}, {"1s +", CODE_BAD_SYNTAX}, {"[a: 1, a: 2]", CODE_DUPLICATE_NAME}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(first_about(format("<star name='a' class='Delay' time='%s'/>", cases[i].value))->code,
                         cases[i].code);
}

static void count_stars(void *count)
{
    SCRATCH_DIAGNOSTICS(diagnostics);
    Model *model = load_file("shop.xml", NULL, &diagnostics);
    *(size_t *)count = model ? model->graph.stars.count : 0;
    model_free(model);
}

TEST(galaxies_are_found_when_all_files_are_in_memory)
{
    const char *shop = "<universe stop='1s'><star name='a' class='own'/></universe>",
               *own = "<galaxy name='own'><star name='desk' class='station' service='1s'/></galaxy>";
    Host in_memory = {host()->allocator, memory_files_create(NULL), host()->machine};
    memory_files_give(in_memory.files, "shop.xml", shop, strlen(shop));
    memory_files_give(in_memory.files, "own.xml", own, strlen(own));
    size_t stars = 0;
    host_run(&in_memory, count_stars, &stars);
    memory_files_free(in_memory.files);
    assert_int_equal(stars, 1);
}
