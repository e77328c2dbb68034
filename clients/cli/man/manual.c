/* Writes hubring(1) from its frame and the tables. Usage: hubring_manual FRAME PAGE */
#include <ctype.h>
#include <string.h>

#include "emulator.h"
#include "input.h"
#include "print.h"
#include "system.h"
#include "verb.h"

static void put_escaped(FILE *out, const char *text, size_t length)
{
    static const char *const escapes[] = {
        ['-'] = "\\-", ['\\'] = "\\e", ['\''] = "\\(aq", ['~'] = "\\(ti", ['`'] = "\\(ga"};
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if (c < HR_COUNT(escapes) && escapes[c])
            fputs(escapes[c], out);
        else
            fputc(c, out);
    }
}

static void put_text(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    put_escaped(out, text, strlen(text));
    fputs(after, out);
}

static void put_lines(FILE *out, const char *before_each, const char *text)
{
    for (; text && *text; text += strspn(text, "\n")) {
        size_t length = strcspn(text, "\n");
        fprintf(out, "%s\\&", before_each);
        put_escaped(out, text, length);
        fputc('\n', out);
        text += length;
    }
}

static void put_option(FILE *out, const struct verb_option *option)
{
    fputs(".TP\n", out);
    if (option->letter)
        fprintf(out, "\\fB\\-%c\\fR, ", option->letter);
    put_text(out, "\\fB\\-\\-", option->name, "\\fR");
    if (option->value)
        put_text(out, " \\fI", option->value, "\\fR");
    put_text(out, "\n\\&", option->help, "\n");
}

static void put_verb(FILE *out, const struct verb *verb)
{
    put_text(out, ".SS \"hubring ", verb->name, "");
    if (verb->operands)
        put_text(out, " \\fI", verb->operands, "\\fR");
    put_text(out, "\"\n", verb->summary, ".\n");
    put_lines(out, ".PP\n", verb->description);
    const struct verb_option *option;
    for (size_t i = 0; (option = verb_option_at(verb, i)); i++)
        put_option(out, option);
    if (verb->examples) {
        fputs(".PP\n.EX\n", out);
        put_lines(out, "", verb->examples);
        fputs(".EE\n", out);
    }
}

static void put_verbs(FILE *out)
{
    for (const struct verb_group *group = verb_groups; group->verbs; group++) {
        if (!group->title)
            continue;
        fputs(".SH ", out);
        for (const char *c = group->title; *c; c++)
            fputc(toupper((unsigned char)*c), out);
        fputc('\n', out);
        for (const struct verb *const *verb = group->verbs; *verb; verb++)
            put_verb(out, *verb);
    }
}

static void put_item(FILE *out, const char *name, struct phrase text)
{
    put_text(out, ".TP\n.B ", name, "\n");
    put_text(out, "\\&", text.text, "\n");
}

static void put_systems(FILE *out)
{
    const struct system *system;
    for (unsigned i = 0; (system = system_at(i)); i++)
        put_item(out, system->name,
                 phrase_of("%s. Best containers: %s", system->title, system->containers));
}

static void put_containers(FILE *out)
{
    const struct container *container;
    for (size_t i = 0; (container = container_at(i)); i++)
        put_item(out, container_name(container),
                 phrase_of("%s. Extensions: %s", container_description(container),
                           container_extensions(container)));
}

static void put_emulators(FILE *out)
{
    for (size_t i = 0; emulator_at(i); i++)
        put_item(out, emulator_at(i)->name, phrase_of("%s", emulator_at(i)->title));
}

static void put_page(FILE *out, char *frame)
{
    while (frame && *frame) {
        const char *line = strsep(&frame, "\n");
        if (strcmp(line, ".\\\" VERBS") == 0)
            put_verbs(out);
        else if (strcmp(line, ".\\\" SYSTEMS") == 0)
            put_systems(out);
        else if (strcmp(line, ".\\\" CONTAINERS") == 0)
            put_containers(out);
        else if (strcmp(line, ".\\\" EMULATORS") == 0)
            put_emulators(out);
        else if (strcmp(line, ".\\\" OPTIONS") == 0)
            for (const struct verb_option *option = common_options; option->name; option++)
                put_option(out, option);
        else
            fprintf(out, "%s\n", line);
    }
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return complain("usage: hubring_manual FRAME PAGE");
    char *frame = read_text(argv[1]);
    FILE *out = frame ? fopen(argv[2], "w") : NULL;
    if (out)
        put_page(out, frame);
    free(frame);
    return out && fclose(out) == 0 ? EXIT_OK : complain("cannot write %s", argv[2]);
}
