-- Direct standardisation.
with
    sums as (
        select
            {{ population_key() }},
            cause,
            standard,
            first_age,
            nullif(age_limit, 999) - 1 as last_age,
            sum(deaths) as observed,
            sum(exposure) as at_risk,
            sum(weight * deaths / exposure) / sum(weight) as rate,
            sum(deaths * pow(weight / exposure, 2)) / pow(sum(weight), 2) as variance,
            max(age) as oldest_group,
            bit_xor(hash(age)) as grid
        from {{ ref("int_standardised_groups") }}
        group by all
        -- One group that spans several of the standard's gives only a crude rate.
        having (count(*) > 1 or max(age_width) <= 5) and min(exposure) > 0 and sum(weight) > 0
    )

select
    {{ population_key() }},
    cause,
    standard,
    {{ standardised_columns() }},
    is_doubtful,
    first_age,
    last_age,
    oldest_group,
    coalesce(
        grid <> lag(grid) over (partition by dataset, geo, sex, cause order by year), false
    ) as is_break
from ({{ marked("sums") }})
