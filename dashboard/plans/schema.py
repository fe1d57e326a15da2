"""The store's tables. Step n takes a store from schema version n - 1 to n.

A step that has been released never changes: add another.
"""

APPLICATION_ID = int.from_bytes(b"MBrd")

STEPS = [
    """
    CREATE TABLE secrets (name TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE plans (
        id TEXT PRIMARY KEY,
        problem TEXT NOT NULL,
        name TEXT NOT NULL DEFAULT '',
        origin TEXT NOT NULL DEFAULT '',
        used REAL NOT NULL,
        head INTEGER NOT NULL DEFAULT 0,
        form TEXT,
        collecting INTEGER NOT NULL DEFAULT 0,
        stamp INTEGER NOT NULL DEFAULT 0,
        publications INTEGER NOT NULL DEFAULT 0,
        publication TEXT
    );
    CREATE TABLE versions (
        plan TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
        number INTEGER NOT NULL,
        saved REAL NOT NULL,
        origin TEXT NOT NULL,
        change TEXT NOT NULL,
        published INTEGER NOT NULL DEFAULT 0,
        PRIMARY KEY (plan, number)
    );
    CREATE TABLE contents (
        plan TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
        digest TEXT NOT NULL,
        data BLOB NOT NULL,
        PRIMARY KEY (plan, digest)
    );
    CREATE TABLE parts (
        plan TEXT NOT NULL,
        version INTEGER NOT NULL,
        name TEXT NOT NULL,
        digest TEXT NOT NULL,
        PRIMARY KEY (plan, version, name),
        FOREIGN KEY (plan, version) REFERENCES versions ON DELETE CASCADE
    );
    CREATE TABLE people (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        plan TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
        name TEXT NOT NULL,
        folded TEXT NOT NULL,
        invited INTEGER NOT NULL,
        device TEXT,
        stamp INTEGER NOT NULL DEFAULT 0,
        answered REAL,
        answer TEXT,
        notice TEXT,
        feed BLOB,
        UNIQUE (plan, folded)
    );
    CREATE TABLE keys (
        key TEXT PRIMARY KEY,
        plan TEXT NOT NULL REFERENCES plans ON DELETE CASCADE,
        kind TEXT NOT NULL,
        person INTEGER REFERENCES people ON DELETE CASCADE
    );
    CREATE INDEX keys_of_plan ON keys (plan, kind, person);
    CREATE INDEX keys_of_person ON keys (person);
    CREATE TABLE listings (
        browser TEXT NOT NULL,
        key TEXT NOT NULL REFERENCES keys ON DELETE CASCADE,
        PRIMARY KEY (browser, key)
    )
    """,
]
