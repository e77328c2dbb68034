/* What the verbs that work on a disk's files share. */
#ifndef HUBRING_FILE_EDIT_H
#define HUBRING_FILE_EDIT_H

#include "common.h"

#define NO_FILE_HINT "'hubring dir' lists the files."
#define NO_FILE_AT_HINT \
    "'hubring dir' lists the files, and 'hubring log' the revisions that --at can reach."
#define FILE_EXISTS_HINT "--replace replaces it, and --name gives another name."

/* clang-format off */
#define IMAGE_OPTION \
    {.name = "image", .value = "PATH", .help = "this image file in place of DISK, with no server", \
     .not_with = "server bin at"}
#define ATTRIBUTE_OPTIONS                                                                          \
    {.name = "type", .value = "TYPE", .help = "the file's type, such as B or 'DIS/VAR 80'"},       \
    {.name = "start", .value = "ADDRESS", .help = "its load address: 9000h, 0x9000 or decimal"},   \
    {.name = "protected", .value = "on|off", .help = "protect it, where its DOS can"},             \
    {.name = "hidden", .value = "on|off", .help = "hide it, where its DOS can"}
#define ATTRIBUTE_PAIRS(call) \
    call_pair(call, "type"), call_pair(call, "start"), call_pair(call, "protected"), \
    call_pair(call, "hidden")
/* clang-format on */

/* The server decides what a pattern matches. */
bool has_wildcards(const char *name);

/* As ASK_DISK, for a request that changes the disk. With --image, the file is then saved. */
json_t *ask_edit(struct call *call, struct request request);
#define ASK_EDIT(call, ...) ask_edit(call, (struct request){__VA_ARGS__})

/* " (revision 2)", or nothing for an image file. */
struct phrase revision_phrase(const struct call *call, const json_t *outcome);
/* Tells of each file as "`did` HELLO `where` work", with its warning. Gives the exit status. */
int report_edit(struct call *call, const json_t *outcome, const char *did, const char *where);

#endif
