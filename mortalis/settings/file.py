"""Reads mortalis.yml, and says where it is wrong."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from mortalis.common.errors import InputError, located
from mortalis.settings import Settings

FILE_NAMES = ("mortalis.yml", "mortalis.yaml")

# What aliases may add to a file, in characters. Ten nested lines of them can stand for billions.
_MOST_REPEATED = 500_000

Place = tuple[str, ...]


class SettingsFile:
    """The settings in a folder; all defaults if it has none."""

    def __init__(self, folder: Path) -> None:
        found = [folder / name for name in FILE_NAMES if (folder / name).is_file()]
        if len(found) > 1:
            raise InputError(f"{folder} has both {' and '.join(FILE_NAMES)}. Keep one.")
        self._name = str(found[0]) if found else ""
        self._lines: dict[Place, int] = {}
        self._common = self._mapping(self._load(found[0]) if found else None, ())
        by_dataset = self._mapping(self._common.pop("datasets", None), ("datasets",))
        self._by_dataset = {
            str(name): self._mapping(keys, ("datasets", str(name)))
            for name, keys in by_dataset.items()
        }

    def check_datasets(self, names: Sequence[str]) -> None:
        for name in self._by_dataset:
            if name not in names:
                cause = f'there is no dataset "{name}"; found {", ".join(names)}.'
                raise self._error(("datasets", name), cause)

    def for_dataset(self, name: str, parent: "SettingsFile | None" = None) -> Settings:
        """A dataset's own folder overrides the settings of the folder above it."""
        inherited = parent._keys(name) if parent else {}
        try:
            return Settings.model_validate(_merged(inherited, self._keys(name)))
        except ValidationError as error:
            raise self._explain(error, name) from None

    def common(self, *sections: str) -> Settings:
        """These sections as they stand before any dataset overrides them."""
        try:
            return Settings.model_validate({k: v for k, v in self._common.items() if k in sections})
        except ValidationError as error:
            raise self._explain(error, "") from None

    def _keys(self, name: str) -> dict[Any, Any]:
        return _merged(self._common, self._by_dataset.get(name, {}))

    def _load(self, path: Path) -> Any:
        try:
            content = path.read_bytes()
            if document := yaml.compose(content, yaml.SafeLoader):
                self._measure(document, 2 * len(content) + _MOST_REPEATED, {})
                self._index(document, ())
            return yaml.safe_load(content)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else None
            raise located(self._name, line, f"this is not valid YAML: {error.problem}.") from None
        except (yaml.YAMLError, OSError, ValueError, RecursionError) as error:
            raise located(self._name, None, f"cannot be read as YAML in UTF-8: {error}") from None

    def _measure(self, node: yaml.Node, most: int, sizes: dict[yaml.Node, int]) -> int:
        """The node's length with its aliases written out, found without doing so."""
        if node not in sizes:
            sizes[node] = most  # so that a node which holds itself is too long
            if isinstance(node, yaml.ScalarNode):
                sizes[node] = 1 + len(node.value)
            else:
                parts = chain(*node.value) if isinstance(node, yaml.MappingNode) else node.value
                sizes[node] = 1 + sum(self._measure(part, most, sizes) for part in parts)
        if sizes[node] > most:
            cause = "the aliases (*name) here repeat more than any settings need. Write them out."
            raise located(self._name, node.start_mark.line + 1, cause)
        return sizes[node]

    def _index(self, node: yaml.Node, place: Place) -> None:
        if not isinstance(node, yaml.MappingNode):
            return
        for key, value in node.value:
            inner = (*place, str(key.value))
            repeated = inner in self._lines
            self._lines[inner] = key.start_mark.line + 1
            if repeated:  # YAML would keep the last in silence
                raise self._error(inner, f"{'.'.join(inner)} is given twice.")
            self._index(value, inner)

    def _mapping(self, value: Any, place: Place) -> dict[Any, Any]:
        if value is not None and not isinstance(value, dict):
            raise self._error(
                place, "expected keys and values here, such as `apvp: {ages: [1, 69]}`."
            )
        return value or {}

    def _explain(self, error: ValidationError, dataset: str) -> InputError:
        problems = error.errors()
        place = tuple(map(str, problems[0]["loc"]))
        if problems[0]["type"] == "extra_forbidden":
            cause = f"{'.'.join(place)} is not a setting. See docs/settings.md for the list."
        else:
            prefix = ("datasets", dataset)
            while place[1:] and not self._lines.keys() & {place, (*prefix, *place)}:
                place = place[:-1]
            reasons = dict.fromkeys(
                ("" if p["type"] != "missing" else f"{p['loc'][-1]}: ")
                + p["msg"].removeprefix("Value error, ")
                for p in problems
                if tuple(map(str, p["loc"][: len(place)])) == place
            )
            cause = f"{'.'.join(place) or 'the settings'} cannot be used: {'; '.join(reasons)}."
        own = ("datasets", dataset, *place)
        return self._error(own if own in self._lines else place, cause)

    def _error(self, place: Place, cause: str) -> InputError:
        return located(self._name, self._lines.get(place), cause)


def _merged(base: dict[Any, Any], override: dict[Any, Any]) -> dict[Any, Any]:
    """Sections merge key by key; any other value, a standard population too, is replaced whole."""
    merged = dict(base)
    for key, value in override.items():
        sections = isinstance(value, dict) and isinstance(base.get(key), dict)
        merge = sections and key != "standard_population"
        merged[key] = {**base[key], **value} if merge else value
    return merged
