"""The results of the commercial desk."""
