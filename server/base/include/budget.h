/*
 * The server's memory: every share of it, for the wire and HTTP together. With all of them used up
 * at once it stays under 128 MB resident, which the benchmark's part `siege` measures.
 */
#ifndef HUBRING_BUDGET_H
#define HUBRING_BUDGET_H

#include <assert.h>

enum {
    KIB = 1024,
    MIB = 1024 * KIB,

    BUDGET = 122 * MIB,

    /* Code, stacks, SQLite's caches, and the disks that queries and upkeep read for a moment. */
    BUDGET_PROGRAM = 18 * MIB,
    /* Open disks, scratch copies and old revisions: 60 disks of 720 KB. Then OPEN is refused. */
    BUDGET_DISKS = 48 * MIB,
    /* The connections of both ports. In a crowd, each buffers less: see net/hub.h. */
    BUDGET_CONNECTIONS = 17 * MIB,
    /* TLS costs far more. Beyond so many WebSockets over it, each takes from BUDGET_DISKS. */
    BUDGET_TLS_WEBSOCKETS = 320,
    TLS_WEBSOCKET_MEMORY = 34 * KIB,
    /* One that sends on and takes no replies costs twice that. Beyond so many, one is cut off. */
    BUDGET_TLS_BACKLOGS = 64,
    /* Large frames that are on their way in or out. Others wait their turn. */
    BUDGET_FRAMES = 9 * MIB,
    /* HTTP bodies and replies that are on their way. Others go through temporary files. */
    BUDGET_BODIES = 2 * MIB,
    /* ZIP files that are being made. Others are refused, for now. */
    BUDGET_EXPORTS = 4 * MIB,
    /*
     * Decoding or encoding the largest image. Such jobs take turns, whichever port they come from,
     * and run side by side only in what open disks leave of their share.
     */
    BUDGET_IMAGE_JOB = 24 * MIB,
};

static_assert(BUDGET_PROGRAM + BUDGET_DISKS + BUDGET_CONNECTIONS + BUDGET_FRAMES + BUDGET_BODIES +
                      BUDGET_EXPORTS + BUDGET_IMAGE_JOB <=
                  BUDGET,
              "the shares fit the budget");

#endif
