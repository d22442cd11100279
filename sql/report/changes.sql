-- One row per decision that moved, the most important first, with its figures written as the rest of the report has them.
with sides as (
    select subject, field, reason, importance,
           list_transform([previous, "current"], lambda text: case
               when field = 'availability' then format('{:.4f}%', 100 * text::DOUBLE)
               when field = 'reliability' then format('{:.1f}%', 100 * text::DOUBLE)
               when field in ('held_interval', 'approved_interval') and try_cast(split_part(text, ' ', 1) as DOUBLE) is not null
                    and split_part(text, ' ', 1)::DOUBLE >= 1000
                   then format('{:,.0f}', split_part(text, ' ', 1)::DOUBLE) || text[strpos(text, ' '):]
               else replace(text, '_', ' ')
           end) as texts
    from changes
)
select subject, field, texts[1] as previous, texts[2] as "current", reason
from sides
order by importance
