"""Find the stems, prefixes and endings that the cells of a table share."""
