"""Published values, and the comparisons with them that the validation page shows."""
