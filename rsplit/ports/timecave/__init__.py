"""timecave's out-of-sample splitters."""
