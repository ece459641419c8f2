models:
  - name: int_birth_timing
    description: One row for each place and cohort, with when in the year its members were born.
  - name: int_cohort_deaths
    description: One row for each cohort and age, with its deaths between two birthdays.
  - name: int_lexis
    description: One row for each population and age, with its triangles and the people at both ends of the year.
  - name: int_lexis_deaths
    description: One row for each population and age, with deaths split at the birthday.
  - name: int_lexis_exposures
    description: One row for each population and age, with exposure from records or triangles.
