/*
 * The bridge: two DD20 drives whose disks are on a Hubring server.
 *
 *     cable/   the lines to the DI40, timed by PIO, DMA and two short interrupts
 *     drive/   heads, the disks in RAM, and the mounts that keep them in step with the server
 *     net/     the W5500, DHCP and the connection
 *     board/   the RP2040
 *     uf2/     the UF2 file and its page of settings, shared with `hubring bridge-config`
 *
 * Everything else happens in the one loop below, in steps that never wait. There is no heap.
 */
#include "board/board.h"
#include "board/led.h"
#include "board/log.h"
#include "drive/heads.h"
#include "drive/mount.h"

struct bridge {
    struct bridge_settings settings;
    struct network network;
    struct link link;
    struct heads heads;
    struct drive_mount mounts[DRIVES];
    struct ram_disk disks[DRIVES];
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
    bool failing = false;
    for (int i = 0; i < DRIVES; i++) {
        if (bridge->disks[i].queue.count > 0)
            return LED_UNSAVED;
        failing |= bridge->mounts[i].failing;
    }
    if (bridge->network.state != NETWORK_UP)
        return of_network[bridge->network.state];
    if (bridge->link.state != LINK_READY)
        return bridge->link.refused ? LED_REFUSED : LED_NO_SERVER;
    return failing ? LED_SERVER_FAILING : LED_READY;
}

/* True if there may be more to do at once. */
static bool work(struct bridge *bridge, uint64_t now)
{
    heads_poll(&bridge->heads);
    network_poll(&bridge->network, now);
    bool busy = link_poll(&bridge->link, now);
    for (int i = 0; i < DRIVES; i++)
        busy |= mount_poll(&bridge->mounts[i], &bridge->link, now);
    return busy;
}

static bool start(struct bridge *bridge)
{
    for (unsigned i = 0; i < DRIVES; i++)
        mount_start(&bridge->mounts[i], &bridge->disks[i], i + 1);
    heads_start(&bridge->heads, bridge->disks);
    if (!bridge_settings_read(hr_span_of(settings_page, SETTINGS_SIZE), &bridge->settings) ||
        !bridge->settings.server) {
        log_line("no settings: flash a file made by `hubring bridge-config`");
        return false;
    }
    network_start(&bridge->network, &bridge->settings);
    link_start(&bridge->link, &bridge->network, (struct link_listener){bridge, on_frame, on_loss});
    return true;
}

int main(void)
{
    static struct bridge bridge;
    board_start();
    led_start();
    log_start();
    log_line("Hubring bridge%s",
             board_was_reset_by_watchdog() ? ", restarted by its watchdog" : "");
    bool configured = start(&bridge);
    for (;;) {
        uint64_t now = board_now();
        bool busy = configured && work(&bridge, now);
        led_show(configured ? signal_of(&bridge) : LED_NO_SETTINGS, now);
        log_poll();
        board_feed_watchdog();
        if (!busy)
            board_sleep();
    }
}
