"""From cells to a network, with every problem named by its cell."""
