/*
 * Laser disks to work on. Each has eight files whose names no other disk has, and STARTUP, which
 * holds "HIGH SCORE" and the disk's number in seven digits. In every tenth, the map leaves out the
 * last file, whose name starts with I.
 */
#ifndef HUBRING_DISKS_H
#define HUBRING_DISKS_H

#include "servers.h"

enum {
    FAULTY_EVERY = 10
};

void make_disk(unsigned number, uint8_t image[LASER_IMAGE_SIZE]);
/* Imports the disks numbered `first` to `last`, which must be the library's next numbers. */
void add_disks(struct server *server, unsigned first, unsigned last);
/* A ZIP file of such disks, in so many folders from box0 on, or in none. The caller frees it. */
struct hr_writer zip_of_disks(unsigned first, unsigned last, unsigned folders);
/*
 * An ImageDisk file of 80 cylinders and 2 heads, with 18 random sectors of that size code a track.
 * A random comment fills it up to `size`, if that is more. The caller frees it.
 */
struct hr_writer random_image(uint8_t size_code, size_t size);
void write_file(const char *path, struct hr_span bytes);

#endif
