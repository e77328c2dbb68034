/* The server's log, on standard error. */
#ifndef HUBRING_LOG_H
#define HUBRING_LOG_H

/* Writes the time and one clean line, whatever the arguments hold. Never pass a token. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The same for a result: on standard output, and with no time. */
void print_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
