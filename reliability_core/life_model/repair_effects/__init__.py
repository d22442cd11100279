"""Early failures, imperfect repair and a change of design: which of them each group's lives show."""
