"""Renewal theory: how many failures and replacements a succession of lives brings."""
