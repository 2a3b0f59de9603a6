/* orrery evaluate: what an expression comes to, alone or at a place in a model. */
#include "operations/destination.h"

#include "analysis/evaluation.h"
#include "documents/evaluation.h"

static const char formats[] = "table json";

static Status evaluate_expression(Invocation *invocation)
{
    const char *format = option_value(invocation, "format"), *block = option_value(invocation, "block");
    if (format && word_index(formats, format) < 0)
        return usage_error(invocation, OPTION("format") " takes table or json, not '%s'", format);
    Strings arguments = invocation->request.arguments;
    EvaluationQuestion question = {arguments.items[0], block ? block : "", option_value(invocation, "param"),
                                   option_value(invocation, "alike") != NULL};
    if (arguments.count == 1 && (block || question.param || option_value(invocation, "set")))
        return usage_error(invocation, OPTION("block") ", " OPTION("param") " and " OPTION("set") " need a model");
    LoadOptions options;
    Status status = read_load_options(invocation, &options);
    if (status != STATUS_DONE)
        return status;
    options.path = arguments.count > 1 ? arguments.items[1] : NULL;
    options.as_drawn = true; /* or a twin would hide the blocks inside its galaxy */
    const Evaluation *evaluation = evaluation_create(invocation->arena, options, question, invocation->diagnostics);
    return deliver_document(invocation, (Destination){format && same(format, "json") ? FORMAT_JSON : FORMAT_TABLE},
                            (Document){write_evaluation, evaluation}, evaluation->kind ? STATUS_DONE : STATUS_FAILED);
}

static const Option options[] = {
    {"block", OPTION_TEXT, "PATH", "take it for an attribute of this block"},
    {"param", OPTION_TEXT, "NAME", "hold it to the type, unit and range of this parameter"},
    {"alike", OPTION_FLAG, NULL, "also list other distributions of the same mean"},
    {"set", OPTION_SETTING, "NAME=EXPR", "set a parameter of the model first", .repeats = true},
    {"format", OPTION_CHOICE, "FORMAT", "table (the default) or json", .choices = formats},
    PLUGIN_OPTION,
    ALLOW_PLUGINS_OPTION,
    {0},
};

const Command evaluate_command = {
    .name = "evaluate",
    .arguments = "EXPRESSION [MODEL]",
    .summary = "work out an expression, or a distribution's mean and quantiles",
    .details = "With a model, the expression may use its parameters and its matrix store.",
    .example = "orrery evaluate 'pareto(1.5, 10kB) / 2Mbit/s'",
    .option_groups = (const Option *const[]){options, NULL},
    .run = evaluate_expression,
};
