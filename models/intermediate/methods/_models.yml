models:
  - name: int_abridged_tables
    description: One row for each population, method and age group of a table abridged from a complete one.
  - name: int_counts_to_forecast
    description: One row for each population and age of life_tables, with yearly deaths and exposure.
  - name: int_default_tables
    description: One row for each population, with the method and grid of its table in life_tables.
  - name: int_extended_counts
    description: One row for each age of an extended default table, with its deaths and exposure.
  - name: int_extended_groups
    description: One row for each age group that the method `extended` estimates.
  - name: int_given_q0
    description: One row for each population whose q at age 0 is given, or follows from its births.
  - name: int_hmd_counts
    description: One row for each population and single age to 110, where both sexes have them.
  - name: int_hmd_old_counts
    description: One row for each place and year, with each sex's counts from age 80 in lists.
  - name: int_hmd_old_rates
    description: One row for each place and year, with each sex's smoothed rates from age 80 in lists.
  - name: int_ine_counts
    description: One row for each population and age, with triangles closed where INE closes its tables.
  - name: int_method_check
    description: One row that says whether each dataset can have its chosen method; if not, the build stops.
  - name: int_period_tables
    description: "One row for each population, method, grid and age: every period life table, from the kernel."
  - name: int_populations
    description: One row for each population and year, with a number that stands for it in sorts.
  - name: int_tables_to_extend
    description: One row for each population that gets the method `extended`, with its ages in lists.
  - name: method_actuarial
    description: One row for each population, grid and age, with m and a by even deaths.
  - name: method_eurostat
    description: One row for each population and age, with m and a as Eurostat has them.
  - name: method_extended
    description: One row for each population and age, with m and a carried on to 100+.
  - name: method_hmd
    description: One row for each population and age, with m and a by the HMD's protocol.
  - name: method_ine
    description: One row for each population and age, with m and a by INE (2023).
  - name: method_ine_1992
    description: One row for each population and age, with q and a by INE's method of 1992.
  - name: method_published
    description: One row for each age of a given life table, with the q and a that keep its l and e.
  - name: method_standard
    description: One row for each population and age, with m and a by the method that suits any data.
