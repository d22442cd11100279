-- One row per row of {orders}, with its codes and text replaced by their meaning.
-- A case is one combination of type code, component column and text. The tables named meaning_* come from orders.py.
with cases as (
    select unnest(string_split($outcome_ids, ',')::integer[]) as outcome_id,
           unnest(range(0, (select count(*) from meaning_cases))) as case_id
),

understood as (
    select
        orders.* replace (
            -- The key that the work list's import files put into an order's text.
            coalesce(orders.work_key, case when regexp_matches(orders.description, '[Ww][0-9A-Fa-f]{{19}}') then
                nullif(upper(regexp_extract(orders.description, '\b[Ww][0-9A-Fa-f]{{19}}\b')), '') end) as work_key,
            coalesce(outcomes.work_type, orders.work_type) as work_type,
            case when outcomes.cancelled then 'cancelled' else coalesce(statuses.status, orders.status) end as status,
            case when outcomes.overrules_component then outcomes.component
                 else coalesce(orders.component, outcomes.component) end as component,
            case when outcomes.overrules_position then outcomes.position
                 else coalesce(orders.position, outcomes.position) end as position
        ),
        orders.work_type as type_code,
        statuses.has_started,
        nullif(outcomes.also_renewed, []) as also_renewed,
        outcomes.note as meaning_note,
        case when outcomes.overhauls_assets is not null and outcomes.work_type is not null then
            regexp_matches(lower(concat_ws(' ', orders.asset_id, orders.asset_class)), outcomes.overhauls_assets)
        end as is_whole_overhaul,
        outcomes.scope,
        outcomes.broke_down,
        orders.component is not null or outcomes.overrules_component as part_given,
        outcomes.overrules_type as type_given,
        outcomes.work_type is not null as is_type_known,
        -- An open order has renewed nothing yet, but a job must not be raised again beside it.
        outcomes.work_type is null and orders.work_type is not null and not coalesce(outcomes.cancelled, false)
            and statuses.status is not distinct from 'open' as awaits_meaning,
        outcomes.cancelled or statuses.status is not null as is_status_known
    from {orders} as orders
    join meaning_cases
        on orders.work_type is not distinct from meaning_cases.code
        and orders.component is not distinct from meaning_cases.component
        and {text} is not distinct from meaning_cases.text
    join cases on cases.case_id = meaning_cases.rowid
    join meaning_outcomes as outcomes using (outcome_id)
    join meaning_statuses as statuses on orders.status is not distinct from statuses.written
),

corrected as (
    select
        understood.* replace (
            -- An excluded order needs no meaning for its code.
            coalesce(fix.work_type,
                     case when fix.status = 'cancelled' and not is_type_known or awaits_meaning then 'ignore' end,
                     case when is_whole_overhaul and fix.component is null then 'overhaul' end,
                     understood.work_type) as work_type,
            coalesce(fix.status, understood.status) as status,
            coalesce(fix.component, understood.component) as component,
            coalesce(fix.position, understood.position) as position,
            coalesce(fix.cost, understood.cost) as cost,
            coalesce(fix.downtime_hours, understood.downtime_hours) as downtime_hours,
            case when fix.component is null and coalesce(fix.work_type, 'failure') in ('failure', 'replacement')
                 then also_renewed end as also_renewed,
            coalesce(fix.note, case when is_whole_overhaul then 'The text says that the asset was overhauled.' end,
                     case when awaits_meaning then 'An open order has a type code with no meaning yet. Map it under '
                         || '[work_types], or the order is set aside once it is done.' end,
                     meaning_note) as meaning_note,
            case when fix.work_type in ('replacement', 'overhaul') then 'renewed'
                 when fix.component is null then scope end as scope,
            part_given or fix.component is not null as part_given,
            type_given or fix.work_type is not null as type_given,
            is_type_known or fix.work_type is not null or fix.status is not distinct from 'cancelled'
                or awaits_meaning as is_type_known,
            is_status_known or fix.status is not null as is_status_known
        )
    from understood
    left join meaning_corrected as fix using (source_row)
),

judged as (
    select
        *,
        -- A blank type code is left to the check for missing values.
        case when rule is not null then null
             when not is_type_known and type_code is not null then 'unmapped_work_type'
             when not is_status_known then 'unknown_status' end as new_rule
    from corrected
)

select * exclude (awaits_meaning, is_whole_overhaul, is_type_known, is_status_known, new_rule) replace (
    coalesce(rule, new_rule) as rule,
    case new_rule
        when 'unmapped_work_type' then
            'the type code ' || to_json(left(type_code, 60)) || ' has no meaning yet. Under [work_types] in '
            || 'wearout.toml, map it to failure, replacement, overhaul or ignore.'
        when 'unknown_status' then
            'the status ' || to_json(left(status, 60)) || ' is not known. Under [statuses] in wearout.toml, '
            || 'map it to done, open or cancelled.'
        else message
    end as message
)
from judged
