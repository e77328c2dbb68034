/* Making backups, and verifying them and the library. */
#include <openssl/evp.h>
#include <string.h>
#include <unistd.h>

#include "common.h"
#include "daemon.h"
#include "output.h"
#include "table.h"

/* "2 disks, 9 revisions, 1 snapshot and 3 tokens" */
static struct phrase counts_phrase(const json_t *counts)
{
    return phrase_of("%s, %s, %s and %s", count_phrase(number_field(counts, "disks"), "disk").text,
                     count_phrase(number_field(counts, "revisions"), "revision").text,
                     count_phrase(number_field(counts, "snapshots"), "snapshot").text,
                     count_phrase(number_field(counts, "tokens"), "token").text);
}

static void print_summary(const json_t *summary, void (*print)(const char *format, ...))
{
    if (has_field(summary, "counts"))
        print("It holds %s.", counts_phrase(field(summary, "counts")).text);
    print("SHA-256: %s", text_field(summary, "sha256"));
}

struct download {
    struct output output;
    EVP_MD_CTX *digest;
};

static bool receive_backup(void *context, struct hr_span bytes)
{
    struct download *download = context;
    EVP_DigestUpdate(download->digest, bytes.data, bytes.size);
    return output_write(&download->output, bytes);
}

static struct phrase finish_digest(EVP_MD_CTX *digest)
{
    uint8_t hash[EVP_MAX_MD_SIZE];
    unsigned size = 0;
    EVP_DigestFinal_ex(digest, hash, &size);
    return hex_phrase(hash, size);
}

/* NULL, having said so, if the server sent other bytes than those that arrived. */
static json_t *check_arrival(struct download *download, const struct reply *reply)
{
    struct phrase sha256 = finish_digest(download->digest);
    if (!reply->backup) {
        advise(
            "The server is too old to name a SHA-256, so check this copy with 'hubring verify'.");
        return json_pack("{sIsssnsn}", "size", download->output.size, "sha256", sha256.text,
                         "format", "counts");
    }
    json_t *summary = json_loads(reply->backup, 0, NULL);
    if (field_is(summary, "sha256", sha256.text))
        return summary;
    json_decref(summary);
    complain("the backup was changed on its way: its SHA-256 is not the one that the server named");
    return NULL;
}

/* Gives its summary, once the file has its name. */
static json_t *download_backup(struct call *call, struct download *download)
{
    const struct request request = {.path = "/backup",
                                    .query = PAIRS(call_pair(call, "force")),
                                    .receive = receive_backup,
                                    .context = download};
    struct reply reply;
    json_auto_t *summary = NULL;
    download->digest = EVP_MD_CTX_new();
    EVP_DigestInit_ex(download->digest, EVP_sha256(), NULL);
    if (server_try(call->server, &request, &reply))
        summary = check_arrival(download, &reply);
    else if (!download->output.error)
        server_explain(call->server, &request, &reply);
    EVP_MD_CTX_free(download->digest);
    reply_free(&reply);

    if (summary || download->output.error)
        return output_finish(&download->output) ? json_incref(summary) : NULL;
    output_abandon(&download->output);
    return NULL;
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

static int run_backup(struct call *call)
{
    const char *path = call->operands[0];
    if (!check_json_has_room(call, path))
        return EXIT_USAGE;
    if (has_write_ahead_log(path))
        return complain("%s looks like a database in use: it has a -wal file beside it", path);
    struct download download;
    if (!output_open(&download.output, path, OUTPUT_PRIVATE | overwrite_flag(call)))
        return EXIT_FAILED;
    bool is_file = download.output.temporary != NULL; /* a pipe may be standard output */

    json_auto_t *summary = download_backup(call, &download);
    if (summary)
        json_object_set_new(summary, "path", json_text(path));
    if (call_wants_words(call, summary)) {
        if (is_file)
            say("Saved %s (%s).", path, size_phrase(download.output.size).text);
        print_summary(summary, is_file ? say : advise);
    }
    return status_of(summary);
}

const struct verb verb_backup = {
    .name = "backup",
    .operands = "PATH",
    .summary = "Save the whole library, with its history, as one file",
    .description = "It verifies the library first. Clients may go on writing. It prints the copy's "
                   "SHA-256 and counts, and keeps the file only if that is what the server sent. "
                   "Only its owner can read it. The PATH - is standard output.\n"
                   "To restore it, stop the server and run 'hubringd --restore PATH'.",
    .examples = "hubring backup library-$(date +%F).db",
    .options = OPTIONS({.name = "overwrite", .help = "replace a host file that exists"},
                       {.name = "force", .help = "copy it even if it is damaged"}),
    .reports = true,
    .run = run_backup,
};

static void print_verdict(const json_t *report)
{
    print_records(field(report, "flaws"), NULL,
                  COLUMNS({"DISK", .key = "name"}, {">REVISION", .key = "revision"},
                          {"FLAW", .key = "message"}));
    long long flaws = count_field(report, "flaws");
    say("Checked %s and %s: %s.", count_phrase(number_field(report, "disks"), "disk").text,
        count_phrase(number_field(report, "revisions"), "revision").text,
        flaws ? count_phrase(flaws, "flaw").text : "no flaws");
}

static int verify_file(struct call *call, const char *path, const char *sha256)
{
    int status;
    const char *const words[] = {DAEMON, "--verify", path, sha256 ? "--sha256" : NULL,
                                 sha256, NULL};
    json_auto_t *report = daemon_ask(words, &status);
    if (report)
        json_object_set_new(report, "path", json_text(path));
    if (call_wants_words(call, report)) {
        print_verdict(report);
        print_summary(report, say);
    }
    return status;
}

static int run_verify(struct call *call)
{
    if (call->count && !*call->operands[0])
        return call_misused(call, "the PATH is empty");
    if (call->count)
        return verify_file(call, call->operands[0], call_value(call, "sha256"));
    if (call_has(call, "sha256"))
        return call_misused(call, "--sha256 needs the PATH of a backup");
    json_auto_t *report = ASK(call->server, "POST", .path = "/verify");
    if (call_wants_words(call, report))
        print_verdict(report);
    return count_field(report, "flaws") ? EXIT_FAILED : status_of(report);
}

const struct verb verb_verify = {
    .name = "verify",
    .operands = "[PATH]",
    .summary = "Check the library or a backup, with all its history",
    .description = "With a PATH it checks that backup, with no server, and prints its SHA-256 and "
                   "counts. The file is only read.\n"
                   "The exit status is 1 if there are any flaws. These are flaws of the library's "
                   "storage; 'hubring check' finds those that a disk came with.",
    .examples = "hubring verify\nhubring verify library-2026-03-01.db",
    .options = OPTIONS({.name = "sha256",
                        .value = "HEX",
                        .help = "the SHA-256 that it must have; by default that in PATH.sha256"}),
    .reports = true,
    .run = run_verify,
};
