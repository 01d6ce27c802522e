"""What every version of every method uses: the evaluator, constraints, endings and names."""
