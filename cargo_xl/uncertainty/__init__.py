"""Hedging the plan against capacity that is known only at take-off."""
