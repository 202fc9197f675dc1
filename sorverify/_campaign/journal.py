"""The cases of a run in progress, each stored the moment it is known."""

import hashlib
import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from .._report.case import Case
from ..model import InputError
from .files_read import Reading

_SCHEMA = """
    pragma locking_mode = exclusive;
    pragma journal_mode = wal;
    pragma synchronous = normal;
    create table if not exists cases (
        position integer primary key, solver text, content text, record text, seal text
    );
    create index if not exists by_content on cases (content);
    create table if not exists readings (solver text, reading text, primary key (solver, reading));
"""


class Journal:
    """A case has one position in its campaign, so none can be counted twice."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        #: By solver, the files that its stored cases depend on.
        self.readings: dict[str, set[Reading]] = defaultdict(set)
        for solver, reading in database.execute("select solver, reading from readings"):
            self.readings[solver].add(tuple(json.loads(reading)))

    def has(self, position: int, key: str) -> bool:
        """Whether the case is stored, undamaged, and made from all that `key` stands for."""
        query = "select cast(record as blob), cast(seal as blob) from cases where position = ?"
        row = self._database.execute(query, (position,)).fetchone()
        return row is not None and row[1] == _seal(key, row[0] or b"").encode()

    def add(self, position: int, key: str, case: Case, readings: frozenset[Reading]) -> None:
        record, known = json.dumps(vars(case)), self.readings[case.solver]
        row = position, case.solver, case.content, record, _seal(key, record.encode())
        new = [(case.solver, json.dumps(reading)) for reading in readings - known]
        with self._database:
            self._database.execute("replace into cases values (?, ?, ?, ?, ?)", row)
            self._database.executemany("replace into readings values (?, ?)", new)
        known |= readings

    def forget(self, solver: str) -> None:
        with self._database:
            self._database.execute("delete from cases where solver = ?", (solver,))
            self._database.execute("delete from readings where solver = ?", (solver,))
        del self.readings[solver]

    def keep_first(self, count: int) -> None:
        with self._database:
            self._database.execute("delete from cases where position >= ?", (count,))

    def position_of(self, content: str) -> int:
        query = "select min(position) from cases where content = ?"
        return int(self._database.execute(query, (content,)).fetchone()[0])

    def __iter__(self) -> Iterator[Case]:
        for (record,) in self._database.execute("select record from cases order by position"):
            yield Case.from_json(json.loads(record))


@contextmanager
def open_journal(path: Path) -> Iterator[Journal]:
    """The caller holds the folder's lock. A damaged journal is started afresh."""
    try:
        if not _is_sound(path):
            delete_journal(path)
        with closing(sqlite3.connect(path)) as database:
            database.executescript(_SCHEMA)
            yield Journal(database)
    except sqlite3.OperationalError as error:
        raise InputError(f"{path}: cannot be written: {error}") from None


def delete_journal(path: Path) -> None:
    for suffix in ("-wal", ""):
        Path(f"{path}{suffix}").unlink(missing_ok=True)


def _is_sound(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as database:
            database.executescript(_SCHEMA)
            Journal(database)
            return bool(database.execute("pragma integrity_check").fetchone() == ("ok",))
    except (sqlite3.DatabaseError, ValueError, TypeError):
        return False


def _seal(key: str, record: bytes) -> str:
    return hashlib.sha256(key.encode() + record).hexdigest()
