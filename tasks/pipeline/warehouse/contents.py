"""Keeping each file's bytes, so that a changed mapping can be applied after the file has left the inbox."""

import hashlib
from pathlib import Path

from wearout.tasks.foundations.database import Connection

CHUNK_BYTES = 4 * 2**20


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def keep_contents(db: Connection, path: Path) -> list[str]:
    """Store the pieces of a file that the warehouse lacks, and return the keys of all of them."""
    import pyarrow as pa

    known = {key for (key,) in db.execute("select chunk from warehouse.chunks").fetchall()}
    keys = []
    with path.open("rb") as file:
        while piece := file.read(CHUNK_BYTES):
            key = hashlib.sha256(piece).hexdigest()
            keys.append(key)
            if key not in known:
                known.add(key)
                packed = pa.compress(piece, "zstd", asbytes=True)
                db.execute("insert into warehouse.chunks values (?, ?, ?)", [key, len(piece), packed])
    return keys


def restore_contents(db: Connection, keys: list[str], target: Path) -> None:
    """Write a stored file out again."""
    import pyarrow as pa

    with target.open("wb") as file:
        for key in keys:
            for size, packed in db.execute("select size, zstd from warehouse.chunks where chunk = ?", [key]).fetchall():
                file.write(pa.decompress(packed, size, "zstd"))
