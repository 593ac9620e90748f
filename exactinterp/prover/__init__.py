"""Claims, verdicts, and ways to decide them."""
