/* Names and contents, between the host and CP/M. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "charsets.h"
#include "cpm.h"
#include "names.h"
#include "text.h"

#define NAME_SIGNS "!#$%&'()+-@^_`{}~"

enum status cpm_to_text(struct file_export *out)
{
    struct hr_span text = out->raw;
    const uint8_t *end = text.size ? memchr(text.data, CONTROL_Z, text.size) : NULL;
    if (end)
        text.size = (size_t)(end - text.data);
    while (text.size && hr_u8_at(text, text.size - 1) == 0)
        text.size--;
    if (strcmp(out->file->type, "COM") == 0 || (text.size && memchr(text.data, 0, text.size)))
        return FAIL(out->error, STATUS_UNSUPPORTED,
                    "%s is not text; to list a BASIC program of CP/M, save it with \",A\"",
                    out->file->name);
    out->charset = genie_charset_of(text);
    plain_text_to_host(out->content, text, out->charset);
    return STATUS_OK;
}

static enum status put_line(void *raw, struct hr_span line, size_t number, struct error *error)
{
    (void)number;
    (void)error;
    hr_put_span(raw, line);
    hr_put_span(raw, hr_span_of_text("\r\n"));
    return STATUS_OK;
}

/* CP/M's own text has CR LF, and is in no Unicode encoding. */
static bool is_host_text(struct hr_span file)
{
    bool lone_feed = false;
    for (size_t i = 0; i < file.size; i++)
        lone_feed |= file.data[i] == '\n' && (!i || file.data[i - 1] != '\r');
    return (lone_feed || is_unicode_text(file)) && is_plain_text(file) &&
           !memchr(file.data, CONTROL_Z, file.size - 1);
}

enum status cpm_from_host(const struct file_op *op, struct hr_writer *raw)
{
    const struct dos_edit *edit = op->edit;
    if (edit->form == FORM_BASIC)
        return FAIL(op->error, STATUS_UNSUPPORTED,
                    "CP/M's BASIC loads a listing as it is: store it with --text");
    if (edit->form == FORM_TEXT || (edit->form == FORM_HOST && is_host_text(edit->content)))
        return plain_text_lines(edit->content, german_charset, put_line, raw, op->error);
    hr_put_span(raw, edit->content);
    return STATUS_OK;
}

/* True if nothing was left out. With no stem, the name is empty. */
static bool make_name(char name[DOS_NAME_SIZE], unsigned long user, struct hr_span stem,
                      struct hr_span type)
{
    char prefix[sizeof "15:"] = "", first[CPM_STEM_SIZE + 1], last[CPM_TYPE_SIZE + 1];
    name_fit(first, CPM_STEM_SIZE, stem, NAME_SIGNS);
    name_fit(last, CPM_TYPE_SIZE, type, NAME_SIGNS);
    if (user)
        text_format(prefix, sizeof prefix, "%lu:", user);
    *name = '\0';
    if (*first)
        text_format(name, DOS_NAME_SIZE, "%s%s%s%s", prefix, first, *last ? "." : "", last);
    return *first && strlen(first) == stem.size && strlen(last) == type.size;
}

void cpm_default_name(const struct dos_edit *edit, char name[DOS_NAME_SIZE])
{
    make_name(name, 0, host_stem(edit->host_name), host_extension(edit->host_name));
}

/* Takes a user number and its colon off the start of a name. */
static unsigned long take_user(const char **name)
{
    char *end;
    unsigned long user = strtoul(*name, &end, 10);
    if (!isdigit((uint8_t) * *name) || *end != ':')
        return 0;
    *name = end + 1;
    return user;
}

enum status cpm_parse_name(const char *typed, char name[DOS_NAME_SIZE], struct error *error)
{
    const char *rest = typed;
    unsigned long user = take_user(&rest);
    size_t stem = strcspn(rest, "./");
    const char *type = rest[stem] ? rest + stem + 1 : "";
    if (user < CPM_USERS && make_name(name, user, hr_span_of(rest, stem), hr_span_of_text(type)))
        return STATUS_OK;
    return FAIL(error, STATUS_BAD_REQUEST,
                "\"%.40s\" is no CP/M name: that is up to 8 letters, digits and %s, then perhaps a "
                "period and up to 3 more, with 1: to 15: before it for another user",
                typed, NAME_SIGNS);
}

void cpm_head_set_name(struct cpm_head *head, const char *name)
{
    head->bytes[CPM_USER] = (uint8_t)take_user(&name);
    uint8_t plain[CPM_NAME_SIZE];
    struct hr_writer writer = hr_writer_at(plain, sizeof plain, 0);
    name_put_typed(&writer, name, '.');
    for (size_t i = 0; i < CPM_NAME_SIZE; i++)
        head->bytes[CPM_NAME + i] = (head->bytes[CPM_NAME + i] & CPM_FLAG) | plain[i];
}
