#include <errno.h>
#include <locale.h>
#include <string.h>

#include "call.h"
#include "help.h"
#include "private_server.h"

static int run_with(struct call *call, struct settings settings)
{
    call->server = server_new(settings);
    int status = call->verb->run(call);
    server_free(call->server);
    return status;
}

static int run_on_image(struct call *call)
{
    struct settings settings = {0};
    struct private_server server;
    int status = EXIT_FAILED;
    if (private_server_start(&server, &settings))
        status = run_with(call, settings);
    else
        settings_free(&settings);
    private_server_stop(&server);
    return status;
}

static int run_verb(struct call *call)
{
    const char *image = call_value(call, "image");
    if (image) { /* it takes the place of the first operand, the disk */
        memmove(call->operands + 1, call->operands, call->count++ * sizeof *call->operands);
        call->operands[0] = (char *)image;
        call->before_dashes++;
    }
    if (call_check_usage(call) != EXIT_OK)
        return EXIT_USAGE;
    return image ? run_on_image(call) : run_with(call, call_settings(call));
}

static int dispatch(struct call *call)
{
    if (call_has(call, "version")) {
        say("hubring %s", HUBRING_VERSION);
        return EXIT_OK;
    }
    if (!call->verb) {
        bool asked = call_has(call, "help");
        help_overview(asked ? stdout : stderr);
        return asked ? EXIT_OK : EXIT_USAGE;
    }
    if (call_has(call, "help")) {
        help_verb(stdout, call->verb);
        return EXIT_OK;
    }
    return run_verb(call);
}

int main(int argc, char **argv)
{
    /* Names are UTF-8 whatever the user's locale. */
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");

    if (argc > 1 && strcmp(argv[1], "help") == 0)
        argv[1] = "--help";

    struct call call = {0};
    int status = call_parse(&call, argv + (argc > 0));
    if (status == EXIT_OK)
        status = dispatch(&call);
    call_free(&call);

    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_OK)
        status = complain("cannot write to standard output: %s", strerror(errno));
    return status;
}
