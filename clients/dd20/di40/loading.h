/* Which disk is in a drive, and reading it from the server. */
#ifndef HUBRING_DI40_LOADING_H
#define HUBRING_DI40_LOADING_H

#include "drive.h"

void drive_init(struct di40_drive *drive, const struct owner *owner, unsigned unit, uint32_t hertz);
/* NULL leaves the choice to the server. */
void drive_choose(struct di40_drive *drive, const struct hubring_info *info);
void drive_close(struct di40_drive *drive);
void drive_take_event(struct di40_drive *drive, const struct hubring_event *event);
/* Loads the disk anew if that is due. `in_use` says that the machine is about to read it. */
void drive_refresh(struct di40_drive *drive, bool in_use);

#endif
