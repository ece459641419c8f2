unit_tests:
  - name: a_total_may_exceed_the_sexes_only_where_some_are_of_unknown_sex
    model: screen_sum_of_sexes
    description: >
      Both datasets have 1,000 deaths of each sex and a total of 2,200.
    given:
      - input: ref("stg_series")
        format: sql
        rows: |
          select dataset, 'ES' as geo, sex, 2020 as year, 'deaths' as measure, known, 0 as
              unknown,
              true as is_complete, null as cause, null as cause_label, null as date, 0 as
              first_age
          from (values ('female', 1000e0), ('male', 1000e0), ('total', 2200e0)) as
              given(sex, known),
              (values ('plain'), ('with unknown')) as datasets(dataset)
      - input: ref("raw_files")
        format: sql
        rows: |
          select 'with unknown' as dataset, ['sex_unknown'] as note_codes
      - input: ref("scr_populations")
        format: sql
        rows: |
          select unnest(['plain', 'with unknown']) as dataset, 'ES' as geo, 2020 as year
    expect:
      rows:
        - {dataset: plain, verdict: doubtful}
