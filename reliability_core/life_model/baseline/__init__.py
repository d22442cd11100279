"""Posterior life distributions, from a group's lives, the site's assumptions and like components.

`choice` says which prior and which method each group gets.
"""
