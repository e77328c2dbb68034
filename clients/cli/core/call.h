/* One run of a verb: what the user typed. This header brings in all that a verb usually needs. */
#ifndef HUBRING_CALL_H
#define HUBRING_CALL_H

#include "image_file.h"
#include "memory.h"
#include "print.h"
#include "server.h"
#include "verb.h"

struct given_option {
    const struct verb_option *option;
    const char *value; /* empty for a switch */
    unsigned long number;
    char parameter[32]; /* its name in the API: dry_run for --dry-run */
};

struct call {
    const struct verb *verb;
    char **operands; /* followed by a NULL */
    size_t count;
    size_t before_dashes; /* how many of them came before `--`; all, if there was none */
    bool json;
    struct given_option *options;
    size_t option_count;
    struct server *server;   /* ready to use; nothing is read or sent until it is needed */
    json_t *disk;            /* what ASK_DISK found */
    struct image_file image; /* that is being changed, with --image */
};

/* Fills a zeroed call from the words after the program's name. With no verb, `verb` is NULL. */
int call_parse(struct call *call, char **words);
/* EXIT_USAGE unless the verb takes that many operands, and those options together. */
int call_check_usage(const struct call *call);
void call_free(struct call *call);

bool call_has(const struct call *call, const char *option);
/* NULL if it was not given. */
const char *call_value(const struct call *call, const char *option);
/* Of an option that has a `most`; `usual` if it was not given. */
unsigned long call_number_value(const struct call *call, const char *option, unsigned long usual);
/* The option as the API's parameter of the same name, for PAIRS. */
struct pair call_pair(const struct call *call, const char *option);
/* Those that the options give, for server_new. */
struct settings call_settings(const struct call *call);

/* Says what is wrong and how the verb is used, and gives EXIT_USAGE. */
int call_misused(const struct call *call, const char *format, ...) PRINTF_LIKE(2);
/* These two say so and give false where the usage is bad. */
/* Decimal, or hex after 0x. If `text` is NULL, `number` stays as it is. */
bool call_number(const struct call *call, const char *what, const char *text, unsigned long least,
                 unsigned long most, unsigned long *number);
bool call_on_or_off(const struct call *call, const char *text, bool *on);

/* The disk of that name in the library. The caller frees it. */
json_t *call_library_disk(const struct call *call, const char *name);
/* The same, but in the bin with --bin, or a file with --image. */
json_t *call_find_disk(const struct call *call, const char *name);
/* The same for the first operand. The call's own; or NULL. */
const json_t *call_disk(struct call *call);
/* Makes the disk that is to be changed the call's own, unless it has one. */
const json_t *call_disk_to_edit(struct call *call, const char *name);
/* As ASK, about that disk. */
json_t *call_ask_disk(struct call *call, struct request request);
#define ASK_DISK(call, ...) call_ask_disk(call, (struct request){__VA_ARGS__})

/* With --json it prints the result. True if there is a result, and it remains to be told. */
bool call_wants_words(const struct call *call, const json_t *result);
/* EXIT_FAILED if there is no result. */
int status_of(const json_t *result);

#endif
