models:
  - name: int_reasons
    description: One row for each reason that a value may have for its fate.
  - name: int_carriers
    description: One row for each population with deaths that it, or a whole that holds it, has people for.
  - name: int_stated_wholes
    description: One row for each series in the files that is the sum of others.
  - name: int_death_fates
    description: One row for each series of deaths.
  - name: int_people_fates
    description: One row for each series of people or of rates.
  - name: int_series_fates
    description: One row for each series, with why its values have their fate.
  - name: int_value_fates
    description: One row for each population, file, measure and reason, before screening.
    columns:
      - {name: published, description: The deaths that these values put in death_rates, with those of unknown age spread over them.}
      - {name: is_derived, description: A reader worked them out from other values; they were not read.}
      - {name: open_age, description: Where the open group starts, if these values lie in it.}
  - name: int_fates
    description: One row for each population, file, measure and reason.
