
-- server/store/include/epochs.h explains this. The first row's id is the library's.
CREATE TABLE epochs (
    serial INTEGER PRIMARY KEY,
    id     INTEGER NOT NULL
);
INSERT INTO epochs (id) VALUES (random() | 1);

-- The KEEP that made a disk, so that the same one sent again makes no other.
ALTER TABLE disks ADD COLUMN keep_hash BLOB;
ALTER TABLE disks ADD COLUMN keep_connection INTEGER;
CREATE INDEX disks_by_keep ON disks (keep_hash) WHERE keep_hash IS NOT NULL;

-- Disks that are purged, and whose history is still being removed.
CREATE TABLE purges (
    disk INTEGER PRIMARY KEY
);
