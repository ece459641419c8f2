models:
  - name: infant_mortality
    description: >
      One row for each population and year whose births are given: deaths under one over that
      year's births, with the exact Poisson interval.
    config:
      meta: {key: [dataset, geo, sex, year]}
    columns:
      - {name: dataset, data_type: varchar, description: '{{ doc("dataset") }}'}
      - {name: geo, data_type: varchar, description: '{{ doc("geo") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("sex") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - name: births
        data_type: double
        description: Live births in the year.
      - name: deaths
        data_type: double
        description: Deaths under age 1 in the year.
      - name: rate
        data_type: double
        description: Deaths per 1,000 births.
      - name: rate_lower
        data_type: double
        description: Lower 95% limit of rate.
      - name: rate_upper
        data_type: double
        description: Upper 95% limit of rate.
      - {name: is_doubtful, data_type: boolean, description: '{{ doc("is_doubtful") }}'}
