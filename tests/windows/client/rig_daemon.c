/*
 * A Windows program cannot control a Linux one, so client.test.js does it. Each request is a line
 * on standard output, of "rig" and words parted by tabs. The answer is the daemon's port.
 */
#include <stdio.h>

#include "rig.h"

static unsigned ask(const char *request, const char *const *words)
{
    printf("rig\t%s", request);
    for (; words && *words; words++)
        printf("\t%s", *words);
    putchar('\n');
    fflush(stdout);
    char answer[sizeof "65535\n"];
    assert_non_null(fgets(answer, sizeof answer, stdin));
    return (unsigned)strtoul(answer, NULL, 10);
}

void rig_create(struct rig *rig)
{
    rig->port = ask("create", NULL);
}

void rig_destroy(struct rig *rig)
{
    rig->port = ask("destroy", NULL);
}

void rig_start(struct rig *rig)
{
    rig->port = ask("start", NULL);
}

void rig_kill(struct rig *rig)
{
    rig->port = ask("kill", NULL);
}

void rig_pause(struct rig *rig)
{
    rig->port = ask("pause", NULL);
}

void rig_resume(struct rig *rig)
{
    rig->port = ask("resume", NULL);
}

void rig_remove_library(struct rig *rig)
{
    rig->port = ask("removeLibrary", NULL);
}

void rig_command(const struct rig *rig, const char *const *words)
{
    assert_int_equal(ask("command", words), rig->port);
}
