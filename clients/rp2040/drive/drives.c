/* Two DD20 drives on a Laser's DI40. */
#include "drives.h"

#include "cable/lines.h"
#include "cable/pulses.h"
#include "cable/self_test.h"
#include "heads.h"

const char drives_title[] = "Hubring bridge";

static struct heads heads;
static struct ram_disk ram_disks[DRIVES];

void drives_start(struct mounted_disk *disks[DRIVES])
{
    for (int i = 0; i < DRIVES; i++) {
        disks[i] = &ram_disks[i].mounted;
        disks[i]->queue = &ram_disks[i].queue.counts;
    }
    heads_start(&heads, ram_disks);
    self_test_start();
}

void drives_poll(bool connected, uint64_t now)
{
    (void)connected;
    (void)now;
    heads_poll(&heads);
    self_test_poll();
}

void drives_dma_interrupt(void)
{
    pulses_interrupt();
}

void drives_pin_interrupt(void)
{
    lines_interrupt();
}
