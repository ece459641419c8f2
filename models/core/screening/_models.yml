models:
  - name: int_doubtful_years
    description: One row for each population and year that is published with a mark.
