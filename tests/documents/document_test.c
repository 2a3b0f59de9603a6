/* One document in each of the three formats, and the encodings beneath them. */
#include "documents/base64.h"
#include "documents/document.h"
#include "documents/json_syntax.h"
#include "documents/memory_stream.h"
#include "documents/utf8.h"
#include "support/support.h"

static void write_sample(Writer *writer, const void *content)
{
    static const SheetColumn columns[] = {{"link"}, {"rate", "bit/s"}, {"wait", "", .holds_estimates = true}};
    write_sentence(writer, "%s:\n", (const char *)content);
    text_field(writer, "name", content);
    open_sheet(writer, &(Sheet){"links", columns, COUNT_OF(columns)});
    open_row(writer);
    text_cell(writer, "A,B");
    number_cell(writer, 2e6);
    estimate_cell(writer, (MetricValue){0.25, NAN, "s", "exact"});
    close_row(writer);
    open_row(writer);
    text_cell(writer, NULL);
    number_cell(writer, NAN);
    absent_cell(writer);
    close_row(writer);
    close_sheet(writer);
}

static const char *sample_as(Format chosen)
{
    MemoryStream *text = memory_stream_open(test_arena());
    document_write((Document){write_sample, "net"}, chosen, text->stream, test_diagnostics());
    return memory_stream_content(text)->bytes;
}

TEST(each_writer_takes_the_parts_that_its_format_holds)
{
    assert_string_equal(
        sample_as(FORMAT_TABLE),
        "net:\nlink      rate    wait\nA,B   2 Mbit/s  250 ms  [1]\n-            -       -\n\n[1] exact\n");
    assert_string_equal(sample_as(FORMAT_CSV), "link,rate (bit/s),wait,wait ci95\n\"A,B\",2000000,0.25,\n,,,\n");
    assert_string_equal(sample_as(FORMAT_JSON), "{\"format_version\": 1, \"name\": \"net\",\n \"links\": [\n"
                                                "  {\"link\": \"A,B\", \"rate\": 2000000, \"wait\": {\"value\": 0.25, "
                                                "\"ci95\": null, \"unit\": \"s\", \"note\": \"exact\"}},\n"
                                                "  {\"link\": null, \"rate\": null}],\n \"warnings\": []}\n");
}

TEST(a_json_string_escapes_what_rfc_8259_requires)
{
    static const char bytes[] = "\"\\\n\x01\0±\xff";
    MemoryStream *text = memory_stream_open(test_arena());
    json_write_bytes(text->stream, bytes, sizeof bytes - 1);
    assert_string_equal(memory_stream_content(text)->bytes, "\"\\\"\\\\\\n\\u0001\\u0000±?\"");
}

TEST(what_rfc_3629_forbids_is_not_utf8)
{
    static const char *const cases[][2] = {{"a±€\xf0\x9f\x98\x80", "a±€\xf0\x9f\x98\x80"},
                                           {"\xc0\x80", "??"},
                                           {"\xe0\x9f\xbf", "???"},
                                           {"\xed\xa0\x80", "???"},
                                           {"\xf4\x90\x80\x80", "????"},
                                           {"a\xe2\x82", "a??"},
                                           {"\xe2\x82z", "??z"},
                                           {OPTION("stop"), "?stop?"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(utf8_mended(test_arena(), cases[i][0]), cases[i][1]);
}

TEST(base64_gives_the_test_vectors_of_rfc_4648)
{
    static const char *const encoded[] = {"", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"};
    for (size_t size = 0; size < COUNT_OF(encoded); size++) {
        MemoryStream *text = memory_stream_open(test_arena());
        base64_write(text->stream, "foobar", size);
        assert_string_equal(memory_stream_content(text)->bytes, encoded[size]);
        Text decoded = {test_arena()};
        assert_true(base64_decode(&decoded, encoded[size], strlen(encoded[size])));
        assert_string_equal(text_string(&decoded), format("%.*s", (int)size, "foobar"));
    }
}
