models:
  - name: mortality_ratios
    description: >
      One row for each population, year and cause of a dataset with several places: the
      standardised mortality ratio, by indirect standardisation.
    config:
      meta: {key: [dataset, geo, sex, year, cause]}
    columns:
      - {name: dataset, data_type: varchar, description: '{{ doc("dataset") }}'}
      - {name: geo, data_type: varchar, description: '{{ doc("geo") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("sex") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: cause, data_type: varchar, description: '{{ doc("cause") }}'}
      - name: reference_geo
        data_type: varchar
        description: The place's country; null where the reference is the dataset's places of the same level, pooled.
      - {name: deaths, data_type: double, description: '{{ doc("deaths") }}'}
      - name: expected
        data_type: double
        description: The deaths that the place would have at the reference's rates of that sex, year and cause.
      - name: smr
        data_type: double
        description: deaths over expected, so that 1 is the reference; null where none are expected.
      - name: smr_lower
        data_type: double
        description: Lower 95% limit of smr.
      - name: smr_upper
        data_type: double
        description: Upper 95% limit of smr.
      - {name: is_doubtful, data_type: boolean, description: '{{ doc("is_doubtful") }}'}
