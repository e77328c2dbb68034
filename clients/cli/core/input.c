#include "input.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <sys/stat.h>

#include "print.h"

enum {
    LARGEST_PIPE = 1024 * 1024 * 1024,
    LARGEST_TEXT = 1024 * 1024,
    MOST_UTF8_GROWTH = 2,
};

bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

struct phrase printable_name(const char *path)
{
    struct phrase name = phrase_of("%s", base_name(path));
    make_printable(name.text);
    return name;
}

char *path_beside(const char *path, const char *name)
{
    return format_text("%.*s%s", (int)(base_name(path) - path), path, name);
}

/* The length of the space that starts the text. Pasting brings no-break spaces along. */
static size_t space_at(const char *text)
{
    static const char no_break[] = "\xC2\xA0";
    if (strncmp(text, no_break, strlen(no_break)) == 0)
        return strlen(no_break);
    return isspace((unsigned char)*text) ? 1 : 0;
}

char *trim(char *text)
{
    while (space_at(text))
        text += space_at(text);
    char *end = text;
    for (char *c = text; *c;) {
        if (space_at(c))
            c += space_at(c);
        else
            end = ++c;
    }
    *end = '\0';
    return text;
}

static FILE *open_stream(const char *path)
{
    return is_standard_stream(path) ? stdin : fopen(path, "rbe");
}

static void close_stream(FILE *stream)
{
    if (stream && stream != stdin)
        fclose(stream);
}

/* Copies what has no size of its own to a file that has. */
static int copy_to_temporary(struct input *input, FILE *source)
{
    if (!(input->file = tmpfile()))
        return errno;
    char block[BUFSIZ];
    for (size_t size; (size = fread(block, 1, sizeof block, source)) > 0;) {
        if ((input->size += (long long)size) > LARGEST_PIPE)
            return EFBIG;
        if (fwrite(block, 1, size, input->file) != size)
            return errno;
    }
    return ferror(source) || fseek(input->file, 0, SEEK_SET) != 0 ? errno : 0;
}

int input_try(struct input *input, const char *path)
{
    *input = (struct input){0};
    FILE *source = open_stream(path);
    if (!source)
        return errno;
    struct stat status;
    if (source != stdin && fstat(fileno(source), &status) == 0 && S_ISREG(status.st_mode)) {
        *input = (struct input){source, status.st_size};
        return 0;
    }
    int error = copy_to_temporary(input, source);
    close_stream(source);
    if (error)
        input_close(input);
    return error;
}

bool input_open(struct input *input, const char *path)
{
    int error = input_try(input, path);
    if (error)
        complain("cannot read %s: %s", path, strerror(error));
    return !error;
}

void input_close(struct input *input)
{
    close_stream(input->file);
    input->file = NULL;
}

bool read_file(const char *path, size_t limit, struct hr_writer *content)
{
    FILE *source = open_stream(path);
    char block[BUFSIZ];
    size_t total = 0, size;
    while (source && total <= limit && (size = fread(block, 1, sizeof block, source)) > 0) {
        hr_put_span(content, hr_span_of(block, size));
        total += size;
    }
    bool readable = source && !ferror(source);
    if (!readable)
        complain("cannot read %s: %s", path, strerror(errno));
    else if (total > limit)
        complain("%s has more than %s", path, size_phrase((long long)limit).text);
    close_stream(source);
    return readable && total <= limit;
}

/* Known by a byte-order mark, or by the zero half of an ASCII character. */
static const char *encoding_of(struct hr_span bytes)
{
    enum {
        BYTE_ORDER_MARK = 0xFEFF
    };
    if (hr_u16_at(bytes, 0) == BYTE_ORDER_MARK || (bytes.size > 1 && !hr_u8_at(bytes, 1)))
        return "UTF-16LE";
    if (hr_u16be_at(bytes, 0) == BYTE_ORDER_MARK || (bytes.size > 1 && !hr_u8_at(bytes, 0)))
        return "UTF-16BE";
    return "UTF-8";
}

/* NULL if it is no text. */
static char *decode(struct hr_writer *content)
{
    size_t left = content->size, room = left * MOST_UTF8_GROWTH;
    char *text = allocate(room + 1, 1), *in = (char *)content->data, *out = text;
    iconv_t converter = iconv_open("UTF-8", encoding_of(hr_written(content)));
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &left, &out, &room);
        iconv_close(converter);
    }
    if (!left && text + strlen(text) == out)
        return text;
    free(text);
    return NULL;
}

static void tidy_lines(char *text)
{
    static const char mark[] = "\xEF\xBB\xBF";
    const char *in = text + (strncmp(text, mark, strlen(mark)) == 0 ? strlen(mark) : 0);
    for (; *in; in++) {
        if (*in != '\r')
            *text++ = *in;
        else if (in[1] != '\n')
            *text++ = '\n';
    }
    *text = '\0';
}

char *read_text(const char *path)
{
    struct hr_writer content = growing_writer();
    char *text = NULL;
    if (read_file(path, LARGEST_TEXT, &content)) {
        if ((text = decode(&content)))
            tidy_lines(text);
        else
            complain("%s is not text in UTF-8 or UTF-16", path);
    }
    free(content.data);
    return text;
}
