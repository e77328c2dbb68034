#include "help.h"

#include <string.h>

#include "print.h"

enum {
    PAGE_WIDTH = 80,
    VERB_COLUMN = 18,
    OPTION_COLUMN = 26,
};

/* Prints the first paragraph of `text` from `column` on, and gives what follows it. */
static const char *wrap(FILE *out, const char *text, int column)
{
    for (int at = column; *text && *text != '\n'; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " \n");
        if (at > column && at + 1 + length >= PAGE_WIDTH) {
            fprintf(out, "\n%*s", column, "");
            at = column;
        }
        at += fprintf(out, "%s%.*s", at > column ? " " : "", length, text);
        text += length;
    }
    fputc('\n', out);
    return text + strspn(text, "\n");
}

static void print_entry(FILE *out, const char *term, const char *text, int column)
{
    int at = fprintf(out, "  %s", term);
    if (at + 2 > column) {
        fputc('\n', out);
        at = 0;
    }
    fprintf(out, "%*s", column - at, "");
    wrap(out, text, column);
}

static void print_option(FILE *out, const struct verb_option *option)
{
    struct phrase letter = option->letter ? phrase_of("-%c,", option->letter) : phrase_of("   ");
    struct phrase term = phrase_of("%s --%s%s%s", letter.text, option->name,
                                   option->value ? " " : "", option->value ? option->value : "");
    print_entry(out, term.text, option->help, OPTION_COLUMN);
}

void help_overview(FILE *out)
{
    fputs("Usage: hubring VERB [OPERAND...] [OPTION...]\n\n"
          "Works with the disk library of a Hubring server.\n",
          out);
    for (const struct verb_group *group = verb_groups; group->verbs; group++) {
        if (!group->title)
            continue;
        fprintf(out, "\n%s:\n", group->title);
        for (const struct verb *const *verb = group->verbs; *verb; verb++)
            print_entry(out, (*verb)->name, (*verb)->summary, VERB_COLUMN);
    }
    fputs("\nOptions of every verb:\n", out);
    for (const struct verb_option *option = common_options; option->name; option++)
        print_option(out, option);
    fputs("\n'hubring VERB --help' explains a verb. To begin: hubring import FILE-OR-FOLDER\n",
          out);
}

static void print_examples(FILE *out, const char *examples)
{
    fputs("\nExamples:\n", out);
    for (const char *line = examples; *line; line += strspn(line, "\n")) {
        int length = (int)strcspn(line, "\n");
        fprintf(out, "  %.*s\n", length, line);
        line += length;
    }
}

static void print_see_also(FILE *out, const struct verb *verb)
{
    struct phrase family = phrase_of("%.*s", (int)strcspn(verb->name, " "), verb->name);
    if (!verb_is_under(verb, family.text))
        return;
    fputs("\nSee also:\n", out);
    const struct verb *other;
    for (size_t i = 0; (other = verb_at(i)); i++)
        if (other != verb && verb_is_under(other, family.text))
            print_entry(out, other->name, other->summary, VERB_COLUMN);
}

struct phrase help_usage(const struct verb *verb)
{
    struct phrase operands = verb->operands ? phrase_of(" %s", verb->operands) : (struct phrase){0};
    const char *dashes = strstr(operands.text, " -- ");
    const char *rest = dashes ? dashes : strchr(operands.text, '\0');
    return phrase_of("hubring %s%.*s [OPTION...]%s", verb->name, (int)(rest - operands.text),
                     operands.text, rest);
}

void help_verb(FILE *out, const struct verb *verb)
{
    fprintf(out, "Usage: %s\n\n%s.\n", help_usage(verb).text, verb->summary);
    for (const char *text = verb->description; text && *text;) {
        fputc('\n', out);
        text = wrap(out, text, 0);
    }
    if (verb_option_at(verb, 0))
        fputs("\nOptions:\n", out);
    const struct verb_option *option;
    for (size_t i = 0; (option = verb_option_at(verb, i)); i++)
        print_option(out, option);
    if (verb->examples)
        print_examples(out, verb->examples);
    print_see_also(out, verb);
    fputs("\n'hubring --help' has the options of every verb, such as --server.\n", out);
}
