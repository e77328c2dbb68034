-- A member is the name of a token. It is empty where the server asked for none.

ALTER TABLE disks ADD COLUMN owner  TEXT NOT NULL DEFAULT '';     -- a member
ALTER TABLE disks ADD COLUMN access TEXT NOT NULL DEFAULT 'open'; -- or 'read-only' or 'hidden'
CREATE INDEX disks_by_owner ON disks (owner, binned);
CREATE INDEX disks_hidden ON disks (id, owner) WHERE access = 'hidden';

ALTER TABLE episodes ADD COLUMN member TEXT NOT NULL DEFAULT '';
CREATE INDEX episodes_by_time ON episodes (started);
CREATE INDEX episodes_by_member ON episodes (member, started) WHERE member != '';

ALTER TABLE drives ADD COLUMN evicted_member TEXT NOT NULL DEFAULT ''; -- whose bridge that was

ALTER TABLE tokens ADD COLUMN used    INTEGER NOT NULL DEFAULT 0; -- 0 for never
ALTER TABLE tokens ADD COLUMN expires INTEGER NOT NULL DEFAULT 0; -- 0 for never

-- What was done or refused, other than episodes. A row outlives its disk and its member's token.
CREATE TABLE activity (
    id        INTEGER PRIMARY KEY,
    time      INTEGER NOT NULL,
    kind      TEXT NOT NULL,
    client    TEXT NOT NULL,
    member    TEXT NOT NULL,
    disk      INTEGER NOT NULL,    -- or 0
    disk_name TEXT NOT NULL,       -- at the time
    summary   TEXT NOT NULL,
    count     INTEGER NOT NULL,    -- of the like refusals that the row stands for
    seen_by   TEXT                 -- besides admins: a member, nobody (''), or all who see the disk
);
CREATE INDEX activity_by_time ON activity (time);
CREATE INDEX activity_by_member ON activity (member, time);
CREATE INDEX activity_by_disk ON activity (disk) WHERE disk != 0;
CREATE INDEX activity_refusals ON activity (member, time) WHERE kind = 'refusal';

ALTER TABLE epochs ADD COLUMN running INTEGER NOT NULL DEFAULT 0; -- its daemon has not stopped

-- The index of names merges some hundred of its pages in one go, while every writer waits.
INSERT INTO names (names, rank) VALUES ('pgsz', 500);
