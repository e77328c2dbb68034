#include "import_result.h"

#include "handlers.h"
#include "system.h"
#include "text.h"

/* Clients sum up by reason. A label follows a count, of one file or of many. */
#define REASONS(X)                                                  \
    X(IMPORTED, "imported", "imported")                             \
    X(CUT_SHORT, "cut_short", "imported, but cut short")            \
    X(UNCHECKED, "unchecked", "imported, but not checked")          \
    X(PLACED, "placed", "put on a disk")                            \
    X(KNOWN, "known", "already here")                               \
    X(CHANGED, "changed", "already here, but changed since")        \
    X(WIPED, "wiped", "already here, but wiped since")              \
    X(BINNED, "binned", "already here, but in the bin")             \
    X(PROGRAM, "program", "a program, and no disk")                 \
    X(NOT_IMAGE, "not_image", "not a disk image")                   \
    X(BAD_IMAGE, "bad_image", "a disk image that cannot be read")   \
    X(AMBIGUOUS, "ambiguous", "of a kind that you have to choose")  \
    X(ENCRYPTED, "encrypted", "encrypted")                          \
    X(SPLIT, "split", "part of a split archive")                    \
    X(UNSUPPORTED, "unsupported", "packed in an unsupported way")   \
    X(DAMAGED_ARCHIVE, "damaged_archive", "damaged in its archive") \
    X(TOO_LARGE, "too_large", "too large")                          \
    X(ERROR, "error", "not imported")

enum reason {
#define X(constant, key, label) REASON_##constant,
    REASONS(X)
#undef X
};

static const struct {
    const char *key, *label;
} reasons[] = {
#define X(constant, key, label) {key, label},
    REASONS(X)
#undef X
};

static enum reason reason_of_packing(enum unpack_cause cause)
{
    static const enum reason of_cause[] = {
        [UNPACK_DAMAGED] = REASON_DAMAGED_ARCHIVE,
        [UNPACK_ENCRYPTED] = REASON_ENCRYPTED,
        [UNPACK_SPLIT] = REASON_SPLIT,
        [UNPACK_UNSUPPORTED] = REASON_UNSUPPORTED,
    };
    return of_cause[cause];
}

static enum reason reason_of(const struct import_entry *entry, const struct import_file *file)
{
    switch (file->status) {
    case STATUS_OK:
        if (file->is_program)
            return REASON_PLACED;
        if (*file->warning)
            return REASON_CUT_SHORT;
        return entry->member.unchecked ? REASON_UNCHECKED : REASON_IMPORTED;
    case STATUS_KNOWN:
        if (file->disk.binned)
            return REASON_BINNED;
        if (file->since != SINCE_SAME)
            return file->since == SINCE_WIPED ? REASON_WIPED : REASON_CHANGED;
        return file->is_program ? REASON_PLACED : REASON_KNOWN;
    case STATUS_BAD_IMAGE:
        if (!entry->unpacked)
            return reason_of_packing(entry->cause);
        if (file->is_program)
            return REASON_PROGRAM;
        return file->is_image ? REASON_BAD_IMAGE : REASON_NOT_IMAGE;
    case STATUS_AMBIGUOUS:
        return REASON_AMBIGUOUS;
    case STATUS_TOO_LARGE:
        return REASON_TOO_LARGE;
    default:
        return REASON_ERROR;
    }
}

static const char *result_name(const struct import_entry *entry, const struct import_file *file)
{
    if (file->status == STATUS_OK)
        return "imported";
    if (file->status == STATUS_KNOWN)
        return "known";
    bool skipped = file->status == STATUS_BAD_IMAGE && entry->unpacked && file->skip_known;
    return skipped ? "skipped" : "failed";
}

static json_t *shape_choice(const struct image_choice *choice)
{
    char label[NAME_SIZE];
    const char *name = container_name(choice->container);
    text_format(label, sizeof label, "%s (%s%s%s)", system_at(choice->system)->title, name,
                choice->geometry ? ", " : "", choice->geometry ? choice->geometry : "");
    const struct field fields[] = {
        {"label", shape_text(label)},
        {"system", shape_text(hr_system_name(choice->system))},
        {"format", shape_text(name)},
        {"geometry", choice->geometry ? shape_text(choice->geometry) : json_null()},
    };
    return SHAPE(fields);
}

static json_t *shape_choices(enum reason reason, struct hr_span bytes)
{
    struct image_choice choices[IMAGE_MAX_CHOICES];
    bool open = reason == REASON_AMBIGUOUS || reason == REASON_NOT_IMAGE;
    size_t count = open && bytes.size ? image_choices(bytes, choices) : 0;
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, shape_choice(&choices[i]));
    return list;
}

static json_t *shape_program(const struct loose_program *program)
{
    const struct field fields[] = {
        {"system", shape_text(hr_system_name(program->system))},
        {"kind", shape_text(program->kind)},
        {"name", shape_text(program->name)},
    };
    return SHAPE(fields);
}

json_t *shape_import_result(struct call *call, const struct import_entry *entry,
                            const struct import_file *file)
{
    enum reason reason = reason_of(entry, file);
    bool imported = file->status == STATUS_OK;
    bool has_disk = imported || file->status == STATUS_KNOWN;
    const char *warning = reason == REASON_UNCHECKED
                              ? "its archive has no checksum for it that can be checked here"
                              : file->warning;
    const struct field fields[] = {
        {"path", shape_text(entry->member.path)},
        {"result", shape_text(result_name(entry, file))},
        {"disk", has_disk ? shape_disk(call, &file->disk) : json_null()},
        {"status", shape_text(status_name(file->status))},
        {"message", imported ? json_null() : shape_text(file->error.message)},
        {"progress", json_real(entry->member.progress)},
        {"file", shape_number(entry->member.file)},
        {"reason", shape_text(reasons[reason].key)},
        {"label", shape_text(reasons[reason].label)},
        {"warning", shape_optional_text(imported ? warning : "")},
        {"choices", shape_choices(reason, file->bytes)},
        {"program", file->is_program ? shape_program(&file->program) : json_null()},
    };
    return SHAPE(fields);
}
