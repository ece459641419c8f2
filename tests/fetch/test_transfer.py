"""Failures, delays and repeated runs."""

import gzip
import hashlib
import json
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import pytest
from fetch import services
from fetch.services import COMPLETE, NUTS, Answer, eurostat_path, ine_path, serving
from support import environment

from mortalis.fetch import client

DEATHS, FILE = ine_path(6548), Path("data/spain/deaths_6548.csv")
QUEUED, TSV = eurostat_path("demo_magec", "PT"), Path("data/eurostat/demo_magec_deaths_PT.tsv")
KEY = "11111111-aaaa-4bbb-8ccc-222222222222"
STATUS, DATA = f"/1.0/async/status/{KEY}", f"/1.0/async/data/{KEY}"
PAGE = (
    b"<!DOCTYPE html><html><style>p {}</style><body><h1>Servicio no disponible</h1></body></html>"
)


@pytest.fixture(autouse=True)
def files(server):
    server.files |= services.spain(range(2023, 2025)) | services.eurostat("PT")


def soap(body):
    return f'<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/"><env:Header/><env:Body>{body}</env:Body></env:Envelope>'.encode()


def submitted():
    return soap(
        f"<ns0:syncResponse><processingTime>9</processingTime><queued><id>{KEY}</id><status>SUBMITTED</status></queued></ns0:syncResponse>"
    )


def status(word):
    return soap(
        f"<ns0:asyncResponse><ns1:status>\n<ns1:key>{KEY}</ns1:key><ns1:status>{word}</ns1:status></ns1:status></ns0:asyncResponse>"
    )


def fault(text, code):
    body = f"<S:Fault><faultcode>100</faultcode><faultstring>{text}</faultstring></S:Fault>"
    return Answer(body.encode(), code)


def manifest():
    return json.loads(FILE.with_name(".manifest.json").read_text())


def test_a_file_is_kept_as_served_with_its_address_date_and_checksum(server, fetch):
    started = datetime.now(UTC).replace(microsecond=0)
    done = fetch("spain")
    entry = manifest()[FILE.name]
    assert done.status == 0 and "deaths_6548.csv: downloading" in done.err
    assert FILE.read_bytes() == server.files[DEATHS]
    assert entry["address"] == server.url + DEATHS
    assert entry["sha256"] == hashlib.sha256(server.files[DEATHS]).hexdigest()
    assert started <= datetime.fromisoformat(entry["date"]) <= datetime.now(UTC)
    assert {file.name for file in FILE.parent.iterdir()} == {*manifest(), ".manifest.json"}


@pytest.mark.parametrize(
    ("given", "asked"), [("ETag", "If-None-Match"), ("Last-Modified", "If-Modified-Since")]
)
def test_what_has_not_changed_is_not_sent_again_unless_forced(server, fetch, given, asked):
    server.files[DEATHS] = Answer(server.files[DEATHS], headers={given: "v1"})
    for flags in [], [], [], ["--force"]:
        done = fetch("spain", *flags)
    sent = [headers[asked] for path, headers in server.asked if path == DEATHS]
    assert sent == [None, "v1", "v1", None]
    assert done.out.count("unchanged") == 6


def test_only_a_revised_file_is_touched(server, fetch):
    fetch("spain")
    before = {file: file.stat().st_ino for file in FILE.parent.glob("[!.]*")}
    server.files[DEATHS] = server.files[DEATHS].replace(b"40.000", b"40.001")
    assert "deaths_6548.csv: updated" in fetch("spain").out
    assert [file for file, inode in before.items() if file.stat().st_ino != inode] == [FILE]
    assert FILE.read_bytes() == server.files[DEATHS]


def test_a_file_changed_here_is_restored_and_the_change_is_not_lost(server, fetch):
    body = server.files[DEATHS]
    server.files[DEATHS] = Answer(body, headers={"ETag": "v1"})
    fetch("spain")
    for text in "mine", "mine again":
        FILE.write_text(text)
        assert ".deaths_6548.csv.edited-" in fetch("spain").out
    assert FILE.read_bytes() == body
    assert {f.read_text() for f in FILE.parent.glob(".*edited*")} == {"mine", "mine again"}


def test_a_damaged_manifest_is_written_again(fetch):
    fetch("spain")
    FILE.with_name(".manifest.json").write_bytes(b"\xff{")
    assert fetch("spain").out.count("unchanged") == len(manifest()) == 6


def test_passing_failures_are_retried_at_doubling_intervals(server, fetch):
    cut = Answer(server.files[DEATHS][:500], headers={"Content-Length": 9999})
    server.first[DEATHS] = [Answer(status=503), cut, Answer(status=500), Answer(stalls=True)]
    done = fetch("spain", "--timeout", "2")
    assert (done.status, done.pauses) == (0, [1, 2, 4, 8])
    assert "cut off" in done.err and "timed out" in done.err
    assert FILE.read_bytes() == server.files[DEATHS]


@pytest.mark.parametrize("when", ["30", "Thu, 01 Jan 1970 00:00:30 GMT"])
def test_a_service_that_asks_for_a_pause_gets_it(server, fetch, when):
    server.first[DEATHS] = [Answer(status=429, headers={"Retry-After": when})]
    assert fetch("spain").pauses == [30]


def test_a_service_that_sends_us_away_for_a_day_is_left_alone(server, fetch):
    server.files[DEATHS] = Answer(status=429, headers={"Retry-After": "86400"})
    done = fetch("spain")
    assert (done.status, done.pauses, len(server.asked)) == (1, [], 1)


@pytest.mark.parametrize(
    ("answer", "cause", "attempts"),
    [
        (PAGE, 'sent "Servicio no disponible"', 1),
        (b'{"status" : "No puede mostrarse por restricciones de volumen"}', "de volumen", 1),
        (b"", "sent nothing", 1),
        (b"Sexo;Edad;Periodo;Total\r\n", "no rows", 1),
        (b"Sexo;Edad;Periodo;Total\r\nTotal;1 a", "cut off", 1),
        (
            Answer(b"Sexo;Edad;Periodo;Total\nTotal;7;2020;1.2", headers={"Content-Length": None}),
            "cut off",
            1,
        ),
        (Answer(b"Sexo;Edad", headers={"Content-Length": 99}), "cut off", 3),
        (Answer(status=204), "no table at this address", 1),
        (Answer(PAGE, 404), "answered 404", 1),
        (Answer(status=304), "answered 304", 1),
        (Answer(status=503), "answered 503", 3),
    ],
)
def test_a_failure_leaves_the_last_good_file_and_spares_the_others(
    server, fetch, answer, cause, attempts
):
    fetch("spain")
    good, recorded = FILE.read_bytes(), manifest()[FILE.name]
    server.files[DEATHS] = answer
    done = fetch("spain", "--retries", "2")
    assert done.status == 1 and cause in done.err and server.url + DEATHS in done.err
    assert (FILE.read_bytes(), manifest()[FILE.name]) == (good, recorded)
    assert server.times_asked(DEATHS) == 1 + attempts
    assert done.out.count("unchanged") == 5 and len(list(FILE.parent.iterdir())) == 7


@pytest.mark.parametrize("spoil", [lambda body: PAGE, lambda body: body[:-9], lambda body: b"[]"])
@pytest.mark.parametrize(
    ("source", "path", "file"),
    [
        (["spain"], NUTS, "spain/regions.geojson"),
        (["spain"], ine_path(10803), "spain/regional_deaths_by_cause_10803.csv"),
        (["eurostat", "PT"], QUEUED, "eurostat/demo_magec_deaths_PT.tsv"),
        (["model-tables"], COMPLETE, "un_model_tables/complete.xlsx"),
    ],
)
def test_no_kind_of_file_is_written_from_an_error_page_or_a_part(
    server, fetch, source, path, file, spoil
):
    if path == COMPLETE:
        server.files |= services.model_tables()
    server.files[path] = Answer(spoil(server.files[path]), headers={"Content-Length": None})
    done = fetch(*source)
    assert done.status == 1 and "1 of " in done.err
    assert not Path("data", file).exists()


def test_an_endless_reply_is_stopped(fetch, monkeypatch):
    monkeypatch.setattr(client, "LARGEST_BYTES", 1000)
    assert "larger than the limit" in fetch("spain").err
    assert not FILE.exists()


def test_ine_is_asked_again_while_it_prepares_a_table(server, fetch):
    busy = '{"status":"Petición en proceso. Actualice página pasados unos minutos."}'.encode()
    server.first[DEATHS] = [busy, Answer(status=202), busy]
    done = fetch("spain")
    assert (done.status, done.pauses) == (0, [1, 2, 4])
    assert FILE.read_bytes() == server.files[DEATHS]


def test_a_queued_eurostat_request_is_followed_to_its_data(server, fetch):
    table = server.files[QUEUED]
    server.files |= {QUEUED: submitted(), STATUS: status("AVAILABLE"), DATA: gzip.compress(table)}
    server.first[STATUS] = [status("PROCESSING"), status("EXPIRED"), status("SUBMITTED")]
    server.first[DATA] = [fault("DATA_NOT_YET_AVAILABLE: Not yet.", 404)]
    assert fetch("eurostat", "PT").status == 0
    assert TSV.read_bytes() == table
    assert [server.times_asked(path) for path in (QUEUED, STATUS, DATA)] == [2, 5, 2]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [(status("PROCESSING"), "not ready after 100 s"), (status("ERROR"), "ERROR"), (PAGE, "Servic")],
)
def test_a_queued_request_that_comes_to_nothing_ends(server, fetch, answer, cause):
    server.files |= {QUEUED: submitted(), STATUS: answer}
    done = fetch("eurostat", "PT", "--max-wait", "100")
    assert done.status == 1 and cause in done.err and not TSV.exists()


def test_eurostat_says_why_it_refuses(server, fetch):
    server.files[QUEUED] = fault("EXTRACTION_TOO_BIG: The requested extraction is too big", 413)
    done = fetch("eurostat", "PT")
    assert done.status == 1 and "EXTRACTION_TOO_BIG" in done.err and done.pauses == []


def test_a_country_may_lack_causes_but_not_deaths(server, fetch):
    server.files[eurostat_path("hlth_cd_aro", "PT")] = fault("INVALID_QUERY_DIMENSION_VALUE", 400)
    done = fetch("eurostat", "PT")
    assert done.status == 0 and "PT.tsv: skipped" in done.out
    server.files[QUEUED] = fault("NO_RESULTS: Nothing.", 404)
    assert fetch("eurostat", "PT").status == 2


def test_a_service_that_is_down_is_tried_for_one_file_only(fetch):
    with serving() as stopped:
        pass
    done = fetch("spain", "--base-url", f"ine={stopped.url}")
    assert (done.status, done.pauses) == (1, [1, 2, 4, 8])
    assert done.err.count("not tried") == 4
    assert Path("data/spain/regions.geojson").exists()


def test_a_flag_beats_the_environment_and_no_password_is_recorded(server, fetch):
    with serving() as mirror:
        mirror.files = {f"/copy{path}": body for path, body in server.files.items()}
        address = mirror.url.replace("//", "//ana:secret@") + "/copy/"
        done = fetch("spain", "--base-url", f"gisco={server.url}", "--base-url", address)
    assert done.status == 0 and [path for path, _ in server.asked] == [NUTS]
    assert manifest()[FILE.name]["address"] == f"{mirror.url}/copy{DEATHS}"


def test_the_proxy_of_the_environment_is_used(server, fetch, monkeypatch):
    with serving() as proxy:
        proxy.files = {server.url + path: body for path, body in server.files.items()}
        monkeypatch.setenv("http_proxy", proxy.url)
        assert fetch("spain").status == 0 and not proxy.asked  # no_proxy holds
        monkeypatch.delenv("no_proxy")
        assert fetch("spain").status == 0
    assert len(proxy.asked) == len(server.asked) == 6


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("france", "Choose from spain, eurostat, model-tables"),
        ("hmd", "needs a login"),
        ("eurostat", "Name the countries"),
        ("eurostat PT ZZ", '"ZZ" is not a country'),
        ("eurostat ES532", "nor a NUTS 2 region"),
        ("spain PT", "takes no places"),
        ("spain --base-url 127.0.0.1", "not a base address"),
        ("spain --base-url ons=http://127.0.0.1", "not one of ine"),
        ("spain --to taken", "cannot be written"),
    ],
)
def test_a_mistaken_call_asks_nothing(server, fetch, call, cause):
    Path("taken").touch()
    done = fetch(*call.split())
    assert done.status == 2 and cause in done.err and not server.asked


def test_help_imports_no_heavy_library():
    code = "import sys, mortalis.commands.cli as c; c.make_parser(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], env=environment(), capture_output=True)
    modules = set(done.stdout.decode().split())
    assert {"mortalis.commands.fetch", "mortalis.commands.export"} <= modules
    assert not modules & {"requests", "rich", "duckdb", "xlsxwriter", "pandas"}
