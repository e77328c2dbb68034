/*
 * A bridge: two drives whose disks are on a Hubring server. There are two firmwares, which differ
 * in what lies behind drives.h.
 *
 *     cable/   the Laser's: the lines to the DI40, timed by PIO, DMA and two short interrupts
 *     drive/   the Laser's: heads, and the disks in RAM
 *     shugart/ the same two for a 34-pin Shugart cable
 *     mount/   keeps each disk in step with the server
 *     net/     the W5500, DHCP, DNS and the connection
 *     board/   the RP2040
 *     uf2/     the UF2 file and its page of settings, shared with `hubring bridge-config`
 *
 * Everything else happens in the one loop below, in steps that never wait. There is no heap.
 */
#include "board/board.h"
#include "board/led.h"
#include "board/log.h"
#include "drives.h"
#include "mount/mount.h"

struct bridge {
    struct bridge_settings settings;
    struct network network;
    struct link link;
    struct drive_mount mounts[DRIVES];
};

extern const uint8_t settings_page[SETTINGS_SIZE]; /* from memory.ld */

static void on_frame(void *context, const struct frame *frame)
{
    struct bridge *bridge = context;
    for (int i = 0; i < DRIVES; i++)
        mount_receive(&bridge->mounts[i], frame, board_now());
}

static void on_loss(void *context)
{
    struct bridge *bridge = context;
    for (int i = 0; i < DRIVES; i++)
        mount_lose_link(&bridge->mounts[i]);
}

static enum led_signal signal_of(const struct bridge *bridge)
{
    static const enum led_signal of_network[] = {
        [NETWORK_IN_RESET] = LED_NO_CHIP,
        [NETWORK_WAKING] = LED_NO_CHIP,
        [NETWORK_NO_CABLE] = LED_NO_CABLE,
        [NETWORK_NO_ADDRESS] = LED_NO_ADDRESS,
    };
    bool full = false, unsaved = false, failing = false, unfit = false;
    for (int i = 0; i < DRIVES; i++) {
        const struct mounted_disk *disk = bridge->mounts[i].disk;
        full |= disk->state == HR_DRIVE_FULL;
        unsaved |= disk->queue->count > 0;
        failing |= bridge->mounts[i].failing;
        unfit |= disk->unfit;
    }
    if (unsaved)
        return full ? LED_QUEUE_FULL : LED_UNSAVED;
    if (bridge->network.state != NETWORK_UP)
        return of_network[bridge->network.state];
    if (bridge->link.state != LINK_READY)
        return bridge->link.refused ? LED_REFUSED : LED_NO_SERVER;
    if (failing)
        return LED_SERVER_FAILING;
    return unfit ? LED_UNFIT_DISK : LED_READY;
}

/* True if there may be more to do at once. */
static bool work(struct bridge *bridge, uint64_t now)
{
    network_poll(&bridge->network, now);
    bool busy = link_poll(&bridge->link, now);
    for (int i = 0; i < DRIVES; i++)
        busy |= mount_poll(&bridge->mounts[i], &bridge->link, now);
    return busy;
}

static uint16_t systems_taken(void)
{
    unsigned systems = 0;
    for (unsigned system = 0; system < HR_SYSTEM_BITS; system++)
        systems |= (unsigned)disk_takes_system(system) << system;
    return (uint16_t)systems;
}

static bool start(struct bridge *bridge)
{
    struct mounted_disk *disks[DRIVES];
    drives_start(disks);
    for (unsigned i = 0; i < DRIVES; i++)
        mount_start(&bridge->mounts[i], disks[i], i + 1);
    if (!bridge_settings_read(hr_span_of(settings_page, SETTINGS_SIZE), &bridge->settings) ||
        !bridge->settings.server) {
        log_line("no settings: flash a file made by `hubring bridge-config`");
        return false;
    }
    network_start(&bridge->network, &bridge->settings);
    link_start(&bridge->link, &bridge->network, systems_taken(),
               (struct link_listener){bridge, on_frame, on_loss});
    return true;
}

int main(void)
{
    static struct bridge bridge;
    board_start();
    led_start();
    log_start();
    log_line("%s%s", drives_title,
             board_was_reset_by_watchdog() ? ", restarted by its watchdog" : "");
    bool configured = start(&bridge);
    for (;;) {
        uint64_t now = board_now();
        drives_poll(bridge.link.state == LINK_READY, now);
        bool busy = configured && work(&bridge, now);
        led_show(configured ? signal_of(&bridge) : LED_NO_SETTINGS, now);
        log_poll();
        board_feed_watchdog();
        if (!busy)
            board_sleep();
    }
}
