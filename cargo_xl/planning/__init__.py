"""The route search, the plan, its certificate and its prices."""
