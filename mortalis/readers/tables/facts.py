"""What a table is of, where no column says: its measure, unit, year, day, place, sex and cause.

The settings come first, then what its format or its office states. Then come the table's own
texts, the nearest first: header, titles, footnotes, the sheet's name and the file's name.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import pandas as pd

from mortalis.readers.containers.grid import rows_where
from mortalis.readers.tables.table import Table
from mortalis.readers.vocabulary.ages import age_of, is_age
from mortalis.readers.vocabulary.causes import cause_in, cause_named
from mortalis.readers.vocabulary.icd import spans_of
from mortalis.readers.vocabulary.lexicon import (
    any_of,
    languages,
    languages_of,
    meanings,
    mentioned,
    starts_with,
)
from mortalis.readers.vocabulary.measures import COUNTS, RATES, measure_of, measures_in, role_of
from mortalis.readers.vocabulary.periods import (
    MID_YEAR,
    day_in,
    is_period,
    part_of_year_in,
    period_of,
    periods_in,
)
from mortalis.readers.vocabulary.places import countries_in, country_coded_in, level_of
from mortalis.readers.vocabulary.sexes import PAIR, is_both_sexes, sex_of, sexes_in
from mortalis.readers.vocabulary.text import plain, spaced
from mortalis.readers.vocabulary.units import in_words, is_only_a_unit, split_unit, unit_for

T = TypeVar("T")
_EVENTS = {"deaths", "births"}
_LONGEST_TEXT = 400


@dataclass(frozen=True)
class Stated:
    """What a format or an office knows of a table. Its columns and the settings outrank it."""

    measure: str | None = None
    geo: str | None = None
    sex: str | None = None
    year: str | None = None  # or a period, such as 2018-2020
    cause: str | None = None
    unit: float | None = None  # the worth of one: 1000 for thousands, 0.001 for per 1,000
    population_date: tuple[int, int] | None = None  # the month and the day
    decimal: str | None = None  # its usual decimal mark
    summable: tuple[str, ...] = ()  # dimensions whose labels add up to the whole
    empty_is_zero: bool = False
    whole_numbers: bool = False  # so 1.234 is over a thousand
    single_ages: bool = False  # so a bare number is one year of age, and never the open group


NOTHING = Stated()


class Facts:
    """Each method settles one fact, and notes where it was found. `refuse` names all that are not.

    `usual` is what an office does unless its table says otherwise.
    """

    def __init__(
        self, table: Table, stated: Stated = NOTHING, usual: Stated = NOTHING, is_tidy: bool = False
    ) -> None:
        self.table, self.stated, self.usual, self.is_tidy = table, stated, usual, is_tidy
        self.options = table.source.options
        self.name = re.sub(r"(\.[A-Za-z]{2,7})+$", "", table.source.path.name)
        titles = [t[:_LONGEST_TEXT] for t in table.titles[::-1] if not _is_imprint(t)]
        own = [title for title in titles if title not in table.shared_titles]
        shared = [title for title in titles if title in table.shared_titles]
        self.texts = [text for text in (*table.remarks, *own, table.sheet, *shared) if text]
        self.missing: dict[str, str] = {}  # each setting that is needed, with why

    def refuse(self) -> None:
        if self.missing:
            settings = self.table.settings(", ".join(self.missing))
            whys = " ".join(self.missing.values())
            raise self.table.error(
                self.table.header_line, f"{whys} Say so in mortalis.yml, like {settings}."
            )

    def _first(self, fact: str, texts: Iterable[str], find: Callable[[str], T | None]) -> T | None:
        for text in texts:
            if (found := find(text)) is not None:
                self._note(fact, text, found)
                return found
        return None

    def _note(self, fact: str, text: str, found: object) -> None:
        where = (
            "the file's name"
            if text == self.name
            else "the sheet's name"
            if text == self.table.sheet
            else "its text"
        )
        self.table.source.note(
            f"{fact}_from_text",
            f'Its {fact.replace("geo", "place")}, {found}, is taken from {where}, "{text[:100]}".',
        )

    def _keyed(self, role: str) -> Callable[[str], str | None]:
        """Finds the label in a line such as `Sex: Females`."""

        def label_in(text: str) -> str | None:
            key, _, label = (part.strip() for part in text.partition(":"))
            is_key = role_of(key) == role or (role == "geo" and starts_with("titles.coverage", key))
            return label if label and is_key else None

        return label_in

    def _labelled(self, role: str, is_known: Callable[[str], object]) -> str | None:
        def known_label(text: str) -> str | None:
            label = self._keyed(role)(text)
            return label if label and is_known(label) else None

        return self._first(role, [*self.texts, *self.table.footnotes], known_label)

    def measure(self) -> str:
        """Of a table with one column of values."""
        if told := self.options.measure or self.stated.measure:
            return told
        if named := self._first("measure", self.table.remarks, measure_of):
            return named
        texts = [*self.texts, self.name]
        why = "this table does not say what it counts"
        if other := next((t for t in texts if mentioned("titles.not_read", spaced(t))), None):
            why = (
                f'"{other[:80]}" speaks of {mentioned("titles.not_read", spaced(other))}, which'
                " is not read"
            )
        elif rates := [text for text in texts if _speaks_of_rates(text)]:
            named_rates = {measure for text in rates for measure in _rates_in(text)}
            if len(named_rates) == 1 and "cause" not in self.table.roles:
                return self._first("measure", rates, lambda t: _only(_rates_in(t))) or ""
            why = f'"{rates[0][:80]}" speaks of rates or shares, and does not say which these are'
        elif found := (
            "deaths" if "cause" in self.table.roles or self.options.cause else self.usual.measure
        ) or self._first("measure", texts, lambda text: _only(measures_in(text))):
            return found
        likely = _likelier_count(self.table)
        if "of rates" in why:
            likely = "mx" if any(split_unit(text)[1] < 1 for text in texts) else "qx"
        self.missing[f"measure: {likely}"] = (
            f"{why}. The measure may be deaths, population, exposure, births, mx or qx."
        )
        return ""

    def unit(self, measure: str, label: str, beside: set[str]) -> float:
        """From the measure's label, or a text that speaks of it. `beside` are the others."""
        is_count = measure in COUNTS
        if not is_count and measure not in RATES:
            return 1.0
        if told := self.options.unit_of(measure, beside):
            return told
        if self.stated.unit:
            return self.stated.unit
        sentences = (s for text in self.table.footnotes for s in re.split(r"(?<=[a-z)])\. ", text))
        footnotes = (
            s
            for s in sentences
            if (measure in measures_in(s) or is_only_a_unit(s)) and (not is_count or len(s) < 100)
        )
        texts = (t for t in (*self.texts, self.name) if _speaks_for(t, measure, beside))
        for text in (label, *texts, *footnotes):
            if (unit := unit_for(text, is_count)) != 1:
                self.table.source.note(
                    "unit_converted",
                    f"{measure} is given {in_words(unit)}, and is converted; that is taken from"
                    f' "{text[:100]}".',
                )
                return unit
        if is_count and not beside & set(RATES):
            self._refuse_shares(measure, beside)
        if self.usual.unit and (self.usual.unit > 1) == is_count:
            self.table.source.note(
                "unit_converted",
                f"{measure} is taken to be {in_words(self.usual.unit)}, as its office gives it.",
            )
            return self.usual.unit
        return 1.0

    def _refuse_shares(self, measure: str, beside: set[str]) -> None:
        # Above a tidy table, a unit may be that of a column that is not used.
        footnotes = () if beside else self.table.footnotes
        for text in self.table.remarks if self.is_tidy else (*self.texts, *footnotes):
            is_share = is_only_a_unit(text) and _speaks_of_rates(text)
            if is_share and not mentioned("units.counts", split_unit(text)[0]):
                raise self.table.error(
                    self.table.header_line,
                    f'its unit is "{text[:80]}", so these are not counts of {measure}. Get the'
                    f" counts. If they are counts, set {self.table.settings('unit: one')}.",
                )

    def year(self) -> str:
        if told := self.options.year or self.stated.year or self._labelled("year", is_period):
            return str(told)
        # A sheet's name outranks a title that is of other years, and so does a tidy file's name.
        names = [self.table.sheet, self.name if self.is_tidy else ""]
        named = next(
            (int(y) for name in names if (y := _only(periods_in(name))) and y.isdigit()), None
        )

        def agreeing(text: str) -> str | None:
            labels = periods_in(text)
            label = _only(filter(period_of, labels)) or _only(labels)  # `2017-2019, as of 2020`
            period = period_of(label or "")
            first, last = period[:2] if period else (int(label or 0),) * 2
            return label if not named or first <= named <= last else None

        if found := self._first("year", [*self.texts, self.name], agreeing):
            return found
        self.missing["year: YYYY"] = (
            "it has no `year` or `date` column, and no title or name gives one year."
        )
        return ""

    def population_date(self, label: str, is_beside_deaths: bool) -> tuple[int, int]:
        """The month and the day. `label` is the name of its column, if it has one."""
        if told := self.options.population_date:
            return int(told[:2]), int(told[3:])
        if self.stated.population_date:
            return self.stated.population_date
        notes = (
            t
            for t in (*self.table.footnotes, *self.table.legend)
            if "population" in measures_in(t) and len(t) < 300 and not periods_in(t)
        )
        for text in (label, *self.table.header[:50], *self.texts, *notes, self.name):
            if day := day_in(spaced(text)):
                self._note("date", text, f"{day[0]:02}-{day[1]:02}")
                return day
        spoken = languages_of(
            " ".join([label, *self.texts, spaced(self.name)]), "measures.population"
        )
        # Several languages have the same word for it.
        spoken = spoken & languages_of(" ".join(self.table.header[:50]), "columns.sex") or spoken
        habits = {day for name in spoken for day in languages()[name]["habits.population_date"]}
        setting = self.table.settings('population_date: "01-01"')
        day = self.usual.population_date or MID_YEAR
        # Beside the deaths it is there to divide them, whatever the language's offices do.
        if habits and not (self.is_tidy or is_beside_deaths or self.usual.population_date):
            if len(habits) > 1:
                self.missing['population_date: "12-31"'] = (
                    'it does not say on what day its population is counted: "01-01", "07-01" or'
                    ' "12-31".'
                )
            day = int(min(habits)[:2]), int(min(habits)[3:])
        if not self.is_tidy or habits - {"07-01"}:
            self.table.source.note(
                "population_date_assumed",
                f"It gives no day for its population, which is taken to be that of {_DAYS[day]}."
                f" For another day, set {setting}.",
            )
        return day

    def sex(self) -> str:
        if told := self.options.sex or self.stated.sex:
            return told
        if label := self._labelled("sex", lambda label: sex_of(label) or is_both_sexes(label)):
            return sex_of(label) or "total"
        texts = [text for text in (*self.texts, self.name) if not is_only_a_unit(text)]  # `Persons`
        if found := self._first("sex", texts, _sex_in) or self._sex_by_letter():
            return found
        if not self.is_tidy:
            self.table.source.note("sex_assumed", "It names no sex, and is taken to be of both.")
        return "total"

    def _sex_by_letter(self) -> str | None:
        """A sheet called `F`, or a file called `mxF` or `deaths_m`."""
        measures = any_of(*(f"measures.{measure}" for measure in (*COUNTS, *RATES))).pattern
        named = re.search(rf"{measures} ([fm])\b", plain(spaced(self.name)))
        in_sheet = plain(self.table.sheet) in ("f", "m")
        letter = plain(self.table.sheet) if in_sheet else named and named[1]
        sex = {"f": "female", "m": self.options.sex_m}.get(letter or "")
        if sex == "auto":
            self.missing["sex: male"] = "the M in its name may be male or mujer."
        elif sex:
            self._note("sex", self.table.sheet if in_sheet else self.name, sex)
        return sex

    def geo(self) -> str | None:
        """None for the dataset's own place."""
        if told := self.options.geo or self.stated.geo:
            return told
        label = self._labelled(
            "geo",
            lambda label: (
                level_of(label) or (not countries_in(label) and not re.search("[,;]", label))
            ),
        )
        coverage = [text for text in self.table.footnotes if self._keyed("geo")(text)]
        if found := label or self._first(
            "geo", [*self.texts, *coverage], lambda t: _only(countries_in(t))
        ):
            return found
        if found := self.usual.geo or self._first("geo", [self.name], country_coded_in):
            return found
        # A tidy file with no place is of its dataset, unless its name tells it from another.
        if not self.is_tidy or _name_several_countries(self.table.source.beside):
            return self._first("geo", [self.name], lambda name: _only(countries_in(name)))
        return None

    def age(self) -> str | None:
        return self._labelled("age", is_age)

    def check_ages(self) -> None:
        """Of deaths or rates, which must be by the years that the dead had lived."""
        if "age" in self.options.columns.values():
            return
        for text in (*self.table.header[:50], *self.texts):
            if said := mentioned("titles.other_ages", text):
                self.missing['columns: {"Its name": age}'] = (
                    f'"{text[:80]}" speaks of {said}, and a life table needs deaths by completed'
                    " years of age. If they are, name the column of ages."
                )

    def check_whole_years(self) -> None:
        for text in () if self.options.measure else self.texts:
            if said := part_of_year_in(text):
                self.missing["measure: deaths"] = (
                    f'"{text[:80]}" speaks of {said}, and a life table needs the deaths of whole'
                    " years. Get those, unless they are."
                )

    def is_yearly_mean(self, measure: str) -> bool:
        """Whether a period's counts are those of one of its years, and not their sum."""
        for text in (*self.table.header[-1:], *self.texts, *self.table.footnotes[:20]):
            named = measures_in(text)
            words = (
                any_of("titles.mid_year").sub("", plain(text)) if "population" in named else text
            )
            is_about_it = (not named or measure in named) and not _speaks_of_rates(text)
            if is_about_it and mentioned("titles.yearly_mean", words):
                return True
        return False

    def cause(self) -> str | None:
        """Of deaths or rates. None for all causes."""
        if told := self.options.cause or self.stated.cause:
            return told
        if label := self._labelled("cause", bool):
            return label
        for text in (*self.texts, self.name):
            if word := cause_in(spaced(text) if text == self.name else text):
                excluding = mentioned("titles.excluding", text)
                if spans_of(word) and not excluding:
                    self._note("cause", text, word)
                    return word
                likely = cause_named(word) or meanings("cause_codes").get(word, word)
                likely = f"all excluding {word}" if excluding else likely
                self.missing[f"cause: {likely}"] = (
                    f'"{text[:80]}" speaks of {word}, so these may not be all deaths. The cause'
                    " may be ICD codes, a group, or `all`."
                )
                break
        return None


_DAYS = {(1, 1): "1 January", MID_YEAR: "mid-year", (12, 31): "31 December"}


def _only(found: Iterable[T]) -> T | None:
    distinct = set(found)
    return distinct.pop() if len(distinct) == 1 else None


def _name_several_countries(files: Sequence[Path]) -> bool:
    return len(files) > 1 and len({geo for f in files[:50] for geo in countries_in(f.stem)}) > 1


def _is_imprint(title: str) -> bool:
    """A line about the publication, or a note that stands above the table."""
    is_note = re.match(r"\d\d?\. ", title) and len(title) > 40
    return (
        bool(is_note)
        or "©" in title
        or starts_with("titles.imprint", title)
        or starts_with("titles.note", title)
    )


def _sex_in(text: str) -> str | None:
    sexes = sexes_in(text)
    is_of_both = sexes == PAIR or (
        not sexes and (mentioned("titles.both_sexes", text) or sex_of(text) == "total")
    )
    return "total" if is_of_both else _only(sexes)


def _speaks_of_rates(text: str) -> bool:
    return bool(
        mentioned("titles.not_counts", spaced(text))
        or _rates_in(text)
        or (split_unit(text)[1] < 1 and unit_for(text, True) == 1)
    )


def _rates_in(text: str) -> set[str]:
    return (measures_in(text) | {str(measure_of(text))}) & set(RATES)


def _speaks_for(text: str, measure: str, beside: set[str]) -> bool:
    """Whether a title's unit is this measure's. Beside a population, deaths are seldom scaled."""
    named = measures_in(text)
    if measure in RATES:
        is_about_it = measure in _rates_in(text) or (
            not named & set(RATES)
            and not beside
            and _speaks_of_rates(text)
            and mentioned("titles.not_counts", split_unit(text)[0])
            and split_unit(text)[1] < 0.01
        )
        return bool(is_about_it or is_only_a_unit(text))
    named &= set(COUNTS)
    if measure in _EVENTS:
        return named == {measure} or (not beside & set(COUNTS) and (not named or measure in named))
    return not named or not named <= _EVENTS


def _likelier_count(table: Table) -> str:
    """For a refusal to suggest: children are many of the people, and few of the deaths."""
    if "age" not in table.roles:
        return "deaths"
    digits = table.cells.iloc[:, -1].astype(str).str.replace(r"\D", "", regex=True).str[:15]
    counts = pd.to_numeric(digits, errors="coerce")

    def mean_at(ages: range) -> float:
        def is_among(label: str) -> bool:
            return bool((group := age_of(label)) and group.age in ages)

        return counts[rows_where(table.column("age"), is_among)].mean()

    return "population" if mean_at(range(5, 20)) > mean_at(range(70, 85)) else "deaths"
