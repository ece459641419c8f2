"""A stand-in for the services on 127.0.0.1: their addresses and layouts, with invented numbers."""

import io
import json
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import product

import openpyxl

REGIONS = {"04 Balears, Illes": "ES53", "08 Castilla - La Mancha": "ES42", "18 Ceuta": "ES63"}
YEARS = range(1975, 2025)
SEXES = {"Total": 2, "Hombres": 1, "Mujeres": 1}
# Everyone meets one constant hazard, so every life expectancy is about its inverse.
PEOPLE, DEATHS = 80_000, 1_000
CAUSES = {
    "001-102  I-XXII.Todas las causas": 1,
    "001-008  I.Enfermedades infecciosas y parasitarias": 0.1,
    "00A  Covid-19 Virus identificado": 0.05,
    "009-041  II.Tumores": 0.3,
    "009  Tumor maligno del labio, de la cavidad bucal y de la faringe": 0.2,
    "053-061  IX.Enfermedades del sistema circulatorio": 0.5,
    "082  XVI.Afecciones originadas en el periodo perinatal": 0.1,
}
NUTS = "/distribution/v2/nuts/geojson/NUTS_RG_20M_2024_4326_LEVL_2.geojson"
ABRIDGED = "/development/desa/pd/sites/www.un.org.development.desa.pd/files/unpd_2011_mlt_130_1y_abridged.xlsx"
COMPLETE = "/development/desa/pd/sites/www.un.org.development.desa.pd/files/undesa_pd_2026_mlt_un2011_130_1y_complete.xlsx"


@dataclass
class Answer:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)  # None leaves one out
    stalls: bool = False


def ine_path(table):
    return f"/jaxiT3/files/t/es/csv_bdsc/{table}.csv?nocab=1"


def eurostat_path(table, geo):
    return (
        f"/sdmx/2.1/data/{table}/{'......' if table == 'hlth_cd_aro' else '....'}{geo}?format=TSV"
    )


def _ine(header, rows):
    def figure(value):
        return '""' if value is None else f"{round(value):,}".replace(",", ".")

    lines = [header, *(";".join([*map(str, labels), figure(value)]) for *labels, value in rows)]
    return ("\r\n".join(lines) + "\r\n").encode("utf-8-sig")


def _years_old(age):
    return "1 año" if age == 1 else f"{age} años"


def _population(age, year, month):
    """Single ages stop at 84 until 1980 and at 99 until 2011; the open groups overlap."""
    top = 85 if year <= 1980 else 100 if year < 2012 else 105
    if month in ("abril", "octubre") and year < 2021:
        return None
    if isinstance(age, int):
        return (PEOPLE if age < 100 else PEOPLE / 8) if age < top else None
    first = 0 if age.startswith("Todas") else int(age.split()[0])
    return None if first > top else 3 * PEOPLE / 8 if first == 105 else (101 - first) * PEOPLE


@cache
def spain(years=YEARS, regions=tuple(REGIONS)):
    places = {"Total Nacional": 20, **dict.fromkeys(regions, 1)}
    of_events = {"Total": 20, **dict.fromkeys(regions, 1), "Extranjero": 0.01}
    recent_first = years[::-1]
    ages = ["Menos de 1 año", *map(_years_old, range(1, 100)), "100 y más años"]
    groups = {"Todas las edades": 101, "Menos de 1 año": 1, "De 1 a 4 años": 4}
    groups |= {f"De {age} a {age + 4} años": 5 for age in range(5, 95, 5)} | {"95 y más años": 6}
    days = [
        (years[-1] + 1, "enero"),
        *product(recent_first, ["octubre", "julio", "abril", "enero"]),
    ]
    days = [(year, month) for year, month in days if year >= 2020 or month in ("enero", "julio")]
    lived = ["Todas las edades", *range(105), "85 y más años", "100 y más años", "105 y más años"]
    mothers = {"Menos de 15 años": None, "50 y más años": 0}
    mothers |= {_years_old(age): 0.04 * (20 <= age < 45) for age in range(15, 50)}
    by_cause = [
        (cause, sex, age, year, DEATHS * CAUSES[cause] * SEXES[sex] * groups[age])
        for cause, sex, age, year in product(CAUSES, SEXES, groups, recent_first)
        if year >= 1980
    ]
    tables = {
        6548: _ine(
            "Comunidades y Ciudades Autónomas;Sexo;Edad;Periodo;Total",
            (
                (place, sex, age, year, DEATHS * of_events[place] * SEXES[sex])
                for place, sex, age, year in product(of_events, SEXES, ages, recent_first)
            ),
        ),
        56940: _ine(
            "Edad simple;Comunidades y ciudades autónomas;Sexo;Periodo;Total",
            (
                (label, place, sex, f"1 de {month} de {year}", n and n * places[place] * SEXES[sex])
                for age, place, sex, (year, month) in product(lived, places, SEXES, days)
                for label in [_years_old(age) if isinstance(age, int) else age]
                for n in [_population(age, year, month)]
            ),
        ),
        6509: _ine(
            "Comunidades y Ciudades Autónomas;Sexo;Edad de la madre;Periodo;Total",
            (
                (place, sex, age, year, share and share * PEOPLE * of_events[place] * SEXES[sex])
                for place, sex, (age, share), year in product(
                    of_events, SEXES, mothers.items(), recent_first
                )
            ),
        ),
        7947: _ine(
            "Causa de muerte;Sexo;Edad;Periodo;Total", ((*r[:-1], 20 * r[-1]) for r in by_cause)
        ),
        # Its national rows differ from 7947's, as after a revision of one of the two.
        10803: _ine(
            "Causa de muerte;Sexo;Edad;Comunidades y Ciudades Autónomas;Periodo;Total",
            (
                (*row[:3], place, row[3], row[4] * size)
                for row, (place, size) in product(by_cause, (of_events | {"Total": 21}).items())
            ),
        ),
    }
    return {ine_path(table): body for table, body in tables.items()} | {NUTS: _boundaries()}


def _boundaries():
    def feature(x, code):
        ring = [[x, 40], [x, 41], [x + 1, 41], [x + 1, 40], [x, 40]]
        properties = {"NUTS_ID": code, "LEVL_CODE": 2, "CNTR_CODE": code[:2], "NAME_LATN": code}
        geometry = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    features = [feature(x, code) for x, code in enumerate(["PT11", "EE00", *REGIONS.values()])]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _tsv(dimensions, rows):
    lines = [f"freq,unit,{dimensions}\\TIME_PERIOD\t2021 \t2022 \t2023 "]
    lines += [f"A,NR,{','.join(key)}\t: \t{round(n)} \t{round(n)} p" for *key, n in rows]
    return ("\r\n".join(lines) + "\r\n").encode()


def eurostat(geo):
    sexes = {"F": 1, "M": 1, "T": 2}
    ages = {"TOTAL": 101, "UNK": 0, "Y_LT1": 1, "Y_OPEN": 1} | {f"Y{a}": 1 for a in range(1, 100)}
    groups = {"TOTAL": 101, "Y_LT1": 1, "Y1-4": 4, "Y_LT15": 15, "Y_GE85": 16, "Y_GE95": 6}
    groups |= {f"Y{age}-{age + 4}": 5 for age in range(5, 95, 5)}
    causes = {"A-R_V-Y": 1, "C00-D48": 0.3, "C": 0.2, "I": 0.7}
    mothers = {"TOTAL": 1, "Y25": 0.4, "Y25-29": 0.4, "Y35": 0.6}
    cells = [(sex, age, geo, sexes[sex] * ages[age]) for sex, age in product(sexes, ages)]
    deaths = _tsv("sex,age,geo", ((*key, n * DEATHS) for *key, n in cells))
    tables = {
        "demo_r_magec": deaths,
        "demo_r_d2jan": _tsv("sex,age,geo", ((*key, n * PEOPLE) for *key, n in cells)),
    }
    if len(geo) == 2:
        tables = {
            "demo_magec": deaths,
            "demo_pjan": _tsv("age,sex,geo", ((a, s, g, n * PEOPLE) for s, a, g, n in cells)),
            "demo_fasec": _tsv(
                "age,sex,geo",
                ((a, s, geo, PEOPLE * mothers[a] * sexes[s]) for a, s in product(mothers, sexes)),
            ),
            "hlth_cd_aro": _tsv(
                "sex,age,icd10,resid,geo",
                (
                    (s, a, c, resid, geo, DEATHS * sexes[s] * groups[a] * causes[c])
                    for s, a, c, resid in product(sexes, groups, causes, ["TOT_IN", "TOT_RESID"])
                ),
            ),
        }
    return {eurostat_path(table, geo): body for table, body in tables.items()}


def model_tables():
    def workbook(header, ages):
        book, content = openpyxl.Workbook(), io.BytesIO()
        book.active.title = "Sheet1"
        book.active.append(header.split())
        for sex, e0, (age, end) in product(["Female", "Male"], [70, 80], ages):
            lx, later = (1e5 * 2.718281828459045 ** (-x / e0) for x in (age, end))
            dx = lx - later
            ax = (dx * e0 - min(end - age, 5) * later) / dx
            row = [1 / e0, dx / lx, lx, dx, dx * e0, lx * e0, later / lx, e0, ax]
            book.active.append(["CD West", "West", "CD", sex, e0, age, *row])
        book.save(content)
        return content.getvalue()

    def spans(bounds):
        return list(zip(bounds, [*bounds[1:], 10**6], strict=True))

    header = "Type_MLT Family Type Sex E0 age mx1 qx1 lx1 dx1 Lx1 Tx1 sx1 ex1 ax1"
    return {
        ABRIDGED: workbook(header, spans([0, 1, *range(5, 135, 5)])),
        COMPLETE: workbook(header, spans(list(range(131)))),
    }


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.asked.append((self.path, self.headers))
        queue = server.first.get(self.path)
        answer = queue.pop(0) if queue else server.files.get(self.path, Answer(b"Not found", 404))
        answer = Answer(answer) if isinstance(answer, bytes) else answer
        if answer.stalls:
            server.closing.wait(10)
            return
        for given, asked in ("ETag", "If-None-Match"), ("Last-Modified", "If-Modified-Since"):
            if given in answer.headers and answer.headers[given] == self.headers[asked]:
                answer = Answer(status=304)
        self.send_response(answer.status)
        for name, value in {"Content-Length": len(answer.body), **answer.headers}.items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(answer.body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    """`files` is what each path gives, once the answers in `first` are used up."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.first, self.asked = {}, {}, []
        self.closing = threading.Event()

    def times_asked(self, path):
        return [asked for asked, _ in self.asked].count(path)


@contextmanager
def serving():
    with Server() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
