"""Only the names that saved files refer to."""
