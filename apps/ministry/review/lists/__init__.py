"""What the ministry takes out of the record: exports, the year's figures, notices and determinations."""
