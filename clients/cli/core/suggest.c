#include "suggest.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "bytes.h"
#include "print.h"

enum {
    LONGEST_WORD = 24,
    SHORT_WORD = 4, /* in which one mistake is forgiven, and not two */
    UNLIKE = 3,
};

/* What other tools, and the DOSes, call the same things. */
static const struct {
    const char *word, *verb;
} synonyms[] = {
    {"ls", "list"},      {"disks", "list"},     {"cat", "get"},     {"extract", "get"},
    {"catalog", "dir"},  {"files", "dir"},      {"add", "import"},  {"create", "new"},
    {"init", "new"},     {"format", "new"},     {"history", "log"}, {"revert", "rollback"},
    {"search", "find"},  {"copy", "fork"},      {"copy", "cp"},     {"add", "put"},
    {"clone", "fork"},   {"remove", "rm"},      {"era", "rm"},      {"kill", "rm"},
    {"ren", "mv"},       {"fsck", "check"},     {"show", "info"},   {"convert", "export"},
    {"lock", "protect"}, {"unlock", "protect"}, {"who", "drives"},  {"unprotect", "protect"},
};

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Letters to add, drop, change or swap: the optimal string alignment distance. */
static size_t edit_distance(const char *typed, const char *name)
{
    size_t rows = strnlen(typed, LONGEST_WORD), columns = strnlen(name, LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differs = tolower((unsigned char)typed[i - 1]) != name[j - 1];
            size_t gap = least(cost[i - 1][j], cost[i][j - 1]) + 1;
            cost[i][j] = least(gap, cost[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

/* 0 for the same word, up to UNLIKE. */
static size_t distance(const char *typed, const char *name)
{
    size_t length = strlen(typed), count = edit_distance(typed, name);
    if (count <= (length > SHORT_WORD ? 2U : 1U))
        return count;
    return length > 2 && strncasecmp(typed, name, length) == 0 ? 2 : UNLIKE;
}

static size_t verb_distance(const char *typed, const struct verb *verb)
{
    for (size_t i = 0; i < HR_COUNT(synonyms); i++)
        if (strcasecmp(typed, synonyms[i].word) == 0 && strcmp(verb->name, synonyms[i].verb) == 0)
            return 0;
    size_t count = distance(typed, verb->name), first = strcspn(verb->name, " ");
    bool same_family = verb->name[first] && strncmp(typed, verb->name, first) == 0;
    return same_family ? least(count, UNLIKE - 1) : count;
}

int refuse_verb(const char *name)
{
    complain("there is no verb '%s'", name);
    const struct verb *verb;
    size_t nearest = UNLIKE;
    for (size_t i = 0; (verb = verb_at(i)); i++)
        nearest = least(nearest, verb_distance(name, verb));
    if (nearest < UNLIKE) {
        advise("Did you mean:");
        for (size_t i = 0; (verb = verb_at(i)); i++)
            if (verb_distance(name, verb) == nearest)
                advise("  hubring %-14s %s", verb->name, verb->summary);
    }
    advise("'hubring --help' lists the verbs.");
    return EXIT_USAGE;
}

const char *suggest_option(const struct verb *verb, const char *word)
{
    char typed[LONGEST_WORD];
    word += strspn(word, "-");
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);

    const char *meant = NULL;
    const struct verb_option *option;
    size_t nearest = UNLIKE;
    for (size_t i = 0; (option = verb_option_at(verb, i)); i++) {
        if (distance(typed, option->name) < nearest) {
            nearest = distance(typed, option->name);
            meant = option->name;
        }
    }
    return meant;
}
