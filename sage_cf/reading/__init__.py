"""Text to Sage objects: formulas, fields, divisors, groups and tables."""
