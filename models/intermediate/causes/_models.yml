models:
  - name: int_cause_shares
    description: One row for each population, cause and age of life_tables, with the cause's share of its deaths.
  - name: int_detailed_causes
    description: One row for each population and detailed cause, with its rates and years lost.
  - name: int_detailed_parts
    description: One row for each population, detailed cause, and label in the files that goes into it.
  - name: int_reference_rates
    description: One row for each population, cause and age group, with its counts, and its reference's in the group that holds it.
  - name: int_standard_weights
    description: One row for each dataset and age group of its standard population.
  - name: int_standardised_groups
    description: One row for each population, cause and age group that the data share with the standard.
