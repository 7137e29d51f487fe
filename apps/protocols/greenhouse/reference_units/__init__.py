"""Reference units: the products or raw materials on which free allowances are reckoned (section 6.2 (8) a)."""
