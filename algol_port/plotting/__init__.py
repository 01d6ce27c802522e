"""Pictures of runs. `landscape` needs NumPy alone, and serves the stepper too."""
