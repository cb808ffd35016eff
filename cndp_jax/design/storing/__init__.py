"""A run's folder, its checkpoints, and what identifies its problem."""
