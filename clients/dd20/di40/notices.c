/* What the emulator is told, for its user. */
#include "drive.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void tell(const struct owner *owner, unsigned kind, unsigned unit, const char *format, ...)
{
    char text[NOTICE_SIZE];
    size_t start = unit ? (size_t)snprintf(text, sizeof text, "drive %u: ", unit) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + start, sizeof text - start, format, arguments);
    va_end(arguments);
    for (char *at = text; *at; at++) {
        if (isascii(*at) && iscntrl(*at))
            *at = '?';
    }
    if (owner->notify)
        owner->notify(owner->context, &(struct hubring_di40_notice){kind, unit, text});
}

static void tell_if_new(struct drive *drive, unsigned kind, const char text[NOTICE_SIZE])
{
    if (strcmp(text, drive->told_disk) == 0)
        return;
    snprintf(drive->told_disk, sizeof drive->told_disk, "%s", text);
    tell(drive->owner, kind, drive->unit, "%s", text);
}

static const char *access_text(const struct drive *drive, const struct hubring_info *info)
{
    static const char *const texts[] = {
        [ACCESS_WRITE] = "writable",
        [ACCESS_BUSY] = "read-only while it has another writer",
        [ACCESS_DENIED] = "read-only, as the token may not write",
        [ACCESS_FOREIGN] = "read-only, as it is no Laser disk",
    };
    return info->flags & HUBRING_PROTECTED ? "write-protected" : texts[drive->access];
}

void tell_disk(struct drive *drive)
{
    char text[NOTICE_SIZE] = "empty";
    if (drive->disk) {
        const struct hubring_info *info = hubring_disk_info(drive->disk);
        snprintf(text, sizeof text, "\"%s\" is %s", info->name, access_text(drive, info));
    }
    tell_if_new(drive, HUBRING_DI40_NOTICE_DISK, text);
}

void tell_unreadable(struct drive *drive)
{
    char text[NOTICE_SIZE];
    snprintf(text, sizeof text, "cannot load the disk: %s", hubring_message(drive->owner->client));
    tell_if_new(drive, HUBRING_DI40_NOTICE_UNREADABLE, text);
}
