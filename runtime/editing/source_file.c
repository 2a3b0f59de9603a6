#include "editing/source_file.h"

#include "base/file.h"
#include "editing/elements.h"

typedef struct Splice {
    XmlSpan span;
    const char *text;
    bool adds_child; /* so it stays, even beside a neighbour that is removed */
    size_t order;
} Splice;

typedef struct Insertion {
    const XmlElement *parent;
    int rank;
    Strings texts;
} Insertion;

static const char usual_order[] =
    "plugin import config field param params default input output var alternative machine galaxy resource star connect "
    "state on metric layout place bends";
static const char byte_order_mark[] = "\xef\xbb\xbf";

SourceFile *source_of_text(Arena *arena, const char *text)
{
    SourceFile *file = ARENA_NEW(arena, SourceFile, 1);
    *file = (SourceFile){"", "UTF-8", text, .arena = arena_child(arena), .spare = arena_child(arena)};
    file->text = plain_text(file->arena, text);
    return file;
}

SourceFile *source_open(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    Text bytes = {arena};
    const char *encoding = NULL;
    const char *exact = read_file(&bytes, path, (Place){0}, diagnostics)
                            ? decode_exactly(arena, text_string(&bytes), bytes.count, &encoding, path, diagnostics)
                            : NULL;
    if (!exact)
        return NULL;
    SourceFile *file = source_of_text(arena, exact);
    file->path = arena_string(arena, path);
    file->encoding = encoding;
    return file;
}

/* ---- Lines ---- */

static uint32_t before_spaces(const char *text, uint32_t at)
{
    while (at && (text[at - 1] == ' ' || text[at - 1] == '\t'))
        at--;
    return at;
}

static uint32_t after_spaces(const char *text, uint32_t at)
{
    return at + (uint32_t)strspn(text + at, " \t");
}

static bool starts_line(const char *text, uint32_t at)
{
    at = before_spaces(text, at);
    return at && text[at - 1] == '\n';
}

/* Where the line ends, if no more than a comment follows on it; otherwise 0. */
static uint32_t free_line_end(const char *text, uint32_t at)
{
    at = after_spaces(text, at);
    if (starts_with(text + at, "<!--"))
        at = after_spaces(text, (uint32_t)(strstr(text + at + 4, "-->") + 3 - text));
    return text[at] == '\n' ? at : 0;
}

static const char *indentation(const SourceFile *file, const XmlElement *element)
{
    uint32_t start = element->span.start;
    while (start && file->text[start - 1] != '\n')
        start--;
    return arena_substring(file->arena, file->text + start, strspn(file->text + start, " \t"));
}

/* That of the file's first indented element. */
static const char *one_level(const SourceFile *file)
{
    for (const char *line = file->text; (line = strchr(line, '\n'));) {
        size_t length = strspn(++line, " \t");
        if (length && line[length] == '<')
            return arena_substring(file->arena, line, length);
    }
    return "  ";
}

/* Swaps one indentation for another, on each line but the first. */
static void add_shifted(Text *into, const char *text, const char *from, const char *to)
{
    for (const char *end = NULL; (end = strchr(text, '\n'));) {
        text_append(into, text, (size_t)(end + 1 - text));
        text = end + 1 + (starts_with(end + 1, from) ? strlen(from) : 0);
        text_add(into, *text == '\n' ? "" : to);
    }
    text_add(into, text);
}

/* ---- Texts to insert ---- */

static const char *escaped(Arena *arena, const char *value, char quote)
{
    Text text = {arena};
    for (; *value; value++) {
        if (*value == '&' || *value == '<' || *value == quote)
            text_add(&text, *value == '&' ? "&amp;" : *value == '<' ? "&lt;" : quote == '"' ? "&quot;" : "&apos;");
        else if ((unsigned char)*value < ' ')
            text_format(&text, "&#%d;", *value);
        else
            text_append(&text, value, 1);
    }
    return text_string(&text);
}

const char *tag_text(Arena *arena, const char *name, const char *const *attributes, size_t count)
{
    Text text = {arena};
    text_format(&text, "<%s", name);
    for (size_t i = 0; i + 1 < count; i += 2)
        if (attributes[i + 1])
            text_format(&text, " %s=\"%s\"", attributes[i], escaped(arena, attributes[i + 1], '"'));
    text_add(&text, "/>");
    return text_string(&text);
}

const char *source_wrap(const SourceFile *file, const char *tag, Strings children)
{
    const char *level = one_level(file);
    Text text = {file->arena};
    text_format(&text, "%.*s>", (int)strlen(tag) - (ends_with(tag, "/>") ? 2 : 1), tag);
    for (size_t i = 0; i < children.count; i++) {
        text_format(&text, "\n%s", *children.items[i] ? level : "");
        add_shifted(&text, children.items[i], "", level);
    }
    text_format(&text, "\n</%.*s>", (int)strcspn(tag + 1, " \t\n/>"), tag + 1);
    return text_string(&text);
}

const char *source_extract(const SourceFile *file, const XmlElement *element, XmlSpan span)
{
    const char *whole = arena_substring(file->arena, file->text + span.start, span.end - span.start);
    Text text = {file->arena};
    add_shifted(&text, whole, strchr(whole, '\n') ? indentation(file, element) : "", "");
    return text_string(&text);
}

const char *element_kind(const XmlElement *element)
{
    while (element && word_index("for if", element->name) >= 0)
        element = element->children;
    return element ? element->name : "star";
}

/* ---- Changes ---- */

static void add_splice(SourceFile *file, XmlSpan span, const char *text, bool adds_child)
{
    PUSH(file->arena, file->splices, (Splice){span, arena_string(file->arena, text), adds_child, file->splices.count});
}

void source_replace(SourceFile *file, XmlSpan span, const char *text)
{
    add_splice(file, span, text, false);
}

/* One that starts a line leaves the line's start to what follows it. */
static XmlSpan with_own_spaces(const char *text, XmlSpan span)
{
    uint32_t start = before_spaces(text, span.start), end = after_spaces(text, span.end);
    if (!starts_line(text, span.start))
        return (XmlSpan){start, span.end};
    return text[end] == '\n' ? (XmlSpan){start - 1, end} : (XmlSpan){span.start, end};
}

void source_set(SourceFile *file, const XmlElement *element, const char *name, const char *value)
{
    const XmlAttribute *attribute = xml_attribute(element, name);
    if (attribute && !value) {
        XmlSpan span = attribute->span;
        bool ends_tag = strchr("/>", file->text[after_spaces(file->text, span.end)]) != NULL;
        while (ends_tag && strchr(" \t\n", file->text[span.start - 1]))
            span.start--;
        source_replace(file, ends_tag ? span : with_own_spaces(file->text, span), "");
    } else if (attribute && !same(attribute->value, value)) {
        source_replace(file, attribute->value_span, escaped(file->arena, value, file->text[attribute->value_span.end]));
    } else if (!attribute && value) {
        uint32_t end = element->attribute_count ? element->attributes[element->attribute_count - 1].span.end
                                                : element->span.start + 1 + (uint32_t)strlen(element->name);
        char quote = file->text[end - 1] == '\'' ? '\'' : '"';
        source_replace(file, (XmlSpan){end, end},
                       arena_format(file->arena, " %s=%c%s%c", name, quote, escaped(file->arena, value, quote), quote));
    }
}

void source_remove(SourceFile *file, const XmlElement *element)
{
    PUSH(file->arena, file->removals, element);
}

void source_insert(SourceFile *file, const XmlElement *parent, const char *kind, const char *text)
{
    int rank = word_index(usual_order, kind);
    size_t at = 0;
    while (at < file->insertions.count &&
           (file->insertions.items[at].parent != parent || file->insertions.items[at].rank != rank))
        at++;
    if (at == file->insertions.count)
        PUSH(file->arena, file->insertions, (Insertion){parent, rank});
    PUSH(file->arena, file->insertions.items[at].texts, arena_string(file->arena, text));
}

/* ---- From removals and insertions to splices ---- */

static bool is_left_empty(const SourceFile *file, const XmlElement *parent, const Map *removed)
{
    for (size_t i = 0; i < file->insertions.count; i++)
        if (file->insertions.items[i].parent == parent)
            return false;
    uint32_t at = parent->start_tag.end;
    for (const XmlElement *child = parent->children; child; at = child->span.end, child = child->next)
        if (at + strspn(file->text + at, " \t\n") != child->span.start ||
            !map_get(removed, element_key(file->arena, child)))
            return false;
    return starts_with(file->text + at + strspn(file->text + at, " \t\n"), "</");
}

/* Only a last child has its parent looked at, so that the work is linear. */
static void splice_removals(SourceFile *file)
{
    Map removed = {0};
    for (size_t done = 0, known = 0; (known = file->removals.count) > done; done = known) {
        for (size_t i = done; i < known; i++) {
            const XmlElement *element = file->removals.items[i];
            map_put(file->arena, &removed, element_key(file->arena, element), file);
            source_replace(file, with_own_spaces(file->text, element->span), "");
        }
        for (size_t i = 0; i < known; i++) {
            const XmlElement *element = file->removals.items[i], *parent = element->parent;
            if (!element->next && word_index("for if layout", parent->name) >= 0 &&
                !map_get(&removed, element_key(file->arena, parent)) && is_left_empty(file, parent, &removed))
                source_remove(file, parent);
        }
    }
}

/* The child after which one of this rank goes, or NULL. */
static const XmlElement *predecessor(const XmlElement *parent, int rank)
{
    const XmlElement *alike = NULL, *earlier = NULL;
    for (const XmlElement *child = parent->children; child; child = child->next) {
        int own = word_index(usual_order, element_kind(child));
        alike = own == rank ? child : alike;
        earlier = own < rank ? child : earlier;
    }
    return alike ? alike : earlier;
}

static void splice_insertion(SourceFile *file, const Insertion *insertion)
{
    const XmlElement *parent = insertion->parent, *before = predecessor(parent, insertion->rank);
    const XmlElement *neighbour = before ? before : parent->children;
    uint32_t at = before ? before->span.end : parent->start_tag.end;
    uint32_t line_end = at < parent->span.end ? free_line_end(file->text, at) : 0;
    bool has_own_lines = !neighbour || line_end;
    const char *indent = neighbour && starts_line(file->text, neighbour->span.start)
                             ? indentation(file, neighbour)
                             : arena_format(file->arena, "%s%s", indentation(file, parent), one_level(file));
    Text text = {file->arena};
    for (size_t i = 0; i < insertion->texts.count; i++) {
        if (has_own_lines)
            text_format(&text, "\n%s", indent);
        add_shifted(&text, insertion->texts.items[i], "", indent);
    }
    at = line_end ? line_end : at;
    add_splice(file, (XmlSpan){at, at}, text_string(&text), true);
}

/* A parent that was empty gets its end tag on a line of its own. */
static void open_up(SourceFile *file, const XmlElement *parent)
{
    uint32_t at = parent->start_tag.end;
    const char *line = arena_format(file->arena, "\n%s", indentation(file, parent));
    if (at == parent->span.end) {
        source_replace(file, (XmlSpan){at - 2, at}, ">");
        add_splice(file, (XmlSpan){at, at}, arena_format(file->arena, "%s</%s>", line, parent->name), true);
    } else if (!free_line_end(file->text, at)) {
        add_splice(file, (XmlSpan){at, at}, line, true);
    }
}

static int by_parent_and_rank(const void *a, const void *b)
{
    const Insertion *first = a, *second = b;
    if (first->parent != second->parent)
        return first->parent->span.start < second->parent->span.start ? -1 : 1;
    return first->rank - second->rank;
}

static void splice_insertions(SourceFile *file)
{
    Insertion *all = file->insertions.items;
    sort(all, file->insertions.count, sizeof *all, by_parent_and_rank);
    for (size_t i = 0; i < file->insertions.count; i++) {
        splice_insertion(file, &all[i]);
        if (!all[i].parent->children && (i + 1 == file->insertions.count || all[i + 1].parent != all[i].parent))
            open_up(file, all[i].parent);
    }
}

/* ---- Committing ---- */

/* What only adds comes first, and then the widest. */
static int by_position(const void *a, const void *b)
{
    const Splice *first = a, *second = b;
    if (first->span.start != second->span.start)
        return first->span.start < second->span.start ? -1 : 1;
    uint32_t one = first->span.end - first->span.start, other = second->span.end - second->span.start;
    if (one != other)
        return !one || (other && one > other) ? -1 : 1;
    return first->order < second->order ? -1 : 1;
}

/* Moves past what stands for so many bytes of the loader's text. */
static const char *advance(const char *exact, size_t bytes)
{
    for (; bytes > 0; bytes--)
        exact += exact[0] == '\r' && exact[1] == '\n' ? 2 : 1;
    return exact;
}

static const char *spliced(const SourceFile *file, Arena *arena)
{
    const char *end = strpbrk(file->exact, "\r\n");
    const char *line_end = !end || *end == '\n' ? "\n" : end[1] == '\n' ? "\r\n" : "\r";
    const char *rest = file->exact + (starts_with(file->exact, byte_order_mark) ? strlen(byte_order_mark) : 0);
    Text result = {arena};
    text_append(&result, file->exact, (size_t)(rest - file->exact));
    uint32_t done = 0;
    for (size_t i = 0; i < file->splices.count; i++) {
        const Splice *splice = &file->splices.items[i];
        if (splice->span.start < done && *splice->text && !splice->adds_child)
            continue;
        if (splice->span.start > done) {
            const char *start = advance(rest, splice->span.start - done);
            text_append(&result, rest, (size_t)(start - rest));
            rest = start;
            done = splice->span.start;
        }
        for (const char *at = splice->text; *at; at++)
            text_append(&result, *at == '\n' ? line_end : at, *at == '\n' ? strlen(line_end) : 1);
        if (splice->span.end > done) {
            rest = advance(rest, splice->span.end - done);
            done = splice->span.end;
        }
    }
    text_add(&result, rest);
    return text_string(&result);
}

bool source_commit(SourceFile *file)
{
    splice_removals(file);
    splice_insertions(file);
    if (!file->splices.count)
        return false;
    sort(file->splices.items, file->splices.count, sizeof(Splice), by_position);
    const char *exact = spliced(file, file->spare), *text = plain_text(file->spare, exact);
    *file = (SourceFile){file->path, file->encoding, exact, text, true, file->spare, file->arena};
    arena_free(file->spare);
    return true;
}
