"""§3.2: the randomized split tree and the distance that it induces."""
