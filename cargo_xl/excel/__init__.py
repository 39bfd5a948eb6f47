"""The add-in: ribbon callbacks, worksheet functions, building and installing."""
