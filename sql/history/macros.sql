-- What the queries of this folder share.

-- Schedulers store these keys, so the formula can never change.
create macro job_key(task, asset_id, component_key, position_key, opened_at) as
    'W' || upper(left(md5(concat_ws(
        chr(31), task, asset_id, component_key, position_key, coalesce(epoch_ms(opened_at::TIMESTAMP) // 1000, 0)
    )), 19));

-- One line of at most 40 characters, which is what SAP allows. It is cut between words where it can be.
create macro one_line(title) as regexp_replace(replace(title, 'unspecified', 'asset'), '\s+', ' ', 'g');
create macro short_text(title) as case
    when length(one_line(title)) <= 40 then one_line(title)
    else rtrim(coalesce(nullif(regexp_extract(one_line(title), '^(.{20,40}) ', 1), ''), left(one_line(title), 40)), ' ,:')
end;

create macro is_firm(action, trusted) as action != 'collect_data' and trusted is not false;

create macro interval_text(age, unit) as rtrim(format('{:.1f}', age), '0').rtrim('.') || ' ' || unit;

-- Half the width of a figure's 95% sampling bounds. A figure from an equation has none.
create macro sampling_margin(method, lower, upper) as coalesce(if(method = 'simulation', (upper - lower) / 2, 0), 0);
