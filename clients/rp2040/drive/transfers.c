/* A Laser disk's tracks from the server, and its changes to it. */
#include "ram_disk.h"

enum {
    READ_AHEAD = 3, /* tracks on their way at once */
};

bool disk_takes_system(unsigned system)
{
    return system == HR_LASER;
}

void disk_rewind(struct mounted_disk *disk)
{
    struct ram_disk *ram = ram_disk_of(disk);
    ram->requested = 0;
    ram->requests = 0;
    queue_rewind(&ram->queue);
}

/* The track under the head comes first, and then those further in. */
bool disk_ask_for_track(struct mounted_disk *disk, struct link *link, struct hr_header header)
{
    struct ram_disk *ram = ram_disk_of(disk);
    uint64_t wanted = ALL_TRACKS & ~(ram->loaded | ram->requested);
    if (!wanted || ram->requests == READ_AHEAD)
        return false;
    unsigned cylinder = ram->cylinder;
    while (!(wanted & TRACK_BIT(cylinder)))
        cylinder = (cylinder + 1) % HR_LASER_TRACKS;

    header.op = HR_READ_TRACK;
    header.tag |= cylinder;
    struct hr_writer *request = link_begin(link, header);
    hr_put_u8(request, (uint8_t)cylinder);
    hr_put_u8(request, 0); /* the head */
    link_end(link);
    ram->requested |= TRACK_BIT(cylinder);
    ram->requests++;
    return true;
}

bool disk_take_track(struct mounted_disk *disk, uint8_t tag, struct hr_span track)
{
    struct ram_disk *ram = ram_disk_of(disk);
    unsigned cylinder = tag % HR_LASER_TRACKS;
    ram->requested &= ~TRACK_BIT(cylinder);
    ram->requests--;
    if (ram->loaded & TRACK_BIT(cylinder))
        return false; /* it has been formatted meanwhile */

    struct hr_reader reader = hr_reader_at(track, 0);
    dd20_get_track(&reader, &ram->tracks[cylinder]);
    ram->loaded |= TRACK_BIT(cylinder);
    return ram->loaded == ALL_TRACKS;
}

void disk_forget_tracks(struct mounted_disk *disk)
{
    ram_disk_of(disk)->loaded = 0;
}

void disk_send_change(struct mounted_disk *disk, struct link *link, struct hr_header header)
{
    struct ram_disk *ram = ram_disk_of(disk);
    struct dd20_change change = queue_send(&ram->queue, ram->tracks);
    header.op = change.kind == DD20_FORMAT ? HR_FORMAT : HR_WRITE;
    dd20_put_change(link_begin(link, header), &change);
    link_end(link);
}

void disk_miss_sector(struct mounted_disk *disk)
{
    queue_add_its_track(&ram_disk_of(disk)->queue);
}

void disk_queue_all_tracks(struct mounted_disk *disk)
{
    struct ram_disk *ram = ram_disk_of(disk);
    for (unsigned cylinder = 0; cylinder < HR_LASER_TRACKS; cylinder++) {
        if (ram->loaded & TRACK_BIT(cylinder))
            queue_add(&ram->queue, &(struct dd20_change){DD20_FORMAT, .cylinder = cylinder});
    }
}

void disk_release(struct mounted_disk *disk)
{
    queue_release(&ram_disk_of(disk)->queue);
}
