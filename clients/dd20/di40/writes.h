/* A write's way from the head to the server. */
#ifndef HUBRING_DI40_WRITES_H
#define HUBRING_DI40_WRITES_H

#include "drive.h"

void writes_take(struct di40_drive *drive, const struct dd20_change *change);
/* For a disk on the server that has only the latest writes, without what they were made on. */
void writes_hold_whole_disk(struct di40_drive *drive);
/* HUBRING_OK if nothing is left unsaved. */
int writes_send(struct di40_drive *drive);
bool writes_unsaved(const struct di40_drive *drive);
void writes_drop(struct di40_drive *drive);

#endif
