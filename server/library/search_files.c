/* Searching what is in files. */
#include <string.h>

#include "alloc.h"
#include "contents.h"
#include "description.h"
#include "file_index.h"
#include "match.h"
#include "text.h"
#include "version.h"

enum {
    LEAD_IN = 48, /* bytes of a long line that are shown before the text */
    UTF8_TAIL_MASK = 0xC0,
    UTF8_TAIL = 0x80,
};

struct content_search {
    char text[CLEAN_PATH_SIZE]; /* folded */
    struct match found;         /* its files, on the disk that is being read */
};

static void copy_line(char line[MATCH_LINE_SIZE], const char *lines, size_t at)
{
    size_t start = at;
    while (start && lines[start - 1] != '\n' && at - start < LEAD_IN)
        start--;
    while ((lines[start] & UTF8_TAIL_MASK) == UTF8_TAIL)
        start++;
    text_copy(line, MATCH_LINE_SIZE, hr_span_of(lines + start, strcspn(lines + start, "\n")));
}

static bool look_in(struct content_search *reader, const char *name, struct hr_span bytes,
                    enum file_form form)
{
    struct hr_writer lines = buffer_new(), folded = buffer_new();
    put_searchable(&folded, bytes, form);
    text_fold((char *)folded.data);
    const char *found = strstr((char *)folded.data, reader->text);
    if (found) {
        put_searchable(&lines, bytes, form);
        copy_line(match_add_file(&reader->found, hr_span_of_text(name))->line, (char *)lines.data,
                  (size_t)(found - (char *)folded.data));
    }
    buffer_free(&lines);
    buffer_free(&folded);
    return found != NULL;
}

static void look_in_file(void *reader, const struct file_contents *contents)
{
    if (!look_in(reader, contents->file->name, contents->text, FORM_TEXT))
        look_in(reader, contents->file->name, contents->raw, FORM_RAW);
}

static void look_in_disk(struct db *db, uint64_t disk, struct content_search *reader,
                         struct search *search)
{
    struct version version = version_load(db, disk, 0, NULL);
    if (!db_ok(db)) {
        if (!db->broken)
            db_finish(db, NULL); /* one disk's damaged history does not hide the others */
        return;
    }
    struct catalogue catalogue;
    reader->found = (struct match){0};
    dos_read_all(version.system, &version.disk, &catalogue, look_in_file, reader);
    catalogue_free(&catalogue);
    disk_free(&version.disk);
    if (!reader->found.file_count)
        return;
    struct match *match = search_add(search, db, disk, disk);
    match->files = reader->found.files;
    match->file_count = reader->found.file_count;
}

enum status library_search_contents(struct library *library, const char *text,
                                    struct search *search, struct error *error)
{
    struct content_search reader;
    TEXT_SET_FOLDED(reader.text, text);
    if (!text_is_clean(hr_span_of_text(text)) || text_length(text) < CONTENT_MIN_LENGTH)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "a search inside files needs at least %d characters, on one line",
                    CONTENT_MIN_LENGTH);

    struct db *db = search_begin(library);
    for (uint64_t disk = search->after; search->match_count < search->limit;) {
        disk = file_index_next_with_text(db, &search->filter, disk, hr_span_of_text(reader.text));
        if (!disk)
            break;
        look_in_disk(db, disk, &reader, search);
    }
    return search_end(library, db, search, error);
}

static void name_copies(struct db *db, struct match *match, const uint8_t hash[HASH_SIZE])
{
    struct file_list list = file_index_list(db, match->disk.id);
    struct hr_reader hashes = hr_reader_at(list.hashes, 0);
    for (struct hr_span name; next_line(&list.names, &name);)
        if (hr_span_equal(hr_get_span(&hashes, HASH_SIZE), hr_span_of(hash, HASH_SIZE)))
            match_add_file(match, name);
}

enum status library_search_copies(struct library *library, struct hr_span raw,
                                  struct search *search, struct error *error)
{
    uint8_t hash[HASH_SIZE];
    hash_of(raw, hash);
    struct db *db = search_begin(library);
    for (uint64_t disk = search->after; search->match_count < search->limit;) {
        disk = file_index_next_with_hash(db, &search->filter, disk, hash);
        if (!disk)
            break;
        name_copies(db, search_add(search, db, disk, disk), hash);
    }
    return search_end(library, db, search, error);
}
