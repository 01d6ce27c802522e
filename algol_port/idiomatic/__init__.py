"""The same algorithms as one would write them today. They share no code with `faithful`.

Each has a `Rules`: the few small decisions that a correction can replace. The defaults are 1971's.
"""
