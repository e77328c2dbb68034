#include "compare.h"

#include <string.h>

#include "alloc.h"
#include "text.h"

enum {
    KINDS = FILE_DAMAGED + 1,
    MOST_NAMED = 4, /* of one kind */
};

static bool same_content(const struct dos_file *a, const struct dos_file *b)
{
    return a->size == b->size && a->digest == b->digest;
}

static bool same_attributes(const struct dos_file *a, const struct dos_file *b)
{
    return strcmp(a->type, b->type) == 0 && strcmp(a->detail, b->detail) == 0 &&
           a->start == b->start && a->record_length == b->record_length &&
           a->protected == b->protected && a->hidden == b->hidden && a->system == b->system;
}

static bool same_name(const struct dos_file *a, const struct dos_file *b)
{
    return strcmp(a->name, b->name) == 0;
}

/* A renamed file stays where it was. A copy under a new name does not. */
static bool same_file(const struct dos_file *a, const struct dos_file *b)
{
    if (!same_content(a, b) || !a->places.count != !b->places.count)
        return false;
    if (!a->places.count)
        return a->entry == b->entry;
    return memcmp(a->places.items, b->places.items, sizeof(struct place)) == 0;
}

static bool same_name_and_file(const struct dos_file *a, const struct dos_file *b)
{
    return same_name(a, b) && same_file(a, b);
}

static bool is_live(const struct dos_file *file)
{
    return !file->deleted && !file->directory;
}

/* For each file afterwards, the one that it was before; and which of those are accounted for. */
struct pairing {
    const struct catalogue *before, *after;
    const struct dos_file **origins;
    bool *paired;
};

static void pair(struct pairing *pairing,
                 bool (*match)(const struct dos_file *, const struct dos_file *))
{
    for (size_t a = 0; a < pairing->after->file_count; a++) {
        const struct dos_file *now = &pairing->after->files[a];
        for (size_t b = 0; b < pairing->before->file_count && !pairing->origins[a]; b++) {
            const struct dos_file *then = &pairing->before->files[b];
            if (!pairing->paired[b] && is_live(then) && is_live(now) && match(then, now)) {
                pairing->origins[a] = then;
                pairing->paired[b] = true;
            }
        }
    }
}

static void add(struct comparison *comparison, enum file_change_kind kind,
                const struct dos_file *before, const struct dos_file *after)
{
    comparison->changes = xgrow(comparison->changes, comparison->count, sizeof(struct file_change));
    comparison->changes[comparison->count++] = (struct file_change){kind, before, after};
}

/* Some DOSes list their own directory as a file, which every other change alters too. */
static bool is_bookkeeping(const struct catalogue *catalogue, const struct dos_file *file)
{
    size_t reserved = 0;
    for (size_t i = 0; file->system && i < file->places.count; i++)
        for (size_t r = 0; r < catalogue->reserved.count; r++)
            reserved += memcmp(&file->places.items[i], &catalogue->reserved.items[r],
                               sizeof(struct place)) == 0;
    return reserved && reserved == file->places.count;
}

static void add_difference(struct comparison *comparison, const struct catalogue *catalogue,
                           const struct dos_file *before, const struct dos_file *after)
{
    if (!before)
        add(comparison, FILE_ADDED, NULL, after);
    else if (!same_name(before, after))
        add(comparison, FILE_RENAMED, before, after);
    else if (before->health != HEALTH_DAMAGED && after->health == HEALTH_DAMAGED)
        add(comparison, FILE_DAMAGED, before, after);
    else if (!same_content(before, after) && !is_bookkeeping(catalogue, after))
        add(comparison, FILE_CHANGED, before, after);
    else if (!same_attributes(before, after))
        add(comparison, FILE_ATTRIBUTES, before, after);
}

struct comparison compare_catalogues(const struct catalogue *before, const struct catalogue *after)
{
    struct pairing pairing = {
        .before = before,
        .after = after,
        .origins = xcalloc(after->file_count, sizeof(const struct dos_file *)),
        .paired = xcalloc(before->file_count, sizeof(bool)),
    };
    pair(&pairing, same_name_and_file);
    pair(&pairing, same_name);
    pair(&pairing, same_file);

    struct comparison comparison = {0};
    for (size_t a = 0; a < after->file_count; a++)
        if (is_live(&after->files[a]))
            add_difference(&comparison, after, pairing.origins[a], &after->files[a]);
    for (size_t b = 0; b < before->file_count; b++)
        if (is_live(&before->files[b]) && !pairing.paired[b])
            add(&comparison, FILE_REMOVED, &before->files[b], NULL);
    free(pairing.origins);
    free(pairing.paired);
    return comparison;
}

const char *file_change_name(enum file_change_kind kind)
{
    static const char *const names[KINDS] = {
        [FILE_ADDED] = "added",     [FILE_REMOVED] = "removed",       [FILE_RENAMED] = "renamed",
        [FILE_CHANGED] = "changed", [FILE_ATTRIBUTES] = "attributes", [FILE_DAMAGED] = "damaged",
    };
    return names[kind];
}

static void say(struct hr_writer *out, const char *text)
{
    hr_put_span(out, hr_span_of_text(text));
}

static void say_names(struct hr_writer *out, const struct comparison *comparison,
                      enum file_change_kind kind)
{
    const char *separator = " ";
    for (size_t i = 0; i < comparison->count; i++) {
        const struct file_change *change = &comparison->changes[i];
        if (change->kind != kind)
            continue;
        say(out, separator);
        say(out, (change->before ? change->before : change->after)->name);
        if (kind == FILE_RENAMED) {
            say(out, " to ");
            say(out, change->after->name);
        }
        separator = ", ";
    }
}

static void say_all(struct hr_writer *out, const struct comparison *comparison, size_t most_named)
{
    for (enum file_change_kind kind = FILE_ADDED; kind <= FILE_DAMAGED; kind++) {
        size_t count = 0;
        for (size_t i = 0; i < comparison->count; i++)
            count += comparison->changes[i].kind == kind;
        if (!count)
            continue;
        say(out, out->size ? "; " : "");
        say(out, kind == FILE_ATTRIBUTES ? "changed the attributes of" : file_change_name(kind));
        char number[DOS_NAME_SIZE];
        text_format(number, sizeof number, " %zu file%s", count, text_plural(count));
        if (count <= most_named)
            say_names(out, comparison, kind);
        else
            say(out, number);
    }
}

void compare_describe(const struct comparison *comparison, char *text, size_t size)
{
    struct hr_writer out = buffer_new();
    for (size_t most_named = MOST_NAMED;; most_named--) {
        out.size = 0;
        say_all(&out, comparison, most_named);
        if (out.size < size || most_named == 0)
            break;
    }
    text_copy(text, size, hr_written(&out));
    buffer_free(&out);
}
