/* Looking at a disk's history, and at the library's activity. */
#include "common.h"
#include "table.h"

enum {
    USUAL_EPISODES = 100
};

static struct phrase revisions_of(const json_t *range)
{
    long long first = number_field(range, "first"), last = number_field(range, "last");
    if (!first)
        return phrase_of("%s", "");
    return first == last ? phrase_of("%lld", first) : phrase_of("%lld-%lld", first, last);
}

static struct phrase summary_of(const json_t *episode)
{
    struct phrase summary = phrase_of("%s", text_field(episode, "summary"));
    const json_t *name;
    foreach (name, field(episode, "snapshots"))
        if (json_is_string(name))
            summary = phrase_of("%s [%s]", summary.text, json_string_value(name));
    return summary;
}

static void print_episodes(const json_t *episodes)
{
    print_records(episodes, NULL,
                  COLUMNS({">REVISIONS", .phrase = revisions_of}, {"TIME", "started", time_phrase},
                          {"KIND", .key = "kind"}, {"MEMBER", .key = "member"},
                          {"CLIENT", .key = "client"}, {"SUMMARY", .phrase = summary_of}));
}

static int show_episode(struct call *call, unsigned long revision)
{
    json_auto_t *found = ASK_DISK(call, .path = "/episode",
                                  .query = PAIRS({"revision", phrase_of("%lu", revision).text}));
    if (!call_wants_words(call, found))
        return status_of(found);
    json_auto_t *episodes = json_pack("[O]", field(found, "episode"));
    print_episodes(episodes);
    struct phrase kept = {""};
    const json_t *range;
    foreach (range, field(found, "kept"))
        add_remark(&kept, true, revisions_of(range).text);
    say("Revisions that can be read: %s.", kept.text);
    return EXIT_OK;
}

static struct phrase counted_summary_of(const json_t *entry)
{
    struct phrase summary = phrase_of("%s", text_field(entry, "summary"));
    long long count = number_field(entry, "count");
    return count > 1 ? phrase_of("%lld times: %s", count, summary.text) : summary;
}

static int show_activity(struct call *call, unsigned long most)
{
    if (call->count && !call_disk(call))
        return EXIT_FAILED;
    struct phrase disk = number_phrase(call->disk, "id");
    const struct request request = {
        .path = "/activity",
        .query = PAIRS(call_pair(call, "member"), {"disk", call->count ? disk.text : NULL})};
    json_auto_t *log = server_ask_all(call->server, &request, "activity", most);
    if (call_wants_words(call, log))
        print_records(field(log, "activity"), "There is no such activity.",
                      COLUMNS({"TIME", "time", time_phrase}, {"MEMBER", .key = "member"},
                              {"CLIENT", .key = "client"}, {"KIND", .key = "kind"},
                              {"DISK", .key = "disk_name"}, {">REVISIONS", .phrase = revisions_of},
                              {"SUMMARY", .phrase = counted_summary_of}));
    if (flag_field(log, "more") && !call_has(call, "limit"))
        advise("There are older entries: --all lists them.");
    return status_of(log);
}

static int run_log(struct call *call)
{
    unsigned long most =
        call_number_value(call, "limit", call_has(call, "all") ? 0 : USUAL_EPISODES);
    unsigned long revision = call_number_value(call, "revision", 0);
    if (!call->count && (revision || call_has(call, "bin")))
        return call_misused(call, "--%s needs a DISK", revision ? "revision" : "bin");
    if (!call->count || call_has(call, "member") || call_has(call, "activity"))
        return show_activity(call, most);
    if (revision)
        return show_episode(call, revision);
    const struct request request = {.disk = call_disk(call), .path = "/log"};
    if (!request.disk)
        return EXIT_FAILED;

    json_auto_t *log = server_ask_all(call->server, &request, "episodes", most);
    if (call_wants_words(call, log))
        print_episodes(field(log, "episodes"));
    if (flag_field(log, "more") && !call_has(call, "limit"))
        advise("There are older episodes: --all lists them.");
    return status_of(log);
}

const struct verb verb_log = {
    .name = "log",
    .operands = "[DISK]",
    .summary = "List what happened to a disk or the whole library, newest first",
    .description = "Each line is an episode: one client's run of revisions with no pause, such as "
                   "a SAVE or an INIT. Snapshots are in square brackets. MEMBER is the name of the "
                   "token that was used, and CLIENT is what the program called itself.\n"
                   "With no disk it lists the library's activity: every episode, every other "
                   "change such as a rename or a purge, backups, changes to tokens, and refusals.",
    .examples = "hubring log work\n"
                "hubring log --member alice",
    .options = OPTIONS(
        LIMIT_OPTION("the newest N lines, not 100"),
        {.name = "all", .help = "every line", .not_with = "limit revision"},
        {.name = "activity", .help = "the disk's other activity too", .not_with = "revision"},
        {.name = "member",
         .value = "NAME",
         .help = "only the activity of this member",
         .not_with = "revision"},
        {.name = "revision",
         .value = "N",
         .help = "only the episode that holds this revision",
         .least = 1,
         .most = LONG_MAX,
         .not_with = "limit"},
        BIN_OPTION),
    .reports = true,
    .run = run_log,
};
