"""One module for each benchmark. Each yields rows that set rsplit beside a peer."""
