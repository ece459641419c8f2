models:
  - name: int_model_levels
    description: One row for each family, sex, level and age of the model tables.
  - name: int_model_table_files
    description: One row for each copy of a model table's level in the files.
  - name: int_tables_to_match
    description: One row for each life table and each model level, with l and e in lists.
