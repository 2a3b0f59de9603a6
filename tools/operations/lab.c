/* A file is named from the XML file that uses it. In a lab the model's own galaxies lie beside the universe, and
 * imported ones where their importers look. So each file keeps the name that it has in the text, unless that is a full
 * path. */
#include "lab.h"

#include "base/browser.h"
#include "base/file.h"
#include "base/ledger.h"
#include "documents/memory_stream.h"
#include "mentions.h"
#include "model/library.h"
#include "study/study.h"

typedef struct {
    const char *path, *name; /* at home, and in the lab */
    bool is_imported;
} XmlSource;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *path;
    /* The model's folder, and then ORRERY_PATH's. Each ends in "./", which shows where in a path the name begins. */
    Strings folders;
    FileSystem *files;
    VECTOR(XmlSource) galaxies; /* they are packed in turn */
    size_t next_galaxy;
    Map packed;      /* by resolved path */
    Map classes;     /* that have been looked for */
    Map outputs;     /* by resolved path: files that a star names, but does not read */
    Map new_names;   /* by full path */
    Map new_sources; /* the same for what is imported */
} Packing;

static const char class_roots[] = "galaxy machine library";

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* ---- Trying a model ---- */

typedef struct {
    LoadOptions options;
    Arena *arena;
    Diagnostics *messages;
    Strings inputs; /* the files that it read, or tried to */
    Strings texts;  /* the values of its stars' parameters of text, taken as paths */
} Trial;

static void note_texts(Trial *trial, const Block *star)
{
    for (size_t i = 0; i < star->star->params.count; i++) {
        const Setting *setting = &star->star_settings[i];
        if (setting->value.kind == VALUE_TEXT && star->star->params.items[i].field.type == ORR_TYPE_TEXT &&
            setting->place.line)
            PUSH(trial->arena, trial->texts,
                 path_beside(trial->arena, setting->place.file, arena_string(trial->arena, setting->value.text)));
    }
}

static void load_and_set_up(void *context)
{
    Trial *trial = context;
    SCRATCH_ARENA(scratch);
    const Model *model = model_load_into(&scratch, &trial->options, trial->messages);
    if (model && study_catalog(model, &scratch, trial->messages))
        for (size_t i = 0; i < model->graph.stars.count; i++)
            note_texts(trial, model->graph.stars.items[i]);
    for (const char *input = NULL; (input = ledger_input(trial->inputs.count));)
        PUSH(trial->arena, trial->inputs, input);
}

/* Under a ledger of its own, since the operation's also has the files of other models. */
static Trial try_model(Arena *arena, LoadOptions options, FileSystem *files)
{
    Trial trial = {options, arena, diagnostics_in(arena)};
    Host own = *host();
    own.files = ledger_create(arena, files);
    if (host_run(&own, load_and_set_up, &trial) != ESCAPE_NONE)
        escape(ESCAPE_OUT_OF_MEMORY);
    escape_if_out_of_memory(trial.messages);
    return trial;
}

/* ---- Packing files ---- */

static const MemoryFile *packed_file(FileSystem *files, const char *name)
{
    char plain[PATH_MAX];
    const MemoryFile *file = NULL;
    bool exists = files->resolve(files, name, plain);
    for (size_t i = 0; exists && (file = memory_files_at(files, i)) && !same(file->path, plain); i++)
        continue;
    return file;
}

static bool put(const Packing *self, FileSystem *files, const char *name, const char *bytes, size_t size)
{
    const MemoryFile *earlier = packed_file(files, name);
    if (earlier ? earlier->size == size && memcmp(earlier->bytes, bytes, size) == 0
                : memory_files_give(files, name, bytes, size))
        return true;
    if (!earlier && errno == ENOMEM)
        escape(ESCAPE_OUT_OF_MEMORY);
    return report_error(self->diagnostics, CODE_DUPLICATE_NAME, (Place){self->path},
                        "the model and its galaxies read two different files named '%s', which a lab would put in one "
                        "folder; rename one",
                        name);
}

static void note_packed(Packing *self, const char *path)
{
    const char *resolved = path_resolved(self->arena, path);
    if (resolved)
        map_put(self->arena, &self->packed, resolved, self);
}

static bool pack_data(Packing *self, const char *path, const char *name)
{
    note_packed(self, path);
    SCRATCH_ARENA(scratch);
    Text bytes = {&scratch};
    return read_file(&bytes, path, (Place){self->path}, self->diagnostics) &&
           put(self, self->files, name, text_string(&bytes), bytes.count);
}

/* "m.xml" is "m-2.xml" at the second attempt. */
static const char *numbered(Arena *arena, const char *name, size_t attempt)
{
    const char *dot = strrchr(base_name(name), '.');
    int stem = (int)(dot ? (size_t)(dot - name) : strlen(name));
    return attempt == 1 ? name : arena_format(arena, "%.*s-%zu%s", stem, name, attempt, name + stem);
}

/* Gives its name as the lab's copy of `file` has it, or NULL after an error. */
static const char *pack_from_full_path(Packing *self, XmlSource file, const char *path)
{
    Arena *arena = self->arena;
    const char *name = map_get(&self->new_names, path), *wanted = arena_format(arena, "files/%s", base_name(path));
    size_t attempt = 1;
    while (!name && packed_file(self->files, path_beside(arena, file.name, numbered(arena, wanted, attempt))))
        attempt++;
    name = name ? name : numbered(arena, wanted, attempt);
    map_put(arena, &self->new_names, path, (void *)name);
    return pack_data(self, path, path_beside(arena, file.name, name)) ? name : NULL;
}

/* False for XML that is not well-formed. */
static bool has_root(const char *path, const char *names)
{
    SCRATCH_ARENA(scratch);
    SCRATCH_DIAGNOSTICS(ignored);
    const XmlElement *root = xml_read(&scratch, path, (Place){0}, &ignored);
    escape_if_out_of_memory(&ignored);
    return root && word_index(names, root->name) >= 0;
}

/* As the library looks for it. */
static void find_galaxy(Packing *self, const char *name)
{
    if (map_get(&self->classes, name) || strchr(name, '/'))
        return;
    map_put(self->arena, &self->classes, name, self);
    for (size_t i = 0; i < self->folders.count; i++) {
        const char *path = arena_format(self->arena, "%s%s.xml", self->folders.items[i], name);
        if (file_status(path).kind == FILE_REGULAR && !has_root(path, "universe library")) {
            PUSH(self->arena, self->galaxies, (XmlSource){path, base_name(path)});
            return;
        }
    }
}

static bool add_imported_file(Packing *self, const char *path, const char *name)
{
    bool exists = file_status(path).kind == FILE_REGULAR;
    if (exists)
        PUSH(self->arena, self->galaxies, (XmlSource){path, name, true});
    return exists;
}

static bool add_sibling(Packing *self, XmlSource file, const char *class)
{
    const char *name = arena_format(self->arena, "%s.xml", class), *path = path_beside(self->arena, file.path, name);
    return file_status(path).kind == FILE_REGULAR && !has_root(path, "universe") &&
           add_imported_file(self, path, path_beside(self->arena, file.name, name));
}

static void add_imported_folder(Packing *self, const char *path, const char *name)
{
    Strings files = folder_names(self->arena, path);
    sort((void *)files.items, files.count, sizeof *files.items, by_natural_order);
    for (size_t i = 0; i < files.count; i++) {
        const char *file = arena_format(self->arena, "%s/%s", path, files.items[i]);
        if (ends_with(file, ".xml") && *files.items[i] != '.' && file_status(file).kind == FILE_REGULAR &&
            has_root(file, class_roots))
            add_imported_file(self, file, arena_format(self->arena, "%s/%s", name, files.items[i]));
    }
}

/* As <import> takes it. `written` is what the lab's copy of the file will have for `source`. */
static void add_source(Packing *self, XmlSource file, const char *source, const char *written)
{
    Arena *arena = self->arena;
    const char *path = path_beside(arena, file.path, source), *name = path_beside(arena, file.name, written);
    if (file_status(path).kind == FILE_FOLDER)
        add_imported_folder(self, path, name);
    else if (!add_imported_file(self, path, name))
        add_imported_file(self, arena_format(arena, "%s.xml", path), arena_format(arena, "%s.xml", name));
}

/* Gives what is to stand in its place. A full path would lead out of the lab. */
static const char *find_imported(Packing *self, XmlSource file, Mention mention)
{
    Arena *arena = self->arena;
    const char *source = mention.text, *class = "";
    if (mention.kind == MENTION_CLASS) {
        class = strrchr(source, '/');
        source = arena_substring(arena, source, (size_t)(class - source));
    }
    const char *written = source;
    if (*source == '/' && !(written = map_get(&self->new_sources, source))) {
        written = numbered(arena, "imported", self->new_sources.count + 1);
        map_put(arena, &self->new_sources, source, (void *)written);
    }
    const char *own = arena_format(arena, "%s%s", class, ends_with(class, ".xml") ? "" : ".xml");
    bool has_own_file =
        *class && add_imported_file(self, path_beside(arena, file.path, arena_format(arena, "%s%s", source, own)),
                                    path_beside(arena, file.name, arena_format(arena, "%s%s", written, own)));
    if (!has_own_file && *source)
        add_source(self, file, source, written);
    return arena_format(arena, "%s%s", written, class);
}

/* Without a dot or a slash it is far more likely a word that happens to name a file. If it is read, the trial tells. */
static bool names_input(const Packing *self, const char *text, const char *path)
{
    if (!strpbrk(text, "./") || file_status(path).kind != FILE_REGULAR)
        return false;
    const char *resolved = path_resolved(self->arena, path);
    return resolved && !map_get(&self->outputs, resolved);
}

/* Gives what is to stand in its place, or NULL after an error. */
static const char *pack_mention(Packing *self, XmlSource file, Mention mention)
{
    const char *path = path_beside(self->arena, file.path, mention.text);
    if (mention.kind == MENTION_PLUGIN) {
        report_error(self->diagnostics, CODE_MISSING_TOOL, (Place){self->path},
                     "loading the plug-in %s " NEEDS_NATIVE_PROGRAM, mention.text);
        return NULL;
    }
    if (mention.kind == MENTION_IMPORT || (mention.kind == MENTION_CLASS && strchr(mention.text, '/')))
        return find_imported(self, file, mention);
    if (mention.kind == MENTION_CLASS && !(file.is_imported && add_sibling(self, file, mention.text)))
        find_galaxy(self, mention.text);
    if (mention.kind == MENTION_CLASS || !names_input(self, mention.text, path))
        return mention.text;
    if (*mention.text == '/')
        return pack_from_full_path(self, file, path);
    return pack_data(self, path, path_beside(self->arena, file.name, mention.text)) ? mention.text : NULL;
}

/* Packs what an XML file names, and gives its text for the lab, or NULL after an error. */
static const char *pack_mentions(Packing *self, XmlSource file)
{
    const char *rest = read_text_file(self->arena, file.path, (Place){0}, self->diagnostics);
    if (!rest)
        return NULL;
    Mentions mentions = mentions_in(self->arena, rest);
    Text text = {self->arena};
    for (size_t i = 0; i < mentions.count; i++) {
        Mention mention = mentions.items[i];
        const char *name = pack_mention(self, file, mention);
        if (!name)
            return NULL;
        text_append(&text, rest, (size_t)(mention.at - rest));
        text_add(&text, name);
        rest = mention.at + strlen(mention.text);
    }
    text_add(&text, rest);
    return text_string(&text);
}

static bool pack_galaxies(Packing *self)
{
    while (self->next_galaxy < self->galaxies.count) {
        XmlSource file = self->galaxies.items[self->next_galaxy++];
        const char *resolved = path_resolved(self->arena, file.path);
        if (!resolved || (map_get(&self->packed, resolved) && packed_file(self->files, file.name)))
            continue;
        note_packed(self, file.path);
        const char *text = pack_mentions(self, file);
        if (!text || !put(self, self->files, file.name, text, strlen(text)))
            return false;
    }
    return true;
}

/* For a name that the model puts together, such as "trace{i}.csv". */
static bool pack_input(Packing *self, const char *path)
{
    const char *resolved = file_status(path).kind == FILE_REGULAR ? path_resolved(self->arena, path) : NULL;
    bool is_xml = ends_with(path, ".xml"), is_packed = resolved && map_get(&self->packed, resolved);
    if (!resolved || (is_xml && (is_packed || !has_root(path, class_roots))))
        return true;
    size_t folder = 0;
    for (size_t i = 0; i < self->folders.count; i++)
        if (starts_with(path, self->folders.items[i]) && strlen(self->folders.items[i]) > folder)
            folder = strlen(self->folders.items[i]);
    if (path[folder] == '/')
        return is_packed ||
               report_error(self->diagnostics, CODE_BAD_NAME, (Place){self->path},
                            "the model reads %s by its full path, which another computer lacks; name it from the "
                            "model's folder",
                            path);
    if (!is_xml)
        return pack_data(self, path, path + folder);
    add_imported_file(self, path, path + folder);
    return pack_galaxies(self);
}

/* ---- The whole model ---- */

static void note_outputs(Packing *self, const Trial *trial)
{
    Map inputs = {0};
    const char *resolved = NULL;
    for (size_t i = 0; i < trial->inputs.count; i++)
        if ((resolved = path_resolved(self->arena, trial->inputs.items[i])))
            map_put(self->arena, &inputs, resolved, self);
    for (size_t i = 0; i < trial->texts.count; i++)
        if ((resolved = path_resolved(self->arena, trial->texts.items[i])) && !map_get(&inputs, resolved))
            map_put(self->arena, &self->outputs, resolved, self);
}

/* Enough folders that no name leads out of the lab. The author's own names for them are nobody's business. */
static const char *folder_for_universe(const Packing *self)
{
    Text folder = {self->arena};
    const MemoryFile *file = NULL;
    size_t depth = 0;
    for (size_t i = 0; (file = memory_files_at(self->files, i)); i++)
        for (size_t level = 0; starts_with(file->path + level * strlen("../"), "../"); level++)
            if (level == depth) {
                text_add(&folder, "model/");
                depth++;
            }
    return text_string(&folder);
}

static bool is_taken(const Packing *self, const Lab *lab, const char *name)
{
    for (size_t i = 0; i < lab->count; i++)
        if (same(base_name(lab->items[i].main), name))
            return true;
    return self->files->status(self->files, name).kind != FILE_ABSENT;
}

static bool lay_out(const Packing *self, const Lab *lab, const char *universe, LabModel *model)
{
    const char *folder = folder_for_universe(self), *name = NULL;
    for (size_t attempt = 1; is_taken(self, lab, name = numbered(self->arena, base_name(self->path), attempt));)
        attempt++;
    model->main = arena_format(self->arena, "%s%s", folder, name);
    bool is_done = put(self, model->files, model->main, universe, strlen(universe));
    const MemoryFile *file = NULL;
    for (size_t i = 0; is_done && (file = memory_files_at(self->files, i)); i++)
        is_done =
            put(self, model->files, arena_format(self->arena, "%s%s", folder, file->path), file->bytes, file->size);
    return is_done;
}

/* False if the lab has broken a sound model. */
static bool tell_of_errors(const Packing *self, const Trial *at_home, const Trial *in_lab)
{
    const Diagnostic *error = first_error(in_lab->messages);
    if (!error)
        return true;
    const char *first = arena_format(self->arena, "%s:%u: %s", error->place.file ? error->place.file : self->path,
                                     error->place.line, error->text);
    if (!at_home->messages->errors)
        return report_error(self->diagnostics, error->code, (Place){self->path},
                            "the model would not find its files in a lab: %s", first);
    report_warning(self->diagnostics, error->code, (Place){self->path},
                   "the lab has this model with its errors, for its reader to mend; the first is at %s", first);
    return true;
}

static Strings marked_folders(Arena *arena, const char *path)
{
    Strings folders = {0}, library = library_default_folders(arena);
    PUSH(arena, folders, path_beside(arena, path, "./"));
    for (size_t i = 0; i < library.count; i++)
        PUSH(arena, folders, arena_format(arena, "%s/./", library.items[i]));
    return folders;
}

bool lab_add(Lab *lab, const char *path, const Invocation *invocation)
{
    SCRATCH_ARENA(scratch);
    Packing self = {&scratch, invocation->diagnostics, path, marked_folders(&scratch, path),
                    memory_files_in(&scratch, NULL)};
    if (has_root(path, class_roots))
        return report_error(self.diagnostics, CODE_BAD_XML, (Place){path},
                            "this is a galaxy; name the universes, and each brings its galaxies along");
    LoadOptions options = {arena_format(&scratch, "%s%s", self.folders.items[0], base_name(path)), NULL,
                           invocation->registry, .library = self.folders};
    Trial at_home = try_model(&scratch, options, host()->files);
    note_outputs(&self, &at_home);
    const char *universe = pack_mentions(&self, (XmlSource){path, ""});
    bool is_packed = universe && pack_galaxies(&self);
    for (size_t i = 1; is_packed && i < at_home.inputs.count; i++) /* the first is the universe */
        is_packed = pack_input(&self, at_home.inputs.items[i]);
    LabModel model = {.files = memory_files_in(invocation->arena, NULL)};
    if (!is_packed || !lay_out(&self, lab, universe, &model))
        return false;
    model.main = arena_string(invocation->arena, model.main);
    PUSH(invocation->arena, *lab, model);
    Trial in_lab = try_model(&scratch, (LoadOptions){model.main, NULL, invocation->registry}, model.files);
    return tell_of_errors(&self, &at_home, &in_lab);
}
