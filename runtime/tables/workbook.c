/* Finding a workbook's sheets, its shared texts, and which of its styles show dates. */
#include "tables/workbook.h"

#include "base/limits.h"
#include "base/map.h"
#include "tables/worksheet.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

enum { MOST_SHEETS = 1000 };

typedef struct {
    const char *name, *part;
    bool is_hidden;
} Worksheet;

typedef struct {
    WorkbookParts parts;
    Arena *arena;
    const char *folder; /* of the part whose relationships are read, with its slash */
    const char *main_part, *strings_part, *styles_part;
    Map sheet_parts; /* by relationship */
    VECTOR(Worksheet) sheets;
    Map formats; /* the codes of the workbook's own, by number */
    bool is_in_cell_styles;
    RichText string;
} Workbook;

bool is_zip(const char *start)
{
    return starts_with(start, "PK\3\4");
}

/* ---- Parts ---- */

static void note_relationship(void *workbook, const char *name, const char **attributes)
{
    Workbook *self = workbook;
    const char *type = attribute_named(attributes, "Type"), *target = attribute_named(attributes, "Target");
    if (!same(name, "Relationship"))
        return;
    char *part = *target == '/' ? arena_string(self->arena, target + 1)
                                : arena_format(self->arena, "%s%s", self->folder, target);
    if (ends_with(type, "/officeDocument"))
        self->main_part = part;
    else if (ends_with(type, "/sharedStrings"))
        self->strings_part = part;
    else if (ends_with(type, "/styles"))
        self->styles_part = part;
    else if (ends_with(type, "/worksheet"))
        map_put(self->arena, &self->sheet_parts, arena_string(self->arena, attribute_named(attributes, "Id")), part);
}

/* A sheet that is a chart has no part among those of worksheets. */
static void note_sheet(void *workbook, const char *name, const char **attributes)
{
    Workbook *self = workbook;
    if (same(name, "workbookPr"))
        self->parts.counts_from_1904 = word_index("1 true", attribute_named(attributes, "date1904")) >= 0;
    const char *part = same(name, "sheet") ? map_get(&self->sheet_parts, attribute_named(attributes, "id")) : NULL;
    if (part && self->sheets.count <= MOST_SHEETS)
        PUSH(self->arena, self->sheets,
             (Worksheet){arena_string(self->arena, attribute_named(attributes, "name")), part,
                         word_index("hidden veryHidden", attribute_named(attributes, "state")) >= 0});
}

static void start_string(void *workbook, const char *name, const char **attributes)
{
    (void)attributes;
    rich_text_start(&((Workbook *)workbook)->string, name);
}

static void end_string(void *workbook, const char *name, const char *text)
{
    Workbook *self = workbook;
    Text *string = &self->string.text;
    rich_text_end(&self->string, name, text);
    if (!same(name, "si"))
        return;
    if (self->parts.strings.count == LIMIT_TABLE_CELLS) {
        report_error(self->parts.diagnostics, CODE_OVER_LIMIT, (Place){self->parts.path},
                     "the workbook has more than the limit of %d texts", LIMIT_TABLE_CELLS);
        escape(ESCAPE_REPORTED);
    }
    PUSH(self->arena, self->parts.strings, arena_substring(self->arena, string->items, string->count));
    string->count = 0;
}

/* ---- Styles ---- */

/* 18.8.31. What stands in quotes, after a backslash or in brackets is no field, apart from [h], [m] and [s]. */
static NumberStyle style_of_code(const char *code)
{
    NumberStyle style = SHOWN_AS_NUMBER;
    for (const char *at = code; *at; at += *at != '\0') {
        char letter = (char)tolower((unsigned char)*at);
        if (letter == '"' || (letter == '[' && at[1 + strspn(at + 1, "hmsHMS")] != ']'))
            at = strchrnul(at + 1, letter == '"' ? '"' : ']');
        else if (strchr("\\_*", letter))
            at++;
        else if (letter == 'y' || letter == 'd')
            return SHOWN_AS_DATE;
        else if (strchr("hms%", letter))
            style = letter == '%' ? SHOWN_AS_PERCENT : SHOWN_AS_TIME;
    }
    return style;
}

/* 18.8.30 */
static NumberStyle built_in_style(unsigned long format)
{
    if (format == 9 || format == 10)
        return SHOWN_AS_PERCENT;
    if ((format >= 18 && format <= 21) || (format >= 45 && format <= 47))
        return SHOWN_AS_TIME;
    bool is_date = (format >= 14 && format <= 22) || (format >= 27 && format <= 36) || (format >= 50 && format <= 58);
    return is_date ? SHOWN_AS_DATE : SHOWN_AS_NUMBER;
}

static void start_style(void *workbook, const char *name, const char **attributes)
{
    Workbook *self = workbook;
    const char *format = attribute_named(attributes, "numFmtId");
    self->is_in_cell_styles |= same(name, "cellXfs");
    if (same(name, "numFmt")) {
        NumberStyle style = style_of_code(attribute_named(attributes, "formatCode"));
        map_put(self->arena, &self->formats, arena_string(self->arena, format),
                arena_copy(self->arena, &style, 1, sizeof style));
    } else if (self->is_in_cell_styles && same(name, "xf")) {
        const NumberStyle *own = map_get(&self->formats, format);
        PUSH(self->arena, self->parts.styles, own ? *own : built_in_style(strtoul(format, NULL, 10)));
    }
}

static void end_style(void *workbook, const char *name, const char *text)
{
    (void)text;
    ((Workbook *)workbook)->is_in_cell_styles &= !same(name, "cellXfs");
}

/* ---- The whole ---- */

static bool read_shared_parts(Workbook *self)
{
    Package *package = self->parts.package;
    PartVisitor relationships = {note_relationship, NULL, self};
    if (package_has(package, "_rels/.rels") && !package_visit(package, "_rels/.rels", relationships))
        return false;
    const char *main_part = self->main_part;
    if (!main_part || !ends_with(main_part, ".xml"))
        return report_error(self->parts.diagnostics, CODE_NOT_TEXT, (Place){self->parts.path},
                            "this is a ZIP archive, but no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
    const char *slash = strrchr(main_part, '/'), *name = slash ? slash + 1 : main_part;
    self->folder = arena_substring(self->arena, main_part, (size_t)(name - main_part));
    if (!package_visit(package, arena_format(self->arena, "%s_rels/%s.rels", self->folder, name), relationships) ||
        !package_visit(package, main_part, (PartVisitor){note_sheet, NULL, self}))
        return false;
    if (self->sheets.count > MOST_SHEETS)
        return report_error(self->parts.diagnostics, CODE_OVER_LIMIT, (Place){self->parts.path},
                            "the workbook has more than the limit of %d sheets", MOST_SHEETS);
    return (!self->strings_part ||
            package_visit(package, self->strings_part, (PartVisitor){start_string, end_string, self})) &&
           (!self->styles_part ||
            package_visit(package, self->styles_part, (PartVisitor){start_style, end_style, self}));
}

static const char *sheet_names(const Workbook *self, const Worksheet *left_out)
{
    Text names = {self->arena};
    for (size_t i = 0; i < self->sheets.count; i++)
        if (&self->sheets.items[i] != left_out)
            text_format(&names, "%s'%s'", names.count ? ", " : "", self->sheets.items[i].name);
    return text_string(&names);
}

static bool write_chosen(const Workbook *self, Text *lines, const char *choice)
{
    for (size_t i = 0; i < self->sheets.count; i++)
        if (strcasecmp(self->sheets.items[i].name, choice) == 0)
            return worksheet_write(lines, &self->parts, self->sheets.items[i].part);
    unsigned long number = choice[strspn(choice, "0123456789")] ? 0 : strtoul(choice, NULL, 10);
    if (number >= 1 && number <= self->sheets.count)
        return worksheet_write(lines, &self->parts, self->sheets.items[number - 1].part);
    return report_error(self->parts.diagnostics, CODE_BAD_TABLE, (Place){self->parts.path},
                        "there is no sheet '%s'; the workbook has %s", choice,
                        self->sheets.count ? sheet_names(self, NULL) : "none");
}

static bool write_first(const Workbook *self, Text *lines)
{
    const Worksheet *sheets = self->sheets.items;
    for (size_t i = 0; i < self->sheets.count && !lines->count; i++) {
        if (!sheets[i].is_hidden && !worksheet_write(lines, &self->parts, sheets[i].part))
            return false;
        if (lines->count && self->sheets.count > 1)
            report_warning(self->parts.diagnostics, CODE_SKIPPED_INPUT, (Place){self->parts.path},
                           "the sheet '%s' was read, and not %s; choose one as '%s#%s' does", sheets[i].name,
                           sheet_names(self, &sheets[i]), self->parts.path, sheets[i ? 0 : 1].name);
    }
    return true;
}

char *workbook_text(Arena *arena, const Text *bytes, const TableChoices *choices, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    Workbook self = {{package_open(&scratch, bytes, choices->file, diagnostics), choices->file, diagnostics},
                     &scratch,
                     "",
                     .string = {{&scratch}}};
    Text lines = {arena};
    if (!self.parts.package || !read_shared_parts(&self) ||
        !(choices->sheet ? write_chosen(&self, &lines, choices->sheet) : write_first(&self, &lines)))
        return NULL;
    text_add(&lines, "\n");
    return lines.items;
}
