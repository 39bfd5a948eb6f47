"""Questions that are answered by solving the plan again."""
