models:
  - name: int_births
    description: One row for each population and year that has births.
  - name: int_counts
    description: One row for each population, measure and age group, with the sums of sexes and of places.
    columns:
      - {name: measure, description: "deaths, exposure, or population_ and when in the year it was counted: start, middle, end or other."}
      - {name: is_open_group_unknown, description: '{{ doc("is_open_group_unknown") }}'}
  - name: int_deaths
    description: One row for each population and age group, with all-cause deaths from the best source.
    columns:
      - {name: source, description: "deaths, as given; causes, their total or their sum; or rates, times the exposure."}
      - {name: is_open_group_unknown, description: '{{ doc("is_open_group_unknown") }}'}
  - name: int_total_deaths
    description: One row for each population that has a total of deaths, and no ages to go with it.
    columns:
      - {name: measure, description: That of the series that gives it; null for a sum of sexes or places.}
      - {name: has_people, description: "It has exposure at every age, and so can have a mortality ratio."}
  - name: int_exposures
    description: One row for each population and age group, with person-years from the best source.
  - name: int_paired_counts
    description: One row for each population and age group that deaths and exposure share, before screening.
    columns:
      - {name: deaths, description: '{{ doc("deaths") }}'}
      - {name: exposure, description: Person-years at risk.}
      - {name: exposure_method, description: Where the exposure comes from.}
      - {name: is_open_group_unknown, description: '{{ doc("is_open_group_unknown") }}'}
  - name: int_period_exposures
    description: One row for each age group of a population whose deaths are summed over a period.
  - name: int_stated_columns
    description: One row for each age of a given life table that keeps its own figures.
  - name: int_stated_rates
    description: One row for each age group of a population that comes as rates, with no counts.
