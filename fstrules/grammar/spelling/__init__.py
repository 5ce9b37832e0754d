"""The `[spelling]` section: ordered rewrite rules with regular contexts."""
