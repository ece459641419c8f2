models:
  - name: int_births
    description: One row for each population and year that has births.
  - name: int_counts
    description: One row for each population, measure and age group, with the sums of sexes and of regions.
  - name: int_deaths
    description: One row for each population and age group, with all-cause deaths from the finest source.
  - name: int_exposures
    description: One row for each population and age group, with person-years from the best source.
  - name: int_paired_counts
    description: One row for each population and age group that deaths and exposure share, before screening.
  - name: int_period_exposures
    description: One row for each age group of a population whose deaths are summed over a period.
  - name: int_stated_columns
    description: One row for each age of a given life table that keeps its own figures.
  - name: int_stated_rates
    description: One row for each age group of a population that comes as rates, with no counts.
