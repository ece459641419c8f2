-- Why a value has its fate.
{{ config(materialized="ephemeral") }}

select *
from
    (
        values
            ('in_results', 'used', 'in the results'),
            ('in_whole', 'used', 'in a wider place, or in both sexes together'),
            ('total_only', 'used', 'a total with no ages, in its mortality ratio'),
            ('by_cause', 'used', 'in the results by cause'),
            ('sum_of_ages', 'total', 'the sum of its ages'),
            ('sum_of_groups', 'total', 'the sum of narrower age groups'),
            ('sum_of_sexes', 'total', 'the sum of the sexes'),
            ('sum_of_places', 'total', 'the sum of the places within it'),
            ('sum_of_causes', 'total', 'the sum of its causes'),
            ('given_before', 'repeated', 'given before'),
            ('square_given', 'repeated', 'a Lexis triangle of an age that is also given whole'),
            ('finer_source', 'superseded', 'also given on finer ages, or on more'),
            ('within_group', 'superseded', 'within a wider age group, which is used'),
            ('within_total', 'superseded', 'some ages are hidden, and the total is used'),
            (
                'within_whole',
                'superseded',
                'it has no population, and a wider place or both sexes are used'
            ),
            ('within_all_causes', 'superseded', 'within the deaths of all causes, which are used'),
            ('nearer_count', 'superseded', 'another count of the people gives the exposure'),
            ('has_counts', 'superseded', 'counts, or other columns of the table, are used'),
            ('year_without_people', 'left_out', 'the population is not given for that year'),
            ('not_needed', 'left_out', 'no result needs it'),
            ('unusable', 'left_out', 'screening found it unusable'),
            ('ages_missing', 'unused', 'ages are missing or hidden, or overlap'),
            (
                'no_people',
                'unused',
                'there is no population with all its ages for that place, sex and year'
            ),
            ('ages_without_people', 'unused', 'there is no population at those ages'),
            ('lone_triangle', 'unused', 'the other Lexis triangle of that age is missing'),
            ('total_differs', 'unused', 'a total that its ages do not add up to'),
            ('groups_differ', 'unused', 'age groups overlap, and do not add up'),
            ('sources_differ', 'unused', 'another file, which is used, has fewer'),
            ('exceeds_its_whole', 'unused', 'a cause has more deaths than the one that holds it'),
            ('no_reference', 'unused', 'a total with no ages, and no reference to be set against'),
            ('no_table', 'unused', 'the rates make no life table')
    ) as reasons(why, fate, reason)
