models:
  - name: int_small_area_fits
    description: One row for each population and age group of a pool that can be fitted.
  - name: int_small_area_places
    description: One row for each place that has nine or more others of its level.
  - name: int_small_area_pools
    description: One row for each level of places, sex and year, with its places' counts in lists.
