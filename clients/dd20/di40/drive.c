#include "drive.h"

#include <time.h>

enum {
    RETRY_MS = 500,
    VZ_TRACK_SIZE = 2480,
};

static int64_t real_ms(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

bool drive_may_call(const struct di40_drive *drive)
{
    return hubring_descriptor(drive->owner->client) >= 0 && real_ms() >= drive->retry_at;
}

void drive_back_off(struct di40_drive *drive)
{
    drive->retry_at = real_ms() + RETRY_MS;
}

bool drive_is_protected(const struct di40_drive *drive)
{
    return !drive->disk || drive->access != ACCESS_WRITE || drive->replaced || drive->stranded ||
           hubring_disk_info(drive->disk)->flags & HUBRING_PROTECTED;
}

size_t drive_image(const struct di40_drive *drive, uint8_t image[HUBRING_DI40_MAX_IMAGE])
{
    struct hr_writer writer = hr_writer_at(image, HUBRING_DI40_MAX_IMAGE, 0);
    for (unsigned cylinder = 0; cylinder < HR_LASER_TRACKS; cylinder++) {
        const struct dd20_track *track = &drive->tracks[cylinder];
        size_t end = writer.size + VZ_TRACK_SIZE;
        for (unsigned i = 0; i < track->count; i++) {
            struct hr_sector sector = dd20_wire_sector(&track->sectors[i]);
            hr_laser_put_sector(&writer, &sector);
        }
        if (writer.size < end)
            hr_put_fill(&writer, 0, end - writer.size);
    }
    return writer.size;
}
