"""From the warehouse to lives, fits and decisions. Each stage reads and adds tables of one `Analysis`."""
