"""Text, files and sympy, to and from diagrams and plain results. Nothing here imports Sage."""
