"""Weighing every column of a table for each role, and saying how sure the result is.

A known heading, the words of a heading and the values are all signs, with weights on one scale. `draft` ranks the
candidates and takes the best. `assets`, `times`, `amounts` and `work` hold the signs for each role, and `kinds`
those for the table as a whole. A run takes only what is sure; `wearout init` proposes the rest.
"""
