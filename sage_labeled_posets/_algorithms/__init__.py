"""How it is computed: the queries, the planner and the routes."""
