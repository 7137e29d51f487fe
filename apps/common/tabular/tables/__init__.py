"""The reader of tables. Each column, row and unit of a file is used, left out for a stated reason, or asked about."""
