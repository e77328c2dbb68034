/* Times as people write them. */
#ifndef HUBRING_TIME_TEXT_H
#define HUBRING_TIME_TEXT_H

#include <stdbool.h>
#include <stdint.h>

enum {
    TIME_TEXT_SIZE = 32
};

/* "2027-01-31 18:00 UTC" */
const char *time_format(int64_t time, char room[TIME_TEXT_SIZE]);
#define TIME_TEXT(time) time_format(time, (char[TIME_TEXT_SIZE]){0})

/*
 * Takes a span from now ("30d", "12h", "90s"), a date, which starts at 00:00 UTC, or a date and
 * time with its zone, as in RFC 3339. The seconds may be left out.
 */
bool time_parse(const char *text, int64_t *time);

#endif
