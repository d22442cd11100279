-- One row per asset whose clock is its meter.
select asset_id from assets where clock = 'meter'
