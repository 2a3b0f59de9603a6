/* orrery manual: the man page, from the commands' own tables. */
#include "operations/request.h"

#include <ctype.h>

/* Text for roff, where a hyphen is not a minus, and a line that starts with . or ' is a request. */
static void print_text(FILE *out, const char *text)
{
    for (const char *at = text; *at; at++) {
        if (*at == '.' && (at == text || at[-1] == '\n'))
            fputs("\\&", out);
        if (strchr("-\\'", *at))
            fputs(*at == '-' ? "\\-" : *at == '\\' ? "\\e" : "\\(aq", out);
        else
            putc(*at, out);
    }
}

static void print_line(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    print_text(out, text);
    fprintf(out, "%s%s", after, !*after && ends_with(text, "\n") ? "" : "\n");
}

static void print_option(FILE *out, const Option *option, Arena *arena)
{
    fputs(".TP\n\\fB", out);
    print_text(out, arena_format(arena, "%s%s--%s", option->letter ? option->letter : "", option->letter ? ", " : "",
                                 option->name));
    print_line(out, option->argument ? " \\fI" : "", option->argument ? option->argument : "", "\\fR");
    print_line(out, "", option->doc, option->repeats ? " (repeats)" : "");
}

static void print_command(FILE *out, const Command *command, Arena *arena)
{
    print_line(out, ".SS ",
               arena_format(arena, "orrery %s %s", command->name, command->arguments ? command->arguments : ""), "");
    putc(toupper((unsigned char)command->summary[0]), out);
    print_line(out, "", command->summary + 1, ends_with(command->summary, ".") ? "" : ".");
    if (command->details)
        print_line(out, "", command->details, "");
    print_line(out, ".IP\n\\fB", command->example, "\\fR");
    Options options = flags_of(command, arena);
    for (size_t i = 0; i < options.count; i++)
        print_option(out, options.items[i], arena);
}

static Status manual(Invocation *invocation)
{
    FILE *out = console_out(invocation);
    fputs(".TH ORRERY 1 \"\" \"Orrery " ORRERY_VERSION "\"\n.nh\n.ad l\n"
          ".SH NAME\norrery \\- answer block diagrams of queues and networks, by simulation and by theory\n"
          ".SH SYNOPSIS\n.B orrery\n.I COMMAND\n.RI [ ARGUMENT ...]\n"
          ".SH DESCRIPTION\nA model is an XML file that wires blocks together.\n"
          "Results go to standard output, and progress, warnings and errors to standard error.\n"
          ".SH COMMANDS\n",
          out);
    for (size_t i = 0; all_commands[i]; i++)
        print_command(out, all_commands[i], invocation->arena);
    fprintf(out,
            ".SH EXIT STATUS\n.TP\n%d\ndone\n.TP\n%d\nbad input, or a failed run\n.TP\n%d\nbad usage\n"
            ".TP\n%d\nthe goal or the precision was not reached\n.TP\n%d\ninterrupted\n",
            STATUS_DONE, STATUS_FAILED, STATUS_USAGE, STATUS_NOT_REACHED, STATUS_INTERRUPTED);
    fputs(
        ".SH ENVIRONMENT\n.TP\n.B ORRERY_PATH\nfolders of galaxies, separated by colons\n"
        ".TP\n.B ORRERY_MPI\n0 makes each process under an MPI launcher run its own command\n"
        ".SH FILES\n.TP\n.IB PREFIX /share/orrery\nthe galaxies, example universes and networks, and example plug-ins\n"
        ".TP\n.IB PREFIX /share/doc/orrery\nthe manual\n",
        out);
    return STATUS_DONE;
}

const Command manual_command = {
    .name = "manual",
    .summary = "print the man page",
    .example = "orrery manual > orrery.1",
    .run = manual,
};
