#include "contents.h"

#include "alloc.h"
#include "driver.h"

static void read_one(const struct driver *driver, const struct listing *listing,
                     const struct dos_file *file, contents_visitor *visit, void *context)
{
    struct file_contents contents = {.file = file};
    struct hr_writer raw = buffer_new(), text = buffer_new();
    if (driver->to_text && !file->directory) {
        listing_gather(listing, file, &raw);
        contents.raw = hr_written(&raw);
        contents.whole = file->health != HEALTH_DAMAGED;

        struct error error;
        struct file_export out = {
            .listing = listing,
            .file = file,
            .raw = contents.raw,
            .content = &text,
            .extension = "",
            .unmarked = true,
            .error = &error,
        };
        enum status status = driver->to_text(&out);
        if (status == STATUS_OK || status == STATUS_DAMAGED)
            contents.text = hr_written(&text);
    }
    visit(context, &contents);
    buffer_free(&raw);
    buffer_free(&text);
}

void dos_read_all(enum hr_system system, const struct disk *disk, struct catalogue *catalogue,
                  contents_visitor *visit, void *context)
{
    struct listing listing;
    listing_make(&listing, system, disk, catalogue);
    for (size_t i = 0; i < catalogue->file_count; i++)
        if (!catalogue->files[i].deleted)
            read_one(listing.driver, &listing, &catalogue->files[i], visit, context);
    listing_free(&listing);
}
