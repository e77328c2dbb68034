/*
 * The body's first line is the boundary, so the Content-Type is not needed:
 *
 *     --boundary CRLF headers CRLF CRLF content CRLF --boundary ... CRLF --boundary--
 */
#include "multipart.h"

#include <string.h>

#include "alloc.h"
#include "text.h"

enum {
    LONGEST_BOUNDARY = 2 + 70
};

/* Takes what comes before `mark`, and goes past that. The reader fails if there is none. */
static struct hr_span read_until(struct hr_reader *reader, struct hr_span mark)
{
    struct hr_reader ahead = *reader;
    struct hr_span rest = hr_get_rest(&ahead);
    const uint8_t *found = rest.size ? memmem(rest.data, rest.size, mark.data, mark.size) : NULL;
    struct hr_span before = hr_get_span(reader, found ? (size_t)(found - rest.data) : rest.size);
    hr_skip(reader, mark.size);
    return before;
}

static bool read_text(struct hr_reader *reader, const char *text)
{
    struct hr_reader ahead = *reader;
    bool there = hr_span_equal(hr_get_span(&ahead, strlen(text)), hr_span_of_text(text));
    if (there)
        *reader = ahead;
    return there;
}

/* Senders write a quotation mark in a name as %22. */
static bool read_filename(struct hr_span headers, char name[NAME_SIZE])
{
    struct hr_reader reader = hr_reader_at(headers, 0);
    read_until(&reader, hr_span_of_text("filename=\""));
    struct hr_reader quoted = hr_reader_at(read_until(&reader, hr_span_of_text("\"")), 0);
    uint8_t bytes[NAME_SIZE];
    struct hr_writer writer = hr_writer_at(bytes, sizeof bytes, 0);
    while (hr_left(&quoted))
        hr_put_u8(&writer, read_text(&quoted, "%22") ? '"' : hr_get_u8(&quoted));
    text_copy(name, NAME_SIZE, hr_span_of(bytes, writer.size));
    return !reader.failed;
}

enum status multipart_read(struct hr_span body, struct form_file **files, size_t *count,
                           struct error *error)
{
    *files = NULL;
    *count = 0;
    struct hr_reader reader = hr_reader_at(body, 0);
    struct hr_span boundary = read_until(&reader, hr_span_of_text("\r\n"));
    if (reader.failed || boundary.size > LONGEST_BOUNDARY ||
        !hr_span_equal(hr_span_at(boundary, 0, 2), hr_span_of_text("--")))
        return FAIL(error, STATUS_BAD_REQUEST, "the body must be multipart/form-data");
    uint8_t bytes[2 + LONGEST_BOUNDARY];
    struct hr_writer delimiter = hr_writer_at(bytes, sizeof bytes, 0);
    hr_put_span(&delimiter, hr_span_of_text("\r\n"));
    hr_put_span(&delimiter, boundary);

    do {
        if (*count == FORM_MAX_FILES)
            return FAIL(error, STATUS_TOO_LARGE, "at most %d files go at once", FORM_MAX_FILES);
        *files = xgrow(*files, *count, sizeof **files);
        struct form_file *file = &(*files)[(*count)++];
        bool named =
            read_filename(read_until(&reader, hr_span_of_text("\r\n\r\n")), file->filename);
        file->content = read_until(&reader, hr_written(&delimiter));
        if (!reader.failed && !named)
            return FAIL(error, STATUS_BAD_REQUEST, "part %zu of the body has no filename", *count);
    } while (!reader.failed && read_text(&reader, "\r\n"));
    if (reader.failed || !read_text(&reader, "--"))
        return FAIL(error, STATUS_BAD_REQUEST, "the body is cut short in its part %zu", *count);
    return STATUS_OK;
}
