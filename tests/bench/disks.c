#include "disks.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>
#include <string.h>

enum {
    FILES = 9,
    FILE_SIZE = 126,
    LOAD_ADDRESS = 0x8000,
    MAP_SECTOR = 15,
};

void make_disk(unsigned number, uint8_t image[LASER_IMAGE_SIZE])
{
    memset(image, 0, LASER_IMAGE_SIZE);
    struct hr_writer directory = hr_writer_at(image, LASER_IMAGE_SIZE, 0);
    uint64_t random = number;
    for (unsigned file = 0; file < FILES; file++) {
        char entry[32];
        snprintf(entry, sizeof entry, "B:%c%07u", 'A' + file, number);
        hr_put_span(&directory, hr_span_of_text(file ? entry : "B:STARTUP "));
        hr_put_u8(&directory, 1);
        hr_put_u8(&directory, (uint8_t)file);
        hr_put_u16(&directory, LOAD_ADDRESS);
        hr_put_u16(&directory, LOAD_ADDRESS + FILE_SIZE);
        if (file < FILES - 1 || number % FAULTY_EVERY)
            image[MAP_SECTOR * HR_LASER_DATA_SIZE + file / 8] |= (uint8_t)(1U << file % 8);
        for (unsigned i = 0; i < FILE_SIZE; i++)
            image[(HR_LASER_SECTORS + file) * HR_LASER_DATA_SIZE + i] =
                (uint8_t)next_random(&random);
    }
    snprintf((char *)image + (size_t)HR_LASER_SECTORS * HR_LASER_DATA_SIZE, FILE_SIZE,
             "HIGH SCORE %07u", number);
}

void add_disks(struct server *server, unsigned first, unsigned last)
{
    for (unsigned number = first; number <= last; number++) {
        uint8_t image[LASER_IMAGE_SIZE];
        char path[64];
        make_disk(number, image);
        snprintf(path, sizeof path, "/imports?name=disk%u", number);
        server_call(server, "POST", path, hr_span_of(image, sizeof image));
    }
}

static la_ssize_t append(struct archive *archive, void *zip, const void *data, size_t size)
{
    (void)archive;
    hr_put_span(zip, hr_span_of(data, size));
    return (la_ssize_t)size;
}

struct hr_writer zip_of_disks(unsigned first, unsigned last, unsigned folders)
{
    struct hr_writer zip = buffer_new();
    struct archive *archive = archive_write_new();
    struct archive_entry *entry = archive_entry_new();
    archive_write_set_format_zip(archive);
    archive_write_open(archive, &zip, NULL, append, NULL);
    for (unsigned number = first; number <= last; number++) {
        uint8_t image[LASER_IMAGE_SIZE];
        char name[32];
        make_disk(number, image);
        int length = folders ? snprintf(name, sizeof name, "box%u/", number % folders) : 0;
        snprintf(name + length, sizeof name - (size_t)length, "disk%u.dsk", number);
        archive_entry_set_pathname(entry, name);
        archive_entry_set_size(entry, sizeof image);
        archive_entry_set_mode(entry, AE_IFREG | 0644);
        if (archive_write_header(archive, entry) != ARCHIVE_OK ||
            archive_write_data(archive, image, sizeof image) < 0)
            die("cannot make an archive: %s", archive_error_string(archive));
    }
    archive_entry_free(entry);
    archive_write_free(archive);
    return zip;
}

static void put_random(struct hr_writer *out, size_t size, uint8_t avoided)
{
    static uint64_t state = 1;
    while (size--) {
        uint8_t byte = (uint8_t)next_random(&state);
        hr_put_u8(out, byte == avoided ? 0 : byte);
    }
}

struct hr_writer random_image(uint8_t size_code, size_t size)
{
    enum {
        TRACKS = 160,
        SECTORS = 18,
        MFM = 5,
        END_OF_COMMENT = 0x1A,
    };
    size_t sector = 128U << size_code, tracks = TRACKS * (5 + SECTORS * (2 + sector));
    struct hr_writer file = buffer_new();
    hr_put_span(&file, hr_span_of_text("IMD "));
    if (size > file.size + tracks)
        put_random(&file, size - file.size - tracks - 1, END_OF_COMMENT);
    hr_put_u8(&file, END_OF_COMMENT);
    for (uint8_t track = 0; track < (uint8_t)TRACKS; track++) {
        hr_put_span(&file,
                    hr_span_of((uint8_t[]){MFM, track / 2, track % 2, SECTORS, size_code}, 5));
        for (uint8_t r = 1; r <= (uint8_t)SECTORS; r++)
            hr_put_u8(&file, r);
        for (unsigned i = 0; i < SECTORS; i++) {
            hr_put_u8(&file, 1); /* its data follows */
            put_random(&file, sector, 0);
        }
    }
    return file;
}

void write_file(const char *path, struct hr_span bytes)
{
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes.data, bytes.size, 1, file) != 1 || fclose(file) != 0)
        die("cannot write %s", path);
}
