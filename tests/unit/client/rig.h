/* The real daemon on loopback with a blank Laser disk "work", and two clients of it. */
#ifndef HUBRING_RIG_H
#define HUBRING_RIG_H

#include "hubring.h"
#include "testing.h"

enum {
    SECTOR_SIZE = 128,
    PATIENCE_MS = 30000, /* only keeps a broken test from hanging */
};

struct rig {
    struct rig_daemon *daemon;
    unsigned port;
    struct hubring *client, *other; /* these try once to connect again */
};

#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)
int rig_set_up(void **state);
int rig_tear_down(void **state);

/* Control of the daemon, from rig_daemon.c. The tests for Windows have their own. */
void rig_create(struct rig *rig);
void rig_destroy(struct rig *rig);
void rig_kill(struct rig *rig);
/* A paused daemon keeps its connections, and answers nothing. */
void rig_pause(struct rig *rig);
void rig_resume(struct rig *rig);
/* While the daemon is down. */
void rig_remove_library(struct rig *rig);
/* On the same ports and database. */
void rig_start(struct rig *rig);
/* Runs the hubring command, which must succeed. */
#define RIG_COMMAND(rig, ...) rig_command(rig, (const char *const[]){__VA_ARGS__, NULL})
void rig_command(const struct rig *rig, const char *const *words);

struct hubring *connect_client(const char *name, unsigned port);
struct hubring_disk *open_disk(struct hubring *client, const char *name, unsigned mode);
/* Sector `n` of track 1, filled with one byte. */
int fill_sector(struct hubring_disk *disk, unsigned n, uint8_t value);
uint8_t sector_value(struct hubring_disk *disk, unsigned n);
/* Passes over events of other kinds. */
struct hubring_event await_event(struct hubring *client, unsigned kind);

#endif
