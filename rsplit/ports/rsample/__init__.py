"""rsample's splitters for time series."""
