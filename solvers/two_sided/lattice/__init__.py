"""All the stable matchings of strict lists, and ways to choose among them."""
