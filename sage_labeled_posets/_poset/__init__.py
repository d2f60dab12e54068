"""Diagrams of labeled posets, and what can be read off them."""
