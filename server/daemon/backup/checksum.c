#include "checksum.h"

#include <string.h>

#include "files.h"
#include "path.h"
#include "text.h"

enum status checksum_save(const char *backup, const char *sha256, struct error *error)
{
    struct path path = path_of("%s" CHECKSUM_SUFFIX, backup);
    if (!save_line(path.text, path_of("%s  %s", sha256, path_file_name(backup)).text))
        return file_failure(error, "write", path.text);
    return STATUS_OK;
}

enum status checksum_expected(const struct options *options, char sha256[HASH_TEXT_SIZE],
                              struct error *error)
{
    struct path path = path_of("%s" CHECKSUM_SUFFIX, options->backup);
    text_copy(sha256, HASH_TEXT_SIZE, hr_span_of_text(options->sha256 ? options->sha256 : ""));
    if (*sha256 || !path_exists(path.text))
        return STATUS_OK;
    if (load_line(path.text, sha256, HASH_TEXT_SIZE) && is_hash_text(sha256))
        return STATUS_OK;
    return FAIL(error, STATUS_BAD_REQUEST,
                "cannot read a SHA-256 from %s: remove it, or give one with --sha256", path.text);
}
