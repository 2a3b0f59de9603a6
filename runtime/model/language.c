#include "model/language.h"

#include "base/text.h"
#include "model/layout.h"

#define ANY_BODY "universe galaxy for if"
#define ANY_CLASS "galaxy machine"

const ElementForm element_forms[] = {
    {"star", "A block: an instance of a star or of a galaxy", "name class", NULL, ANY_BODY, true},
    {"resource", "Units that any blocks may share, such as beds or doctors", "name",
     "units discipline preemptive shift_times shift_servers shift_period count doc", ANY_BODY},
    {"connect", "A wire from an output to an input", "from to", "doc", ANY_BODY},
    {"metric", "Exports an inner metric, or derives one", "name", "from value unit doc detail", ANY_BODY " machine"},
    {"for", "Repeats its elements, from one number up to and including another", "var from to", "doc", ANY_BODY, true},
    {"if", "Keeps its elements only if the test holds", "test", "doc", ANY_BODY, true},
    {"param", "Declares a parameter", "name", "value unit range doc type choices family group unless",
     "universe " ANY_CLASS},
    {"params", "Declares a group of parameters as another class does", "from group", "doc", "universe " ANY_CLASS,
     true},
    {"default", "Gives one parameter of the group another default", "name value", "doc", "params"},
    {"pass", "Hands each parameter of a group on to the block", "group", "doc", "star"},
    {"input", "An input port", "name", "bus doc", ANY_CLASS},
    {"output", "An output port", "name", "bus optional doc", ANY_CLASS},
    {"alternative", "A block that stands in for this galaxy under a method", "method class", "test doc", "galaxy"},
    {"field", "Declares a number that jobs carry", "name", "unit shared doc", "universe " ANY_CLASS},
    {"config", "Loads a matrix-store file", "src", "doc", "universe"},
    {"change", "Gives a parameter another value from a time on, as in link[A:B].down=true", "at set", "doc",
     "universe for if"},
    {"galaxy", "Blocks wired together, for use as one block", "name", "doc symbol role format_version",
     "universe galaxy library", true},
    {"machine", "States and transitions, for use as one block", "name", "start doc symbol format_version",
     "universe galaxy library", true},
    {"var", "Declares a number that a machine remembers", "name", "value unit doc detail", "machine"},
    {"state", "A state of a machine, and what it does on each entry", "name", "set send job doc", "machine", true},
    {"on", "A transition, on an input or after a time", "", "input after if set send job goto doc", "state"},
    {"import", "Brings in the galaxies and machines of a folder, or of one file", "src", "doc",
     "universe library " ANY_CLASS},
    {"plugin", "Loads a plug-in, given --allow-plugins", "src", "doc", "universe"},
    {"layout", "Where a diagram puts blocks and wires; it never changes results", "", "doc", "universe " ANY_CLASS,
     true},
    {"place", "The centre of a block's symbol", "block x y", "", "layout"},
    {"bends", "The corners of a wire, as in 120,40 120,80", "from to at", "", "layout"},
    {"library", "A file of several galaxies and machines, for <import>", "", "name doc format_version", "", true},
    {"universe", "A model that can be run", "", "name stop warmup seed resolution slot time_unit doc format_version",
     "", true},
    {0},
};

const char star_attribute_names[] = "name class count doc method";
const char param_type_names[] = "number integer boolean text word symbol words symbols resources";
const char job_use_names[] = "hold copy take";

bool defines_class(const XmlElement *element)
{
    return word_index(ANY_CLASS, element->name) >= 0;
}

static bool check_attributes(const XmlElement *element, const char *required, const char *allowed,
                             Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    bool sound = true;
    for (size_t i = 0; allowed && i < element->attribute_count; i++) {
        const char *name = element->attributes[i].name;
        if (word_index(required, name) >= 0 || word_index(allowed, name) >= 0 || starts_with(name, "xmlns") ||
            starts_with(name, "xsi:"))
            continue;
        Suggestion suggestion = {name};
        const char *known = arena_format(&scratch, "%s%s%s", required, *required && *allowed ? " " : "", allowed);
        suggestion_offer_words(&suggestion, &scratch, known);
        sound = report_error(diagnostics, CODE_UNKNOWN_ATTRIBUTE, xml_attribute(element, name)->place,
                             "<%s> has no attribute '%s'%s", element->name, name,
                             suggestion.best ? suggestion_text(&scratch, &suggestion)
                                             : arena_format(&scratch, "; it takes: %s", known));
    }
    for (const char *word = required; *word; word += strspn(word, " ")) {
        const char *name = arena_substring(&scratch, word, strcspn(word, " "));
        if (!xml_attribute(element, name))
            sound = report_error(diagnostics, CODE_MISSING_ATTRIBUTE, element->place, "<%s> needs the attribute '%s'",
                                 element->name, name);
        word += strlen(name);
    }
    return sound;
}

static const ElementForm *form_of(const XmlElement *element, Diagnostics *diagnostics)
{
    Suggestion suggestion = {element->name};
    for (const ElementForm *form = element_forms; form->name; form++) {
        if (same(form->name, element->name))
            return form;
        suggestion_offer(&suggestion, form->name);
    }
    SCRATCH_ARENA(scratch);
    report_error(diagnostics, CODE_UNKNOWN_ELEMENT, element->place, "unknown element <%s>%s", element->name,
                 suggestion_text(&scratch, &suggestion));
    return NULL;
}

bool may_stand_in(const ElementForm *form, const char *parent)
{
    return word_index(form->parents, parent) >= 0;
}

/* People who come from other formats write values as text or as children. */
static bool holds_values(const XmlElement *element, const ElementForm *form)
{
    bool is_star = same(form->name, "star");
    if (form->has_children && !is_star)
        return false;
    const XmlElement *child = element->children;
    while (child && is_star && same(child->name, "pass"))
        child = child->next;
    return child || *element->text;
}

static const XmlElement *outside_loops(const XmlElement *element)
{
    while (word_index("for if", element->name) >= 0)
        element = element->parent;
    return element;
}

static bool is_well_formed(const XmlElement *element, const XmlElement *parent, Diagnostics *diagnostics)
{
    const ElementForm *form = form_of(element, diagnostics);
    if (!form)
        return false;
    if (same(element->name, "change") && !same(outside_loops(parent)->name, "universe"))
        return report_error(diagnostics, CODE_BAD_XML, element->place,
                            "a <change> belongs in the <universe>, from where its path can lead into any galaxy");
    if (!may_stand_in(form, parent->name))
        return report_error(diagnostics, CODE_BAD_XML, element->place, "<%s> cannot stand inside <%s>", element->name,
                            parent->name);
    if (holds_values(element, form))
        return report_error(diagnostics, CODE_BAD_XML, element->place,
                            "<%s> holds nothing; write its values as attributes", element->name);
    if (same(element->name, "metric") && !xml_attribute(element, "from") == !xml_attribute(element, "value"))
        return report_error(diagnostics, CODE_BAD_XML, element->place, "<metric> needs either 'from' or 'value'");
    /* A class's other attributes are checked when it is defined. */
    return check_attributes(element, form->required, defines_class(element) ? NULL : form->allowed, diagnostics) &&
           (!same(parent->name, "layout") || check_layout_entry(element, diagnostics));
}

/* A block, a wire or a part of a machine that has its required attributes is still of use, and an editor goes on
 * showing it. */
static bool salvage(XmlElement *element, const XmlElement *parent)
{
    if (same(element->name, "state"))
        return xml_attribute(element, "name") && same(parent->name, "machine");
    bool is_variable = same(element->name, "var") && xml_attribute(element, "name") && same(parent->name, "machine");
    bool is_transition = same(element->name, "on") && same(parent->name, "state");
    bool is_star = same(element->name, "star") && xml_attribute(element, "name") && xml_attribute(element, "class");
    bool is_resource = same(element->name, "resource") && xml_attribute(element, "name");
    bool is_wire = same(element->name, "connect") && xml_attribute(element, "from") && xml_attribute(element, "to");
    element->children = NULL;
    element->text = "";
    return is_variable || is_transition ||
           ((is_star || is_resource || is_wire) && word_index(ANY_BODY, parent->name) >= 0);
}

static void prune(XmlElement *parent, Diagnostics *diagnostics)
{
    if (*parent->text)
        report_error(diagnostics, CODE_BAD_XML, parent->place,
                     "<%s> holds the stray text '%.40s'; a comment is <!-- so -->", parent->name, parent->text);
    for (XmlElement **link = &parent->children; *link;) {
        XmlElement *element = *link;
        if (!is_well_formed(element, parent, diagnostics) && !salvage(element, parent)) {
            *link = element->next;
            continue;
        }
        if (!defines_class(element))
            prune(element, diagnostics);
        link = &element->next;
    }
}

void check_form(XmlElement *root, Diagnostics *diagnostics)
{
    const ElementForm *form = form_of(root, diagnostics);
    if (form)
        check_attributes(root, form->required, form->allowed, diagnostics);
    prune(root, diagnostics);
}

bool read_flag(const XmlElement *element, const char *name, bool otherwise, Diagnostics *diagnostics)
{
    const char *value = xml_value(element, name);
    if (value && word_index("true false", value) < 0)
        report_error(diagnostics, CODE_WRONG_TYPE, xml_attribute(element, name)->place, "'%s' must be true or false",
                     name);
    return value ? same(value, "true") : otherwise;
}

bool is_keyword(const char *name)
{
    return word_index("inf true false none now and or not cfg", name) >= 0;
}
