"""Each part's own hazard: its group's, times what its attributes, its record and recent times say."""
