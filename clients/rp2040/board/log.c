#include "log.h"

#include "board.h"
#include "bytes.h"
#include "pins.h"

#include <stdarg.h>
#include <string.h>

enum {
    BAUD = 115200,
    FRACTION_BITS = 6,
    DIVISOR = (4 * BOARD_HERTZ + BAUD / 2) / BAUD, /* of 16 clocks, with that fraction */
    LINE_SIZE = 400,
    BACKLOG = 2048,
    DELETE = 0x7F,
};

static uint8_t backlog[BACKLOG];
static unsigned added, sent;

void log_start(void)
{
    UART_UARTIBRD = DIVISOR >> FRACTION_BITS;
    UART_UARTFBRD = DIVISOR & (BIT(FRACTION_BITS) - 1);
    UART_UARTLCR_H = UART_UARTLCR_H_WLEN(8 - 5) | UART_UARTLCR_H_FEN;
    UART_UARTCR = UART_UARTCR_UARTEN | UART_UARTCR_TXE;
    pin_connect(PIN_LOG, GPIO_FUNC_UART);
}

static void put_number(struct hr_writer *line, unsigned number)
{
    if (number >= 10)
        put_number(line, number / 10);
    hr_put_u8(line, (uint8_t)('0' + number % 10));
}

static void put_text(struct hr_writer *line, struct hr_span text)
{
    for (size_t i = 0; i < text.size; i++)
        hr_put_u8(line, text.data[i] < ' ' || text.data[i] == DELETE ? '?' : text.data[i]);
}

static void put_formatted(struct hr_writer *line, const char *format, va_list arguments)
{
    for (; *format; format++) {
        if (*format != '%') {
            hr_put_u8(line, (uint8_t)*format);
        } else if (*++format == 'u') {
            put_number(line, va_arg(arguments, unsigned));
        } else if (*format == 's') {
            put_text(line, hr_span_of_text(va_arg(arguments, const char *)));
        } else {
            size_t size = (size_t)va_arg(arguments, int);
            put_text(line, hr_span_of(va_arg(arguments, const char *), size));
            format += strlen("*s");
        }
    }
}

static void add(struct hr_span text)
{
    for (size_t i = 0; i < text.size; i++)
        backlog[added++ % BACKLOG] = text.data[i];
}

void log_line(const char *format, ...)
{
    uint8_t bytes[LINE_SIZE];
    struct hr_writer line = hr_writer_at(bytes, sizeof bytes, 0);
    put_number(&line, (unsigned)(board_now() / SECOND));
    hr_put_u8(&line, ' ');
    va_list arguments;
    va_start(arguments, format);
    put_formatted(&line, format, arguments);
    va_end(arguments);

    struct hr_span end = hr_span_of_text("\r\n");
    if (line.size + end.size > BACKLOG - (added - sent))
        return;
    add(hr_written(&line));
    add(end);
}

void log_poll(void)
{
    while (sent != added && !(UART_UARTFR & UART_UARTFR_TXFF))
        UART_UARTDR = backlog[sent++ % BACKLOG];
}
