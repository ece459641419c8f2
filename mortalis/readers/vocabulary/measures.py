"""The names that columns go by, in English, Spanish and Catalan, and the units that they state."""

import re
from functools import lru_cache

from mortalis.readers.vocabulary.text import plain, vocabulary

COUNTS = ("deaths", "population", "exposure", "births")
RATES = ("mx", "qx")
MEASURES = (*COUNTS, *RATES)

ROLE_NAMES = vocabulary(
    {
        "geo": "place|country|region|province|municipality|area|territorio|territori|lugar|lloc"
        "|país|provincia|provincias|provinces|municipio|municipi|comunidad|comunidad autónoma"
        "|comunitat autònoma|ccaa|comunidades y ciudades autónomas|regió|comunitat|location"
        "|autonomous communities and cities|territory",
        "sex": "sexo|sexe|gender|género|gènere",
        "year": "año|any|anyo|anio|periodo|period|període|calendar year|year of death"
        "|año de defunción|any de defunció",
        "date": "fecha|data",
        "age": "edad|edat|age group|agegroup|grupo de edad|grupos de edad|grupo edad|grup d'edat"
        "|grup edat|grups d'edat|valores simples de edad|edades|edats|ages|age at death"
        "|edad simple|simple age|edad (grupos quinquenales)|age (five-year groups)"
        "|age (years)|edad (años)|edat (anys)|grupo quinquenal de edad",
        "cohort": "cohorte|generación|generació|year of birth|año de nacimiento|any de naixement"
        "|birth year",
        "cause": "causa|cause of death|causa de muerte|causa de mort|causa de defunción"
        "|causa de defunció|icd10|icd-10|icd|cie10|cie-10|cim10|cim-10",
        "deaths": "defunciones|defuncions|muertes|morts|fallecidos|fallecimientos|death count",
        "population": "población|població|pop|habitantes|habitants",
        "exposure": "exposures|exposición|exposició|expuestos|exposats|exposure to risk",
        "births": "nacimientos|naixements|nacidos|live births|nacidos vivos|nascuts",
        "mx": "death rate|tasa de mortalidad|taxa de mortalitat|mortality rate|nmx|m(x)"
        "|death rates|tasas de mortalidad|taxes de mortalitat|mortality rates",
        "qx": "probability of death|probabilidad de muerte|probabilitat de mort|nqx|q(x)"
        "|probability of dying|riesgo de muerte|risk of death",
        "birth_date": "date of birth|fecha de nacimiento|fecha nacimiento|data de naixement"
        "|data naixement|birthdate|dob",
        "death_date": "date of death|fecha de defunción|fecha defunción|fecha de muerte"
        "|data de defunció|data defunció|deathdate|fecha de fallecimiento|data de mort",
    }
)
_PER = r"(?:per|por|x|por cada|per cada) ?"
_PEOPLE = r"(?: (?:inhabitants|people|persons|population|habitantes|habitants|personas))?"
_OF_PEOPLE = "(?: de personas| of persons)?"
_UNITS = {
    re.compile(rf"\b{_PER}(?:100 ?000|cien ?mil|cent mil)\b{_PEOPLE}"): 1e-5,
    re.compile(rf"\b{_PER}(?:10 ?000|diez mil|deu mil)\b{_PEOPLE}"): 1e-4,
    re.compile(rf"\b{_PER}(?:1 ?000 ?000|million|millon|milio)\b{_PEOPLE}"): 1e-6,
    re.compile(rf"\b(?:tanto )?{_PER}(?:1 ?000|mille|mil|thousand)\b{_PEOPLE}"): 1e-3,
    re.compile(rf"\b(?:tanto )?{_PER}(?:100|cent|ciento)\b{_PEOPLE}"): 1e-2,
    re.compile(rf"\b(?:in |en )?(?:thousands|miles|milers)\b{_OF_PEOPLE}"): 1e3,
    re.compile(rf"(?<!\d )\b(?:in |en )?(?:millions|millones|milions)\b{_OF_PEOPLE}"): 1e6,
}
_SIGNS = {
    re.compile("‰"): " per mille ",
    re.compile(r"[(\[] ?(?:in |en )?% ?[)\]]|\b(?:in|en) %", re.I): " per cent ",
    re.compile(r"(?<!\d)['’]000s?\b|\(000s?\)|(?<![\d,.])(?:1,?)?000s\b"): " thousands ",
}
_COUNT_OF = re.compile(r"^(?:number of|numero de|nombre de|no de|n|num) ")


def split_unit(text: str) -> tuple[str, float]:
    """The plain text less its unit, and what one of that unit is worth: 0.001 for `per 1,000`."""
    for sign, spelt in _SIGNS.items():
        text = sign.sub(spelt, text)
    words = plain(text)
    for unit, worth in _UNITS.items():
        if unit.search(words):
            return " ".join(unit.sub(" ", words).split()), worth
    return words, 1.0


def in_words(worth: float) -> str:
    """A unit, as `split_unit` reads it."""
    if worth < 1:
        return f"per {round(1 / worth):,}"
    return {1: "", 1e3: "in thousands", 1e6: "in millions"}[worth]


@lru_cache(maxsize=4096)
def role_of(header: str) -> str | None:
    if len(header) > 100:
        return None
    name, worth = split_unit(header)
    if "%" in header and worth != 1e-2:
        return None
    role = ROLE_NAMES.get(name)
    if not role and ROLE_NAMES.get(counted := _COUNT_OF.sub("", name)) in COUNTS:
        role = ROLE_NAMES[counted]
    if worth == 1:
        return role
    if worth > 1:
        return role if role in COUNTS else None
    return role if role in RATES else None
