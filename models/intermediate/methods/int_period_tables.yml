unit_tests:
  - name: half_die_in_each_of_two_years_and_the_rest_live_two_more
    model: int_period_tables
    description: >
      L is 75,000, 37,500 and 25,000 / 0.5, so T is 162,500, 87,500 and 50,000.
    given:
      - input: ref("method_standard")
        format: sql
        rows: |
          select 'per2020' as dataset, 'ES' as geo, 'male' as sex, 2020 as year,
              'complete' as grid, 1 as deaths, null::double as ex_variance, false as is_estimated,
              *
          from (values (0, 1, null, 0.5, 0.5), (1, 1, null, 0.5, 0.5), (2, null, 0.5, null, null))
              as given(age, age_width, mx, ax, qx)
      - input: ref("method_actuarial")
        format: sql
        rows: |
          select 0 as age where false
      - input: ref("method_eurostat")
        format: sql
        rows: |
          select 0 as age where false
      - input: ref("method_ine")
        format: sql
        rows: |
          select 0 as age where false
      - input: ref("method_ine_1992")
        format: sql
        rows: |
          select 0 as age where false
      - input: ref("method_hmd")
        format: sql
        rows: |
          select 0 as age where false
      - input: ref("method_published")
        format: sql
        rows: |
          select 0 as age where false
      - input: ref("method_extended")
        format: sql
        rows: |
          select 0 as age where false
      - input: ref("int_populations")
        format: sql
        rows: |
          select 'per2020' as dataset, 'ES' as geo, 'male' as sex, 2020 as year,
              1 as population, null::integer as wanted_open_age
      - input: ref("int_infant_ax")
        format: sql
        rows: |
          select 'per2020' as dataset, 'ES' as geo, 'male' as sex, 2020 as year, 0 as
              both_sexes_ax where false
    expect:
      rows:
        - {age: 0, lx: 100000, dx: 50000, person_years: 75000, ex: 1.625}
        - {age: 1, lx: 50000, dx: 25000, person_years: 37500, ex: 1.75}
        - {age: 2, lx: 25000, dx: 25000, person_years: 50000, ex: 2}
