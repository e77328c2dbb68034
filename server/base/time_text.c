#include "time_text.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "records.h"

#define DIGITS "0123456789"

enum {
    SECOND = 1000,
    HOUR = 60 * 60 * SECOND,
    DAY = 24 * HOUR,
    MAX_SPAN_DIGITS = 6, /* which keeps the year to four */
};

const char *time_format(int64_t time, char room[TIME_TEXT_SIZE])
{
    time_t seconds = (time_t)(time / SECOND);
    struct tm parts;
    if (!gmtime_r(&seconds, &parts) || !strftime(room, TIME_TEXT_SIZE, "%F %R UTC", &parts))
        *room = '\0';
    return room;
}

static bool parse_span(const char *text, int64_t *time)
{
    size_t digits = strspn(text, DIGITS);
    const char *unit = text + digits;
    int64_t size = *unit == 'd' ? DAY : *unit == 'h' ? HOUR : *unit == 's' ? SECOND : 0;
    if (!digits || digits > MAX_SPAN_DIGITS || !size || unit[1])
        return false;
    *time = time_now() + strtoll(text, NULL, 10) * size;
    return true;
}

/* Gives what follows the time of day and its zone, or NULL. */
static const char *parse_clock(const char *text, struct tm *parts, int64_t *milliseconds)
{
    text = strptime(text, "T%H:%M", parts);
    if (text && *text == ':')
        text = strptime(text, ":%S", parts);
    if (text && *text == '.')
        for (int64_t place = SECOND / 10; strspn(++text, DIGITS); place /= 10)
            *milliseconds += (*text - '0') * place;
    return text ? strptime(text, "%z", parts) : NULL;
}

bool time_parse(const char *text, int64_t *time)
{
    if (parse_span(text, time))
        return true;
    struct tm parts = {0};
    int64_t milliseconds = 0;
    const char *rest = strptime(text, "%F", &parts);
    if (rest && *rest)
        rest = parse_clock(rest, &parts, &milliseconds);
    int day = parts.tm_mday;
    long offset = parts.tm_gmtoff;
    *time = ((int64_t)timegm(&parts) - offset) * SECOND + milliseconds;
    return rest && !*rest && parts.tm_mday == day; /* timegm makes 30 February a day in March */
}
