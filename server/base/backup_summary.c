#include "backup_summary.h"

#include <inttypes.h>
#include <string.h>

#include "text.h"

#define COUNT "%" PRIu64
#define WITH_PLURAL(count) count, text_plural((size_t)(count))

bool is_hash_text(const char *text)
{
    size_t digits = strspn(text, "0123456789abcdefABCDEF");
    return digits == HASH_TEXT_SIZE - 1 && !text[digits];
}

const char *backup_summary_counts(const struct backup_summary *summary, char room[COUNTS_TEXT_SIZE])
{
    if (!summary->counted)
        return "too damaged to count";
    text_format(room, COUNTS_TEXT_SIZE,
                COUNT " disk%s, " COUNT " revision%s, " COUNT " snapshot%s and " COUNT " token%s",
                WITH_PLURAL(summary->disks), WITH_PLURAL(summary->revisions),
                WITH_PLURAL(summary->snapshots), WITH_PLURAL(summary->tokens));
    return room;
}
