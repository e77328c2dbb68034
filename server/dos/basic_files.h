/* What every driver does alike in putting a listing and in getting one. */
#ifndef HUBRING_BASIC_FILES_H
#define HUBRING_BASIC_FILES_H

#include "basic/basic.h"
#include "driver.h"

/* Whether a DOS_PUT's content is a listing: by FORM_BASIC, or as text named such as "game.bas". */
bool is_basic_listing(const struct dos_edit *edit);
/* Whether it is one under any name, since it is text and replaces a tokenised program. */
bool is_edited_listing(const struct driver *driver, const struct file_op *op);

/* A job that tokenises the content into `program`. `replaced` gets the old file's raw form. */
struct basic_job tokenising_begin(const struct file_op *op, struct hr_writer *program,
                                  struct hr_writer *replaced);
/* Passes on the job's warning, frees `replaced`, and gives `status` back. */
enum status tokenising_end(const struct file_op *op, const struct basic_job *job,
                           struct hr_writer *replaced, enum status status);

/* Lists a Laser's or a Genie's program. */
enum status export_microsoft_basic(struct file_export *out, enum microsoft_basic machine,
                                   struct hr_span program);
void export_ti_basic(struct file_export *out, enum ti_basic_form form, struct hr_span file);

#endif
