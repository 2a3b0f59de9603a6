/* orrery completion: a completion script for bash, from the commands' own tables. */
#include "operations/request.h"

static const char opening[] = "# Completion of the orrery command, written by `orrery completion`.\n"
                              "_orrery() {\n"
                              "    local word=${COMP_WORDS[COMP_CWORD]} offers=\n"
                              "    if ((COMP_CWORD == 1)); then\n";

/* With no offers, bash falls back on file names. */
static const char closing[] = "        esac\n"
                              "    fi\n"
                              "    mapfile -t COMPREPLY < <(compgen -W \"$offers\" -- \"$word\")\n"
                              "}\n"
                              "complete -o default -F _orrery orrery\n";

static Status completion(Invocation *invocation)
{
    FILE *out = console_out(invocation);
    fprintf(out, "%s        offers='--help --version", opening);
    for (size_t i = 0; all_commands[i]; i++)
        fprintf(out, " %s", all_commands[i]->name);
    fputs("'\n", out);
    for (const Option *option = model_options; option->name; option++)
        if (option->choices)
            fprintf(out, "    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --%s ]]; then\n        offers='%s'\n",
                    option->name, option->choices);
    fputs("    elif [[ $word == -* ]]; then\n        case ${COMP_WORDS[1]} in\n", out);
    for (size_t i = 0; all_commands[i]; i++) {
        Options options = flags_of(all_commands[i], invocation->arena);
        fprintf(out, "        %s) offers='", all_commands[i]->name);
        for (size_t k = 0; k < options.count; k++)
            fprintf(out, "%s--%s", k ? " " : "", options.items[k]->name);
        fputs("' ;;\n", out);
    }
    fputs(closing, out);
    return STATUS_DONE;
}

const Command completion_command = {
    .name = "completion",
    .summary = "print a script with which bash completes commands and options",
    .example = "orrery completion > orrery.bash",
    .run = completion,
};
