/* The mount's `last_seen` is {process or machine: {disk whose file it opens: {"disk",
 * "revision"}}}. */
#include "last_seen.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "copy_file.h"

enum {
    DECIMAL = 10,
};

pid_t caller_of(fuse_req_t request)
{
    static const char key[] = "Tgid:";
    pid_t thread = fuse_req_ctx(request)->pid, process = 0;
    FILE *status = fopen(phrase_of("/proc/%d/status", thread).text, "re");
    if (!status)
        return thread;
    struct phrase line;
    while (!process && fgets(line.text, sizeof line.text, status))
        if (strncmp(line.text, key, strlen(key)) == 0)
            process = (pid_t)strtol(line.text + strlen(key), NULL, DECIMAL);
    (void)fclose(status);
    return process;
}

static void forget_ended_processes(json_t *last_seen)
{
    const char *process;
    const json_t *disks;
    void *next;
    json_object_foreach_safe(last_seen, next, process,
                             disks) if (kill((pid_t)strtol(process, NULL, DECIMAL), 0) != 0 &&
                                        errno == ESRCH) json_object_del(last_seen, process);
}

static struct phrase program_of(const struct mount *mount, pid_t process)
{
    return mount->relay ? mount->relay->machine_of(mount->relay, process)
                        : phrase_of("%d", process);
}

static json_t *disks_of(const struct mount *mount, pid_t process)
{
    return field(mount->last_seen, program_of(mount, process).text);
}

static struct phrase key_of(const struct node *node)
{
    return phrase_of("%lld", number_field(node_disk(node), "id"));
}

static void note(struct mount *mount, const struct node *node, pid_t process, long long number,
                 long long revision)
{
    if (!process || !node->record)
        return;
    struct phrase program = program_of(mount, process);
    if (!has_field(mount->last_seen, program.text)) {
        if (!mount->relay)
            forget_ended_processes(mount->last_seen);
        json_object_set_new(mount->last_seen, program.text, json_object());
    }
    json_object_set_new(field(mount->last_seen, program.text), key_of(node).text,
                        json_pack("{sI sI}", "disk", number, "revision", revision));
}

void last_seen_note_read(struct mount *mount, const struct node *node, pid_t process,
                         bool from_file)
{
    const struct copy *copy = from_file ? node->copy : NULL;
    if (!copy || !copy->diverged)
        note(mount, node, process, number_field(node_disk(node), "id"),
             copy ? copy->revision : node->image.revision);
}

void last_seen_note_sent(struct mount *mount, const struct node *node)
{
    note(mount, node, node->author, copy_number(node->copy), node->copy->revision);
}

/* True only if the log reaches back to that revision, and shows no rollback after it. */
static bool has_only_grown(struct mount *mount, const struct node *node, long long since)
{
    json_auto_t *log = SESSION_ASK(&mount->session, .disk = node_disk(node), .path = "/log");
    const json_t *episode;
    foreach (episode, field(log, "episodes")) {
        if (number_field(episode, "last") > since && field_is(episode, "kind", "rollback"))
            return false;
        if (number_field(episode, "first") <= since)
            return true;
    }
    return false;
}

int last_seen_before_write(struct mount *mount, struct node *node, pid_t process)
{
    struct copy *copy = node->copy;
    if (!copy || copy->diverged || (node->author && copy->state != COPY_SENT))
        return 0;
    node->author = process;
    const json_t *seen = field(disks_of(mount, process), key_of(node).text);
    if (!seen || copy->state != COPY_SENT)
        return 0;
    /* With another number, its writes have gone to a new disk before. */
    long long number = number_field(seen, "disk"), revision = number_field(seen, "revision");
    if (number == copy_number(copy) &&
        (revision >= node->taken_at || has_only_grown(mount, node, revision))) {
        note(mount, node, process, number, copy->revision);
        return 0;
    }
    if (!session_is_online(&mount->session))
        return copy_set_must_fork(copy) ? 0 : EIO; /* the file that it knew cannot be had */
    return copy_go_back(copy, number, revision) ? 0 : EIO;
}
