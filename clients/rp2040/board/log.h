/* Lines of text on the UART, at 115200 baud. Nothing waits for them: too many are left out. */
#ifndef HUBRING_BRIDGE_LOG_H
#define HUBRING_BRIDGE_LOG_H

/* The arguments of "%.*s" for a span, and of IP_FORMAT for an address. */
#define SPAN_TEXT(span) (int)(span).size, (const char *)(span).data
#define IP_FORMAT "%u.%u.%u.%u"
#define IP_BYTE(ip, shift) (unsigned)(uint8_t)((ip) >> (shift))
#define IP_TEXT(ip) IP_BYTE(ip, 24), IP_BYTE(ip, 16), IP_BYTE(ip, 8), IP_BYTE(ip, 0)

void log_start(void);
/* Knows %u, %s and %.*s. Control characters become `?`. Not for interrupt handlers. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Gives the UART as much as it has room for. */
void log_poll(void);

#endif
