-- Deaths counted from a register have no row where there were none. Such a gap is filled with zeros
-- if the dataset writes counts of one but no zero, and the people of those ages are few enough.
{% set run = population_key() ~ ", measure" %}

with
    sparse as (
        select dataset, measure, coalesce(mode(age_width), 1) as step
        from {{ ref("stg_cells") }}
        where measure in ('deaths', 'cause_deaths') and age_role = 'group'
        group by all
        having min(value) = 1 and count(cohort) = 0
    ),

    given as (select * from {{ ref("stg_cells") }} semi join sparse using (dataset, measure)),

    -- A wide group that is the sum of the rows within it does not fill their gaps.
    subtotals as (
        select wide.*
        from (select * from given where age_role = 'group' and age_width is distinct from 1) as wide
        join given as narrow on {{ alike("narrow", "wide", series_key()) }}
        where
            narrow.age >= wide.age
            and coalesce(narrow.age + narrow.age_width, 999)
            <= coalesce(wide.age + wide.age_width, 999)
            and narrow.age_width is distinct from wide.age_width
        group by all
        having sum(narrow.value) >= wide.value
    ),

    cells as (
        select given.*
        from given
        anti join subtotals on {{ alike("subtotals", "given", series_key() ~ ", age, age_width") }}
    ),

    -- The population's count of any one day will do.
    people as (
        select
            {{ population_key() }}, age, age_width, max(value) * {{ reference_rate() }} as expected
        from {{ ref("stg_cells") }}
        semi join sparse using (dataset)
        where measure in ('population', 'exposure') and age_role = 'group'
        group by {{ population_key() }}, age, age_width
    ),

    -- A place with no death at all in a year has no row either.
    runs as (
        select distinct {{ run }}, step
        from people
        join (select distinct dataset, year, measure from cells) using (dataset, year)
        semi join (select distinct dataset, sex, measure from cells) using (dataset, sex, measure)
        anti join {{ ref("stg_hidden_cells") }} using ({{ run }})
        join sparse using (dataset, measure)
    ),

    spans as (
        select {{ run }}, age, coalesce(age + age_width, 999) as age_end
        from cells
        where age_role = 'group'
        union
        select {{ run }}, unnest([0, 999]) as age, unnest([0, 999])
        from runs
    ),

    gaps as (
        select
            {{ run }},
            max(age_end) over (
                partition by {{ run }}
                order by age, age_end
                rows between unbounded preceding and 1 preceding
            ) as gap_start,
            age as gap_end
        from spans
        qualify gap_start < gap_end
    ),

    totals as (
        select
            {{ run }},
            sum(value) filter (where age_role <> 'total') as counted,
            sum(value) filter (where age_role = 'total') as stated
        from cells
        group by all
    ),

    by_age as (
        select {{ run }}, age, age_width, expected, 0 as deaths
        from runs
        join people using ({{ population_key() }})
        union all
        select {{ run }}, age, age_width, 0, max(value)
        from cells
        where age_role = 'group'
        group by all
    ),

    -- A gap would have its share of the deaths within ten years of it. No deaths where eight are
    -- expected is a chance in three thousand.
    likely as (
        select {{ run }}, step, gap_start, gap_end
        from gaps
        join runs using ({{ run }})
        join by_age using ({{ run }})
        left join totals using ({{ run }})
        where coalesce(age + age_width, 999) > gap_start - 10 and age < gap_end + 10
        group by
            {{ run }},
            step,
            gap_start,
            gap_end,
            counted,
            stated
            {% set within = "sum(expected) filter (where coalesce(age + age_width, 999) > gap_start and age < gap_end)" %}
        having
            {{ within }} is not null
            and coalesce(
                coalesce(counted, 0) = stated,
                {{ within }} * if(counted is null, 0.5, sum(deaths) / greatest(sum(expected), 1e-9))
                < 8
            )
    ),

    bounds as (
        select {{ run }}, gap_end, bound::integer as age
        from likely, range(gap_start, least(gap_end, greatest(gap_start + 1, 101))) as ages(bound)
        where bound = gap_start or bound % step = 0 or bound = 1
    ),

    zeros as (
        select
            {{ run }},
            age,
            nullif(
                coalesce(lead(age) over (partition by {{ run }}, gap_end order by age), gap_end),
                999
            )
            - age as age_width
        from bounds
    )

select zeros.*, cause, cause_label
from zeros
join
    (select distinct dataset, year, measure, cause, cause_label from cells) using (
        dataset, year, measure
    )
