#include "export_tree.h"

#include <errno.h>
#include <openssl/sha.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "download.h"
#include "filter.h"
#include "item_reader.h"
#include "output.h"

struct saved_tree {
    struct downloads downloads;
    const char *root;
    struct hr_writer manifest;
    long long disk; /* whose image `reply` has */
    struct reply reply;
    bool fetched;
};

/* FAT, and shares of Windows and macOS. They refuse some characters too. */
static bool ignores_case(const char *folder)
{
    char *probe = format_text("%s/.hubring-XXXXXX", folder);
    int descriptor = mkstemp(probe);
    bool ignores = true;
    if (descriptor >= 0) {
        char *other = copy_text(probe);
        strrchr(other, '.')[1] = 'H';
        ignores = access(other, F_OK) == 0;
        free(other);
        close(descriptor);
        unlink(probe);
    }
    free(probe);
    return ignores;
}

/* The server's paths are clean, but it may be a stranger's. */
static bool stays_inside(const char *path)
{
    for (const char *part = path;; part++) {
        size_t length = strcspn(part, "/\n\r");
        if (length <= strlen("..") && strspn(part, ".") == length)
            return false;
        part += length;
        if (*part != '/')
            return !*part;
    }
}

/* Makes the folders below the root. A link among them could lead anywhere, and is refused. */
static bool prepare_path(char *path, size_t root_length)
{
    for (char *end = path + root_length; *end;) {
        end += 1 + strcspn(end + 1, "/");
        char kept = *end;
        *end = '\0';
        struct stat status;
        bool exists = lstat(path, &status) == 0, good = true;
        if (exists && !(kept ? S_ISDIR(status.st_mode) : S_ISREG(status.st_mode)))
            good = !complain("%s is in the way: it is no plain %s", path, kept ? "folder" : "file");
        else if (!exists && kept && mkdir(path, ACCESSPERMS) != 0)
            good = !complain("cannot make %s: %s", path, strerror(errno));
        *end = kept;
        if (!good)
            return false;
    }
    return true;
}

/* NULL, having said why, if it cannot be written to. The caller frees it. */
static char *path_below(const struct saved_tree *tree, const char *relative)
{
    if (!stays_inside(relative)) {
        complain("the server named the path '%s', which is not inside %s", relative, tree->root);
        return NULL;
    }
    char *path = join_path(tree->root, relative);
    if (prepare_path(path, strlen(path) - strlen(relative) - 1))
        return path;
    free(path);
    return NULL;
}

/* As sha256sum writes it, which marks a line whose name has escapes. */
static void add_to_manifest(struct hr_writer *manifest, const char *path, struct hr_span bytes)
{
    uint8_t hash[SHA256_DIGEST_LENGTH];
    SHA256(bytes.data, bytes.size, hash);
    hr_put_span(manifest, hr_span_of_text(strchr(path, '\\') ? "\\" : ""));
    hr_put_span(manifest, hr_span_of_text(hex_phrase(hash, sizeof hash).text));
    hr_put_span(manifest, hr_span_of_text(is_standard_stream(path) ? "  ./" : "  "));
    for (; *path; path++)
        hr_put_fill(manifest, (uint8_t)*path, *path == '\\' ? 2 : 1);
    hr_put_u8(manifest, '\n');
}

/* A disk's paths come together, so its image is fetched once. */
static void fetch(struct saved_tree *tree, const struct wanted_disk *file)
{
    struct call *call = tree->downloads.call;
    if (tree->disk == file->id)
        return;
    reply_free(&tree->reply);
    tree->disk = file->id;
    json_auto_t *disk = json_pack("{sI}", "id", (json_int_t)tree->disk);
    const struct request request = {
        .disk = disk,
        .path = "/image",
        .query = PAIRS(call_pair(call, "format"), call_pair(call, "for"), call_pair(call, "force")),
    };
    tree->fetched = downloads_request(&tree->downloads, file->name, &request, &tree->reply);
}

static void save(struct saved_tree *tree, const struct wanted_disk *file)
{
    const char *name = file->name, *relative = file->path;
    fetch(tree, file);
    char *path = tree->fetched ? path_below(tree, relative) : NULL;
    if (!tree->fetched)
        downloads_note_failure(&tree->downloads, name, tree->reply.message);
    else if (!path)
        downloads_note_failure(&tree->downloads, name, phrase_of("cannot write %s", relative).text);
    else if (downloads_save_as(&tree->downloads, name, path, &tree->reply))
        add_to_manifest(&tree->manifest, relative, hr_written(&tree->reply.body));
    free(path);
}

/* True if the manifest at that path says nothing that the new one does not, as after a retry. */
static bool is_superseded(const char *path, struct hr_span manifest)
{
    struct stat status;
    struct hr_writer old = growing_writer();
    bool outdone = stat(path, &status) == 0 && (size_t)status.st_size <= manifest.size &&
                   read_file(path, manifest.size, &old);
    for (size_t at = 0, from = 0; outdone && at < old.size;) {
        const uint8_t *end = memchr(old.data + at, '\n', old.size - at);
        size_t length = end ? (size_t)(end - old.data) + 1 - at : 0;
        const uint8_t *found =
            end ? memmem(manifest.data + from, manifest.size - from, old.data + at, length) : NULL;
        outdone = found != NULL;
        from = found ? (size_t)(found - manifest.data) + length : 0;
        at += length;
    }
    free(old.data);
    return outdone;
}

static bool save_manifest(const struct saved_tree *tree, const char *relative)
{
    struct hr_span manifest = hr_written(&tree->manifest);
    char *path = path_below(tree, relative);
    bool saved =
        path && write_file(path, manifest,
                           is_superseded(path, manifest) ? OUTPUT_OVERWRITE
                                                         : overwrite_flag(tree->downloads.call));
    free(path);
    return saved;
}

static void add_wanted(void *files, json_t *file)
{
    wanted_disks_add(files, number_field(file, "disk"), file);
}

/* Gives the rest of the plan, or NULL having said why. */
static json_t *ask_for_paths(struct call *call, bool portable, struct wanted_disks *files)
{
    const struct request request = {
        .path = "/export/paths",
        .query = PAIRS(call_pair(call, "folders"), {"portable", portable ? "true" : NULL},
                       call_pair(call, "format"), call_pair(call, "for"), FILTER_PAIRS(call))};
    struct reply reply;
    json_t *plan = read_items(call->server, request, "files", add_wanted, files, &reply);
    if (!plan)
        server_explain(call->server, &request, &reply);
    reply_free(&reply);
    return plan;
}

int export_tree(struct call *call)
{
    struct saved_tree tree = {.root = call_value(call, "output"), .manifest = growing_writer()};
    if (!make_folders(tree.root, ACCESSPERMS))
        return EXIT_FAILED;
    bool portable = !call_has(call, "folders") || ignores_case(tree.root);
    struct wanted_disks files = {0};
    json_auto_t *plan = ask_for_paths(call, portable, &files);
    bool begun = plan && downloads_begin(&tree.downloads, call, files.count);
    for (size_t i = 0; begun && i < files.count && !tree.downloads.stopped; i++)
        save(&tree, &files.items[i]);
    wanted_disks_free(&files);
    if (!begun)
        return EXIT_FAILED;

    reply_free(&tree.reply);
    bool listed = !tree.manifest.size || save_manifest(&tree, text_field(plan, "manifest"));
    free(tree.manifest.data);
    int status = downloads_end(&tree.downloads, "image");
    return listed ? status : EXIT_FAILED;
}
