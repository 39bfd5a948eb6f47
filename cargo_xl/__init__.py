"""Decide which air cargo to accept and which passenger flights carry it."""
