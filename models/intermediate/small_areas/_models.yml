models:
  - name: int_small_area_fits
    description: One row for each population and age group of a pool that can be fitted.
  - name: int_small_area_places
    description: One row for each place that has nine or more others of its level.
  - name: int_small_area_pools
    description: One row for each age group of a place, numbered by its pool of level, sex and year.
