/* Stands in for the bridge's link: a real daemon on loopback, behind a network in emulated time. */
#ifndef HUBRING_TEST_SERVER_H
#define HUBRING_TEST_SERVER_H

#include "drives.h"

enum network_fault {
    FAULT_NONE,
    FAULT_NO_REPLIES, /* requests still arrive */
    FAULT_STALLED,
    FAULT_DOWN,
};

void server_start(uint16_t port, struct mounted_disk *disks[DRIVES]);
void server_set_fault(enum network_fault next);
/* There and back, in milliseconds, here and below. */
void server_set_delay(unsigned delay);
/* Makes sure that the events of all that the daemon has done so far are on their way. */
void server_catch_up(uint64_t now);
void server_poll(uint64_t now);
bool server_is_connected(void);

#endif
