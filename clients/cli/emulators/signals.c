#include "signals.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "print.h"

enum {
    USUAL_TIMEOUT_MS = 10000,
    STOPPING_TIMEOUT_MS = 4000,
    INTERRUPTED_TIMEOUT_MS = 500,
};

static const int stop_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
static bool stopping;

int signals_catch(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    for (size_t i = 0; i < HR_COUNT(stop_signals); i++)
        sigaddset(&set, stop_signals[i]);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler == SIG_IGN)
        sigdelset(&set, SIGHUP); /* under nohup: a blocked signal would come all the same */
    signal(SIGCHLD, SIG_DFL);    /* if it is ignored, no child's status can be had */
    int signals = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
    if (signals < 0)
        complain("cannot watch for signals: %s", strerror(errno));
    sigaddset(&set, SIGPIPE); /* nor may a closed standard error end the program */
    sigprocmask(SIG_BLOCK, &set, NULL);
    return signals;
}

bool signals_take(int signals, pid_t child)
{
    bool stop = false;
    for (struct signalfd_siginfo signal; read(signals, &signal, sizeof signal) == sizeof signal;) {
        if (signal.ssi_signo == SIGCHLD)
            continue;
        stop = stopping = true;
        /* The terminal sends its Ctrl-C to the child by itself. */
        if (child && (signal.ssi_signo == SIGHUP || signal.ssi_code != SI_KERNEL))
            kill(child, (int)signal.ssi_signo);
    }
    return stop;
}

int server_timeout_ms(void)
{
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < HR_COUNT(stop_signals); i++)
        if (sigismember(&pending, stop_signals[i]))
            return INTERRUPTED_TIMEOUT_MS;
    return stopping ? STOPPING_TIMEOUT_MS : USUAL_TIMEOUT_MS;
}
