/* What the emulator is told, for its user. */
#ifndef HUBRING_DI40_NOTICES_H
#define HUBRING_DI40_NOTICES_H

#include "drive.h"

/* The text is about drive `unit`, or with 0 about the server. */
__attribute__((format(printf, 4, 5))) void send_notice(const struct owner *owner, unsigned kind,
                                                       unsigned unit, const char *format, ...);
/* These two say nothing if they would repeat themselves. */
void notify_disk(struct di40_drive *drive);
void notify_unreadable(struct di40_drive *drive);

#endif
