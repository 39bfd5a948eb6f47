"""Made-up networks, and the benchmark that runs on them."""
