models:
  - name: int_age_grids
    description: One row for each population whose counts can make a life table, with its grid and open age.
  - name: int_closed_counts
    description: One row for each population and age group, up to an open group that has a rate.
  - name: int_death_rates
    description: One row for each age group of a population that passed screening and has an open group.
  - name: int_extrapolated_open_groups
    description: One row for each population of given rates that lacks an open group.
  - name: int_given_rates
    description: One row for each age group of a population of rates alone that passed screening.
  - name: int_infant_ax
    description: One row for each place and year, with the a at age 0 of both sexes together.
  - name: int_table_counts
    description: One row for each population and age group that a period table is built on.
