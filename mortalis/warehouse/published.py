"""The public tables and macros, as the models' YAML files declare them."""

from dataclasses import dataclass

from duckdb import DuckDBPyRelation

LIFE_TABLE_COLUMNS = frozenset(
    [
        "age",
        "age_width",
        "mx",
        "ax",
        "qx",
        "px",
        "lx",
        "dx",
        "person_years",
        "person_years_above",
        "ex",
    ]
)


@dataclass(frozen=True)
class Column:
    name: str
    data_type: str
    description: str


@dataclass(frozen=True)
class Published:
    name: str
    relation: str
    description: str
    key: list[str]
    columns: list[Column]
    definition: str | None  # `create macro ...`, for a table macro

    @property
    def is_life_table(self) -> bool:
        return {column.name for column in self.columns} >= LIFE_TABLE_COLUMNS


def published_objects(catalogue: DuckDBPyRelation) -> list[Published]:
    """From the rows of the model `published_catalogue`."""
    rows = catalogue.order("position").select(
        "name, relation, description, key, columns, definition"
    )
    return [
        Published(name, relation, description, key, [Column(**c) for c in columns], definition)
        for name, relation, description, key, columns, definition in rows.fetchall()
    ]
