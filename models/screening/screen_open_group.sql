-- A last age is read as that age and over. If it holds too few people, and its rate is that of
-- one more group, the data were cut off there. `ends_at` is where their true rates end.
{{ config(materialized="ephemeral") }}

with
    groups as (
        select *
        from {{ ref("scr_groups") }}
        join
            (select {{ population_key() }}, open_age from {{ ref("scr_populations") }}) using (
                {{ population_key() }}
            )
        where
            open_age between 40 and 94
            and age + coalesce(age_width, 1) > open_age - 30
            and exposure > 0
    ),

    ends as (
        select
            {{ population_key() }},
            has_counts,
            open_age,
            max(deaths) filter (where age_width is null) as open_deaths,
            max(exposure) filter (where age_width is null) as open_exposure,
            max(last_width) filter (where age + age_width = open_age) as width_below,
            max(last_exposure) filter (where age + age_width = open_age) as exposure_below,
            {% for side, test in {"near": ">=", "far": "<"}.items() %}
                {% set rows = (
                    "filter (where age_width is not null and age + age_width "
                    ~ test
                    ~ " open_age - 5)"
                ) %}
                sum(deaths) {{ rows }} as {{ side }}_deaths,
                sum(expected) {{ rows }} as {{ side }}_expected,
            {% endfor %}
        from groups
        group by all
    ),

    -- Under Gompertz's law with slope b, e is below ln(1 + b / force) / b.
    laws as (
        select
            *,
            near_deaths / near_expected * {{ reference_rate("open_age", "0") }} as force,
            0.1 / ln(1 + 0.1 / force) as lowest_rate,
            open_deaths / open_exposure as open_rate,
            -- Rates that do not rise with age give no ground to expect a higher one.
            near_deaths / near_expected > 0.5 * far_deaths / far_expected as is_ageing,
            open_exposure / exposure_below as people_ratio
        from ends
        where near_deaths > 0 and width_below <= 10
    ),

    {% set shortfall = rate_z(
        "near_deaths",
        "(near_deaths / lowest_rate)",
        "open_deaths",
        "open_exposure",
        "margin",
    ) %}
    judged as (
        select
            *,
            case
                when has_counts and width_below = 1 and people_ratio < 1 then 1 else 1.5
            end as margin,
            -- By single ages, a real open group holds several times the people of the age below.
            has_counts
            and width_below = 1
            and people_ratio < 1
            and open_age < 90
            and {{ poisson_z("open_exposure", "1.5 * exposure_below") }}
            < - {{ beyond_chance() }} as is_too_small,
            is_ageing
            and open_rate > 0.8 * force
            and (people_ratio < 1.5 or not has_counts)
            and {{ shortfall }} > {{ beyond_chance() }} - 1.5 as is_too_healthy,
            has_counts
            and people_ratio < 1.5
            and {{
                rate_z(
                    "open_deaths",
                    "open_exposure",
                    "near_deaths",
                    "(near_deaths / lowest_rate)",
                    3,
                )
            }} > {{ beyond_chance() }} as has_older_deaths
        from laws
    )

select
    {{ population_key() }},
    'unusable' as verdict,
    if(
        has_older_deaths,
        format(
            'The population seems to stop at age {}, while the deaths go on. Give the people of all older ages.',
            open_age + width_below - 1
        ),
        format(
            'The data seem to stop at age {}: as an open group, {}+ would live {:.0f} more years. Add the older ages to get a life table.',
            open_age + width_below - 1,
            open_age,
            open_exposure / greatest(open_deaths, 1)
        )
    ) as detail,
    case
        when has_older_deaths or open_rate > 2 * force * exp(0.05 * width_below)
        then open_age
        else open_age + width_below
    end as ends_at
from judged
where is_too_small or is_too_healthy or has_older_deaths
