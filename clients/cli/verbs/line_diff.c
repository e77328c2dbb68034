#include "line_diff.h"

#include <string.h>

#include "common.h"

int diff_lines(struct call *call, const char *from, const char *to)
{
    json_auto_t *diff =
        ASK_DISK(call, .path = "/file/diff",
                 .query = PAIRS({"name", call_value(call, "file")}, {"from", from}, {"to", to}));
    if (!call_wants_words(call, diff))
        return status_of(diff);

    long long added = 0;
    const json_t *line;
    foreach (line, field(diff, "lines")) {
        bool is_added = strcmp(text_field(line, "change"), "added") == 0;
        added += is_added;
        fputs(is_added ? "+ " : "- ", stdout);
        if (!flag_field(diff, "basic"))
            printf("%lld: ", number_field(line, "line"));
        say_text(hr_span_of_text(text_field(line, "text")));
        putchar('\n');
    }
    say("From revision %lld to %lld, %lld line%s added and %lld removed.",
        number_field(diff, "from"), number_field(diff, "to"), added, plural(added),
        count_field(diff, "lines") - added);
    return EXIT_OK;
}
