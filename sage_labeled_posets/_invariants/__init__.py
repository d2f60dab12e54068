"""What is computed: one module for each subject, and the registry."""
