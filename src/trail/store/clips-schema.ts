export const CLIPS_SCHEMA = `
  -- The content comes last, so that reading the other columns never walks through a large clip.
  CREATE TABLE clips (
    id INTEGER PRIMARY KEY,
    unit INTEGER NOT NULL,
    type TEXT NOT NULL,
    size INTEGER NOT NULL,
    hash BLOB NOT NULL,
    loose_hash BLOB NOT NULL,      -- the same, ignoring case
    pinned INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    position INTEGER NOT NULL,     -- the order key, in epoch ms: when it last came to the top
    origin TEXT,                   -- JSON
    head BLOB,                     -- the start of a long text, for lists
    text TEXT,                     -- what a search sees
    bytes BLOB
  );
  CREATE INDEX clips_by_position ON clips (position);
  CREATE INDEX clips_by_unit ON clips (unit, position);
  CREATE INDEX clips_by_pin ON clips (unit, pinned, position);
  CREATE INDEX clips_by_hash ON clips (loose_hash, unit, position);

  -- A row for each clipboard that has been used. Triggers keep its totals, so nothing counts clips.
  CREATE TABLE units (
    unit INTEGER PRIMARY KEY,
    items INTEGER NOT NULL DEFAULT 0,
    size INTEGER NOT NULL DEFAULT 0,
    revision INTEGER NOT NULL DEFAULT 0,        -- rises with every change to its clips
    current INTEGER,                            -- the clip that is on the clipboard
    selected INTEGER,
    history_locks INTEGER NOT NULL DEFAULT 0,
    view_locks INTEGER NOT NULL DEFAULT 0,
    skipped TEXT,                               -- why the last copy was not kept
    recent_copies TEXT                          -- JSON: which sources have seen which copy
  );
  CREATE TRIGGER clip_added AFTER INSERT ON clips BEGIN
    INSERT OR IGNORE INTO units (unit) VALUES (new.unit);
    UPDATE units SET items = items + 1, size = size + new.size, revision = revision + 1
    WHERE unit = new.unit;
  END;
  CREATE TRIGGER clip_changed AFTER UPDATE ON clips BEGIN
    UPDATE units SET revision = revision + 1 WHERE unit = new.unit;
  END;
  CREATE TRIGGER clip_deleted AFTER DELETE ON clips BEGIN
    UPDATE units SET items = items - 1, size = size - old.size, revision = revision + 1,
      current = nullif(current, old.id), selected = nullif(selected, old.id)
    WHERE unit = old.unit;
  END;`;
