#include "notices.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void send_notice(const struct owner *owner, unsigned kind, unsigned unit, const char *format, ...)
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

static void notify_if_new(struct di40_drive *drive, unsigned kind, const char text[NOTICE_SIZE])
{
    if (strcmp(text, drive->notified_disk) == 0)
        return;
    snprintf(drive->notified_disk, sizeof drive->notified_disk, "%s", text);
    send_notice(drive->owner, kind, drive->unit, "%s", text);
}

static const char *access_text(const struct di40_drive *drive, const struct hubring_info *info)
{
    static const char *const texts[] = {
        [ACCESS_WRITE] = "writable",
        [ACCESS_BUSY] = "read-only while it has another writer",
        [ACCESS_DENIED] = "read-only, as the token may not write",
        [ACCESS_FOREIGN] = "read-only, as it is no Laser disk",
    };
    return info->flags & HUBRING_PROTECTED ? "write-protected" : texts[drive->access];
}

void notify_disk(struct di40_drive *drive)
{
    char text[NOTICE_SIZE] = "empty";
    if (drive->disk) {
        const struct hubring_info *info = hubring_disk_info(drive->disk);
        snprintf(text, sizeof text, "\"%s\" is %s", info->name, access_text(drive, info));
    }
    notify_if_new(drive, HUBRING_DI40_NOTICE_DISK, text);
}

void notify_unreadable(struct di40_drive *drive)
{
    char text[NOTICE_SIZE];
    snprintf(text, sizeof text, "cannot load the disk: %s", hubring_message(drive->owner->client));
    notify_if_new(drive, HUBRING_DI40_NOTICE_UNREADABLE, text);
}
