#include "firmware.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "input.h"
#include "print.h"
#include "uf2/uf2.h"

enum {
    LARGEST_UF2 = 4 * 1024 * 1024, /* that of a full flash */
};

const char *firmware_name(const char *drive)
{
    if (!drive || strcmp(drive, "dd20") == 0)
        return "hubring-bridge.uf2";
    return strcmp(drive, "shugart") == 0 ? "hubring-shugart.uf2" : NULL;
}

/* It is beside the program in a build folder, and among the data once installed. */
static char *find_firmware(const char *name)
{
    static const char *const folders[] = {"", DATA_FROM_PROGRAMS "/hubring/"};
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0)
        program[0] = '\0';
    int length = (int)(base_name(program) - program);
    for (size_t i = 0; length > 0 && i < HR_COUNT(folders); i++) {
        char *path = format_text("%.*s%s%s", length, program, folders[i], name);
        if (access(path, F_OK) == 0)
            return path;
        free(path);
    }
    complain("cannot find %s", name);
    advise("Build it with ./run firmware, or name it with --firmware PATH.");
    return NULL;
}

static bool check_firmware(const char *path, struct hr_span uf2)
{
    struct bridge_settings settings;
    size_t page = uf2_find_page(uf2, SETTINGS_ADDRESS);
    if (!uf2_is_whole(uf2))
        complain("%s is not a whole UF2 file for the RP2040", path);
    else if (!page || !bridge_settings_read(hr_span_at(uf2, page, SETTINGS_SIZE), &settings))
        complain("%s is not the bridge's firmware, or is newer than this command", path);
    else
        return true;
    return false;
}

bool firmware_read(const char *path, const char *name, struct hr_writer *uf2)
{
    char *chosen = path ? copy_text(path) : find_firmware(name);
    bool good =
        chosen && read_file(chosen, LARGEST_UF2, uf2) && check_firmware(chosen, hr_written(uf2));
    free(chosen);
    return good;
}

bool firmware_configure(struct hr_writer *uf2, const struct bridge_settings *settings)
{
    if (bridge_settings_write(uf2->data + uf2_find_page(hr_written(uf2), SETTINGS_ADDRESS),
                              settings))
        return true;
    if (settings->server_name.size)
        complain(
            "the two names and the token are too long: a bridge holds %d bytes of them together",
            SETTINGS_TEXT_SIZE - SETTINGS_BY_NAME_SIZE);
    else
        complain("the name and the token are too long: a bridge holds %d bytes of both together",
                 SETTINGS_TEXT_SIZE);
    return false;
}
