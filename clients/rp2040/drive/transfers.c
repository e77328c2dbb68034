/* A Laser disk's tracks from the server, and its changes to it. */
#include "ram_disk.h"

enum {
    READ_AHEAD = 3, /* tracks on their way at once */
};

bool disk_takes_system(unsigned system)
{
    return system == HR_LASER;
}

void disk_rewind(struct mounted_disk *mounted)
{
    struct ram_disk *disk = ram_disk_of(mounted);
    disk->requested = 0;
    disk->requests = 0;
    queue_rewind(&disk->queue);
}

/* The track under the head comes first, and then those further in. */
bool disk_ask_for_track(struct mounted_disk *mounted, struct link *link, struct hr_header header)
{
    struct ram_disk *disk = ram_disk_of(mounted);
    uint64_t wanted = ALL_TRACKS & ~(disk->loaded | disk->requested);
    if (!wanted || disk->requests == READ_AHEAD)
        return false;
    unsigned cylinder = disk->cylinder;
    while (!(wanted & TRACK_BIT(cylinder)))
        cylinder = (cylinder + 1) % HR_LASER_TRACKS;

    header.op = HR_READ_TRACK;
    header.tag |= cylinder;
    struct hr_writer *request = link_begin(link, header);
    hr_put_u8(request, (uint8_t)cylinder);
    hr_put_u8(request, 0); /* the head */
    link_end(link);
    disk->requested |= TRACK_BIT(cylinder);
    disk->requests++;
    return true;
}

bool disk_take_track(struct mounted_disk *mounted, uint8_t tag, struct hr_span track)
{
    struct ram_disk *disk = ram_disk_of(mounted);
    unsigned cylinder = tag % HR_LASER_TRACKS;
    disk->requested &= ~TRACK_BIT(cylinder);
    disk->requests--;
    if (disk->loaded & TRACK_BIT(cylinder))
        return false; /* it has been formatted meanwhile */

    struct hr_reader reader = hr_reader_at(track, 0);
    dd20_get_track(&reader, &disk->tracks[cylinder]);
    disk->loaded |= TRACK_BIT(cylinder);
    return disk->loaded == ALL_TRACKS;
}

void disk_forget_tracks(struct mounted_disk *mounted)
{
    ram_disk_of(mounted)->loaded = 0;
}

void disk_send_change(struct mounted_disk *mounted, struct link *link, struct hr_header header)
{
    struct ram_disk *disk = ram_disk_of(mounted);
    struct dd20_change change = queue_send(&disk->queue, disk->tracks);
    header.op = change.kind == DD20_FORMAT ? HR_FORMAT : HR_WRITE;
    dd20_put_change(link_begin(link, header), &change);
    link_end(link);
}

void disk_miss_sector(struct mounted_disk *mounted)
{
    queue_add_its_track(&ram_disk_of(mounted)->queue);
}

void disk_queue_all_tracks(struct mounted_disk *mounted)
{
    struct ram_disk *disk = ram_disk_of(mounted);
    for (unsigned cylinder = 0; cylinder < HR_LASER_TRACKS; cylinder++) {
        if (disk->loaded & TRACK_BIT(cylinder))
            queue_add(&disk->queue, &(struct dd20_change){DD20_FORMAT, .cylinder = cylinder});
    }
}

void disk_release(struct mounted_disk *mounted)
{
    queue_release(&ram_disk_of(mounted)->queue);
}
