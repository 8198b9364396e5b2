"""A model file becomes flows, and the flows become equations.

`reader` turns the text into a `Model`, with `expression` for the formulas in it. `equations`
derives the right-hand side and its derivatives on a `tape`. `latex` typesets them.
"""
