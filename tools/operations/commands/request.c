/* orrery request: its entry in the help. The program answers it itself, since it alone has a standard input. */
#include "operations/command.h"

static Status refuse(Invocation *invocation)
{
    return usage_error(invocation, "a request cannot hold another; name the command that is to be carried out");
}

const Command request_command = {
    .name = "request",
    .summary = "read one request as JSON from standard input, and write its answer",
    .details = "A request names a command, with its arguments and options, and may bring its files along:\n"
               "  {\"command\": \"run\", \"arguments\": [\"universes/mm1.xml\"], \"options\": {\"stop\": \"1d\"}}",
    .example = "orrery request < request.json",
    .run = refuse,
};
