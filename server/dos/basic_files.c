#include "basic_files.h"

#include <ctype.h>

#include "alloc.h"
#include "names.h"
#include "text.h"

/* Such a file is a listing even with stray bytes in it, which then get an error. */
static bool starts_with_line_number(struct hr_span file)
{
    size_t digits = 0;
    while (isdigit(hr_u8_at(file, digits)))
        digits++;
    return digits && hr_u8_at(file, digits) == ' ' && isalpha(hr_u8_at(file, digits + 1));
}

bool is_basic_listing(const struct dos_edit *edit)
{
    bool named = host_extension_is(edit->host_name, "bas") ||
                 host_extension_is(edit->host_name, "b99") ||
                 host_extension_is(edit->host_name, "xb");
    return edit->form == FORM_BASIC ||
           (edit->form == FORM_HOST && named &&
            (is_plain_text(edit->content) || starts_with_line_number(edit->content)));
}

static enum status read_first_line(void *numbered, struct hr_span line, size_t number,
                                   struct error *error)
{
    (void)number;
    (void)error;
    struct hr_reader reader = hr_reader_at(line, 0);
    uint32_t first = ' ';
    while (hr_left(&reader) && (first == ' ' || first == '\t'))
        first = text_get(&reader);
    *(bool *)numbered = first >= '0' && first <= '9';
    return first == ' ' || first == '\t' ? STATUS_OK : STATUS_EXISTS; /* which stops the reading */
}

bool is_edited_listing(const struct driver *driver, const struct file_op *op)
{
    const struct dos_edit *edit = op->edit;
    struct error ignored;
    bool numbered = false;
    if (op->old.file && edit->form == FORM_HOST && !edit->type && is_plain_text(edit->content))
        plain_text_utf8_lines(edit->content, read_first_line, &numbered, &ignored);
    if (!numbered)
        return false;
    struct hr_writer raw = buffer_new(), text = buffer_new();
    listing_gather(op->old.listing, op->old.file, &raw);
    struct file_export old = {op->old.listing, op->old.file,     hr_written(&raw),
                              &text,           .unmarked = true, .error = &ignored};
    bool is_program = driver->to_text(&old) == STATUS_OK && old.basic;
    buffer_free(&raw);
    buffer_free(&text);
    return is_program;
}

struct basic_job tokenising_begin(const struct file_op *op, struct hr_writer *program,
                                  struct hr_writer *replaced)
{
    *replaced = buffer_new();
    if (op->old.file && op->old.file->health != HEALTH_DAMAGED)
        listing_gather(op->old.listing, op->old.file, replaced);
    return (struct basic_job){.input = op->edit->content, .output = program, .error = op->error};
}

enum status tokenising_end(const struct file_op *op, const struct basic_job *job,
                           struct hr_writer *replaced, enum status status)
{
    if (status == STATUS_OK && *job->warning)
        op_warn(op, "%s", job->warning);
    buffer_free(replaced);
    return status;
}

static void export_listing(struct file_export *out, const struct basic_job *job)
{
    out->basic = true;
    out->charset = job->charset;
    TEXT_SET(out->warning, job->warning);
}

enum status export_microsoft_basic(struct file_export *out, enum microsoft_basic machine,
                                   struct hr_span program)
{
    struct basic_job job = {
        .input = program, .output = out->content, .unmarked = out->unmarked, .error = out->error};
    enum status status = microsoft_basic_list(machine, &job);
    export_listing(out, &job);
    return status;
}

void export_ti_basic(struct file_export *out, enum ti_basic_form form, struct hr_span file)
{
    struct basic_job job = {
        .input = file, .output = out->content, .unmarked = out->unmarked, .error = out->error};
    ti_basic_list(form, &job);
    export_listing(out, &job);
}
