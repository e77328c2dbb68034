/*
 * What each program last saw of a disk. One that closes the file between writes still has tracks
 * and maps in memory. If it writes after a rollback without having read again, it gets back the
 * file that it knew, and that becomes a new disk.
 */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "mount.h"

enum {
    DECIMAL = 10,
};

/* FUSE names a thread, and a program may use any of its threads. 0 if it is unknown. */
static pid_t process_of(pid_t thread)
{
    static const char key[] = "Tgid:";
    FILE *status = fopen(phrase_of("/proc/%d/status", thread).text, "re");
    if (!status)
        return 0;
    struct phrase line;
    pid_t process = 0;
    while (!process && fgets(line.text, sizeof line.text, status))
        if (strncmp(line.text, key, strlen(key)) == 0)
            process = (pid_t)strtol(line.text + strlen(key), NULL, DECIMAL);
    (void)fclose(status);
    return process;
}

/* Also forgets the programs that have ended. */
static struct picture *find_picture(struct mount *mount, const struct node *node, pid_t process)
{
    for (struct picture **link = &mount->pictures; *link;) {
        struct picture *picture = *link;
        if (picture->process == process && picture->named == number_field(node->disk, "id"))
            return picture;
        if (kill(picture->process, 0) == 0 || errno != ESRCH) {
            link = &picture->next;
            continue;
        }
        *link = picture->next;
        free(picture);
    }
    return NULL;
}

static void set_picture(struct mount *mount, const struct node *node, pid_t process,
                        uint64_t number, uint64_t revision)
{
    if (!process || !node->disk)
        return;
    struct picture *picture = find_picture(mount, node, process);
    if (!picture) {
        picture = allocate(1, sizeof *picture);
        picture->next = mount->pictures;
        mount->pictures = picture;
    }
    *picture =
        (struct picture){picture->next, process, number_field(node->disk, "id"), number, revision};
}

void picture_note_read(struct mount *mount, const struct node *node, pid_t thread, bool from_file)
{
    const struct copy *copy = from_file ? node->copy : NULL;
    if (!copy || !copy->astray)
        set_picture(mount, node, process_of(thread), (uint64_t)number_field(node->disk, "id"),
                    copy ? copy->revision : node->view.revision);
}

void picture_note_sent(struct mount *mount, const struct node *node)
{
    set_picture(mount, node, node->author, node->copy->number, node->copy->revision);
}

/* True only if the log reaches back to that revision, and shows no rollback after it. */
static bool has_only_grown(struct mount *mount, const struct node *node, uint64_t since)
{
    struct request request = {.disk = node->disk, .path = "/log"};
    json_auto_t *log =
        session_is_online(&mount->session) ? ask_quietly(mount, &request, NULL) : NULL;
    const json_t *episodes = field(log, "episodes");
    for (size_t i = 0; i < json_array_size(episodes); i++) {
        const json_t *episode = json_array_get(episodes, i);
        if ((uint64_t)number_field(episode, "last") > since &&
            field_is(episode, "kind", "rollback"))
            return false;
        if ((uint64_t)number_field(episode, "first") <= since)
            return true;
    }
    return false;
}

static bool is_current(struct mount *mount, const struct node *node, const struct picture *picture)
{
    if (picture->number != node->copy->number)
        return false; /* its writes have gone to a new disk before */
    return picture->revision >= node->taken_at || has_only_grown(mount, node, picture->revision);
}

int picture_before_write(struct mount *mount, struct node *node, pid_t thread)
{
    struct copy *copy = node->copy;
    if (!copy || copy->astray || (node->author && copy->state != COPY_SENT))
        return 0;
    node->author = process_of(thread);
    struct picture *picture = find_picture(mount, node, node->author);
    if (!picture || copy->state != COPY_SENT)
        return 0;
    if (is_current(mount, node, picture)) {
        picture->revision = copy->revision;
        return 0;
    }
    if (!session_is_online(&mount->session))
        return copy_cut_off(copy) ? 0 : EIO; /* the file that it knew cannot be had */
    return copy_go_back(copy, picture->number, picture->revision) ? 0 : EIO;
}

void pictures_free(struct mount *mount)
{
    while (mount->pictures) {
        struct picture *picture = mount->pictures;
        mount->pictures = picture->next;
        free(picture);
    }
}
