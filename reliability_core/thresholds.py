"""The thresholds of judgement: how much evidence is enough, and how large a difference matters.

Numerical settings, such as the sizes of grids, and each prior stay beside the mathematics that uses them.
"""

from math import log

# How many events are enough.
LEAST_EVIDENCE = 3
"""Fewer failures, replacements or costs show nothing: no bad actor, no habit, no mean to decide on."""
MODERATE_EVIDENCE = 5
"""Advice on fewer failures of known age is weak, and so few are tested for no trend."""
FIRM_EVIDENCE = 10
"""From here a group's lives may choose its family and its repair times, and a score may overrule a term."""
STRONG_EVIDENCE = 20
"""From here the lives outweigh any prior, and a fit is tested."""
PROVEN_BY = 15
"""So many planned replacements bear out today's interval, however few the failures."""
OWN_EVIDENCE = ("data", "pooled", "typical")
"""The kinds of `evidence` in which the scale comes from the group's own lives."""

# How much likelier the records must be with a term than without, as the logarithm of a Bayes factor.
TO_REPORT = log(10)
"""For an effect to be a finding of its group."""
TO_DIFFER = 3.0
"""For assets, places, attributes or periods to differ: about 20 times."""
TO_STAND_ALONE = log(50)
"""For an effect that the plant's other groups do not show."""
TO_OVERRULE_AGE, AGE_MARGIN = 10.0, 1.03
"""A group's age curve gives way to a constant rate if its log loss on past periods is worse by both of these."""
EARLY_CHANCE = 0.02
"""Early failures are a finding where wear-out gives so many less than this chance."""

# What counts as wear.
LIKELY_WEAR = 1.15
"""Above this Weibull shape a part's risk is taken to come from its age."""
CLEAR_WEAR = 1.3
"""Below this shape an older part is hardly worse, so it has no wear for a repair to leave."""
SURE_WEAR = 0.95
"""The chance of wear from which planned work may begin with no costs to weigh."""

# When a model fails a check. A count must be off by both its ratio and the standard deviations: the first spares
# large fleets, where any slight misfit is significant, and the second small ones.
COUNT_RATIO, RECENT_COUNT_RATIO, DEVIATIONS = 1.25, 1.5, 2.5
POOR_FIT_P_VALUE, POOR_FIT_DISTANCE = 0.01, 0.15
"""A fit fails if it is this unlikely, and its survival is also this far out."""
ABSURD_SAVING = 3.0
"""A young fleet has yet to spend what it will. A saving of this many times the spend is past that excuse."""

# When advice departs from today's practice.
CHANCE_TO_DEPART = 0.55
"""Today's interval gives way only to one that has this chance of being cheaper."""
SAME_INTERVAL, LEAST_SAVING = 0.05, 0.01
"""An interval within this share of today's, or that saves less than this share, is no change."""
CLEAR_SAVING = 0.1
"""With no event of its own, a group's action changes only for this share of its cost, and not on weak evidence."""
REAL_RATIO, OWN_SAVING = 1.5, 0.05
"""A part follows its group's interval unless its rate differs by this ratio and its own saves this share."""
SHORTEST_INTERVAL = 3.0
"""No new interval is shorter than this many times `duplicate_window_hours`."""

# What readings show.
ALWAYS_ON_SHARE, READINGS_TO_JUDGE_ALARM = 0.85, 100
"""An alarm that this share of at least so many readings are past does not tell faulty parts from sound ones."""
ERRORS_OVER_TREND = 2.0
"""The standard errors by which the learnt model must beat the trend. At one, it wins noisy routes by luck."""
UNREAD_VISITS = 2
"""A life that has not failed is known to have lasted for at most this many usual gaps after its last reading."""
LEAST_GROWTH_TO_LIMIT = 1.2
"""Readings that grow less than this between detection and failure say nothing about when it comes."""
SOUND_SHARE = 1 / 3
"""A part is taken as sound for this first share of its life."""
FALSE_ALARMS, WAY_TO_FAILURE, LEAST_CAUGHT = 0.01, 0.3, 0.6
"""A suggested alarm: the most sound readings past it, its place towards failure, and the fewest failures caught."""

# What the records say of a system's members.
WILD_REPAIR_RATIO = 20
"""A downtime further than this from the median, either way, is taken for a slip and held to it."""
OPEN_ORDER_HOURS, OPEN_ORDER_REPAIRS = 72, 5
"""An open failure order means that the asset is down, until it is older than both. Then it is late paperwork."""
SPARE_USAGE_BELOW = 0.5
"""A register that has an asset running less than this share of the time knows that it is a spare."""
LEAST_TIMED_SHARE = 0.5
"""With a downtime on fewer of the stops than this, the record would flatter the system."""
AS_GOOD_WITHIN, AS_GOOD_RATIO = 0.001, 1.1
"""Repair dates whose chance of an outage is this near the least, as a difference or a ratio, are as good."""

# When a modelled figure is fit to show.
WORST_DEVIANCE = 1.1
"""The assets' forecast passes while its deviance on past periods is at most this many times a faded count's."""
DOUBTED_FORECAST_SHARE, DOUBTED_OUTAGE_SHARE = 0.5, 0.25
"""An asset's forecast, or a system, is doubtful where over this share of it comes from parts with doubtful models."""
SYSTEM_AT_RISK = 0.1
"""The chance of an outage within the mission from which a system counts as at risk."""
