/* read_sector PORT DISK: prints the disk's first sector. */
#include <hubring.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    struct hubring *client = hubring_new("example");
    struct hubring_disk *disk;
    struct hubring_sector sector;
    return argc != 3 || hubring_connect(client, "127.0.0.1", (uint16_t)strtol(argv[1], NULL, 10)) ||
           hubring_open(client, argv[2], HUBRING_READ, &disk) ||
           hubring_read(disk, (struct hubring_address){0}, &sector) ||
           fwrite(sector.data, sector.size, 1, stdout) != 1;
}
