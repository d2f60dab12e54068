"""The routes to Omega, one module for each."""
