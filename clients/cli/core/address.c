#include "address.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <curl/curl.h>
#include <string.h>
#include <strings.h>

#include "memory.h"
#include "wire.h"

/* The caller frees it. NULL if the URL has no such part. */
static char *part_of(CURLU *url, CURLUPart which, unsigned flags)
{
    char *part = NULL;
    if (!url || curl_url_get(url, which, &part, flags) != CURLUE_OK)
        return NULL;
    char *copy = copy_text(part);
    curl_free(part);
    return copy;
}

static CURLU *parse_url(const char *text)
{
    char *whole = format_text("%s%s", strstr(text, "://") ? "" : "http://", text);
    CURLU *url = curl_url();
    if (curl_url_set(url, CURLUPART_URL, whole, CURLU_DISALLOW_USER) != CURLUE_OK) {
        curl_url_cleanup(url);
        url = NULL;
    }
    free(whole);
    return url;
}

char *tidy_url(const char *text)
{
    CURLU *url = parse_url(text);
    char *scheme = part_of(url, CURLUPART_SCHEME, 0), *host = part_of(url, CURLUPART_HOST, 0);
    char *port = part_of(url, CURLUPART_PORT, strstr(text, "://") ? CURLU_DEFAULT_PORT : 0);
    char *path = part_of(url, CURLUPART_PATH, 0), *tidy = NULL;
    if (scheme && host && path && (strcmp(scheme, "http") == 0 || strcmp(scheme, "https") == 0)) {
        for (char *c = host; *c; c++)
            *c = (char)tolower((unsigned char)*c);
        for (size_t end = strlen(path); end && path[end - 1] == '/'; end--)
            path[end - 1] = '\0';
        unsigned long number = port ? strtoul(port, NULL, 10) : HR_HTTP_PORT;
        tidy = format_text("%s://%s:%lu%s", scheme, host, number, path);
    }
    free(scheme);
    free(host);
    free(port);
    free(path);
    curl_url_cleanup(url);
    return tidy;
}

bool parse_address(const char *text, struct address *address)
{
    CURLU *url = parse_url(text);
    char *host = part_of(url, CURLUPART_HOST, 0), *port = part_of(url, CURLUPART_PORT, 0);
    bool good = host && strlen(host) < sizeof address->host;
    if (good) {
        const char *bare = host + (host[0] == '[');
        snprintf(address->host, sizeof address->host, "%.*s", (int)strcspn(bare, "]"), bare);
        address->port = port ? (unsigned)strtoul(port, NULL, 10) : 0;
    }
    free(host);
    free(port);
    curl_url_cleanup(url);
    return good;
}

bool is_loopback(const struct address *address)
{
    struct in_addr four;
    if (inet_pton(AF_INET, address->host, &four) == 1)
        return ntohl(four.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return strcasecmp(address->host, "localhost") == 0 || strcmp(address->host, "::1") == 0;
}
