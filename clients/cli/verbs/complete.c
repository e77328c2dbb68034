/*
 * What hubring.bash asks when the user presses Tab. The answer's first line is `words`, `files`,
 * `folders` or `commands`. The words follow, a line each, quoted so that they can go on the command
 * line as they are: the shell never expands a name that came from a disk.
 */
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "bulk.h"
#include "words.h"

enum {
    TIMEOUT_SECONDS = 5
};

struct completion {
    struct call call;  /* the words before the last */
    const char *typed; /* the last, without any `--option=` */
    size_t kept;       /* how much of that the shell will not replace */
    char quote;
};

static void offer(const struct completion *completion, const char *word)
{
    if (!word || !*word || strncasecmp(word, completion->typed, strlen(completion->typed)) != 0)
        return;
    char *escaped = shell_escape(word + completion->kept, completion->quote);
    say("%s", escaped);
    free(escaped);
}

static void offer_each(const struct completion *completion, const json_t *items, const char *key)
{
    const json_t *item;
    foreach (item, items)
        offer(completion, json_is_string(item) ? json_string_value(item) : text_field(item, key));
}

static void offer_verbs(const struct completion *completion)
{
    for (const struct verb_group *group = verb_groups; group->verbs; group++) {
        for (const struct verb *const *verb = group->verbs; group->title && *verb; verb++) {
            const char *name = (*verb)->name;
            offer(completion, phrase_of("%.*s", (int)strcspn(name, " "), name).text);
        }
    }
}

static void offer_second_words(const struct completion *completion, const char *first)
{
    const struct verb *verb;
    for (size_t i = 0; (verb = verb_at(i)); i++)
        if (verb_is_under(verb, first))
            offer(completion, verb->name + strlen(first) + 1);
}

static void offer_options(const struct completion *completion)
{
    const struct verb *verb = completion->call.verb;
    const struct verb_option *option;
    for (size_t i = 0; verb && (option = verb_option_at(verb, i)); i++)
        offer(completion, phrase_of("--%s", option->name).text);
    for (option = common_options; option->name; option++)
        offer(completion, phrase_of("--%s", option->name).text);
}

static void offer_disks(const struct completion *completion, bool binned)
{
    json_auto_t *disks = list_disks(&completion->call, PAIRS({"binned", binned ? "true" : NULL}));
    offer_each(completion, disks, "name");
}

static void offer_files(struct completion *completion)
{
    struct call *call = &completion->call;
    bool deleted = strcmp(call->verb->name, "undelete") == 0;
    json_auto_t *catalogue =
        ASK_DISK(call, .path = "/catalogue",
                 .query = PAIRS(call_pair(call, "at"), {"deleted", deleted ? "true" : NULL}));
    const json_t *file;
    foreach (file, field(catalogue, "files"))
        if (flag_field(file, "deleted") == deleted)
            offer(completion, text_field(file, "name"));
}

static void offer_geometries(const struct completion *completion, const json_t *systems)
{
    const char *wanted = call_value(&completion->call, "system");
    const json_t *system;
    foreach (system, systems)
        if (!wanted || strcasecmp(wanted, text_field(system, "name")) == 0)
            offer_each(completion, field(system, "geometries"), "name");
}

/* Values that the server lists in one reply. */
static void offer_listed(struct completion *completion, const char *kind)
{
    static const struct {
        const char *kind, *path, *list, *key;
        bool of_disk;
    } lists[] = {
        {"SYSTEM", "/systems", "systems", "name", false},
        {"FORMAT", "/systems", "containers", "name", false},
        {"EMULATOR", "/systems", "emulators", "name", false},
        {"GEOMETRY", "/systems", "systems", NULL, false},
        {"FOLDER", "/folders?subfolders", "folders", "path", false},
        {"TAG", "/tags", "tags", "name", false},
        {"MEMBER", "/whoami", "members", "", false},
        {"CLIENT", "/drives", "drives", "client", false},
        {"REV", "/snapshots", "snapshots", "name", true},
    };
    struct call *call = &completion->call;
    for (size_t i = 0; i < HR_COUNT(lists); i++) {
        if (strcmp(kind, lists[i].kind) != 0 || (lists[i].of_disk && !call->count))
            continue;
        json_auto_t *reply = lists[i].of_disk ? ASK_DISK(call, .path = lists[i].path)
                                              : ASK(call->server, .path = lists[i].path);
        if (lists[i].key)
            offer_each(completion, field(reply, lists[i].list), lists[i].key);
        else
            offer_geometries(completion, field(reply, lists[i].list));
    }
}

static const char *answer_for(const char *kind)
{
    if (strcmp(kind, "PATH") == 0)
        return "files";
    if (strcmp(kind, "DIR") == 0)
        return "folders";
    return strcmp(kind, "COMMAND") == 0 ? "commands" : "words";
}

static void offer_values(struct completion *completion, const char *kind)
{
    say("%s", answer_for(kind));
    struct phrase choices = phrase_of("%s", kind);
    if (strchr(kind, '|'))
        for (char *rest = choices.text; rest;)
            offer(completion, strsep(&rest, "|"));
    else if (strcmp(kind, "DISK") == 0 || strcmp(kind, "TARGET") == 0)
        offer_disks(completion, call_has(&completion->call, "bin"));
    else if (strcmp(kind, "DELETED") == 0)
        offer_disks(completion, true);
    else if (strcmp(kind, "FILE") == 0 && completion->call.count)
        offer_files(completion);
    else
        offer_listed(completion, kind);
}

static void offer_operands(struct completion *completion, bool after_dashes)
{
    const struct call *call = &completion->call;
    struct operand operand;
    if (after_dashes && call->verb->operands && strstr(call->verb->operands, "-- COMMAND"))
        offer_values(completion, call->count == call->before_dashes ? "COMMAND" : "PATH");
    else if (verb_operand_at(call->verb, call->count, &operand))
        offer_values(completion, operand.name);
}

/* The option whose value is being typed, as `--at 1` or as `--at=1`; or NULL. */
static const struct verb_option *open_option(struct completion *completion, const char *previous)
{
    const struct verb *verb = completion->call.verb;
    const struct verb_option *option = verb_find_option(verb, previous);
    if (option && option->value && (previous[1] == '-' ? !strchr(previous, '=') : !previous[2]))
        return option;

    const char *equals = strchr(completion->typed, '=');
    option = equals ? verb_find_option(verb, completion->typed) : NULL;
    if (!option || !option->value)
        return NULL;
    size_t skipped = (size_t)(equals + 1 - completion->typed);
    completion->typed += skipped;
    completion->kept = completion->kept > skipped ? completion->kept - skipped : 0;
    return option;
}

static void complete(struct completion *completion, char **words, size_t count)
{
    bool after_dashes = false;
    for (size_t i = 0; i < count; i++)
        after_dashes |= strcmp(words[i], "--") == 0;
    const char *previous = words[count - 1];
    const struct verb *verb = completion->call.verb;
    const struct verb_option *option = after_dashes ? NULL : open_option(completion, previous);
    if (option) {
        offer_values(completion, option->value);
    } else if (!after_dashes && completion->typed[0] == '-') {
        say("words");
        offer_options(completion);
    } else if (!verb || verb_is_under(verb, previous)) {
        say("words");
        if (verb)
            offer_second_words(completion, previous);
        else
            offer_verbs(completion);
    } else {
        offer_operands(completion, after_dashes);
    }
}

static size_t length_of_last_word(const char *text, size_t length)
{
    struct shell_line line = shell_split(text, length);
    size_t result = strlen(line.words[line.count - 1]);
    shell_line_free(&line);
    return result;
}

static int run_complete(struct call *call)
{
    alarm(TIMEOUT_SECONDS); /* the user's shell waits for this */
    const char *text = call->operands[0];
    size_t length = strlen(text), replaced = strnlen(call->operands[1], length);
    struct shell_line line = shell_split(text, length);
    struct completion completion = {.typed = line.words[--line.count], .quote = line.quote};
    completion.kept = strnlen(completion.typed, length_of_last_word(text, length - replaced));

    if (line.count > 0) {
        line.words[line.count] = NULL;
        call_parse(&completion.call, line.words + 1); /* as far as it makes sense */
        completion.call.server = server_new(call_settings(&completion.call));
        complete(&completion, line.words, line.count);
        server_free(completion.call.server);
        call_free(&completion.call);
    }
    shell_line_free(&line);
    return EXIT_OK;
}

const struct verb verb_complete = {
    .name = "__complete",
    .operands = "LINE WORD",
    .summary = "Complete the WORD at the end of a LINE, for the shell",
    .run = run_complete,
};
