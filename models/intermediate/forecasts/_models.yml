models:
  - name: forecast_stochastic
    description: One row for each series, named model, forecast year and age.
  - name: int_backtests
    description: One row for each series, model and year held out, with its scores.
  - name: int_blend_pools
    description: One row for each pool of places that the blend leans on, with its counts in lists.
  - name: int_forecast_cells
    description: One row for each series, year and age group that is fitted or held out.
  - name: int_forecast_series
    description: One row for each fit to make, with the reason if it cannot be made.
  - name: int_forecast_settings
    description: One row for each dataset, with its forecast settings as columns.
  - name: int_forecast_surfaces
    description: One row for each series, and again for its backtest, with its counts in lists.
  - name: int_li_lee_pools
    description: One row for each series of a Li-Lee fit, with the counts of its group in lists.
  - name: int_named_fits
    description: One row for each fit of a model that forecast.models names.
  - name: int_stochastic_fits
    description: One row for each fit, with its parameters and its forecast in lists.
