/*
 * The CompactFlash card of a TI-99/4's CF7 or nanoPEB: volumes of 1600 sectors, one after another,
 * in every second byte.
 */
#ifndef HUBRING_CF7_H
#define HUBRING_CF7_H

#include "blob.h"

enum {
    CF7_NAME_SIZE = 32
};

/* The number of the first used volume after `number`, or 0. They count from 1. */
unsigned cf7_next_volume(const struct blob *card, unsigned number);
/* Appends a used volume as a v9t9 file. */
enum status cf7_read(const struct blob *card, unsigned number, struct hr_writer *image,
                     struct error *error);
/* That file's name, from its number and label: "3 GAMES.dsk". */
void cf7_name(const struct blob *card, unsigned number, char name[CF7_NAME_SIZE]);
/* How much of the card that volume and those before it are, from 0 to 1. */
double cf7_progress(const struct blob *card, unsigned number);

#endif
