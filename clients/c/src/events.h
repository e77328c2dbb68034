/*
 * Events wait as one bit a kind in their disk or drive. So they merge, and a program that never
 * takes them spends no memory on them.
 */
#ifndef HUBRING_EVENTS_H
#define HUBRING_EVENTS_H

#include "state.h"

void note_event(struct hubring *client, uint16_t handle, struct hr_event event);
/* Notes the events that a disk missed, from its info when it is opened again. */
void note_missed(struct hubring_disk *disk, const struct hr_info *info);
void note_stale(struct hubring_disk *disk);
void note_rescue(struct hubring_disk *disk);
/* False if none waits. */
bool take_waiting_event(struct hubring *client, struct hubring_event *event);

#endif
