#include "progress.h"

#include "print.h"

enum {
    BAR_WIDTH = 24,
    PERCENT = 100,
};

/* Spaces do the erasing, so that any terminal will do. The last column would wrap. */
static void draw(struct phrase line)
{
    size_t width = terminal_width(stderr);
    if (!width)
        return;
    make_printable(line.text);
    cut_to_width(line.text, width - 1);
    fflush(stdout);
    fprintf(stderr, "\r%s%*s\r", line.text, (int)(width - 1 - text_width(line.text)), "");
}

void progress_show(double done, const char *label)
{
    done = done < 0 ? 0 : done > 1 ? 1 : done;
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < (int)(done * BAR_WIDTH) ? '#' : '-';
    draw(phrase_of("[%s] %3d%% %s", bar, (int)(done * PERCENT), label));
}

void progress_clear(void)
{
    draw((struct phrase){""});
}
