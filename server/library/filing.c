/* A disk's folder, tags and note. */
#include <string.h>

#include "activity_table.h"
#include "alloc.h"
#include "core.h"
#include "disk_table.h"
#include "folder_table.h"
#include "indexer.h"
#include "name_index.h"
#include "path.h"
#include "tag_table.h"
#include "text.h"

/* Takes the first tag off a list, without the spaces around it. The list is NULL after its last. */
static struct hr_span next_tag(const char **list)
{
    const char *start = *list + strspn(*list, " ");
    size_t length = strcspn(start, ",");
    *list = start[length] ? start + length + 1 : NULL;
    while (length && start[length - 1] == ' ')
        length--;
    return hr_span_of(start, length);
}

static enum status check_tags(const char *list, struct error *error)
{
    while (list) {
        struct hr_span tag = next_tag(&list);
        if (!tag.size)
            return FAIL(error, STATUS_BAD_REQUEST, "a tag needs a name");
        if (tag.size > TAG_MAX_LENGTH)
            return FAIL(error, STATUS_BAD_REQUEST, "a tag may have %d bytes, and this has %zu",
                        TAG_MAX_LENGTH, tag.size);
        if (!text_is_clean(tag))
            return FAIL(error, STATUS_BAD_REQUEST,
                        "a tag must be UTF-8, with no control characters");
    }
    return STATUS_OK;
}

/* Lines end in a line feed alone, and the last in nothing. */
static enum status check_note(const char *text, char note[NOTE_SIZE], struct error *error)
{
    size_t length = strlen(text);
    while (length && strchr(" \t\r\n", text[length - 1]))
        length--;
    struct hr_writer out = hr_writer_at(note, NOTE_SIZE - 1, 0);
    for (size_t at = 0, run; at < length; at += run + 1) {
        run = strcspn(text + at, "\t\r\n");
        run = run < length - at ? run : length - at;
        if (!text_is_clean(hr_span_of(text + at, run)))
            return FAIL(error, STATUS_BAD_REQUEST,
                        "a note must be UTF-8, with no control characters but tabs and line ends");
        hr_put_span(&out, hr_span_of(text + at, run));
        const char *end = text + at + run;
        if (at + run < length && strncmp(end, "\r\n", 2) != 0)
            hr_put_u8(&out, *end == '\t' ? '\t' : '\n');
    }
    note[out.size] = '\0';
    if (out.failed)
        return FAIL(error, STATUS_BAD_REQUEST, "a note may have %d bytes, and this has %zu",
                    NOTE_SIZE - 1, length);
    return STATUS_OK;
}

/* The texts as they are stored. */
struct checked {
    char folder[CLEAN_PATH_SIZE], note[NOTE_SIZE];
};

static enum status check(const struct filing *filing, struct checked *checked, struct error *error)
{
    enum status status = check_tags(filing->tag, error);
    if (status == STATUS_OK)
        status = check_tags(filing->untag, error);
    if (status == STATUS_OK && filing->folder)
        status = path_check_folder(filing->folder, checked->folder, error);
    if (status == STATUS_OK && filing->note)
        status = check_note(filing->note, checked->note, error);
    return status;
}

enum status filing_check(const struct filing *filing, struct error *error)
{
    struct checked unused;
    return check(filing, &unused, error);
}

static void for_each_tag(struct db *db, uint64_t disk, const char *list,
                         void (*apply)(struct db *db, uint64_t disk, const char *name))
{
    while (list) {
        char name[TAG_MAX_LENGTH + 1];
        text_copy(name, sizeof name, next_tag(&list));
        apply(db, disk, name);
    }
}

static void record(struct db *db, struct actor actor, const struct disk_info *old)
{
    struct disk_info now;
    disk_table_get(db, old->id, &now, NULL);
    char summary[ACTIVITY_SUMMARY_SIZE] = "";
    if (strcmp(old->folder, now.folder) != 0)
        text_append(summary, sizeof summary, "; ", "moved from /%s to /%s", old->folder,
                    now.folder);
    if (strcmp(old->tags, now.tags) != 0)
        text_append(summary, sizeof summary, "; ", "tags are now %s",
                    *now.tags ? now.tags : "none");
    if (strcmp(old->note, now.note) != 0)
        text_append(summary, sizeof summary, "; ", "note %s", *now.note ? "written" : "removed");
    if (*summary)
        activity_add(db, actor, ACTIVITY_FILING, old->id, "%s", summary);
}

enum status library_file_disk(struct library *library, struct actor actor, uint64_t disk,
                              const struct filing *filing, struct error *error)
{
    if (!filing->folder && !filing->note && !filing->tag && !filing->untag)
        return STATUS_OK;
    struct checked checked;
    enum status status = check(filing, &checked, error);
    if (status != STATUS_OK)
        return status;

    struct db *db = store_write(library->store);
    struct disk_info old;
    disk_table_get(db, disk, &old, NULL);
    if (filing->folder)
        folder_table_put(db, disk, checked.folder);
    if (filing->note)
        disk_table_set_note(db, disk, checked.note);
    for_each_tag(db, disk, filing->untag, tag_table_remove);
    for_each_tag(db, disk, filing->tag, tag_table_add);
    name_index_update(db, disk);
    record(db, actor, &old);
    status = store_commit(library->store, error);
    if (status == STATUS_OK)
        library_notify(library, LIBRARY_EVENT_DISK, disk);
    return status;
}

enum status library_tags(struct library *library, const struct disk_filter *filter,
                         struct tag **tags, size_t *count, struct error *error)
{
    indexer_catch_up(&library->indexer, 0);
    struct db *db = store_read(library->store);
    *tags = tag_table_list(db, filter, count);
    enum status status = store_end_read(library->store, db, error);
    if (status != STATUS_OK)
        DISCARD(*tags, *count);
    return status;
}
