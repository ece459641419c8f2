models:
  - name: int_cause_check
    description: One row that says whether the causes fit within their totals; if not, the build stops.
  - name: int_cause_counts
    description: One row for each population, cause and age group, with deaths as the files give them.
  - name: int_cause_deaths
    description: One row for each population, cause and age group, with `other` as the rest of `all`.
  - name: int_cause_rates
    description: One row for each population, cause and age group, with deaths and exposure.
  - name: int_cause_shares
    description: One row for each population, cause and age of life_tables, with the cause's share of its deaths.
  - name: int_detailed_causes
    description: One row for each population and detailed cause, with its rates and years lost.
  - name: int_detailed_parts
    description: One row for each population, detailed cause, and label in the files that goes into it.
  - name: int_hidden_causes
    description: One row for each population, cause and age whose count is hidden.
  - name: int_reference_rates
    description: One row for each population, cause and age group, with its counts, and its reference's in the group that holds it.
  - name: int_standard_weights
    description: One row for each dataset and age group of its standard population.
  - name: int_standardised_groups
    description: One row for each population, cause and age group that the data share with the standard.
