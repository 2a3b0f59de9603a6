#include "writing.h"

#include "operations/experiment.h"

const char *method_title(OrrMethod method)
{
    return method == ORR_TFA ? "traffic-flow analysis" : method == ORR_ANALYTIC ? "queueing theory" : "simulation";
}

Status write_results(Invocation *invocation, Destination *destination, const Results *results)
{
    if (results->partial)
        destination->path = NULL;
    FILE *stream = destination_open(invocation, destination);
    if (!stream)
        return STATUS_FAILED;
    Writing writing = {stream, invocation->arena, results, option_values(invocation, "--show")};
    if (destination->format == FORMAT_JSON) {
        write_json_start(stream);
        fputs(",\n ", stream);
        write_json_results(&writing);
        write_json_end(stream, invocation->arena, invocation->diagnostics);
    } else if (destination->format == FORMAT_CSV) {
        write_csv(&writing);
    } else {
        write_table_heading(&writing);
        write_table(&writing);
    }
    return destination_close(invocation, destination, results_status(results));
}
