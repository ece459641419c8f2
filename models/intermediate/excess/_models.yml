models:
  - name: int_excess_series
    description: One row for each series, with its counts and its country's in lists.
  - name: int_excess_surfaces
    description: One row for each series, with its counts by age and year in lists.
  - name: int_expected_deaths
    description: One row for each series, with each year's expected deaths in lists.
