#include "image_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"
#include "print.h"

enum {
    LARGEST_IMAGE = 64 * 1024 * 1024 /* the server has the real limit */
};

static json_t *only_disk(const json_t *results, const char *path)
{
    const json_t *result = json_array_get(results, 0);
    if (json_array_size(results) != 1) {
        complain("%s holds %zu files: unpack the image that you mean", path,
                 json_array_size(results));
        return NULL;
    }
    if (!field_is(result, "result", "imported")) {
        complain("%s: %s", path, text_field(result, "message"));
        return NULL;
    }
    if (has_field(result, "warning"))
        complain("warning: %s: %s", path, text_field(result, "warning"));
    json_t *disk = json_incref(field(result, "disk"));
    json_object_set_new(disk, "name", json_text(path));
    return disk;
}

json_t *image_file_read(struct server *server, const char *path)
{
    struct input input;
    if (!input_open(&input, path))
        return NULL;
    json_auto_t *import = ASK(server, "POST", .path = "/imports", .upload = &input,
                              .query = PAIRS({"filename", printable_name(path).text}));
    input_close(&input);
    return import ? only_disk(field(import, "results"), path) : NULL;
}

/* The lock is the folder's, since the file itself is replaced. Some file systems have no locks. */
void image_file_lock(struct image_file *image, const char *path)
{
    char *real = realpath(path, NULL);
    char *folder = path_beside(real ? real : path, ".");
    *image = (struct image_file){path, open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC),
                                 growing_writer()};
    while (image->folder >= 0 && flock(image->folder, LOCK_EX) != 0 && errno == EINTR)
        continue;
    free(folder);
    free(real);
}

/* The caller frees the reply, whose body is the image. */
static bool export_image(struct server *server, const json_t *disk, struct reply *reply)
{
    return server_send(server, &(struct request){.disk = disk, .path = "/image"}, reply);
}

/* What was unpacked on the way in would come back without its packing. */
static bool comes_back_the_same(const struct image_file *image, struct server *server,
                                const json_t *disk)
{
    struct reply reply;
    bool exported = export_image(server, disk, &reply);
    bool same = exported && hr_span_equal(hr_written(&reply.body), hr_written(&image->original));
    if (exported && !same)
        complain("%s is packed, and cannot be changed in place: unpack it first", image->path);
    reply_free(&reply);
    return same;
}

json_t *image_file_edit(struct image_file *image, struct server *server, const char *path)
{
    struct stat status;
    if (is_standard_stream(path) || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))) {
        complain("%s is not a plain file, and cannot be changed in place", path);
        return NULL;
    }
    image_file_lock(image, path);
    if (!read_file(path, LARGEST_IMAGE, &image->original))
        return NULL;
    json_auto_t *disk = image_file_read(server, path);
    return disk && comes_back_the_same(image, server, disk) ? json_incref(disk) : NULL;
}

/* An emulator takes no lock. */
static bool is_as_it_was(const struct image_file *image)
{
    struct hr_writer now = growing_writer();
    bool read = read_file(image->path, LARGEST_IMAGE, &now);
    bool same = read && hr_span_equal(hr_written(&now), hr_written(&image->original));
    if (read && !same)
        complain("another program changed %s meanwhile: try again", image->path);
    free(now.data);
    return same;
}

bool image_file_save(struct image_file *image, struct server *server, const json_t *disk)
{
    struct reply reply;
    bool saved = export_image(server, disk, &reply) &&
                 (!image->original.size || is_as_it_was(image)) &&
                 write_file(image->path, hr_written(&reply.body), OUTPUT_OVERWRITE);
    if (!saved)
        advise("%s was left as it was.", image->path);
    reply_free(&reply);
    return saved;
}

void image_file_close(struct image_file *image)
{
    if (image->path && image->folder >= 0)
        close(image->folder);
    free(image->original.data);
}
