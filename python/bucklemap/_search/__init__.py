"""The search for the best section."""
