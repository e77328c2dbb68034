/* Thinning old history. */
#include "common.h"

enum {
    FEWEST_DAYS = 7,
    MOST_DAYS = 36500,
};

static int run_prune(struct call *call)
{
    if (call->count && !call_disk(call))
        return EXIT_FAILED;
    struct phrase id = number_phrase(call->disk, "id");
    struct phrase age = phrase_of("%lu", call_number_value(call, "days", FEWEST_DAYS));
    json_auto_t *result = ASK(call->server, "POST", .path = "/prune",
                              .query = PAIRS({"disk", call->disk ? id.text : NULL},
                                             {"days", age.text}, call_pair(call, "dry-run")));
    if (call_wants_words(call, result))
        say("%s %s of %s.", flag_field(result, "dry_run") ? "Would discard" : "Discarded",
            count_phrase(number_field(result, "removed"), "revision").text,
            count_phrase(number_field(result, "disks"), "disk").text);
    return status_of(result);
}

const struct verb verb_prune = {
    .name = "prune",
    .operands = "[DISK]",
    .summary = "Thin the old history of every disk, or of one",
    .description = "It keeps the last seven days, the newest revision, the end of each episode, "
                   "every snapshot and the state before each wipe. The other revisions are "
                   "discarded for good.",
    .examples = "hubring prune --dry-run\nhubring prune work --days 90",
    .options = OPTIONS({.name = "dry-run", .letter = 'n', .help = "only say what would go"},
                       {.name = "days",
                        .value = "N",
                        .help = "keep the last N days, at least 7",
                        .least = FEWEST_DAYS,
                        .most = MOST_DAYS}),
    .reports = true,
    .run = run_prune,
};
