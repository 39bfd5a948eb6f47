"""Results as plain tables and chart descriptions. Nothing here knows of Excel."""
