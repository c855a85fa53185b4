"""§3: the prism graph, locality, net cost and the augmenting loop."""
