"""Lives as plants record them: with early failures, imperfect repairs, changes of design and failures with no name."""
