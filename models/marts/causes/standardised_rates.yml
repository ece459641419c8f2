models:
  - name: standardised_rates
    description: >
      One row for each population, year and cause: the death rate that the standard population
      would have.
    config:
      meta: {key: [dataset, geo, sex, year, cause]}
    columns:
      - {name: dataset, data_type: varchar, description: '{{ doc("dataset") }}'}
      - {name: geo, data_type: varchar, description: '{{ doc("geo") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("sex") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year") }}'}
      - {name: cause, data_type: varchar, description: '{{ doc("cause") }}'}
      - name: standard
        data_type: varchar
        description: esp2013, esp1976, who2000 or custom.
      - {name: deaths, data_type: double, description: '{{ doc("deaths") }}'}
      - name: crude_rate
        data_type: double
        description: Deaths per 100,000 person-years.
      - name: rate
        data_type: double
        description: Age-standardised deaths per 100,000.
      - name: rate_lower
        data_type: double
        description: Lower 95% limit of rate.
      - name: rate_upper
        data_type: double
        description: Upper 95% limit of rate.
      - {name: is_doubtful, data_type: boolean, description: '{{ doc("is_doubtful") }}'}
      - name: first_age
        data_type: integer
        description: The first age counted in the deaths and the rates.
      - name: last_age
        data_type: integer
        description: The last age counted; null for all ages, unless standardised.ages sets it.
      - name: oldest_group
        data_type: integer
        description: The age at which the last of the groups used starts.
      - name: is_break
        data_type: boolean
        description: Whether the age groups differ from those of the year before, so that part of the change may come from them.
