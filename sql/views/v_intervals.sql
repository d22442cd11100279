-- One row per class and component, with the advice and the engineers' word on it.
select site, advice.as_of, currency, timezone,
       asset_class, component, action, held_interval, current_interval, advice.age_unit,
       saving_per_year, approval, approved_interval, advice.consequence, weak_evidence, failures,
       units_in_service, advice.reason
from pm_intervals as advice
left join site_info using (site)
left join components using (site, asset_class, component)
