-- One row per asset and gap in the records during its observation. A gap of the site stands for its classes' too.
with own as (
    from record_gaps where asset_class is not null and (kind = 'after' or (kind = 'within' and not is_of_site))
),
every_gap as (
    select asset_no, gap_from, gap_until from observed join own using (asset_class)
    union all
    select asset_no, gap_from, gap_until
    from observed cross join (from record_gaps where asset_class is null) as wide
    where not exists (
        from own where own.asset_class = observed.asset_class
            and own.gap_from <= wide.gap_from and own.gap_until >= wide.gap_until)
)
select asset_no, asset_id, greatest(gap_from, observed_from) as lost_from,
       least(gap_until, observed_until) as lost_until
from every_gap join observed using (asset_no)
where lost_from < lost_until
