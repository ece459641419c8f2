models:
  - name: int_held_causes
    description: One row for each series of a cause that lies within another of its population's.
  - name: int_cause_check
    description: One row that says whether the causes fit within their totals; if not, the build stops.
  - name: int_cause_counts
    description: One row for each population, cause and age group, with deaths as the files give them.
  - name: int_cause_deaths
    description: One row for each population, cause and age group, with `other` as the rest of `all`.
    columns:
      - {name: deaths, description: Null in an open group that the data stop short of.}
      - {name: is_open_group_unknown, description: '{{ doc("is_open_group_unknown") }}'}
  - name: int_cause_rates
    description: One row for each population, cause and age group that passed screening.
    columns:
      - {name: cause, description: A group of the table causes; those of a population sum to `all`.}
      - {name: deaths, description: '{{ doc("deaths") }}'}
      - {name: exposure, description: Person-years at risk.}
  - name: int_hidden_causes
    description: One row for each population, cause and age whose count is hidden.
