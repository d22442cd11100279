-- One row per asset that the register or an order names, numbered in order of asset_id.
create table fleet as
with ordered as (
    select asset_id,
           min(reported_at) as first_record_at,
           max(greatest(reported_at, completed_at)) as last_record_at,
           count(*) as records,
           arg_max(asset_class, (reported_at, asset_class)) filter (asset_class is not null) as asset_class
    from work_orders
    group by asset_id
)
select row_number() over (order by asset_id)::INTEGER as asset_no,
       asset_id,
       coalesce(class_names.name, 'unclassified') as asset_class,
       register.sheet_id is not null as registered,
       installed_at, retired_at, operating_hours_per_year, criticality, downtime_cost_per_hour, location, description,
       first_record_at, last_record_at, coalesce(records, 0) as records,
       nullif(hours_between(first_record_at, last_record_at), 0) / nullif(records - 1, 0) as mean_gap_hours
from register
full join ordered using (asset_id)
left join class_names on class_names.written = coalesce(register.asset_class, ordered.asset_class);

-- One row per order row that ends a life. Planned work that is still open has renewed nothing yet.
create table renewing_rows as
select asset_no, fleet.asset_class, work_type, work_order_id, reported_at, completed_at, is_open,
       case when work_type <> 'overhaul' then coalesce(component_names.name, 'unspecified') end as component,
       case when work_type <> 'overhaul' then position_names.name end as position,
       case when work_type = 'failure' then reported_at else coalesce(completed_at, reported_at) end as occurred_at,
       failure_mode, cost, downtime_hours, work_orders.description, also_renewed, meaning_note, sheet_id, source_row,
       -- Either date may have no time, so the whole days of installation and retirement count.
       case when occurred_at < installed_at and local_date(occurred_at) < local_date(installed_at)
                then 'before_installation'
            when occurred_at >= retired_at + interval 1 day then 'after_retirement' end as broken_rule
from work_orders
join fleet using (asset_id)
left join component_names on component_names.written = work_orders.component
left join position_names on position_names.written = work_orders.position
where work_type = 'failure' or (work_type <> 'ignore' and not is_open);

insert into quarantine
select source_file, source_row, 'work_orders', broken_rule,
       format('{}, row {}: the order ({}) is dated {} in the register. The row was set aside; '
              'correct whichever date is wrong and export again.',
              source_file, source_row, local_date(occurred_at),
              case when broken_rule = 'before_installation'
                   then format('before {} was installed ({})', asset_id, local_date(installed_at))
                   else format('after {} was retired ({})', asset_id, local_date(retired_at)) end),
       concat_ws(',', work_order_id, asset_id, work_type, local_date(reported_at), renewing_rows.description)
from renewing_rows join fleet using (asset_no) join sheet_accounts using (sheet_id)
where broken_rule is not null;

delete from renewing_rows where broken_rule is not null or occurred_at > getvariable('records_end');
delete from fleet where installed_at > as_of();
