#include "base/file.h"
#include "base/memory_files.h"
#include "support/support.h"

static void release_files(void *files)
{
    memory_files_free(files);
}

/* Runs the action on files in memory, among them a/given.txt. */
static FileSystem *in_memory(FileSystem *beneath, void (*action)(void *context))
{
    FileSystem *files = memory_files_create(beneath);
    at_test_end(release_files, files);
    assert_true(memory_files_give(files, "a/given.txt", "given", 5));
    assert_int_equal(host_run(&(Host){&native_allocator, files, &native_machine}, action, NULL), ESCAPE_NONE);
    return files;
}

static const char *text_of(const char *path)
{
    const char *text = read_text_file(test_arena(), path, (Place){0}, NULL);
    return text ? text : "(absent)";
}

static void read_and_write(void *context)
{
    (void)context;
    assert_string_equal(text_of("./b/..//a/given.txt"), "given");
    assert_string_equal(text_of("disk.txt"), "(absent)");
    assert_int_equal(file_status("a").kind, FILE_FOLDER);
    assert_true(make_folders("c/d", NULL) && write_file("c/d/new.txt", "new", 3, NULL));
    assert_string_equal(folder_names(test_arena(), "c/d").items[0], "new.txt");
    assert_false(write_file("a", "", 0, NULL));
}

TEST(files_in_memory_neither_read_nor_write_the_disk)
{
    put_file("disk.txt", "disk");
    FileSystem *files = in_memory(NULL, read_and_write);
    assert_false(file_exists("c"));
    assert_false(memory_files_at(files, 0)->is_written);
    assert_true(memory_files_at(files, 1)->is_written);
    assert_string_equal(memory_files_at(files, 1)->bytes, "new");
    assert_null(memory_files_at(files, 2));
}

static void write_and_discard(void *context)
{
    (void)context;
    OutputFile file;
    assert_true(output_open(&file, "a/given.txt", NULL));
    fputs("half", file.stream);
    fflush(file.stream);
    assert_string_equal(text_of("a/given.txt"), "given");
    output_discard(&file);
    assert_string_equal(text_of("a/given.txt"), "given");
}

TEST(in_memory_too_an_earlier_file_stays_until_the_new_one_is_complete)
{
    in_memory(NULL, write_and_discard);
}

static void read_through(void *context)
{
    (void)context;
    assert_string_equal(text_of("a/given.txt"), "given");
    assert_string_equal(text_of("disk.txt"), "disk");
}

TEST(files_laid_over_the_disk_hide_only_their_own_names)
{
    succeed("mkdir a && echo hidden > a/given.txt");
    put_file("disk.txt", "disk");
    in_memory(&native_files, read_through);
}
