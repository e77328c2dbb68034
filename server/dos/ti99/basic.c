/* TI-99: BASIC programs, which are files of three types. */
#include "alloc.h"
#include "basic_files.h"
#include "ti99.h"

static const char *const types[] = {
    [TI_BASIC_PROGRAM] = "PROGRAM",
    [TI_BASIC_LONG] = "INT/VAR 254",
    [TI_BASIC_MERGE] = "DIS/VAR 163",
};

/* TI_BASIC_ANY for a type that holds no program. */
static enum ti_basic_form form_of(const struct ti_header *header)
{
    unsigned kind = header->flags & (TI_INTERNAL | TI_VARIABLE);
    if (header->flags & TI_PROGRAM)
        return TI_BASIC_PROGRAM;
    if (kind == (TI_INTERNAL | TI_VARIABLE) && header->record_length == TI_BASIC_LONG_RECORD)
        return TI_BASIC_LONG;
    bool merge = kind == TI_VARIABLE && header->record_length == TI_BASIC_MERGE_RECORD;
    return merge ? TI_BASIC_MERGE : TI_BASIC_ANY;
}

/* Appends a file's raw form as basic.h has it. */
static void unpack(enum ti_basic_form form, struct hr_span raw, struct hr_writer *out)
{
    if (form == TI_BASIC_PROGRAM)
        hr_put_span(out, raw);
    else if (form != TI_BASIC_ANY)
        ti_unpack_records(raw, out);
}

bool ti_list_basic(struct file_export *out)
{
    struct ti_header header = ti_header_of((struct listed_file){out->listing, out->file});
    enum ti_basic_form form = form_of(&header);
    struct hr_writer file = buffer_new();
    unpack(form, out->raw, &file);
    bool is_program = ti_basic_is_program(form, hr_written(&file));
    if (is_program) {
        export_ti_basic(out, form, hr_written(&file));
        out->extension = ".bas";
    }
    buffer_free(&file);
    return is_program;
}

static enum ti_basic_form form_asked_for(const struct dos_edit *edit)
{
    struct ti_header header = {0};
    struct error ignored;
    bool parsed = edit->type && ti_parse_type(edit->type, &header, &ignored) == STATUS_OK;
    return parsed ? form_of(&header) : TI_BASIC_ANY;
}

bool ti_is_listing(const struct dos_edit *edit)
{
    return is_basic_listing(edit) &&
           (edit->form == FORM_BASIC || !edit->type || form_asked_for(edit) != TI_BASIC_ANY);
}

static enum status tokenise(const struct file_op *op, enum ti_basic_form *form,
                            struct hr_writer *program)
{
    struct hr_writer old_raw, old = buffer_new();
    struct basic_job job = tokenising_begin(op, program, &old_raw);
    struct ti_header old_header = op->old.file ? ti_header_of(op->old) : (struct ti_header){0};
    unpack(form_of(&old_header), hr_written(&old_raw), &old);
    job.replaced = hr_written(&old);
    enum status status = ti_basic_tokenise(form, form_of(&old_header), &job);
    buffer_free(&old);
    return tokenising_end(op, &job, &old_raw, status);
}

enum status ti_from_listing(const struct file_op *op, struct ti_file *file)
{
    enum ti_basic_form form = form_asked_for(op->edit);
    if (op->edit->type && form == TI_BASIC_ANY)
        return FAIL(op->error, STATUS_BAD_REQUEST, "a BASIC program is of type %s, %s or %s",
                    types[TI_BASIC_PROGRAM], types[TI_BASIC_LONG], types[TI_BASIC_MERGE]);
    struct hr_writer program = buffer_new();
    enum status status = tokenise(op, &form, &program);
    if (status == STATUS_OK)
        status = ti_parse_type(types[form], &file->header, op->error);
    if (status == STATUS_OK && form == TI_BASIC_PROGRAM)
        status = ti_from_raw(hr_written(&program), file, op->error);
    else if (status == STATUS_OK)
        ti_pack_records(hr_written(&program), file);
    buffer_free(&program);
    return status;
}
