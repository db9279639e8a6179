"""All contact with the caller's data: rows, columns, groups and time axes."""
