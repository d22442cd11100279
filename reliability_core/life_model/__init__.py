"""The one model of a part's life. `estimate` fits it, and every decision and projection reads the result.

A part that was fitted or repaired an age t ago fails at the rate

    h(t) = z r h0(r (v + t)) + a g(t)

    h0      The group's baseline, with its posterior: the hazard of an average part fitted today. See `baseline`.
    v       Virtual age: 0 for a new part. A repair leaves a share of v + t, which is Kijima's second model.
    r       1 for today's design. Before a change, the later parts' life over the earlier ones'. See `repair_effects`.
    a g(t)  Early failures, after a repair or after any fitting. Over a window w their cumulative hazard rises to a,
            as (t / w) ^ 0.6. See `early_failures`.
    z       The part's multiple of the baseline, which is the product of:
              the group's level at the time, over today's
              exp(b . x), where x are the register's columns
              the frailty of the asset, and that of the place on it (these three are in `multipliers`)
              a ratio for parts of unknown age that fail unlike the rest, or for one that has outlived h0
              over the horizon, for parts that do not wear, the asset's `moving_frailty`

Each term is absent unless the records show it. Failures that name no position end no life, and come at a constant rate
beside all this. Nothing here reads a cost or an interval.
"""
