models:
  - name: death_rates
    description: >
      One row for each population, year and age: the observed rate, with its exact Poisson
      interval. Where only rates were given, counts and intervals are null.
    config:
      meta: {key: [dataset, geo, sex, year, age]}
    columns:
      - {name: dataset, data_type: varchar, description: '{{ doc("dataset") }}'}
      - {name: geo, data_type: varchar, description: '{{ doc("geo") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("sex") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: age, data_type: integer, description: '{{ doc("age") }}'}
      - {name: age_width, data_type: integer, description: '{{ doc("age_width") }}'}
      - {name: deaths, data_type: double, description: '{{ doc("deaths") }}'}
      - {name: exposure, data_type: double, description: '{{ doc("exposure") }}'}
      - name: exposure_method
        data_type: varchar
        description: "Where the exposure comes from: given, death_records, lexis, mid_year_population, mean_population, period_population or other_date_population."
      - {name: mx, data_type: double, description: '{{ doc("mx") }}'}
      - {name: mx_lower, data_type: double, description: '{{ doc("mx_lower") }}'}
      - {name: mx_upper, data_type: double, description: '{{ doc("mx_upper") }}'}
