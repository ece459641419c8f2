seeds:
  - name: ref_geographies
    description: >
      Countries (ISO 3166), Spain's regions and provinces (NUTS, with INE's codes), and Eurostat's
      aggregates. NUTS now splits three provinces into islands; those keep their codes of 2003.
      The places of one `parent` make it up; one that is `within` another is only some of it.
    config:
      column_types: {ine_code: varchar}
  - name: ref_causes
    description: The ten groups of causes, with their ICD-10 ranges and chapters.
  - name: ref_standard_populations
    description: >
      European Standard Populations of 2013 (Eurostat, 2013) and 1976 (Waterhouse and others, 1976),
      and the WHO's for 2000-2025 (Ahmad and others, 2001). A group runs to the next age.

  - name: ref_spanish_tables
    description: >
      PERM/F-2000 and PER2020: q in the base year and the improvement factors. Published by Spain's
      Dirección General de Seguros (resolutions of October 2000 and December 2020), as transcribed
      in PabloAgullo1/Rentas-Actuariales. One table was checked against the print of Larraga (2023),
      and none against the resolutions.
    config:
      column_types: {qx: double, improvement: double}
