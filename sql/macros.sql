-- Small formulas that every stage may use, beside as_of() and site_zone(), which give the run's moment and time zone.

create macro hours_between(earlier, later) as (epoch_us(later) - epoch_us(earlier)) / 3.6e9;

create macro local_time(moment) as
    case when site_zone() = 'UTC' then moment else timezone(site_zone(), timezone('UTC', moment)) end;
create macro local_date(moment) as local_time(moment)::DATE;
create macro is_local_midnight(moment) as
    case when epoch_us(moment) % 900000000 = 0 then epoch_us(local_time(moment)) % 86400000000 = 0 else false end;

-- A breakdown lasts for the duplicate window or until just before its completion, whichever is later. From a date with
-- no time the window runs on the local clock, so the day of a clock change is one day too.
create macro breakdown_end(reported_at, completed_at, window_hours) as greatest(
    case when site_zone() <> 'UTC' and is_local_midnight(reported_at)
         then timezone('UTC', timezone(
             site_zone(), local_time(reported_at) + to_microseconds((window_hours * 3.6e9)::BIGINT)))
         else reported_at + to_microseconds((window_hours * 3.6e9)::BIGINT) end,
    completed_at - interval 1 microsecond);
create macro is_in_breakdown(work_type, began_at, completed_at, moment, window_hours) as
    work_type = 'failure' and moment between began_at and breakdown_end(began_at, completed_at, window_hours);

-- Ages are rounded, so that equal times give equal ages whatever the clock showed.
create macro whole_millionths(age) as floor(age * 1e6 + 0.5) / 1e6;

-- Records have stopped when none has come for over 90 days and over 20 times their mean gap.
create macro silence_limit_hours(mean_gap_hours) as
    case when mean_gap_hours is not null then greatest(90 * 24, 20 * mean_gap_hours) end;

create macro calendar_hours(unit) as
    case unit when 'minutes' then 1 / 60 when 'hours' then 1 when 'days' then 24 when 'weeks' then 168
              when 'months' then 730 when 'years' then 8760 end;

-- A cost is the setting, or else what was booked plus the production lost.
create macro all_in_cost(setting, booked, loss) as coalesce(setting, booked + loss, booked, nullif(loss, 0));

-- The cash in that cost. The rest of it is lost production. Under a setting, one or two orders are too few to go by.
create macro cash_part(setting, booked, orders, loss) as
    case when setting is null then booked
         when orders >= 3 then least(booked, setting)
         when loss > 0 and loss < setting then setting - loss
         when loss > 0 and booked is not null then least(booked, setting)
         else setting end;

create macro cost_source(setting, booked, loss) as
    case when setting is not null then 'settings'
         when loss > 0 or (loss = 0 and booked is not null) then 'orders'
         when booked is not null then 'booked_only' end;

-- The orders behind the larger part of a cost, and its relative standard error. A cost that is set has neither.
create macro cost_orders(setting, booked, orders, loss, timed_orders) as
    case when setting is null then if(coalesce(booked, 0) >= coalesce(loss, 0), orders, timed_orders)::DOUBLE end;
create macro cost_error(setting, booked, booked_error, loss, loss_error) as case when setting is null
    then sqrt(coalesce(booked * booked_error, 0) ^ 2 + coalesce(loss * loss_error, 0) ^ 2) / all_in_cost(setting, booked, loss) end;

create macro counted(n, thing) as format('{:,} {}{}', n, thing, case when n = 1 then '' else 's' end);

create macro cost_story(what, setting, set_by, orders, loss) as what || case
    when setting is not null then ' is from ' || set_by || '.'
    when orders > 0 and loss is not null
        then format(' is the mean booked on {}, plus lost production.', counted(orders, 'event'))
    when orders > 0 then format(' is the mean booked on {}, and lacks lost production.', counted(orders, 'event'))
    when loss > 0 then ' is lost production alone: no cost was booked.'
    else ' is unknown: none was booked or set.' end;

create macro downtime_source(setting, recorded) as
    case when setting is not null then 'from the settings' when recorded is not null then 'from the orders'
        else 'unknown' end;

create macro downtime_story(planned, failure) as
    case when planned = failure then format('Downtimes are {}.', planned)
         else format('Planned downtime is {}, and that of a failure {}.', planned, failure) end;

create macro utc_time(clock) as
    case when site_zone() = 'UTC' then clock else timezone('UTC', timezone(site_zone(), clock)) end;

-- The microseconds that two spans of time have in common. The first must be finite.
create macro shared_us(began, ended, other_began, other_ended) as
    case when began < other_ended and other_began < ended
         then greatest(epoch_us(least(ended, other_ended)) - epoch_us(greatest(began, other_began)), 0) else 0 end;

-- The costs and downtimes behind each group's means. A cost of zero was not booked, and a negative one is a credit.
-- Elapsed hours include waiting, so they stand in only for a group none of whose failures books its downtime.
create macro event_figures(events) as table
    from (select event_id, group_id, case when is_minor then 'minor' else work_type end as kind,
                 unnest(['cost', 'downtime_hours']) as measure,
                 unnest([cost, if(downtime_source = 'elapsed' and books_downtime, null, downtime_hours)]) as amount
          from query_table(events)
          left join (select distinct group_id, true as books_downtime from query_table(events)
                     where downtime_source = 'booked' and work_type = 'failure' and not is_minor) using (group_id)
          where group_id is not null and (work_type = 'failure' or not is_minor))
    where amount > 0;

-- A figure is mistyped if it is over ten times what nine in ten stay within. The highest never vouches for itself.
create macro believable_ceiling(amount) as
    case when count(*) >= 3 then 10 * least(quantile_disc(amount, 0.9), max(amount, 2)[2]) else 'inf' end;

-- Rows of one order number are one job for 30 days, and beyond that while it is listed again week by week, unfinished.
-- Any other use of the number is another job.
create macro is_same_job(reported_at, first_at, previous_at, previous_completed_at) as coalesce(
    previous_at is not null and (reported_at <= first_at + interval 30 day or reported_at = previous_at
        or (reported_at <= previous_at + interval 7 day and (previous_completed_at <= reported_at) is not true)), false);

create macro to_hours_span(hours) as to_microseconds((least(coalesce(hours, 0), 1e6)::DOUBLE * 3.6e9)::BIGINT);

-- The part of a stop's hours that comes after earlier stops have ended, as a decimal to be summed.
create macro hours_beyond(began, hours, down_until) as case when hours is not null then
    try_cast(greatest(hours - greatest(hours_between(began, down_until), 0), 0) as DECIMAL(28, 13)) end;

-- The `meaning_note` of an order whose meaning is an engineer's, which no later step may question.
create macro corrected_note() as 'An engineer corrected this order.';
