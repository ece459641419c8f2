models:
  - name: int_crude_curves
    description: One row for each population that can be graduated, with its ages in lists.
  - name: int_law_curves
    description: One row for each population that laws are fitted to, with its ages in lists.
  - name: int_law_fits
    description: One row for each population, law and estimator, with parameters and rates in lists.
  - name: int_spline_fits
    description: One row for each population, with its graduated rates in lists.
