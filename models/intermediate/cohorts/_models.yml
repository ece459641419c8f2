models:
  - name: cohort_diagonal
    description: One row for each cohort and age, from the period rates along its diagonal.
  - name: cohort_from_base
    description: One row for each base table, cohort and age, with q improved to that year.
  - name: cohort_hmd
    description: One row for each cohort and age, from Lexis triangles.
  - name: cohort_living
    description: One row for each living cohort, forecast model and age.
  - name: int_cohort_forecasts
    description: One row for each series, model, forecast year and age that living cohorts draw on.
  - name: int_later_forecasts
    description: One row for each series, model, unpublished forecast year and age.
    config:
      meta: {sliced_by: int_stochastic_fits}
  - name: int_living_series
    description: One row for each forecast, with the cohorts that it completes, or the reason for none.
