models:
  - name: apvp
    description: >
      One row for each population, year and cause: years of potential life lost (APVP) at the ages
      in the settings.
    config:
      meta: {key: [dataset, geo, sex, year, cause]}
    columns:
      - {name: dataset, data_type: varchar, description: '{{ doc("dataset") }}'}
      - {name: geo, data_type: varchar, description: '{{ doc("geo") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("sex") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: cause, data_type: varchar, description: '{{ doc("cause") }}'}
      - name: first_age
        data_type: integer
        description: The first age counted; above that of the settings if a group straddles it.
      - name: last_age
        data_type: integer
        description: The last age counted.
      - name: deaths
        data_type: double
        description: Deaths at those ages.
      - name: years_lost
        data_type: double
        description: Years from the midpoint of each age group to the limit, summed over its deaths.
      - name: mean_years_lost
        data_type: double
        description: Years lost for each of those deaths.
      - name: rate
        data_type: double
        description: Years lost per 100,000 people of those ages.
      - name: standardised_rate
        data_type: double
        description: The same, in the standard population.
      - {name: is_doubtful, data_type: boolean, description: '{{ doc("is_doubtful") }}'}
