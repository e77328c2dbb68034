/* The command line. Options are never abbreviated, so that a new one breaks no script. */
#include <string.h>

#include "call.h"
#include "suggest.h"

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1];
}

static int refuse_option(const struct call *call, const char *word)
{
    const char *meant = call->verb ? suggest_option(call->verb, word) : NULL;
    if (meant)
        return call_misused(call, "there is no option %s; did you mean --%s?", word, meant);
    return call_misused(call, "there is no option %s", word);
}

static bool keep_option(struct call *call, const struct verb_option *option, const char *value)
{
    struct given_option *given = &call->options[call->option_count++];
    *given = (struct given_option){option, .value = value};
    snprintf(given->parameter, sizeof given->parameter, "%s", option->name);
    for (char *dash = given->parameter; (dash = strchr(dash, '-'));)
        *dash = '_';
    if (option->value && strcmp(option->value, "on|off") == 0) {
        bool on, good = call_on_or_off(call, value, &on);
        given->value = on ? "true" : "false";
        return good;
    }
    return !option->most || call_number(call, phrase_of("--%s", option->name).text, value,
                                        option->least, option->most, &given->number);
}

/* Takes the option at `*words`, and moves on to its value if that is a word of its own. */
static int take_option(struct call *call, char ***words)
{
    const char *word = **words;
    const struct verb_option *option = verb_find_option(call->verb, word);
    if (!option)
        return refuse_option(call, word);

    const char *value = word[2] ? word + 2 : NULL;
    if (word[1] == '-')
        value = strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
    if (value && !option->value)
        return call_misused(call, "--%s takes no value", option->name);
    if (!value && option->value && (*words)[1])
        value = *++*words;
    if (option->value && (!value || !*value))
        return call_misused(call, "--%s needs a value: %s", option->name, option->value);
    if (option->value && call_has(call, option->name))
        return call_misused(call, "--%s is given twice", option->name);

    return keep_option(call, option, value ? value : "") ? EXIT_OK : EXIT_USAGE;
}

static const struct verb *first_under(const char *word)
{
    const struct verb *verb;
    for (size_t i = 0; (verb = verb_at(i)); i++)
        if (verb_is_under(verb, word))
            return verb;
    return NULL;
}

/* Takes the verb at `*words`. "token" alone is the first verb under it, "token list". */
static int take_verb(struct call *call, char ***words)
{
    const char *first = **words, *second = (*words)[1];
    if ((call->verb = verb_named(first)))
        return EXIT_OK;
    if (!first_under(first))
        return refuse_verb(first);
    if (!second || is_option(second)) {
        call->verb = first_under(first);
        return EXIT_OK;
    }

    char *name = format_text("%s %s", first, second);
    call->verb = verb_named(name);
    int status = call->verb ? EXIT_OK : refuse_verb(name);
    free(name);
    ++*words;
    return status;
}

int call_parse(struct call *call, char **words)
{
    size_t most = 1;
    while (words[most - 1])
        most++;
    call->operands = allocate(most, sizeof *call->operands);
    call->options = allocate(most, sizeof *call->options);

    bool dashes = false;
    int status = EXIT_OK;
    for (; *words && status == EXIT_OK; words++) {
        if (!dashes && strcmp(*words, "--") == 0)
            dashes = true;
        else if (!dashes && is_option(*words))
            status = take_option(call, &words);
        else if (!call->verb)
            status = take_verb(call, &words);
        else
            call->operands[call->count++] = *words;
        if (!dashes)
            call->before_dashes = call->count;
    }
    call->json = call_has(call, "json");
    if (status == EXIT_OK && call->json && call->verb && !call->verb->reports)
        return refuse_option(call, "--json"); /* it came before the verb */
    return status;
}

static int check_combination(const struct call *call, const struct verb_option *option)
{
    struct phrase others = phrase_of("%s", option->not_with ? option->not_with : "");
    for (char *rest = others.text, *other; (other = strsep(&rest, " "));)
        if (call_has(call, other))
            return call_misused(call, "--%s and --%s do not go together", option->name, other);
    const char *needed = option->only_with;
    if (needed && !call_has(call, needed) &&
        verb_find_option(call->verb, phrase_of("--%s", needed).text))
        return call_misused(call, "--%s goes with --%s", option->name, needed);
    return EXIT_OK;
}

int call_check_usage(const struct call *call)
{
    struct operand operand;
    if (verb_operand_at(call->verb, call->count, &operand) && !operand.optional)
        return call_misused(call, "%s is missing", operand.name);
    for (size_t i = 0; i < call->count; i++) {
        if (!verb_operand_at(call->verb, i, &operand))
            return call_misused(call, "'%s' is one operand too many (quote a name with spaces)",
                                call->operands[i]);
        if (i < call->before_dashes && !*call->operands[i]) /* as from an unset variable */
            return call_misused(call, "%s is empty", operand.name);
    }
    for (size_t i = 0; i < call->option_count; i++)
        if (check_combination(call, call->options[i].option) != EXIT_OK)
            return EXIT_USAGE;
    return EXIT_OK;
}
