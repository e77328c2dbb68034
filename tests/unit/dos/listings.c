#include "listings.h"

enum status put_listing(struct floppy *floppy, const char *listing)
{
    return EDIT(floppy, DOS_PUT, .content = hr_span_of_text(listing), .host_name = "p.bas",
                .name = "P", .replace = true);
}

void assert_listing(struct floppy *floppy, const char *expected)
{
    assert_done(floppy, GET(floppy, "P", .form = FORM_TEXT));
    assert_true(floppy->got.basic);
    hr_put_u8(&floppy->content, 0);
    assert_string_equal((const char *)floppy->content.data, expected);
    floppy->content.size--;
}
