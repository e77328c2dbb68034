/* Looking after the library as a whole. */
#include <unistd.h>

#include "common.h"
#include "output.h"
#include "table.h"

enum {
    FEWEST_DAYS = 7,
    MOST_DAYS = 36500,
};

static bool receive_backup(void *output, struct hr_span bytes)
{
    return output_write(output, bytes);
}

/* Such a file is a live library, and its log would corrupt a backup that took its place. */
static bool has_write_ahead_log(const char *path)
{
    char *real = realpath(path, NULL), *log = format_text("%s-wal", real ? real : path);
    bool found = access(log, F_OK) == 0;
    free(log);
    free(real);
    return found;
}

static bool download_backup(struct call *call, struct output *output)
{
    struct server *server = call->server;
    const struct request request = {.path = "/backup",
                                    .query = PAIRS(call_pair(call, "force")),
                                    .receive = receive_backup,
                                    .context = output};
    struct reply reply;
    bool good = server_try(server, &request, &reply);
    if (good || output->error) {
        good = output_finish(output);
    } else {
        server_explain(server, &request, &reply);
        output_abandon(output);
    }
    reply_free(&reply);
    return good;
}

static int run_backup(struct call *call)
{
    const char *path = call->operands[0];
    if (!check_json_has_room(call, path))
        return EXIT_USAGE;
    if (has_write_ahead_log(path))
        return complain("%s looks like a database in use: it has a -wal file beside it", path);
    struct output output;
    if (!output_open(&output, path, OUTPUT_PRIVATE | overwrite_flag(call)) ||
        !download_backup(call, &output))
        return EXIT_FAILED;

    json_auto_t *saved = json_pack("{sosI}", "path", json_text(path), "size", output.size);
    if (call_wants_words(call, saved) && !is_standard_stream(path))
        advise("Saved %s (%s). To serve it: hubringd --db %s", path, size_phrase(output.size).text,
               shell_word(path).text);
    return EXIT_OK;
}

const struct verb verb_backup = {
    .name = "backup",
    .operands = "PATH",
    .summary = "Save the whole library, with its history, as one file",
    .description = "It verifies the library first. Clients may go on writing. The file is a "
                   "database that 'hubringd --db' serves "
                   "as it is, and only its owner can read it. The PATH - is standard output.",
    .examples = "hubring backup library-$(date +%F).db",
    .options = OPTIONS({.name = "overwrite", .help = "replace a host file that exists"},
                       {.name = "force", .help = "copy it even if it is damaged"}),
    .reports = true,
    .run = run_backup,
};

static void print_flaws(const json_t *report)
{
    print_records(field(report, "flaws"), NULL,
                  COLUMNS({"DISK", .key = "name"}, {">REVISION", .key = "revision"},
                          {"FLAW", .key = "message"}));
    long long flaws = count_field(report, "flaws");
    say("Checked %s and %s: %s.", count_phrase(number_field(report, "disks"), "disk").text,
        count_phrase(number_field(report, "revisions"), "revision").text,
        flaws ? count_phrase(flaws, "flaw").text : "no flaws");
}

static int run_verify(struct call *call)
{
    json_auto_t *report = ASK(call->server, "POST", .path = "/verify");
    if (call_wants_words(call, report))
        print_flaws(report);
    return count_field(report, "flaws") ? EXIT_FAILED : status_of(report);
}

const struct verb verb_verify = {
    .name = "verify",
    .summary = "Check the database, and the checksums of all history",
    .description = "The exit status is 1 if there are any flaws. These are flaws of the server's "
                   "storage; 'hubring check' finds those that a disk came with.",
    .reports = true,
    .run = run_verify,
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
