#include "announce.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "mdns.h"
#include "options.h"
#include "print.h"

/* Not posix_spawn: wsdd must end even if hubring is killed. */
static pid_t start_wsdd(const struct endpoint *endpoint)
{
    char *words[] = {"wsdd", "--shortlog", "--interface", (char *)endpoint->address, NULL};
    if (endpoint_is_wildcard(endpoint))
        words[2] = NULL;
    pid_t parent = getpid(), child = fork();
    if (child != 0)
        return child < 0 ? 0 : child;

    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setpgid(0, 0); /* Ctrl-C is for hubring alone */
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && getppid() == parent) {
        execvp(words[0], words);
        execv("/usr/sbin/wsdd", words);
    }
    _exit(EXIT_FAILED);
}

static void report(const char *line)
{
    advise("The share is %s.", line);
}

struct share_announcement announce_share(const struct endpoint *endpoint)
{
    struct share_announcement announcement = {0};
    if (endpoint_is_loopback(endpoint))
        return announcement;
    if (endpoint->port == SMB_PORT) /* wsdd cannot name another */
        announcement.wsdd = start_wsdd(endpoint);
    const unsigned ports[MDNS_SERVICES] = {[MDNS_SHARE] = endpoint->port};
    announcement.mdns = mdns_announce(endpoint->address, ports, report);
    return announcement;
}

void withdraw_share(struct share_announcement *announcement)
{
    mdns_withdraw(announcement->mdns);
    if (announcement->wsdd) {
        kill(announcement->wsdd, SIGTERM);
        waitpid(announcement->wsdd, NULL, 0);
    }
    *announcement = (struct share_announcement){0};
}
