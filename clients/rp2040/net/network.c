#include "network.h"

#include "board/board.h"
#include "board/log.h"

#include <string.h>

enum {
    RESET_TIME = 10,
    WAKING_TIME = 100,
    CHECK_INTERVAL = 100,
    RESET_INTERVAL = 2 * SECOND,
};

static bool uses_dhcp(const struct network *network)
{
    return network->settings->host.address == 0;
}

static void reset_chip(struct network *network, uint64_t until)
{
    w5500_hold_in_reset(true);
    network->state = NETWORK_IN_RESET;
    network->check_at = until;
    network->tcp = (struct socket){.number = TCP_SOCKET};
    network->udp = (struct socket){.number = UDP_SOCKET};
}

void network_start(struct network *network, const struct bridge_settings *settings)
{
    *network = (struct network){.settings = settings};
    bridge_settings_mac(settings, network->mac);
    w5500_start();
    reset_chip(network, board_now() + RESET_TIME);
}

static void drop_address(struct network *network, enum network_state state)
{
    network->state = state;
    network->host = (struct ip_host){0};
    w5500_set_host(network->host);
}

static void use_address(struct network *network, struct ip_host host)
{
    if (memcmp(&host, &network->host, sizeof host) == 0)
        return;
    if (network->state == NETWORK_UP) {
        log_line("gave up the address " IP_FORMAT, IP_TEXT(network->host.address));
        drop_address(network, NETWORK_NO_ADDRESS);
        return;
    }
    network->state = NETWORK_UP;
    network->host = host;
    w5500_set_host(host);
    log_line("address " IP_FORMAT ", netmask " IP_FORMAT ", gateway " IP_FORMAT,
             IP_TEXT(host.address), IP_TEXT(host.netmask), IP_TEXT(host.gateway));
}

/* A cable that comes back may lead to another network, so DHCP starts afresh. */
static void check_cable(struct network *network)
{
    bool plugged = w5500_has_cable();
    if (plugged == (network->state != NETWORK_NO_CABLE))
        return;
    log_line("Ethernet is %s", plugged ? "up" : "down");
    drop_address(network, plugged ? NETWORK_NO_ADDRESS : NETWORK_NO_CABLE);
    if (plugged && uses_dhcp(network))
        dhcp_start(&network->dhcp, network->mac, network->settings->name, board_random());
}

static void check_chip(struct network *network, uint64_t now)
{
    if (network->state == NETWORK_IN_RESET) {
        w5500_hold_in_reset(false);
        network->state = NETWORK_WAKING;
        network->check_at = now + WAKING_TIME;
        return;
    }
    if (network->state == NETWORK_WAKING) {
        w5500_configure(network->mac);
        network->state = NETWORK_NO_CABLE;
    }
    if (!w5500_is_configured()) {
        log_line("the W5500 does not answer: resetting it");
        reset_chip(network, now + RESET_INTERVAL);
        return;
    }
    check_cable(network);
    network->check_at = now + CHECK_INTERVAL;
}

static void run_dhcp(struct network *network, uint64_t now)
{
    uint8_t bytes[DHCP_MESSAGE_SIZE];
    size_t size = udp_receive(&network->udp, bytes, sizeof bytes);
    if (size > 0)
        dhcp_take(&network->dhcp, hr_span_of(bytes, size));

    struct hr_writer message = hr_writer_at(bytes, sizeof bytes, 0);
    uint32_t to = dhcp_poll(&network->dhcp, now, &message);
    use_address(network, network->dhcp.host);
    if (to) {
        /* Opening it afresh clears out a datagram that never found its way. */
        udp_open(&network->udp, DHCP_CLIENT_PORT);
        udp_send(&network->udp, to, DHCP_SERVER_PORT, hr_written(&message));
    }
}

void network_poll(struct network *network, uint64_t now)
{
    bool due = now >= network->check_at;
    if (due)
        check_chip(network, now);
    if (network->state < NETWORK_NO_CABLE)
        return;
    if (due || w5500_wants_attention()) {
        socket_refresh(&network->tcp);
        socket_refresh(&network->udp);
    }
    if (network->state == NETWORK_NO_CABLE)
        return;
    if (uses_dhcp(network))
        run_dhcp(network, now);
    else
        use_address(network, network->settings->host);
}
