#include "parser.h"

static const Option *find_flag(Options options, const char *flag)
{
    for (size_t i = 0; i < options.count; i++)
        if (options.items[i]->letter && same(options.items[i]->letter, flag))
            return options.items[i];
    return starts_with(flag, "--") ? find_option(options, flag + 2) : NULL;
}

static Status refuse_flag(Invocation *invocation, Options options, const char *flag)
{
    Suggestion suggestion = {flag};
    for (size_t i = 0; i < options.count; i++)
        suggestion_offer(&suggestion, arena_format(invocation->arena, "--%s", options.items[i]->name));
    return usage_error(invocation, "unknown option '%s'%s", flag, suggestion_text(invocation->arena, &suggestion));
}

/* Takes the option at the word `*at`, and its value. */
static Status take_option(Invocation *invocation, Options options, size_t *at)
{
    Strings words = invocation->request.words;
    const char *word = words.items[*at], *equals = strchr(word, '=');
    const char *flag = equals ? arena_substring(invocation->arena, word, (size_t)(equals - word)) : word;
    const Option *option = find_flag(options, flag);
    if (!option)
        return refuse_flag(invocation, options, flag);
    if (!option->argument && equals)
        return usage_error(invocation, "%s takes no value", flag);
    const char *value = equals ? equals + 1 : "";
    if (option->argument && !equals && *at + 1 < words.count && !starts_with(words.items[*at + 1], "--"))
        value = words.items[++*at];
    if (option->argument && !*value)
        return usage_error(invocation, "%s needs a value: %s %s", flag, flag, option->argument);
    request_add_option(invocation, option, value);
    return STATUS_DONE;
}

Status parse_words(Invocation *invocation)
{
    Request *request = &invocation->request;
    Options options = flags_of(request->command, invocation->arena);
    bool options_ended = false;
    for (size_t i = 1; i < request->words.count; i++) {
        const char *word = request->words.items[i];
        if (options_ended || word[0] != '-' || !word[1])
            PUSH(invocation->arena, request->arguments, word);
        else if (same(word, "--"))
            options_ended = true;
        else if (take_option(invocation, options, &i) != STATUS_DONE)
            return STATUS_USAGE;
    }
    return option_value(invocation, "help") ? STATUS_DONE : request_check(invocation);
}
