/*
 * The disk in one drive, as a mount sees it. Each firmware keeps tracks and changes in its own way,
 * in a struct that starts with this one, and defines the functions below.
 */
#ifndef HUBRING_MOUNTED_DISK_H
#define HUBRING_MOUNTED_DISK_H

#include "net/link.h"

/* The changes that the server has yet to make safe. answered <= sent <= count, from the oldest. */
struct queue_counts {
    unsigned count, sent, answered;
};

struct mounted_disk {
    /* The mount sets these. */
    unsigned unit;
    uint64_t number; /* 0 if the drive is empty */
    uint64_t revision;
    uint64_t epoch; /* in which those two hold */
    /* For a rescue, should the disk be gone. */
    uint8_t name_size, name[HR_MAX_STR];
    uint8_t system, cylinders, heads;
    bool protected;
    bool online;
    bool swap_due; /* the server's drive may hold something else by now */
    bool unfit;    /* it has a disk that this drive cannot play */

    /* The firmware sets these. */
    struct queue_counts *queue;
    enum hr_drive_kind kind;
    enum hr_drive_state state;
    bool under_head; /* a sector is passing, or being written */
};

/* True while a command seems to be under way on this disk. */
bool disk_is_in_use(const struct mounted_disk *disk);
/* False if the computer must not write a disk of this system. */
bool disk_takes_system(unsigned system);
void disk_protect(struct mounted_disk *disk, bool protected);
/* No request will be answered: all must be sent again. */
void disk_rewind(struct mounted_disk *disk);

/* Sends a READ_TRACK if one is due. The low byte of the header's tag is free, and comes back. */
bool disk_ask_for_track(struct mounted_disk *disk, struct link *link, struct hr_header header);
/* True if the whole disk is in RAM with that. */
bool disk_take_track(struct mounted_disk *disk, uint8_t tag, struct hr_span track);
void disk_forget_tracks(struct mounted_disk *disk);

/* Sends the next change, and counts it as sent. */
void disk_send_change(struct mounted_disk *disk, struct link *link, struct hr_header header);
/* The oldest change with no answer is a write that found no sector. */
void disk_miss_sector(struct mounted_disk *disk);
/* Before any change has been sent: adds a FORMAT for each track that is in RAM. */
void disk_queue_all_tracks(struct mounted_disk *disk);
/* The changes that have been answered are safe: forgets them. */
void disk_release(struct mounted_disk *disk);

#endif
