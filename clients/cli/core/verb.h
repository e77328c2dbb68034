/*
 * A verb is data. Parsing, --help, the manual and completion all come from its `struct verb`, and
 * verbs.c lists them.
 */
#ifndef HUBRING_VERB_H
#define HUBRING_VERB_H

#include <stdbool.h>
#include <stddef.h>

struct call;

struct verb_option {
    const char *name;  /* "output", for --output */
    const char *value; /* "PATH", or NULL for a switch */
    const char *help;  /* starts in lower case, and has no full stop */
    char letter;       /* 'o', for -o; or 0 */
    /* What the parser checks. It also checks a value that is "on|off". */
    unsigned long least, most; /* if there is a `most`, the value is a number */
    const char *not_with;      /* other options, parted by spaces */
    const char *only_with;     /* another option, if the verb has that one */
};

/* .options = OPTIONS({.name = "raw", .help = "..."}, ...) */
#define OPTIONS(...) ((const struct verb_option[]){__VA_ARGS__, {0}})

struct verb {
    const char *name; /* one word, or two: "token add" */
    /*
     * "DISK FILE [NEW]", "PATH...", "DISK -- COMMAND...". This decides how many are accepted.
     * Completion knows DISK, DELETED, FILE (on that disk), REV, PATH, DIR, COMMAND, SYSTEM, FORMAT,
     * GEOMETRY, CLIENT and choices such as on|off, here and as the values of options.
     */
    const char *operands;
    const char *summary;     /* one short line, with a capital and no full stop */
    const char *description; /* paragraphs, parted by \n, which are wrapped; or NULL */
    const char *examples;    /* command lines, parted by \n; or NULL */
    const struct verb_option *options;
    bool reports; /* it takes --json */
    /* Gives the exit status, having said what went wrong. */
    int (*run)(struct call *call);
};

struct verb_group {
    const char *title;               /* NULL for verbs that help does not list */
    const struct verb *const *verbs; /* up to a NULL */
};

/* Up to a group with no verbs. */
extern const struct verb_group verb_groups[];
/* What every verb takes, up to one with no name. */
extern const struct verb_option common_options[];

/* Every verb in turn, and NULL after the last. */
const struct verb *verb_at(size_t index);
const struct verb *verb_named(const char *name);
/* True if the verb's name is `word` and one more, as "token add" is for "token". */
bool verb_is_under(const struct verb *verb, const char *word);
/* The verb's own options in turn, then --json if it reports, and NULL after the last. */
const struct verb_option *verb_option_at(const struct verb *verb, size_t index);
/* The option that `word` spells ("--output=x", "-ox"), or NULL. `verb` may be NULL. */
const struct verb_option *verb_find_option(const struct verb *verb, const char *word);

struct operand {
    char name[32]; /* without brackets and dots */
    bool optional, repeats;
};

/* Describes operand `index`, or gives false if the verb takes none there. */
bool verb_operand_at(const struct verb *verb, size_t index, struct operand *operand);

#endif
