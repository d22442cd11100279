-- One row per order that is dated outside its asset's service, for `quarantine`.
select source_file, source_row, 'work_orders' as kind, broken_rule as rule,
       format('{}, row {}: the order ({}) is dated {} in the register. The row was set aside; '
              'correct whichever date is wrong and export again.',
              source_file, source_row, local_date(occurred_at),
              case when broken_rule = 'before_installation'
                   then format('before {} was installed ({})', asset_id, local_date(installed_at))
                   else format('after {} was retired ({})', asset_id, local_date(retired_at)) end) as message,
       concat_ws(',', work_order_id, asset_id, work_type, local_date(reported_at), renewing_rows.description) as record
from renewing_rows join named_assets using (asset_no) join sheet_accounts using (sheet_id)
where broken_rule is not null
