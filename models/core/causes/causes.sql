with known as (select * from {{ ref("ref_causes") }})

select cause, name_en, name_es, name_ca, parent, icd10
from known
union all by name
select distinct cause, cause as name_en, cause as name_es, cause as name_ca, 'all' as parent
from {{ ref("int_cause_deaths") }}
anti join known using (cause)
