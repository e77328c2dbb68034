#include "verb.h"

#include <stdio.h>
#include <string.h>

const struct verb_option common_options[] = {
    {.name = "server",
     .value = "URL",
     .help = "where the server is; by default HUBRING_URL, the config file's, or "
             "http://127.0.0.1:8310"},
    {.name = "ca",
     .value = "PATH",
     .help = "trust this PEM file for HTTPS: a CA's certificate, or the server's own"},
    {.name = "wire",
     .value = "HOST:PORT",
     .help = "has no effect: the command uses only the HTTP port"},
    {.name = "help", .letter = 'h', .help = "show help"},
    {.name = "version", .help = "show the version"},
    {0},
};

static const struct verb_option json_option = {.name = "json", .help = "report as JSON"};

const struct verb *verb_at(size_t index)
{
    for (const struct verb_group *group = verb_groups; group->verbs; group++)
        for (const struct verb *const *verb = group->verbs; *verb; verb++)
            if (index-- == 0)
                return *verb;
    return NULL;
}

const struct verb *verb_named(const char *name)
{
    const struct verb *verb;
    for (size_t i = 0; (verb = verb_at(i)); i++)
        if (strcmp(verb->name, name) == 0)
            return verb;
    return NULL;
}

bool verb_is_under(const struct verb *verb, const char *word)
{
    size_t length = strlen(word);
    return strncmp(verb->name, word, length) == 0 && verb->name[length] == ' ';
}

const struct verb_option *verb_option_at(const struct verb *verb, size_t index)
{
    size_t count = 0;
    while (verb->options && verb->options[count].name)
        count++;
    if (index < count)
        return &verb->options[index];
    return index == count && verb->reports ? &json_option : NULL;
}

static bool spells(const char *word, const struct verb_option *option)
{
    if (word[1] != '-')
        return word[1] == option->letter && (option->value || !word[2]);
    size_t length = strcspn(word + 2, "=");
    return strlen(option->name) == length && strncmp(word + 2, option->name, length) == 0;
}

const struct verb_option *verb_find_option(const struct verb *verb, const char *word)
{
    if (word[0] != '-' || !word[1])
        return NULL;
    const struct verb_option *option;
    for (size_t i = 0; verb && (option = verb_option_at(verb, i)); i++)
        if (spells(word, option))
            return option;
    for (option = common_options; option->name; option++)
        if (spells(word, option))
            return option;
    return !verb && spells(word, &json_option) ? &json_option : NULL;
}

static struct operand operand_of(const char *word, size_t length)
{
    struct operand operand = {.optional = word[0] == '[', .repeats = memchr(word, '.', length)};
    word += operand.optional;
    snprintf(operand.name, sizeof operand.name, "%.*s", (int)strcspn(word, " ]."), word);
    return operand;
}

bool verb_operand_at(const struct verb *verb, size_t index, struct operand *operand)
{
    bool endless = false;
    for (const char *word = verb->operands; word && *word; word += strspn(word, " ")) {
        size_t length = strcspn(word, " ");
        if (word[0] != '-') {
            *operand = operand_of(word, length);
            if (index-- == 0)
                return true;
            endless |= operand->repeats;
        }
        word += length;
    }
    operand->optional = true;
    return endless;
}
