#include "usage.h"

#include <uv.h>

#include "bounds.h"

/* The sanitizer keeps freed memory, so under it the server's size says nothing. */
#if defined(__SANITIZE_ADDRESS__)
#define SIZE_IS_TELLING false
#elif defined(__has_feature)
#define SIZE_IS_TELLING !__has_feature(address_sanitizer)
#else
#define SIZE_IS_TELLING true
#endif

static size_t resident_size(void)
{
    size_t size = 0;
    return SIZE_IS_TELLING && uv_resident_set_memory(&size) == 0 ? size : 0;
}

enum status usage_check(struct usage *usage, uint64_t coming, struct error *error)
{
    if (atomic_load(usage->abandoned))
        return FAIL(error, STATUS_BAD_REQUEST, "the client has left");
    if (usage->members > MAX_MEMBERS)
        return FAIL(error, STATUS_TOO_LARGE, "the archive has more than %d members", MAX_MEMBERS);
    if (coming > MAX_UNPACKED_SIZE || usage->unpacked + coming > MAX_UNPACKED_SIZE ||
        usage->checked > MAX_UNPACKED_SIZE)
        return FAIL(error, STATUS_TOO_LARGE, "the archive unpacks to more than %d MiB",
                    (int)(MAX_UNPACKED_SIZE / MIB));
    /* An archive names the size of its own dictionary, and libarchive has no way to cap that. */
    size_t size = resident_size();
    if (!usage->resident)
        usage->resident = size;
    if (size > UNPACKING_CEILING && size > usage->resident + UNPACKING_GROWTH)
        return FAIL(
            error, STATUS_TOO_LARGE,
            "the archive takes too much memory to unpack: unpack it, and import the folder");
    if (size > BUDGET - UNPACKING_MARGIN && size > usage->resident)
        return FAIL(error, STATUS_BUSY,
                    "the server has too little memory left to unpack the archive: try again later");
    return STATUS_OK;
}
