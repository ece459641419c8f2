"""Whatever happens to a file, it gives rows or a refusal that names it."""

import json
import random
import re

import pytest
from readers import (
    test_archives,
    test_causes_of_death,
    test_eurostat,
    test_ine_formats,
    test_json_stat,
    test_pc_axis,
    test_soa,
    test_tidy,
    test_who,
)
from support import write_files

from mortalis.common.errors import InputError
from mortalis.readers.datasets import find_datasets
from mortalis.readers.intake import read_dataset

HMD = test_archives.ARCHIVE
SAMPLES = {
    **{name: test_eurostat.FORMS[name] for name in ("demo_magec.tsv", "estat_demo_magec.tsv.gz", "sdmx2.csv", "demo_magec_1_Data.csv", "sparse.json")},
    **{name: test_ine_formats.FORMS[name] for name in ("defunciones_by_level.csv", "1.csv", "4.xlsx", "5.px")},
    "hlth_cd_aro.tsv": test_eurostat.by_cause("TOT_IN,TOTAL,Y_LT1\t5 ", "TOT_IN,I,Y_LT1\t2 p", "TOT_IN,I21_I22,Y_GE1\t1 "),
    "demo_fmonth.tsv": test_eurostat.tsv("freq,unit,month,geo", "A,NR,M02,ES\t15", "A,NR,TOTAL,ES\t180"),
    "ine_records.txt": test_ine_formats.record() * 3,
    "ine_old_records.txt": test_ine_formats.old_record() * 3,
    "ine_records.tab": test_ine_formats.TAB,
    "keyed.px": test_pc_axis.KEYED,
    "translated.px": test_pc_axis.TRANSLATED,
    "contents.px": test_pc_axis.px(test_pc_axis.also_by("c", '"Population","Deaths"', {"CONTVARIABLE": '"c"', 'UNITS("Population")': '"thousands"', 'TIMEVAL("year")': 'TLIST(A1),"2020"', 'ELIMINATION("age")': "YES"}), '1 2 "-" 4;'),
    "stat.json": json.dumps(test_json_stat.dataset([1] * 8, test_json_stat.concepts({"multiplier": 3}), status={"0": "p"})),
    "Morticd10": test_who.DEATHS + "".join(test_who.deaths(cause, sex=sex, form=form) for cause in ("AAA", "C349") for sex, form in ((1, "00"), (2, "00"), (9, "07"))),
    "pop": test_who.POP + test_who.people() + test_who.people(sex=2, form="09"),
    "soa.csv": test_soa.as_csv(),
    "soa.xml": test_soa.as_xml(),
    "hcd.csv": test_causes_of_death.HCD,
    "deaths.txt": HMD["STATS/Deaths_5x1.txt"],
    "life_table.txt": HMD["STATS/fltper_1x1.txt"],
    "months.txt": HMD["InputDB/ISLbirthbymonth.txt"],
    "archive.zip": test_archives.zipped({"a.csv": test_tidy.CLEAN}),
    "tidy.csv": "geo,sex,date,age,cohort,cause,origin,deaths\nES,male,2020-07-15,0,2020,C34,Total,1.5\nES,male,2020-07-15,0,2019,I21,local,2\n",
    "tidy.parquet": test_tidy.binary(lambda table, stream: table.to_parquet(stream)),
    "deaths_wide.csv": "sex,age,2019,2020\nmale,0,1,3\nmale,1-4,20,4.5\n",
    "sexes.csv": "year,age,deaths_male,deaths_female\n2020,0,1,2\n2020,1+,10,20\n",
    "people.csv": "sex,birth_date,death_date\nmale,1930-03-25,2006-05-04\nfemale,1925-11-02,2006-01-17\n",
}  # fmt: skip
CELLS = ["", " ", '"', "-1", "1e999", "9" * 5000, "0", "Total", "age", "value", "measure", "2020", "²", "１", "{{ x }}", "\n", ",", ";", "\t", "[]", "null", "\0"]  # fmt: skip


def damaged(content, chance):
    parts = re.split(rb"([,;\t\n :=])", content)
    at, other = chance.randrange(len(parts)), chance.randrange(len(parts))
    match chance.randrange(7):
        case 0:
            return content[: chance.randrange(len(content))]
        case 1:
            at = chance.randrange(len(content))
            return content[:at] + chance.randbytes(1) + content[at + 1 :]
        case 2:
            lines = content.split(b"\n")
            return b"\n".join(chance.choices(lines, k=len(lines)))
        case 3:
            parts[at], parts[other] = parts[other], parts[at]
        case 4 if parts[at]:
            return content.replace(parts[at], chance.choice(CELLS[:5] + CELLS[6:]).encode())
        case _:
            parts[at] = chance.choice(CELLS).encode()
    return b"".join(parts)


def outcomes(folder, name, seed):
    content = SAMPLES[name]() if callable(SAMPLES[name]) else SAMPLES[name]
    content = content.encode() if isinstance(content, str) else content
    [dataset] = find_datasets(write_files(folder, {name: damaged(content, random.Random(seed))}))
    return list(read_dataset(dataset))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_sound_rows_or_a_refusal_that_names_it(tmp_path, name):
    for seed in range(25):
        for outcome in outcomes(tmp_path, name, seed):
            if isinstance(outcome, InputError):
                assert name in str(outcome)
            else:
                rows = outcome.tables["observations"].to_pandas()
                assert rows.value.dropna().between(0, 1e12).all()
                assert rows[["line", "sex", "year", "age_role"]].notna().all(axis=None)
