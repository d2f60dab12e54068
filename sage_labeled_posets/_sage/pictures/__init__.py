"""Pictures of labeled posets and omega-graphs."""
