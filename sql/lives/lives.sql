-- One row per group: the one unit of its fit, which is the unit that holds most of its failures.
create table group_units as
with offered as (
    select group_id, unit as age_unit, sum(count) filter (failed) as failures, sum(count) as lives
    from named_lifetimes join known_groups using (asset_class, component) group by all
    union all
    select group_id, age_unit, coalesce(failures, 0), 0
    from known_groups join class_units using (asset_class)
    left join (select group_id, count(*) filter (work_type = 'failure') as failures
        from events group by all) using (group_id)
)
select group_id,
       coalesce(first(age_unit order by failures desc nulls last, lives desc, age_unit), 'hours') as age_unit,
       -- Orders that never name a component whose lifetimes come from a file are not a record of its survival.
       any_value(getvariable('has_orders') and (has_orders or not has_lifetimes)) as is_recorded
from known_groups
left join (select group_id, age_unit, nullif(sum(failures), 0) as failures, sum(lives) as lives
    from offered group by all) using (group_id)
group by group_id;

-- One row per slot: what all its lives share, and how many lives are numbered before its own.
create table slot_facts as
with own as (select slot_no, count(*) as n from events group by slot_no)
select slots.slot_no, group_id, asset_class, component, position, windows.* exclude (asset_no), is_recorded,
       windows.age_unit = group_units.age_unit as in_unit,
       -- Under minimal repair, failures that went unrecorded changed no age either.
       installed_at is not null and (installed_at >= observed_from or original or minimal_repair) as known_from_new,
       coalesce(sum(1 + coalesce(own.n, 0) + coalesce(overhauls.n, 0)) over earlier, 0)::BIGINT as lives_before
from slots join windows using (asset_no) join known_groups using (group_id) join group_rules using (group_id)
join group_units using (group_id)
left join own using (slot_no) left join own as overhauls on overhauls.slot_no = -slots.asset_no
where pinned
window earlier as (order by slots.slot_no rows between unbounded preceding and 1 preceding);

-- One row per component life. Those from orders are the stretches of service in each slot: from installation or an
-- event, to the next event or the end of observation.
create or replace table lives as
with marks as (
    select slot_no, event_id, work_order_id, failure_mode, work_type, occurred_at, renewed_at, renews, ended_clock,
           renewed_clock
    from clocked_events where pinned and group_id is not null
    union all
    select slots.slot_no, event_id, work_order_id, null, work_type, occurred_at, renewed_at, renews, ended_clock,
           renewed_clock
    from clocked_events join slots using (asset_no)
    where work_type = 'overhaul' and slots.pinned
    union all
    select slot_no, null, null, null, null, observed_until, null, null, until_clock, null
    from slots join windows using (asset_no) where pinned
),
stretches as (
    select slot_no, event_id, work_order_id, failure_mode, work_type, occurred_at as ended_at, ended_clock,
           row_number() over earlier as stretch_no,
           max(renewed_at) over earlier as resumed_at,
           max(renewed_clock) over earlier as resumed_clock,
           max(case when renews then renewed_at end) over earlier as renewed_at,
           max(case when renews then renewed_clock end) over earlier as renewed_clock
    from marks
    -- At one instant a failure comes first, and the end of observation last.
    window earlier as (
        partition by slot_no
        order by occurred_at, case work_type when 'failure' then 0 when 'overhaul' then 1 when 'replacement' then 2
            else 3 end
        rows between unbounded preceding and 1 preceding)
),
aged as (
    select *, work_type is not distinct from 'failure' as failed,
           renewed_at is not null or known_from_new as age_known,
           least(ended_at, coalesce(renewed_at, case when known_from_new then installed_at
               else observed_from end)) as started_at,
           coalesce(renewed_clock, case when known_from_new then 0 else from_clock end) as start_clock,
           greatest(whole_millionths(ended_clock - start_clock), 0) as age,
           least(greatest(whole_millionths(greatest(resumed_clock, from_clock) - start_clock), 0), age) as entry_age,
           ended_at < observed_from as too_early,
           work_type is null and ended_by = 'as_of' as is_current
    from stretches join slot_facts using (slot_no)
)
select lives_before + stretch_no as life_id, asset_id, asset_class, component, position, started_at, ended_at, age,
       entry_age, null::DOUBLE as age_lower, 1::BIGINT as count, age_unit, failed,
       coalesce(work_type, ended_by) as ended_by, work_order_id, event_id,
       case when failed then failure_mode end as failure_mode, null::DOUBLE as stress, age_known,
       is_current and in_unit as in_service,
       case when not is_recorded then 'No work orders record this component, so its survival is no evidence.'
            when not in_unit then 'Its age is in another unit than the fit of its group.'
            when too_early then 'It ended before failures were recorded.'
            when failed and not registered and ended_at = first_record_at
                then 'This failure opens the observation of an asset that is in no register.'
            when not age_known then 'Its age at the start is unknown, so it counts towards MTBF alone.'
            when age <= entry_age then 'It has no observed length.' end as reason,
       reason is null as used, group_id, is_recorded and in_unit and not too_early as is_observed
from aged
where failed or is_current or ended_at > greatest(observed_from, resumed_at);

insert into lives by name
select (select coalesce(max(life_id), 0) from lives)
           + row_number() over (order by group_id, age, failed, entry_age, age_lower, count, unit, stress, failure_mode)
               as life_id,
       asset_class, component, age, entry_age, count, unit as age_unit, failed, failure_mode, stress,
       case when failed and age_lower < age then greatest(age_lower, entry_age) end as age_lower,
       case when failed then 'failure' else 'suspension' end as ended_by, true as age_known, false as in_service,
       case when unit <> group_units.age_unit
           then 'Its age is in another unit than the fit of its group.' end as reason,
       reason is null as used, group_id, false as is_observed
from named_lifetimes join known_groups using (asset_class, component) join group_units using (group_id);

-- One row per group and asset: the stretch of the asset's clock in which the group's failures were recorded.
create table exposures as
select group_id, asset_id, from_clock as clock_start, until_clock as clock_end, count(*) as units
from slot_facts
where in_unit and is_recorded and observed_from <= observed_until
group by all
order by group_id, asset_id;

-- One row per failure that counts towards MTBF.
create table failure_times as
select group_id, windows.asset_id, case when pinned then position end as position, ended_clock as clock, event_id
from clocked_events join windows using (asset_no) join group_units using (group_id)
where work_type = 'failure' and windows.age_unit = group_units.age_unit
  and occurred_at >= observed_from and (registered or occurred_at > first_record_at);

drop table slot_facts;
drop table clocked_events;
