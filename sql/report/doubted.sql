-- One row per class and component whose modelled figures stay off the first screen.
select asset_class, component from model_checks where not passed and "check" <> 'saving'
union
select asset_class, component from pm_intervals where weak_evidence
