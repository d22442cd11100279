"""Making sense of raw records before any life is fitted."""
