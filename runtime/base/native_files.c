/* The native host's files. */
#include "base/host.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef ORRERY_PLUGINS
#include <dlfcn.h>
#endif

/* Standard output or error, or -1. They are streams to add to, even where the shell has led them into a file. */
static int standard_stream_named(const char *path)
{
    static const char *const names[] = {"/dev/stdout", "/dev/stderr",     "/dev/fd/1",
                                        "/dev/fd/2",   "/proc/self/fd/1", "/proc/self/fd/2"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strcmp(path, names[i]) == 0)
            return i % 2 ? STDERR_FILENO : STDOUT_FILENO;
    return -1;
}

static FileStatus status(FileSystem *self, const char *path)
{
    (void)self;
    if (standard_stream_named(path) >= 0)
        return (FileStatus){FILE_SPECIAL, true};
    struct stat file;
    if (lstat(path, &file) != 0)
        return (FileStatus){FILE_ABSENT};
    bool is_link = S_ISLNK(file.st_mode);
    if (is_link && stat(path, &file) != 0)
        return (FileStatus){FILE_ABSENT, is_link};
    FileKind kind = S_ISREG(file.st_mode) ? FILE_REGULAR : S_ISDIR(file.st_mode) ? FILE_FOLDER : FILE_SPECIAL;
    uint64_t modified = (uint64_t)file.st_mtim.tv_sec * 1000000000 + (uint64_t)file.st_mtim.tv_nsec;
    return (FileStatus){kind, is_link, (uint64_t)file.st_size, modified, file.st_dev, file.st_ino};
}

static bool resolve(FileSystem *self, const char *path, char resolved[PATH_MAX])
{
    (void)self;
    return realpath(path, resolved) != NULL;
}

static void close_folder(void *folder)
{
    closedir(folder);
}

static bool list_folder(FileSystem *self, const char *path, void (*visit)(void *context, const char *name),
                        void *context)
{
    (void)self;
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    DEFER(close_folder, folder);
    for (const struct dirent *entry = NULL; (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            visit(context, entry->d_name);
    return true;
}

static bool make_folder(FileSystem *self, const char *path)
{
    return mkdir(path, 0777) == 0 || (errno == EEXIST && status(self, path).kind == FILE_FOLDER);
}

static bool remove_file(FileSystem *self, const char *path)
{
    (void)self;
    return unlink(path) == 0;
}

static FILE *open_input(FileSystem *self, const char *path)
{
    (void)self;
    return strcmp(path, "-") == 0 ? native_standard_input() : fopen(path, "rbe");
}

/* What stands in for a regular file until it is complete. */
typedef struct {
    char target[PATH_MAX];
    char name[PATH_MAX + 32]; /* empty while it has none */
} PendingFile;

/* Gives the draft a name beside its target: `nameless` is linked there, or without it a new file is opened. */
static bool take_name(OutputFile *file, PendingFile *draft, const char *nameless)
{
    for (unsigned attempt = 0; attempt < 1000; attempt++) {
        snprintf(draft->name, sizeof draft->name, "%s.%d-%u.tmp", draft->target, (int)getpid(), attempt);
        if (nameless ? linkat(AT_FDCWD, nameless, AT_FDCWD, draft->name, AT_SYMLINK_FOLLOW) == 0
                     : (file->stream = fopen(draft->name, "wbxe")) != NULL)
            return true;
        if (errno != EEXIST)
            break;
    }
    draft->name[0] = '\0';
    return false;
}

/* A file without a name vanishes with its process, however that ends. Not every file system has them. */
static bool open_nameless(OutputFile *file, const PendingFile *draft)
{
    char folder[PATH_MAX];
    memcpy(folder, draft->target, sizeof folder);
    int descriptor =
        access("/proc/self/fd", F_OK) == 0 ? open(dirname(folder), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666) : -1;
    if (descriptor >= 0 && !(file->stream = fdopen(descriptor, "wb")))
        close(descriptor);
    return file->stream != NULL;
}

/* Through a symbolic link, it is the target that is replaced. */
static bool choose_target(PendingFile *draft, const char *path, bool exists)
{
    if (exists)
        return realpath(path, draft->target) != NULL;
    errno = ENAMETOOLONG;
    return snprintf(draft->target, PATH_MAX, "%s", path) < PATH_MAX;
}

static bool join_stream(OutputFile *file, int standard)
{
    int descriptor = fcntl(standard, F_DUPFD_CLOEXEC, 0);
    if (descriptor >= 0 && !(file->stream = fdopen(descriptor, "wb")))
        close(descriptor);
    return file->stream != NULL;
}

static bool begin_output(FileSystem *self, OutputFile *file)
{
    (void)self;
    if (standard_stream_named(file->path) >= 0)
        return join_stream(file, standard_stream_named(file->path));
    struct stat earlier;
    bool exists = stat(file->path, &earlier) == 0;
    if (exists && !S_ISREG(earlier.st_mode))
        return (file->stream = fopen(file->path, "wbe")) != NULL;
    if (!exists && (errno != ENOENT || !*file->path || file->path[strlen(file->path) - 1] == '/'))
        return false;
    PendingFile *draft = calloc(1, sizeof *draft);
    if (!draft || !choose_target(draft, file->path, exists) ||
        !(open_nameless(file, draft) || take_name(file, draft, NULL))) {
        free(draft);
        return false;
    }
    if (exists)
        fchmod(fileno(file->stream), earlier.st_mode & 0777);
    file->draft = draft;
    return true;
}

static bool put_in_place(OutputFile *file, PendingFile *draft)
{
    char nameless[32];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", fileno(file->stream));
    if (fsync(fileno(file->stream)) != 0 || (!*draft->name && !take_name(file, draft, nameless)) ||
        rename(draft->name, draft->target) != 0)
        return false;
    draft->name[0] = '\0';
    return true;
}

static bool end_output(FileSystem *self, OutputFile *file, bool keep)
{
    (void)self;
    PendingFile *draft = file->draft;
    bool kept = keep && fflush(file->stream) == 0 && !ferror(file->stream) && (!draft || put_in_place(file, draft));
    kept = fclose(file->stream) == 0 && kept;
    int error = errno;
    if (draft && *draft->name)
        unlink(draft->name);
    free(draft);
    errno = error;
    return kept;
}

/* The last holder of a log may remove it between another's opening and locking it. */
static bool is_removed(FILE *stream)
{
    struct stat file;
    return fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode) && file.st_nlink == 0;
}

static FILE *open_log(FileSystem *self, const char *path)
{
    (void)self;
    FILE *stream = fopen(path, "a+be");
    /* Where the file system has no locks, it works without. */
    if (!stream || (flock(fileno(stream), LOCK_EX | LOCK_NB) == 0 ? !is_removed(stream) : errno != EWOULDBLOCK))
        return stream;
    fclose(stream);
    errno = EWOULDBLOCK;
    return NULL;
}

static bool truncate_file(FileSystem *self, const char *path, uint64_t size)
{
    (void)self;
    return truncate(path, (off_t)size) == 0;
}

static void load_symbol(FileSystem *self, const char *path, SharedSymbol *symbol)
{
    (void)self;
#ifdef ORRERY_PLUGINS
    /* Given a bare name, dlopen() would search the system's folders. */
    char file[PATH_MAX + 2];
    snprintf(file, sizeof file, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *object = dlopen(file, RTLD_NOW);
    if (!object) {
        snprintf(symbol->fault, sizeof symbol->fault, "%s", dlerror());
        object = dlopen(file, RTLD_LAZY);
    }
    const void *address = object ? dlsym(object, symbol->name) : NULL;
    if (address)
        memcpy(symbol->copy, address, symbol->size);
    symbol->address = *symbol->fault ? NULL : address;
    if (object && !symbol->address)
        dlclose(object);
#else
    (void)path;
    snprintf(symbol->fault, sizeof symbol->fault, "this copy of Orrery was built without plug-ins");
#endif
}

FileSystem native_files = {status,       resolve,    list_folder, make_folder,   remove_file, open_input,
                           begin_output, end_output, open_log,    truncate_file, load_symbol};
