"""Placing jobs in time: what a move costs, and the cheapest choice of days within limits."""
