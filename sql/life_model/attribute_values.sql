-- One row per asset: its value in the register under any of `$headings`, as text and as a number. A date is in years.
select trim(value) as text,
       coalesce(try_cast(value as DOUBLE), 1970 + epoch(try_cast(value as TIMESTAMP)) / 31557600) as number
from numbered_assets
left join (select asset_id, min(value) as value from register_values where list_contains($headings, heading) group by all)
    using (asset_id)
order by asset_no
