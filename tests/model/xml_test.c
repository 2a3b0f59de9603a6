/* Where the parts of an XML text stand, and reading it when memory runs out. */
#include "model/xml.h"
#include "support/support.h"

static const char *spanned(const char *text, XmlSpan span)
{
    return arena_substring(test_arena(), text + span.start, span.end - span.start);
}

TEST(elements_and_attributes_keep_their_bytes_as_written)
{
    const char *text = "\n <a é='x &lt; \"y\"'\n    b = \"2\"><!-- c='' --><c d='>'/> </a>\n";
    const XmlElement *a = xml_parse(test_arena(), text, "t", test_diagnostics());
    assert_string_equal(spanned(text, a->span), trimmed(test_arena(), text, strlen(text)));
    assert_string_equal(spanned(text, a->start_tag), "<a é='x &lt; \"y\"'\n    b = \"2\">");
    assert_string_equal(spanned(text, a->attributes[0].value_span), "x &lt; \"y\"");
    assert_string_equal(spanned(text, a->attributes[1].span), "b = \"2\"");
    assert_string_equal(spanned(text, a->children->span), "<c d='>'/>");
}

TEST(columns_count_characters_from_one)
{
    const XmlElement *a = xml_parse(test_arena(), "\n <a é='é' b=''\n  c=''><d/></a>", "t", test_diagnostics());
    const Place places[] = {a->place, a->attributes[1].place, a->attributes[2].place, a->children->place};
    const unsigned wanted[][2] = {{2, 2}, {2, 11}, {3, 3}, {3, 8}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        assert_int_equal(places[i].line, wanted[i][0]);
        assert_int_equal(places[i].column, wanted[i][1]);
    }
}

/* Fails one allocation, and counts those that are not released. */
typedef struct {
    Allocator allocator;
    size_t until_failure, held;
} FailingAllocator;

static void *allocate_or_fail(Allocator *allocator, size_t size, size_t alignment)
{
    FailingAllocator *self = (FailingAllocator *)allocator;
    if (self->until_failure-- == 0)
        return NULL;
    self->held++;
    return native_allocator.allocate(&native_allocator, size, alignment);
}

static void *resize_or_fail(Allocator *allocator, void *memory, size_t size)
{
    FailingAllocator *self = (FailingAllocator *)allocator;
    if (self->until_failure-- == 0)
        return NULL;
    self->held += !memory;
    return native_allocator.resize(&native_allocator, memory, size);
}

static void release_counted(Allocator *allocator, void *memory)
{
    ((FailingAllocator *)allocator)->held -= memory != NULL;
    native_allocator.release(&native_allocator, memory);
}

static void parse_text(void *text)
{
    SCRATCH_ARENA(arena);
    assert_non_null(xml_parse(&arena, text, "t", NULL));
}

TEST(parsing_escapes_and_holds_nothing_whichever_allocation_fails)
{
    const char *text = get_file(source_path("galaxies/station.xml"));
    size_t failures = 0;
    for (Escape escape = ESCAPE_OUT_OF_MEMORY; escape != ESCAPE_NONE; failures++) {
        FailingAllocator failing = {{allocate_or_fail, resize_or_fail, release_counted}, failures};
        escape = host_run(&(Host){&failing.allocator, host()->files, host()->machine}, parse_text, (void *)text);
        assert_int_equal(failing.held, 0);
    }
    assert_true(failures > 10); /* Expat's own are among them */
}
