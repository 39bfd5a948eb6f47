"""The results under uncertainty."""
