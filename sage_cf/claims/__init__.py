"""What a row of a table claims, and the verdict on it."""
