/* orrery completion: a completion script for bash, from the commands' own tables. */
#include "cli/parser.h"

#include <stdio.h>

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
    printf("%s        offers='--help --version", opening);
    for (size_t i = 0; all_commands[i]; i++)
        printf(" %s", all_commands[i]->name);
    printf("'\n    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --method ]]; then\n        offers='%s %s %s'\n",
           method_name(ORR_SIMULATION), method_name(ORR_ANALYTIC), method_name(ORR_TFA));
    puts("    elif [[ $word == -* ]]; then\n        case ${COMP_WORDS[1]} in");
    for (size_t i = 0; all_commands[i]; i++) {
        Options options = options_of(all_commands[i], invocation->arena);
        printf("        %s) offers='", all_commands[i]->name);
        for (size_t k = 0; k < options.count; k++)
            printf("%s%s", k ? " " : "", options.items[k]->name);
        puts("' ;;");
    }
    fputs(closing, stdout);
    return STATUS_DONE;
}

const Command completion_command = {
    .name = "completion",
    .summary = "print a script with which bash completes commands and options",
    .example = "orrery completion > orrery.bash",
    .run = completion,
};
