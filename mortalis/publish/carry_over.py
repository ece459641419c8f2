"""Keeps what the user made in the warehouse.

The new file starts as a copy of the old one with our own objects dropped, so the user's types,
sequences, constraints and comments are never recreated, and cannot be recreated wrongly. Only their
indexes and comments on our objects have to be made again.
"""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from mortalis.common.errors import InputError
from mortalis.common.sql_text import identifier, literal
from mortalis.warehouse.inventory import Entry, comment_digest, read_inventory
from mortalis.warehouse.logs import copy_database
from mortalis.warehouse.published import Published

_OBJECTS = """
    select kind, schema_name, lower(name) from (
        select 'table' as kind, database_name, schema_name, table_name as name from duckdb_tables()
        union all select 'view', database_name, schema_name, view_name from duckdb_views()
            where not internal
        union all select function_type, database_name, schema_name, function_name
            from duckdb_functions() where not internal
        union all select 'type', database_name, schema_name, type_name from duckdb_types()
            where not internal
        union all select 'sequence', database_name, schema_name, sequence_name
            from duckdb_sequences()
        union all select 'index', database_name, schema_name, index_name from duckdb_indexes()
        union all select 'schema', database_name, schema_name, schema_name from duckdb_schemas()
            where schema_name <> 'main' and not internal
    ) where database_name = current_database()
"""
_COMMENTS = """
    select kind, lower(name), part, comment from (
        select 'table' as kind, database_name, schema_name, table_name as name,
            null as part, comment from duckdb_tables()
        union all select 'table', database_name, schema_name, table_name, column_name, comment
            from duckdb_columns()
        union all select function_type, database_name, schema_name, function_name, null, comment
            from duckdb_functions() where not internal
    ) where database_name = current_database() and schema_name = 'main' and comment <> ''
"""
_INDEXES = """
    select lower(table_name), index_name, sql, comment from duckdb_indexes()
    where database_name = current_database() and schema_name = 'main'
"""


@dataclass(frozen=True)
class Previous:
    """What the old file holds; with no arguments, there is none."""

    ours: dict[str, Entry] = field(default_factory=dict)  # by declared name
    theirs: set[tuple[str, str, str]] = field(default_factory=set)  # kind, schema, name
    # The user's own, on our objects: by declared name and column, and by the index's name.
    comments: dict[tuple[str, str | None], str] = field(default_factory=dict)
    indexes: dict[str, str] = field(default_factory=dict)

    def name_for(self, new: Published) -> str:
        """A name that was given is kept, since queries have come to use it."""
        if new.name in self.ours:
            return self.ours[new.name].name
        rivals = ("macro", "table_macro") if new.definition else ("table", "view")
        taken = {name for kind, schema, name in self.theirs if kind in rivals and schema == "main"}
        numbered = (f"mortalis_{new.name}_{n}" for n in itertools.count(2))
        names = itertools.chain([new.name, f"mortalis_{new.name}"], numbered)
        return next(name for name in names if name not in taken)


def read_previous(old: duckdb.DuckDBPyConnection) -> Previous:
    inventory, present = read_inventory(old), set(old.sql(_OBJECTS).fetchall())
    declared = {
        (kind, entry.name): name
        for name, entry in inventory.entries.items()
        if (kind := "table_macro" if entry.is_macro else "table", "main", entry.name) in present
    }
    return Previous(
        ours={name: inventory.entries[name] for name in declared.values()},
        theirs=present - {(kind, "main", name) for kind, name in declared},
        comments={
            (declared[kind, name], column): text
            for kind, name, column, text in old.sql(_COMMENTS).fetchall()
            if (kind, name) in declared
            and comment_digest(declared[kind, name], column, text) not in inventory.comments
        },
        indexes={
            name: sql + f"; comment on index {identifier(name)} is {literal(text)}" * bool(text)
            for table, name, sql, text in old.sql(_INDEXES).fetchall()
            if ("table", table) in declared
        },
    )


def start_draft(file: Path, draft: Path, previous: Previous) -> None:
    if not previous.theirs:
        return
    copy_database(file, draft)
    with duckdb.connect(draft) as copy:
        for entry in sorted(previous.ours.values(), key=lambda entry: not entry.is_macro):
            with in_the_way(f"Something of yours depends on {entry.name}, which a build replaces"):
                kind = "macro table" if entry.is_macro else "table"
                copy.execute(f"drop {kind} {identifier(entry.name)}")
        copy.execute("checkpoint")  # closing would do it too, but would fail in silence


@contextmanager
def in_the_way(obstacle: str) -> Iterator[None]:
    try:
        yield
    except (
        duckdb.ProgrammingError,
        duckdb.IntegrityError,
        duckdb.DataError,
        duckdb.DependencyException,
    ) as error:
        cause = " ".join(str(error).split("\n\n")[0].split("Use DROP")[0].split()).rstrip(".")
        raise InputError(
            f"{obstacle} ({cause}). Drop it or change it, and build again;"
            " the warehouse is as it was."
        ) from None
